import { describe, expect, it } from "vitest";
import { linearPath, lyu2021, muhammad2024, normal, reliability, sensitivity, system } from "../../lib";
import { normalCdf, normalDensity } from "../../lib/numerics/normal";

const byPath = (rows) => Object.fromEntries(rows.map((row) => [row.path, row]));

describe("sensitivity", () => {
  it.each([1, 1e-9, 1e9])("matches the closed forms of a linear path in units of %d", (unit) => {
    const [mean, sd, threshold, t] = [2 * unit, 0.3 * unit, 10 * unit, 4.5];
    const model = system({ components: [{ threshold, wear: linearPath({ rate: normal({ mean, sd }) }) }] });
    const z = (threshold - mean * t) / (sd * t);
    const expected = {
      "components[0].threshold": normalDensity(z) / (sd * t),
      "components[0].stages[0].wear.rate.mean": -normalDensity(z) / sd,
      "components[0].stages[0].wear.rate.sd": (-normalDensity(z) * z) / sd,
    };
    const rows = sensitivity(model, (m) => reliability(m, [t])[0]);
    expect(rows.map(({ path }) => path)).toEqual(Object.keys(expected));
    for (const { path, value, derivative, elasticity, error } of rows) {
      expect(derivative / expected[path]).toBeCloseTo(1, 8);
      expect(elasticity).toBeCloseTo((value * expected[path]) / normalCdf(z), 7);
      expect(Math.abs(derivative - expected[path])).toBeLessThan(error + 1e-12 / unit);
    }
    const [initial] = sensitivity(model, (m) => reliability(m, [t])[0], { paths: ["components[0].initial"] });
    expect(initial.derivative / expected["components[0].threshold"]).toBeCloseTo(-1, 6);
    expect(initial.elasticity).toBe(0);
  });

  const p = muhammad2024.parameters;
  const curve = (times) => (q) => reliability(muhammad2024.model(q), times);
  const z = (p.Xw - p.muW) / p.sigmaW;

  it.each([5e-5, 0])("matches exp(−λ(1 − q)t) where wear cannot matter, at λ = %d", (lambda) => {
    const t = 2000;
    const R = Math.exp(-lambda * normalCdf(-z) * t);
    const rows = byPath(sensitivity({ ...p, lambda }, curve([0, t]), { paths: ["lambda", "muW", "sigmaW"] }));
    expect(rows.lambda.derivative[0]).toBe(0);
    expect(rows.lambda.derivative[1] / (-normalCdf(-z) * t * R)).toBeCloseTo(1, 4);
    expect(rows.muW.derivative[1]).toBeCloseTo((-lambda * t * R * normalDensity(z)) / p.sigmaW, 8);
    expect(rows.sigmaW.derivative[1]).toBeCloseTo((-lambda * t * R * normalDensity(z) * z) / p.sigmaW, 8);
  });

  it("finds that the elasticities of all the lengths sum to 0, as a change of unit requires", () => {
    const lengths = sensitivity(p, curve([7e4])).filter(({ path }) => /^(Xf|mu\[|sigma\[|muH|sigmaH)/.test(path));
    expect(lengths).toHaveLength(9);
    expect(lengths[0].elasticity[0]).toBeGreaterThan(1);
    expect(lengths.reduce((total, row) => total + row.elasticity[0], 0)).toBeCloseTo(0, 6);
  });

  it("passes over counts unless they are asked for", () => {
    const at = (q) => reliability(lyu2021.model(q), [8e4]);
    const paths = sensitivity(lyu2021.parameters, at).map(({ path }) => path);
    expect(paths).toContain("muBeta2");
    expect(paths).not.toContain("j");
    expect(() => sensitivity(lyu2021.parameters, at, { paths: ["j"] })).toThrow(/j cannot be varied.*whole number/);
  });

  it("names a bad path or result", () => {
    expect(() => sensitivity(p, curve([1]), { paths: ["lamda"] })).toThrow(/Did you mean "lambda"/);
    expect(() => sensitivity(p, curve([1]), { paths: ["mu"] })).toThrow(/mu must be a finite number/);
    expect(() => sensitivity(p, () => NaN)).toThrow(/the result/);
  });
});
