import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import * as s from "../../lib";
import { generalSolver } from "../../lib/exact/general/solver";
import { normalCdf } from "../../lib/numerics/normal";
import { blindModel } from "../../scripts/bench/blind-models";
import { agrees, expectRelative } from "../expectations";
import wider from "../reference/wider.json";

const lone = (component, shocks?) => s.system({ shocks, components: [component] });

/** The general solver's curve must lie within its own stated error of another solver's. */
function expectToMatch(model, times, expected = s.exactCurve(model, times)) {
  expect(expected.method).not.toContain(generalSolver.method);
  generalSolver.solve(model, { times, criterion: "first-passage", allowedError: () => 1e-4 }).forEach((point, i) => {
    expect(point.error).toBeLessThanOrEqual(1e-4);
    expect(Math.abs(point.survival - expected.reliability[i])).toBeLessThanOrEqual(point.error + expected.error);
  });
}

describe("the general solver, within its stated error", () => {
  const times = [0, 0.013, 0.37, 0.71, 1.03, 1.41];
  const magnitude = s.gamma({ shape: 11, scale: 0.09 });
  const damage = s.lognormal({ logMean: -2.4, logSd: 0.3 });
  const steady = s.poisson({ rate: 3.1 });
  const gammaWear = s.gammaProcess({ shapeRate: 19, scale: 0.037 });

  it.each([
    ["a linear path", s.linearPath({ rate: s.weibull({ shape: 5, scale: 0.77 }) })],
    ["a root path", s.powerPath({ coefficient: s.gamma({ shape: 30, scale: 0.023 }), exponent: 0.6 })],
    ["a logarithmic path", s.logarithmicPath({ coefficient: s.normal({ mean: 0.6, sd: 0.07 }), offset: 1.4 })],
    ["a gamma process on a curved clock", s.gammaProcess({ shapeRate: 7, scale: 0.1, exponent: 1.4 })],
    ["an inverse Gaussian process", s.inverseGaussianProcess({ meanRate: 0.7, shape: 9 })],
  ])("for %s", (_, wear) => expectToMatch(lone({ threshold: 1, wear, damage }, { arrivals: steady }), times));

  it.each([
    ["a cumulative rule", steady, s.cumulativeShock({ threshold: 3.3 })],
    ["a δ rule", steady, s.deltaShock({ minimumGap: 0.021 })],
    ["a run rule and growing shocks", s.poisson({ rate: 2, growth: 0.7 }), s.runShock({ level: 1.1, count: 2 })],
    [
      "renewals and two rules that remember",
      s.renewal({ gaps: s.erlang({ phases: 3, rate: 10 }) }),
      [s.mShock({ level: 1.2, count: 2 }), s.cumulativeShock({ threshold: 3.9 })],
    ],
  ])("under %s", (_, arrivals, failure) =>
    expectToMatch(lone({ threshold: 1, wear: gammaWear, damage }, { arrivals, magnitude, failure }), times),
  );

  it("for damage by magnitude", () => {
    const byMagnitude = s.magnitudeDamage({ slope: 0.3, harmlessLevel: 0.8 });
    const shocks = { arrivals: steady, magnitude, failure: s.extremeShock({ threshold: 1.6 }) };
    expectToMatch(lone({ threshold: 1, wear: gammaWear, damage: byMagnitude }, shocks), times);
  });

  it.each([0.7, -0.3, s.normal({ mean: 0.7, sd: 0.2 })])(
    "for the first passage of Wiener wear with drift %o",
    (drift) => expectToMatch(lone({ threshold: 1, wear: s.wienerProcess({ drift, diffusion: 0.4 }) }), times),
  );

  it("for the papers' models", () => {
    const at = [2e4, 6e4, 9e4, 1.2e5];
    for (const paper of [s.lyu2021, s.chang2021]) expectToMatch(paper.model(paper.parameters), at);
  });

  it("where damage is often negative", () => {
    const wear = s.linearPath({ rate: s.normal({ mean: 0.9, sd: 0.1 }) });
    expectToMatch(
      lone({ threshold: 1, wear, damage: s.normal({ mean: 0.03, sd: 0.08 }) }, { arrivals: steady }),
      times,
    );
  });

  it("for a level that changes nothing, in a gamma process", () => {
    const stages = [{ wear: gammaWear }, { from: { level: 0.43 } }, { from: { level: 0.81 }, wear: gammaWear }];
    const expected = s.exactCurve(lone({ threshold: 1, wear: gammaWear, damage }, { arrivals: steady }), times);
    expectToMatch(lone({ threshold: 1, stages, damage }, { arrivals: steady }), times, expected);
  });

  it.each([2662, 2807, 3997])("where three extrapolations are off alike: blind model %i", (seed) => {
    const { model, times } = blindModel(s.randomSource(seed), false);
    expectToMatch(model, times);
  });

  it("long after the last unit has failed", () => {
    const model = lone(
      { threshold: 1, wear: gammaWear, damage },
      { arrivals: s.renewal({ gaps: s.weibull({ shape: 2, scale: 0.3 }) }) },
    );
    expect(s.reliability(model, [1e9])).toEqual([0]);
  });
});

describe("blindly drawn models", () => {
  // A summed load beside damage by magnitude can take a minute, so those models are left to the benchmark.
  const drawn = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    .map((seed) => blindModel(s.randomSource(seed), seed > 5))
    .filter(({ label }) => !/by magnitude.*cumulative/.test(label));
  it.each(drawn)("agree with the simulator: $label", ({ model, times, label }) => {
    const { reliability, error } = s.exactCurve(model, times);
    expect(agrees(reliability, s.simulate(model, { times, runs: 2e5, horizon: times.at(-1) }), error), label).toBe(
      true,
    );
  });
});

describe("a refusal of the general solver", () => {
  const arrivals = s.renewal({ gaps: s.weibull({ shape: 2, scale: 1 }) });
  const steadyWear = s.linearPath({ rate: 1 });

  it("comes at once for a staircase, or for too many shocks", () => {
    expect(() => s.reliability(lone({ threshold: 3, wear: steadyWear, damage: 0.5 }, { arrivals }), [2])).toThrow(
      /too many steps/,
    );
    const wear = s.gammaProcess({ shapeRate: 1e-7, scale: 1 });
    const component = { threshold: 1, wear, damage: s.exponential({ rate: 1e7 }) };
    expect(() => s.reliability(lone(component, { arrivals }), [5e6])).toThrow(/shocks are too many/);
  });

  it("names the threshold where the spread, or a stage, is too small beside it", () => {
    const wear = s.gammaProcess({ shapeRate: 1, scale: 1 });
    const damage = s.exponential({ rate: 1 });
    expect(() => s.reliability(lone({ threshold: 1e12, wear, damage }, { arrivals }), [2])).toThrow(
      /threshold of 1000000000000, the wear and the damage vary so little/,
    );
    const stages = [{ wear }, { from: { level: 1e-5 }, wear: s.gammaProcess({ shapeRate: 2, scale: 1 }) }];
    expect(() => s.reliability(lone({ threshold: 10, stages, damage }, { arrivals }), [2])).toThrow(
      /threshold of 10, one stage spans so little wear/,
    );
  });

  it("comes at a step of R, and not elsewhere", () => {
    const model = lone({ threshold: 1, wear: steadyWear, damage: s.gamma({ shape: 4, scale: 0.1 }) }, { arrivals });
    expect(() => s.reliability(model, [1])).toThrow(/estimated error/);
    expect(agrees(s.reliability(model, [0.7]), s.simulate(model, { times: [0.7], runs: 2e5 }), 1e-4)).toBe(true);
  });
});

describe("a cumulative rule whose threshold is far from the size of a shock", () => {
  const component = {
    threshold: 2,
    wear: s.gammaProcess({ shapeRate: 10, scale: 0.1 }),
    damage: s.gamma({ shape: 4, scale: 0.025 }),
  };
  const arrivals = s.poisson({ rate: 2, perWear: 0.1 });
  const withRule = (magnitude, threshold) =>
    lone(component, { arrivals, magnitude: s.normal(magnitude), failure: s.cumulativeShock({ threshold }) });

  it("changes nothing where no load can reach it", () => {
    const [withoutRule] = s.reliability(lone(component, { arrivals }), [1]);
    expectRelative(s.reliability(withRule({ mean: 1, sd: 0.2 }, 1e9), [1])[0], withoutRule, 1e-4);
  });

  it("is refused where the load's lattice would fill the memory", () => {
    expect(() => s.reliability(withRule({ mean: 0, sd: 1 }, 1e-8), [1])).toThrow(/too much memory/);
  });
});

describe("rare failures", () => {
  it.each(wider.rare)(
    "$name, threshold $parameters.threshold",
    ({ name, parameters: p, times, failureProbability, hazard }) => {
      const gammaWear = (shapeRate) => s.gammaProcess({ shapeRate, scale: p.scale });
      const parts =
        name === "wiener_with_jumps"
          ? {
              wear: s.wienerProcess({ drift: p.drift, diffusion: p.diffusion }),
              damage: s.exponential({ rate: p.damageRate }),
            }
          : {
              stages: [{ wear: gammaWear(p.shapeRate1) }, { from: { shocks: 1 }, wear: gammaWear(p.shapeRate2) }],
              damage: s.gamma({ shape: p.damageShape, scale: p.scale }),
            };
      const model = lone({ threshold: p.threshold, ...parts }, { arrivals: s.poisson({ rate: p.rate }) });
      s.failureProbability(model, times).forEach((chance, i) => expectRelative(chance, failureProbability[i], 0.01));
      s.life(model)
        .hazard(times)
        .forEach((rate, i) => expectRelative(rate, hazard[i], 0.01));
    },
  );

  it("have their hazard and quantiles where each shock attracts more", () => {
    // The count of shocks is negative binomial. Given n of them, the wear is gamma with shape 4t + 2n.
    const [rate, perShock, threshold] = [0.3, 0.1, 12];
    const failure = (time) => {
      let [chance, total] = [Math.exp(-rate * time), 0];
      for (let n = 0; n < 200; n++) {
        total += chance * s.gamma({ shape: 4 * time + 2 * n, scale: 0.25 }).survival(threshold);
        chance *= (-Math.expm1(-perShock * time) * (rate / perShock + n)) / (n + 1);
      }
      return total;
    };
    const hazard = (time) => (failure(1.0001 * time) - failure(0.9999 * time)) / (0.0002 * time) / (1 - failure(time));
    const figures = s.life(
      lone(
        {
          threshold,
          wear: s.gammaProcess({ shapeRate: 4, scale: 0.25 }),
          damage: s.gamma({ shape: 2, scale: 0.25 }),
        },
        { arrivals: s.poisson({ rate, perShock }) },
      ),
    );
    const times = [1.3, 3.1, 9.7, 14.2];
    expect(hazard(times[0])).toBeLessThan(1e-9);
    figures.hazard(times).forEach((value, i) => expectRelative(value, hazard(times[i]), 0.01));
    expect(figures.hazard([3.1])).toEqual([figures.hazard(times)[1]]);
    const time = figures.quantile(1e-6);
    expect(failure(0.995 * time)).toBeLessThan(1e-6);
    expect(failure(1.005 * time)).toBeGreaterThan(1e-6);
  });

  it("keep their digits in a system, under each rule, and for a life law", () => {
    const component = { threshold: 10, wear: s.linearPath({ rate: s.normal({ mean: 1, sd: 0.1 }) }) };
    const pair = (structure) => s.system({ components: [component, component], structure });
    expectRelative(s.failureProbability(pair("series"), [10 / 1.7])[0], 2 * normalCdf(-7), 1e-6);
    expectRelative(s.failureProbability(pair("parallel"), [10 / 1.5])[0], normalCdf(-5) ** 2, 1e-6);

    // With a mean count m this small, two shocks come with chance m² / 2.
    const m = 1e-5;
    const under = (failure) =>
      s.failureProbability(
        lone(component, { arrivals: s.poisson({ rate: m }), magnitude: s.exponential({ rate: 1 }), failure }),
        [1],
      )[0];
    expectRelative(under(s.extremeShock({ threshold: 16 })), m * Math.exp(-16), 1e-6);
    expectRelative(under(s.runShock({ level: 1, count: 2 })), (m * Math.exp(-1)) ** 2 / 2, 1e-4);
    expectRelative(under(s.deltaShock({ minimumGap: 0.1 })), (m ** 2 / 2) * (1 - 0.9 ** 2), 1e-4);
    expectRelative(under(s.cumulativeShock({ threshold: 15 })), m * Math.exp(-15), 1e-3);
    expectRelative(s.failureProbability(s.weibull({ shape: 3, scale: 1 }), [1e-4])[0], 1e-12, 1e-9);
  });
});

it("stops at an Interrupt, and the next march is unharmed", () => {
  const build = () =>
    s.system({
      shocks: { arrivals: s.poisson({ rate: 2, perWear: 1 }) },
      components: [{ threshold: 1, wear: s.linearPath({ rate: s.gamma({ shape: 25, scale: 0.03 }) }), damage: 0.07 }],
    });
  const model = build();
  // The kernel stops a cell as `vm` does at a timeout: at once, and without running any `finally` block.
  const long = () => s.reliability(model, [0.9], { tolerance: 1e-9 });
  expect(() => runInNewContext("long()", { long }, { timeout: 100 })).toThrow(/timed out/);
  expect(s.reliability(model, [0.9])).toEqual(s.reliability(build(), [0.9]));
});
