import { describe, expect, it } from "vitest";
import * as shockwear from "../../lib";
import { toDistribution } from "../../lib/probability/revive";
import { sumOfDraws } from "../../lib/probability/sums";
import { expectRelative, followsLaw } from "../expectations";
import cases from "../reference/distributions.json";

const { constant, customDistribution, gamma, integrate, inverseGaussian, normal, randomSource, truncatedNormal } =
  shockwear;

describe.each(cases)("$family $parameters", ({ family, parameters, values }) => {
  const law = shockwear[family](parameters);

  it("meets the reference in both tails", () => {
    for (const row of values)
      for (const key of ["cdf", "survival", "density"]) expectRelative(law[key](row.x), row[key]);
  });

  it("inverts its cdf", () => {
    for (const p of [1e-4, 0.3, 0.5]) expectRelative(law.cdf(law.quantile(p)), p, 1e-7);
    expectRelative(law.survival(law.quantile(1 - 2 ** -14)), 2 ** -14, 1e-7);
  });

  it("has the moments of its survival function", () => {
    const edges = [1e-13, 0.01, 0.5, 0.99, 1 - 1e-13].map(law.quantile);
    const [from, to] = [edges[0], edges[4]];
    const moment = (f) => integrate((x) => f(x - from) * law.survival(x), from, to, { breakpoints: edges }).value;
    const excess = moment(() => 1);
    expectRelative(law.mean, from + excess, 1e-7);
    expectRelative(law.sd, Math.sqrt(moment((x) => 2 * x) - excess ** 2), 1e-6);
  });

  it("is sampled rightly, tails included", () => {
    const random = randomSource(1);
    expect(
      followsLaw(
        Float64Array.from({ length: 5e5 }, () => law.sample(random)),
        law,
      ),
    ).toBe(true);
  });

  it("survives JSON, and is sound at the ends of the line", () => {
    expect(toDistribution("test", "law", JSON.parse(JSON.stringify(law))).cdf(values[0].x)).toBe(law.cdf(values[0].x));
    expect([-Infinity, Infinity].flatMap((x) => [law.cdf(x), law.survival(x), law.density(x)])).toEqual([
      0, 1, 0, 1, 0, 0,
    ]);
    for (const x of [-1, 0, 1e-320, 1e300])
      expect(law.cdf(x) + law.survival(x) + Math.min(law.density(x), 0)).toBeCloseTo(1, 12);
  });
});

it("treats a zero deviation as a constant", () => {
  for (const law of [
    constant({ value: 2 }),
    normal({ mean: 2, sd: 0 }),
    truncatedNormal({ mu: 2, sigma: 0, lower: 0 }),
  ]) {
    expect([law.cdf(1.9), law.cdf(2), law.survival(2), law.quantile(0.3), law.sample(randomSource(1))]).toEqual([
      0, 1, 0, 2, 2,
    ]);
  }
});

it.each([gamma({ shape: 0.8, scale: 2 }), inverseGaussian({ mean: 2, shape: 3 })])("sums $kind draws", (law) => {
  const random = randomSource(1);
  const sums = Array.from({ length: 1e5 }, () => law.sample(random) + law.sample(random) + law.sample(random));
  expect(followsLaw(sums, sumOfDraws(law, 3))).toBe(true);
});

describe("a custom distribution", () => {
  const logistic = {
    name: "logistic",
    cdf: (x) => 1 / (1 + Math.exp(3 - x)),
    quantile: (p) => 3 + Math.log(p / (1 - p)),
  };

  it("finds its moments and density", () => {
    const law = customDistribution(logistic);
    expectRelative(law.mean, 3);
    expectRelative(law.sd, Math.PI / Math.sqrt(3), 1e-7);
    expectRelative(law.density(3), 0.25);
  });

  it("is refused if its quantile does not invert its cdf", () => {
    expect(() => customDistribution({ ...logistic, quantile: (p) => p })).toThrow(
      /logistic: cdf\(quantile\(0.01\)\) must be/,
    );
  });
});

it.each([
  [() => normal({ mean: 1, sd: -1 }), /normal: sd must be a finite number, 0 or more, but is -1/],
  [() => normal({ mean: NaN, sd: 1 }), /mean must be a finite number, but is NaN/],
  [() => normal({ mean: 1, std: 1 }), /unknown key "std" \(set to 1\). Did you mean "sd"/],
  [() => normal(1, 2), /expected an object \{ mean, sd \}/],
  [() => gamma({ shape: 2 }), /scale must be .* but is undefined/],
  [() => truncatedNormal({ mu: 0, sigma: 1, lower: 2, upper: 1 }), /upper must be above lower/],
  [() => normal({ mean: 0, sd: 1 }).cdf(NaN), /normal.cdf: x must be a number/],
  [() => normal({ mean: 0, sd: 1 }).quantile(2), /p must be a number from 0 to 1/],
])("names bad input: case %#", (call, message) => expect(call).toThrow(message));
