// Intervals on anything that a fit to lives implies, by Wald's method or by the likelihood ratio. A "height" is the
// vertical coordinate on probability paper: ln(−ln R) on Weibull paper, and Φ⁻¹(1 − R) on lognormal paper.
import { normalFactor, wald } from "../confidence";
import type { Estimate } from "../inference";
import { moved } from "../mle";
import { type Profile, profileLimit } from "../profile";
import { logLifeAt, MOST_LOG_SPREAD } from "./families";
import type { Point } from "./likelihood";
import type { LifeMle } from "./maximum";

export const METHODS = ["wald", "likelihood-ratio"] as const;

/** How the intervals of a fit to lives are found. */
export interface IntervalOptions {
  /** "wald" (the default) goes by the standard error. "likelihood-ratio" is slower, and truer with few failures. */
  readonly method?: (typeof METHODS)[number];
  /** Default 0.95. */
  readonly confidence?: number;
}

/** A function of the parameters, on a scale that runs from −∞ to ∞. */
export interface Quantity {
  valueAt(point: Point): number;
  /** To profile the quantity, this parameter is set to whatever `solve` says will give the quantity a value. */
  readonly held: string;
  solve(value: number, point: Point): number;
}

/** The step of a difference, and the error allowed in a likelihood ratio limit, in standard errors. */
const [STEP, TOLERANCE] = [1e-3, 1e-6];
/** A limit is infinite if it lies further from the estimate than this, and than this many standard errors. */
const FARTHEST = 200;

export function intervalOf(mle: LifeMle, quantity: Quantity, settings: Required<IntervalOptions>): Estimate {
  const { best, axes } = mle;
  const [estimate, factor] = [quantity.valueAt(best), normalFactor(settings.confidence)];
  if (!Number.isFinite(estimate)) return wald(estimate, 0, factor);
  const along = (axis: Point, step: number): number => quantity.valueAt(moved(best, axis, step));
  const standardError = Math.hypot(...axes.map((axis) => along(axis, STEP) - along(axis, -STEP))) / (2 * STEP);
  // A height so far in a tail that it underflows has no slope, and only the likelihood ratio can bound it.
  if (settings.method === "wald" && standardError > 0) return wald(estimate, standardError, factor);
  const reach = FARTHEST * Math.max(1, standardError);
  let lastTried = best;
  const profile: Profile = {
    held: quantity.held,
    logLikelihood(value, others) {
      lastTried = { ...others, [quantity.held]: quantity.solve(value, others) };
      return mle.logLikelihood(lastTried);
    },
    estimate,
    // With no standard error to go by, the search takes a width of 1.
    width: standardError || 1,
    range: [estimate - reach, estimate + reach],
    tolerance: TOLERANCE,
  };
  const [lower, upper] = [-1, 1].map((side) => {
    const limit = profileLimit(mle, profile, factor, side);
    // A search that was stopped by the bound on the spread, and not by the data, has found no limit.
    const isAtBound = Math.abs(lastTried.logSpread) > MOST_LOG_SPREAD - 1;
    return isAtBound && Math.abs(limit - estimate) > MOST_LOG_SPREAD ? side * Infinity : limit;
  });
  return { estimate, standardError, lower, upper };
}

/** How far the location at the stress of use lies under the point's own. */
function shiftToUse({ stress }: LifeMle, { effect }: Point): number {
  return effect * (stress?.atUse ?? 0);
}

export const STRESS_EFFECT: Quantity = {
  valueAt: ({ effect }) => effect,
  held: "effect",
  solve: (value) => value,
};

/** a·location + b·ln spread, at the stress of use. */
export function logParameter(mle: LifeMle, [a, b]: readonly [number, number]): Quantity {
  return {
    valueAt: (point) => a * (point.location - shiftToUse(mle, point)) + b * point.logSpread,
    held: b === 0 ? "location" : "logSpread",
    solve: (value, point) =>
      b === 0 ? value / a + shiftToUse(mle, point) : (value - a * (point.location - shiftToUse(mle, point))) / b,
  };
}

/** ln t less the location, at the time t where the law stands at a height on its paper. */
function offsetAt(mle: LifeMle, height: number, point: Point): number {
  return logLifeAt(mle.family, point).atHeight(height) - shiftToUse(mle, point);
}

/** The logarithm of the time at which the law reaches a height on its paper. */
export function logTimeAt(mle: LifeMle, height: number): Quantity {
  return {
    valueAt: (point) => point.location + offsetAt(mle, height, point),
    held: "location",
    solve: (logTime, point) => logTime - offsetAt(mle, height, point),
  };
}

/** The height of the law on its paper at a time. */
export function heightAt(mle: LifeMle, time: number): Quantity {
  const logTime = Math.log(time);
  return {
    valueAt: (point) => logLifeAt(mle.family, point).heightAt(logTime - point.location + shiftToUse(mle, point)),
    held: "location",
    solve: (height, point) => logTime - offsetAt(mle, height, point),
  };
}
