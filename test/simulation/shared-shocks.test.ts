import { describe, expect, test } from "vitest";
import * as lib from "../../lib";

const { agreement, extremeShock, exponential, linearPath, magnitudeDamage, poisson, simulate, system } = lib;
const times = [0.5, 1, 2, 4, 8, 16];
const idle = { threshold: 1, wear: linearPath({ rate: 0 }) };

function expectCurve(spec, expected) {
  const simulated = simulate(system(spec), { times, horizon: 16, runs: 1e5, seed: 1 });
  expect(agreement(times.map(expected), simulated, { falseAlarmRate: 1e-4 }).rejected).toEqual([]);
}

describe.each([0.2, 0, -0.3])("intensity 0.5·exp(%d·t)", (growth) => {
  const arrivals = poisson({ rate: 0.5, growth });
  const mean = (t) => (growth ? (0.5 * Math.expm1(growth * t)) / growth : 0.5 * t);

  test("the third shock comes when the Poisson law says", () => {
    const components = [{ ...idle, damage: 0.4 }];
    expectCurve({ shocks: { arrivals }, components }, (t) => Math.exp(-mean(t)) * (1 + mean(t) + mean(t) ** 2 / 2));
  });

  test("harmless shocks neither damage nor accelerate, and fatal ones kill", () => {
    const shocks = { arrivals, magnitude: exponential({ rate: 1 }), failure: extremeShock({ threshold: 2 }) };
    const component = {
      threshold: 1,
      wear: linearPath({ rate: 1e-3 }),
      damage: magnitudeDamage({ slope: 0, harmlessLevel: 1 }),
      acceleration: { perShock: 50, perDamage: 0 },
    };
    expectCurve({ shocks, components: [component] }, (t) => Math.exp(-mean(t) / Math.E));
  });
});

test("under a falling intensity, some lives never end", () => {
  const shocks = {
    arrivals: poisson({ rate: 0.5, growth: -0.5 }),
    magnitude: 2,
    failure: extremeShock({ threshold: 1 }),
  };
  const { causeShares } = simulate(system({ shocks, components: [idle] }), { times, runs: 1e5, seed: 1 });
  expect(agreement([1 / Math.E], { reliability: [causeShares.none], runs: 1e5 }).agrees).toBe(true);
});

test.each([
  ["linear", linearPath({ rate: 2 }), (t) => 2 * t],
  ["logarithmic", lib.logarithmicPath({ coefficient: 2, offset: 4.8 }), (t) => 2 * Math.log(4.8 + t)],
  ["power", lib.powerPath({ coefficient: 2, exponent: 1.5 }), (t) => 2 * t ** 1.5],
])("a %s path is read at the accelerated clock, and carries the damage", (_, wear, path) => {
  const damage = magnitudeDamage({ slope: 0.6, harmlessLevel: 2 });
  const model = system({
    shocks: { arrivals: poisson({ rate: 1 }), magnitude: lib.normal({ mean: 4, sd: 3 }) },
    components: [{ threshold: 1e9, wear, damage, acceleration: { perShock: 0.05, perDamage: 0.01 } }],
  });
  for (const { shocks, components } of simulate(model, { times: [10], horizon: 10, runs: 1, histories: 20 })
    .histories) {
    const general = shocks.filter(({ magnitude }) => magnitude > 2);
    const total = general.reduce((sum, { magnitude }) => sum + 0.6 * (magnitude - 2), 0);
    const expected = path(10 * Math.exp(0.05 * general.length + 0.01 * total)) + total;
    expect(components[0].wear.at(-1)!.level / expected).toBeCloseTo(1, 10);
  }
});

test.each([
  ["series", (s) => s ** 3],
  ["parallel", (s) => 1 - (1 - s) ** 3],
  [{ atLeast: 2 }, (s) => 3 * s ** 2 - 2 * s ** 3],
])("structure %j, under a common fatal shock", (structure, join) => {
  const shocks = { arrivals: poisson({ rate: 0.1 }), magnitude: 2, failure: extremeShock({ threshold: 1 }) };
  const components = Array(3).fill({ threshold: 3, wear: linearPath({ rate: exponential({ rate: 1 }) }) });
  expectCurve({ shocks, components, structure }, (t) => Math.exp(-0.1 * t) * join(-Math.expm1(-3 / t)));
});
