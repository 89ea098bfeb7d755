// SHOCKWEAR_PROPERTY_RUNS=2000 makes a long run, and SHOCKWEAR_PROPERTY_SEED another one.
import fc from "fast-check";
import { expect, it } from "vitest";
import { agreement, exactCurve, life, simulate } from "../../lib";
import { expectCurve } from "../expectations";
import { build, hasFreeTimeUnit, recipes } from "./models";

const numRuns = Number(process.env.SHOCKWEAR_PROPERTY_RUNS ?? 40);
const seed = Number(process.env.SHOCKWEAR_PROPERTY_SEED ?? 1);
const times = [0, 0.047, 0.21, 0.43, 0.67, 0.93, 1.31, 2.13];
const criteria = fc.constantFrom("first-passage", "first-passage", "level");

function answerOrRefusal(solve) {
  try {
    return solve();
  } catch (error) {
    if (error.name === "NoExactAnswer" && /Use simulate/.test(error.message)) return undefined;
    throw error;
  }
}
const exact = (model, at = times, options = {}) => answerOrRefusal(() => exactCurve(model, at, options));

/** The property returns whether a solver answered; a solver that refused everything would otherwise pass. */
function holds(property, runs = numRuns) {
  let answered = 0;
  const counted = fc.property(
    recipes,
    criteria,
    (recipe, criterion) => void (answered += +property(recipe, criterion)),
  );
  fc.assert(counted, { numRuns: runs, seed, endOnFailure: true });
  expect(answered).toBeGreaterThan(runs / 4);
}

it("agrees with simulation within its stated error, or refuses", { timeout: Infinity }, () => {
  holds((recipe, criterion) => {
    const model = build(recipe);
    const simulated = simulate(model, { times, runs: 20000, criterion, horizon: times.at(-1) });
    expect(simulated.reliability[0]).toBe(1);
    const curve = exact(model, times, { criterion });
    if (!curve) return false;
    const verdict = agreement(curve.reliability, simulated, { falseAlarmRate: 1e-4 / numRuns, tolerance: curve.error });
    expect(verdict.rejected, `${curve.method}: ${curve.reliability} against ${simulated.reliability}`).toEqual([]);
    return true;
  });
});

it("starts at 1, never rises, stays in [0, 1], and is not lowered by a higher threshold", { timeout: Infinity }, () => {
  holds((recipe) => {
    const [curve, ...stronger] = [{}, { headroom: 1.15 }, { strength: 1.15 }].map((change) =>
      exact(build(recipe, change)),
    );
    if (!curve) return false;
    const { reliability, error } = curve;
    expect(reliability[0]).toBeCloseTo(1, 12);
    reliability.forEach((value, i) => {
      expect(value).toBeGreaterThanOrEqual(0);
      expect(value).toBeLessThanOrEqual(i === 0 ? 1 : reliability[i - 1] + 2 * error + 1e-14);
      for (const other of stronger)
        if (other) expect(other.reliability[i]).toBeGreaterThanOrEqual(value - error - other.error - 1e-14);
    });
    return true;
  });
});

it("is the same in other units", { timeout: Infinity }, () => {
  holds((recipe, criterion) => {
    const units = { time: hasFreeTimeUnit(recipe) ? 1e5 : 1, length: 1e-9, force: 1e6 };
    const cases = [
      [build(recipe), times],
      [build(recipe, units), times.map((time) => time * units.time)],
    ];
    const [counted, recounted] = cases.map(([model, at]) =>
      simulate(model, { times: at, runs: 500, criterion, horizon: at.at(-1) }),
    );
    expect(recounted.reliability).toEqual(counted.reliability);
    const [curve, rescaled] = cases.map(([model, at]) => exact(model, at, { criterion }));
    if (!curve || !rescaled) return false;
    expectCurve(rescaled.reliability, curve.reliability, curve.error + rescaled.error + 1e-12);
    return true;
  });
});

it("holds its error estimate against a tighter solution", { timeout: Infinity }, () => {
  holds((recipe, criterion) => {
    const [loose, tight] = [1e-2, 1e-6].map((tolerance) => exact(build(recipe), times, { criterion, tolerance }));
    if (!loose || !tight) return false;
    expectCurve(loose.reliability, tight.reliability, loose.error + tight.error + 1e-14);
    return true;
  });
});

it("gives a median and a share of hard failures that simulation confirms, or refuses", { timeout: Infinity }, () => {
  holds(
    (recipe) => {
      const model = build(recipe);
      const figures = answerOrRefusal(() => life(model));
      if (!figures) return false;
      expect(figures.mean).toBeGreaterThan(0);
      if (figures.mean === Infinity) return true;
      const { reliability, causeShares, runs, horizon } = simulate(model, {
        times: [figures.median * 0.999, figures.median * 1.001],
        runs: 10000,
      });
      const margin = 5.5 * Math.sqrt(0.25 / runs);
      expect(reliability[0]).toBeGreaterThan(0.5 - margin);
      expect(reliability[1]).toBeLessThan(0.5 + margin);
      if (horizon === Infinity) expect(Math.abs(causeShares.hard - figures.causeShares.hard)).toBeLessThan(margin);
      return true;
    },
    Math.ceil(numRuns / 2),
  );
});
