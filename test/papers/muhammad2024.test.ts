import { describe, expect, it } from "vitest";
import { linspace, muhammad2024, reliability, sensitivity } from "../../lib";
import { normalCdf, normalDensity } from "../../lib/numerics/normal";
import cases from "../reference/muhammad2024.json";

const gap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));
const mean = (values) => values.reduce((total, x) => total + x) / values.length;
const p = muhammad2024.parameters;
const { parameters: truth, priors, times } = muhammad2024.study;

describe("reliability", () => {
  it("ships Table 3", () => expect(p).toEqual(cases[0].parameters));

  it.each(cases)("meets the reference: $name", ({ parameters, times, tolerance, printed, exact }) => {
    expect(gap(muhammad2024.printedReliability(parameters, times), printed)).toBeLessThan(tolerance);
    expect(gap(reliability(muhammad2024.model(parameters), times), exact)).toBeLessThan(tolerance);
  });

  it.each([
    [{ lamda: 1 }, /Did you mean "lambda"/],
    [{ sigma: [1, -1, 1] }, /sigma\[1\] must be/],
    [{ b: [1, 1] }, /b must be a list of 3/],
    [{ b: [1, 0, 1] }, /b\[1\] must be/],
    [{ mu: [] }, /mu must be/],
    [{ sigmaEpsilon: -1 }, /sigmaEpsilon must be/],
  ])("refuses %o", (change, message) => {
    expect(() => muhammad2024.model({ ...p, ...change })).toThrow(message);
    expect(() => muhammad2024.printedReliability({ ...p, ...change }, [1])).toThrow(message);
  });
});

describe("the printed sensitivities", () => {
  // Two states at t = 2, where the argument of Φ is (10 − (1 + 4) + 1) / √(4 + 1 + 4) = 2.
  const q = {
    Xf: 10,
    Xw: 3,
    mu: [3, 1],
    sigma: [Math.sqrt(6), 1],
    b: [1, 2],
    xt: [0, 1],
    muH: 1,
    sigmaH: 1,
    muW: 1,
    sigmaW: 2,
    sigmaEpsilon: 2,
    lambda: 0.25,
  };
  const oneShock = 0.5 * Math.exp(-0.5);
  const shared = -oneShock * normalDensity(2);
  it.each([
    ["lambda", -2 * normalCdf(1) * Math.exp(-0.5) - oneShock * normalCdf(2)],
    ["muW", -normalDensity(1) / 2],
    ["sigmaW", -normalDensity(1) / 2],
    ["mu[1]", shared * 4],
    ["sigma[1]", shared * 4],
    ["b[1]", shared * Math.LN2 * 4 * 0.5],
    ["muH", shared],
    ["sigmaH", (shared * 4) / 3],
    ["sigmaEpsilon", (shared * 2) / 3],
  ])("give %s as worked out from the paper", (path, expected) => {
    expect(muhammad2024.printedSensitivity(q, path, [2])[0]).toBeCloseTo(expected, 12);
    expect(muhammad2024.printedSensitivity(q, path, [0])[0]).not.toBeNaN();
  });

  it("differ from the derivative of (12) by the factors that (16) leaves out", () => {
    const [{ derivative }] = sensitivity(q, (r) => muhammad2024.printedReliability(r, [2])[0], { paths: ["mu[1]"] });
    expect(derivative).toBeCloseTo((muhammad2024.printedSensitivity(q, "mu[1]", [2])[0] * normalCdf(1)) / 3, 9);
  });
});

describe("the likelihood", () => {
  const q = { ...truth, mu: [1, 2], sigma: [1, 1], b: [1, 1], sigmaEpsilon: [1, 1] };
  const shocks = [1.5, 3.5].map((time) => ({ time, magnitude: 0.1, jump: 10 }));
  // State 1 holds the readings at 2, 3 and 4. Less the jump between them, its residual increments are 1 and −1.
  const record = { times: [1, 2, 3, 4], readings: [0, 12, 15, 26], shocks };

  it("has the covariance [[3, −1], [−1, 3]], where (23) has [[2, 0], [0, 2]]", () => {
    const exact = -Math.log(2 * Math.PI * Math.sqrt(8)) - 0.25;
    expect(gap(muhammad2024.logLikelihood(q, record), [0, exact])).toBeLessThan(1e-12);
    expect(gap(muhammad2024.printedLogLikelihood(q, record), [0, -Math.log(4 * Math.PI) - 0.5])).toBeLessThan(1e-12);
  });

  it("has a score of mean 0 on simulated records, which (23) has not", () => {
    const records = linspace(1, 300, 300).map((seed) => muhammad2024.simulateRecord(truth, { times, seed }));
    const zScore = (logLikelihood, path) => {
      const total = (record) => (r) => logLikelihood(r, record).reduce((a, b) => a + b);
      const scores = records.map((record) => sensitivity(truth, total(record), { paths: [path] })[0].derivative);
      return Math.abs(mean(scores)) * Math.sqrt(scores.length / mean(scores.map((x) => x * x)));
    };
    for (const path of ["mu[3]", "sigma[2]", "b[1]", "sigmaEpsilon[0]", "sigmaEpsilon[3]"]) {
      expect(zScore(muhammad2024.logLikelihood, path)).toBeLessThan(4);
    }
    expect(zScore(muhammad2024.printedLogLikelihood, "sigmaEpsilon[0]")).toBeGreaterThan(4);
  });
});

describe("the simulation study", () => {
  const record = muhammad2024.simulateRecord(truth, { times, leastReadings: 8 });
  const options = { states: 4, priors };
  const exact = muhammad2024.exactPosterior(record, { ...options, iterations: 4000 });
  const abc = muhammad2024.abcPosterior(record, options);

  it("finds the conjugate posterior of λ both ways", () => {
    const shape = 2 + record.shocks.length;
    for (const { mean, effectiveSize } of [exact.estimates.lambda, abc.estimates.lambda]) {
      expect(Math.abs(mean - 0.75 * shape)).toBeLessThan(4 * 0.75 * Math.sqrt(shape / effectiveSize));
    }
  });

  it("mixes, for every published parameter", () => {
    expect(Object.keys(abc.estimates)).toEqual(Object.keys(muhammad2024.study.estimates));
    expect([...abc.warnings, ...exact.warnings]).toEqual([]);
  });

  it.each(["muH", "sigmaH", "muW", "sigmaW"])(
    "finds the exact posterior of %s, whose summary is sufficient",
    (path) => {
      const [a, e] = [abc.estimates[path], exact.estimates[path]];
      expect(Math.abs(a.mean - e.mean) / e.sd).toBeLessThan(4 * Math.sqrt(1 / a.effectiveSize + 1 / e.effectiveSize));
    },
  );

  it("learns next to nothing of a measurement error from the mean", () => {
    const byMean = muhammad2024.abcPosterior(record, { ...options, summaries: "mean", tries: 1, tolerance: 0.05 });
    const priorSd = 0.4 * Math.SQRT2;
    expect(byMean.estimates["sigmaEpsilon[3]"].sd).toBeGreaterThan(0.75 * priorSd);
    expect(abc.estimates["sigmaEpsilon[3]"].sd).toBeLessThan(0.5 * priorSd);
    const distance = ({ estimates }) =>
      mean(Object.entries(exact.estimates).map(([path, e]) => Math.abs(estimates[path].mean - e.mean) / e.sd));
    expect(distance(abc)).toBeLessThan(distance(byMean));
  });

  it("names a state with too few readings", () => {
    const shocks = [0.31, 0.33, 0.61].map((time) => ({ time, magnitude: time, jump: time }));
    for (const fit of [muhammad2024.abcPosterior, muhammad2024.exactPosterior]) {
      expect(() => fit({ ...record, shocks }, options)).toThrow(/state 1 has 1\./);
    }
    expect(() => muhammad2024.simulateRecord({ ...truth, lambda: 0.004 }, { times, leastReadings: 3 })).toThrow(
      /state 3 fell short/,
    );
  });

  it("refuses a prior that allows a negative deviation, and a record out of order", () => {
    expect(() => muhammad2024.abcPosterior(record, { states: 4, priors: { ...priors, sigma: priors.mu } })).toThrow(
      /priors.sigma must be a law of positive numbers/,
    );
    expect(() => muhammad2024.logLikelihood(truth, { ...record, shocks: [...record.shocks].reverse() })).toThrow(
      /shocks\[1\]: time/,
    );
  });
});
