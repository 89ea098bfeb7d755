import { describe, expect, it } from "vitest";
import * as s from "../../lib";
import { agrees, expectRelative } from "../expectations";
import decisions from "../reference/decisions.json";

const p = s.lyu2021.parameters;

describe("life", () => {
  it("meets the reference", () => {
    const [{ mean, median, b10 }, expected] = [s.life(s.lyu2021.model(p)), decisions[0]];
    for (const gap of [mean - expected.mean, median - expected.median, b10 - expected.B10])
      expect(Math.abs(gap)).toBeLessThan(0.06);
  });

  it("gives an exponential life that is cut off at a fixed age", () => {
    const shocks = { arrivals: s.poisson({ rate: 0.3 }), magnitude: 2, failure: s.extremeShock({ threshold: 1 }) };
    const figures = s.life(s.system({ shocks, components: [{ threshold: 5, wear: s.linearPath({ rate: 1 }) }] }));
    expectRelative(figures.mean, -Math.expm1(-1.5) / 0.3, 1e-7);
    expectRelative(figures.causeShares.soft, Math.exp(-1.5), 1e-6);
    expectRelative(figures.median, Math.LN2 / 0.3);
    expectRelative(figures.quantile(0.9), 5, 1e-6);
    for (const hazard of figures.hazard([0, 2])) expectRelative(hazard, 0.3, 1e-6);
    expect(() => figures.hazard([6])).toThrow(/times\[0\] must be a time at which R exceeds/);
  });

  it.each([
    ["the run rule", s.lyu2021.model({ ...p, rule: "run", WL: 1.3 })],
    [
      "Erlang gaps",
      s.withParameter(
        s.lyu2021.model({ ...p, muBeta2: 3e-8 }),
        "shocks.arrivals",
        s.renewal({ gaps: s.erlang({ phases: 3, rate: 1.5e-4 }) }),
      ),
    ],
  ])("agrees with simulated lives under %s", (_, model) => {
    const simulated = s.simulate(model, { times: [1], runs: 1e6 });
    const [exact, estimated] = [s.life(model), s.life(simulated)];
    expect(agrees([exact.causeShares.hard], { reliability: [estimated.causeShares.hard], runs: 1e6 })).toBe(true);
    // A life's deviation is under half its mean, so a million runs put these within 0.3% at five standard errors.
    for (const key of ["mean", "median"]) expectRelative(estimated[key], exact[key], 3e-3);
    expectRelative(estimated.hazard([exact.median])[0], exact.hazard([exact.median])[0], 0.05);
  });

  it.each([1e-3, 1, 1e3])("estimates the hazard before the age %d at which most units wear out", (age) => {
    const rate = 0.1 / age;
    const shocks = { arrivals: s.poisson({ rate }), magnitude: 2, failure: s.extremeShock({ threshold: 1 }) };
    const model = s.system({ shocks, components: [{ threshold: age, wear: s.linearPath({ rate: 1 }) }] });
    const figures = s.life(s.simulate(model, { times: [age], runs: 1e6 }));
    // About 6,000 lives end in the window, so 7% is five standard errors.
    for (const hazard of figures.hazard([0.3 * age, 0.7 * age])) expectRelative(hazard, rate, 0.07);
  });

  it.each([1, 1.001, 0.999])("finds a life of exactly 5 / %d that nothing disturbs", (rate) => {
    const { mean, median } = s.life(s.system({ components: [{ threshold: 5, wear: s.linearPath({ rate }) }] }));
    for (const figure of [mean, median]) expectRelative(figure, 5 / rate, 1e-7);
  });

  it("gives no finite mean to a unit that may never fail", () => {
    const rate = s.normal({ mean: 1, sd: 1 });
    const figures = s.life(s.system({ components: [{ threshold: 1, wear: s.linearPath({ rate }) }] }));
    expect([figures.mean, figures.quantile(0.9)]).toEqual([Infinity, Infinity]);
    expectRelative(figures.causeShares.none, 0.158655253931457);
    expectRelative(figures.median, 1);

    const idle = s.lyu2021.model({
      ...p,
      muBeta1: 0,
      sigmaBeta1: 0,
      muBeta2: 0,
      sigmaBeta2: 0,
      muY: 0,
      sigmaY: 0,
      sigmaW: 0,
    });
    expect(s.life(idle)).toMatchObject({ mean: Infinity, median: Infinity });
    expect(() => s.life(s.simulate(idle, { times: [1e5], runs: 10 }))).toThrow(/100% of the units still working/);
  });
});

describe("sweep", () => {
  it("varies a paper's parameter, or the same one in its model", () => {
    const values = [2e-5, 1e-4];
    const byKey = s.sweep(p, "lambda", values, s.lyu2021.model);
    const byPath = s.sweep(s.lyu2021.model(p), "shocks.arrivals.rate", values, (model) => model);
    expect(byKey.map(({ label }) => label)).toEqual(["lambda = 2e-5", "lambda = 1e-4"]);
    expect(byPath.map(({ result }) => result)).toEqual(byKey.map(({ result }) => result));
  });

  it("rebuilds a distribution, and checks the path and the value", () => {
    const model = s.lyu2021.model(p);
    expect(s.withParameter(model, "components[0].damage.mean", 7).components[0].damage.cdf(7)).toBe(0.5);
    expect(() => s.withParameter(p, "lamda", 1)).toThrow(/no parameter "lamda".*Did you mean "lambda"/);
    expect(() => s.withParameter(model, "shocks.magnitude.sd", -1)).toThrow(/sd must be/);
  });
});
