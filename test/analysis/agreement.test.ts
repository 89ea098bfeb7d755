import { describe, expect, test } from "vitest";
import { agreement } from "../../lib/analysis/agreement";

/** The binomial law near its mode, from the ratio of neighbouring terms alone. */
function binomialLaw(n, p) {
  const mode = Math.floor(n * p);
  const terms = new Map([[mode, 1]]);
  for (let k = mode, t = 1; k < n && t > 1e-40; k++) terms.set(k + 1, (t *= ((n - k) * p) / ((k + 1) * (1 - p))));
  for (let k = mode, t = 1; k > 0 && t > 1e-40; k--) terms.set(k - 1, (t *= (k * (1 - p)) / ((n - k + 1) * p)));
  const total = [...terms.values()].reduce((a, b) => a + b);
  return [...terms].map(([k, term]) => ({ k, probability: term / total }));
}
const chance = (law, holds) => law.reduce((sum, { k, probability }) => sum + (holds(k) ? probability : 0), 0);
const one = (p, count, runs, options?) => agreement([p], { reliability: [count / runs], runs }, options);

test.each([
  [480, 1000, 0.5],
  [60, 100, 0.5],
  [3, 1e6, 1e-7],
  [0, 1e5, 1e-4],
  [999_990, 1e6, 0.999999],
  [30_012_000, 1e8, 0.3],
  [1850, 1e6, 0.002],
])("the p-value of %d in %d at %d is twice the binomial tail", (count, runs, p) => {
  const tail = chance(binomialLaw(runs, p), (k) => (count > runs * p ? k >= count : k <= count));
  expect(one(p, count, runs, { tolerance: 0 }).pValues[0] / (2 * tail)).toBeCloseTo(1, 6);
});

test.each([1e-5, 1e-3, 0.3, 0.999, 0.99999])("at R = %d the exact chance of a false alarm is within the rate", (p) => {
  const alarms = chance(binomialLaw(1e4, p), (k) => !one(p, k, 1e4, { falseAlarmRate: 0.01, tolerance: 0 }).agrees);
  expect(alarms).toBeLessThanOrEqual(0.01);
  if (p === 0.3) expect(alarms).toBeGreaterThan(0.009);
});

describe("on whole curves of exponential lives", () => {
  const times = Array.from({ length: 20 }, (_, i) => 0.5 * i);
  const curve = (rate) => times.map((t) => Math.exp(-rate * t));
  const rejections = (rate, trials) => {
    let state = 1;
    const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
    return Array.from({ length: trials }).filter(() => {
      const lives = Array.from({ length: 1000 }, () => -Math.log(uniform()));
      const reliability = times.map((t) => lives.filter((life) => life > t).length / 1000);
      return !agreement(curve(rate), { reliability, runs: 1000 }, { falseAlarmRate: 0.1 }).agrees;
    }).length;
  };

  test("false alarms over all times together stay under the rate", () => {
    const alarms = rejections(1, 1000);
    expect(alarms).toBeLessThanOrEqual(100);
    expect(alarms).toBeGreaterThan(0);
  });

  // At t = 1.5 the gap is 0.081, or 6.8 standard errors, against a limit of 2.8.
  test("a rate that is 30% off is caught", () => expect(rejections(1.3, 200)).toBeGreaterThanOrEqual(198));
});

test("the tolerance forgives the curve's numerical error, and no more", () => {
  expect(one(0, 1, 1e6, { tolerance: 0 }).agrees).toBe(false);
  expect(one(0, 1, 1e6).agrees).toBe(true);
  expect(one(0.499, 5e7, 1e8, { tolerance: 1e-3 }).agrees).toBe(true);
  expect(one(0.498, 5e7, 1e8, { tolerance: 1e-3 }).agrees).toBe(false);
  expect(one(1 + 1e-9, 10, 10).agrees).toBe(true);
  expect(one(1.01, 10, 10).agrees).toBe(false);
});

test("it says which points disagree, and which most", () => {
  const result = agreement([1, 0.9, 0.9, 0.1], { reliability: [1, 0.6, 0.3, 0.1], runs: 1e6 });
  expect(result).toMatchObject({ agrees: false, rejected: [1, 2], worst: 2 });
});

test("bad input is named", () => {
  const simulated = { reliability: [1, 0.5], runs: 10 };
  expect(() => agreement([1, NaN], simulated)).toThrow(/curve\[1\]/);
  expect(() => agreement([1], simulated)).toThrow(/1 points.*has 2/);
  expect(() => agreement([], { reliability: [], runs: 10 })).toThrow(/at least one/);
  expect(() => agreement([1, 0.5], simulated, { falseAlarmRate: 0 })).toThrow(/falseAlarmRate/);
});
