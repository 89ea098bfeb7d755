// The power-law process of Crow (1974), whose mean count by the age t is (t / scale)^shape.
import { sum } from "../numerics/grid";
import { findPositiveRoot } from "../numerics/roots";
import { logWald, normalFactor } from "./confidence";
import { CannotFit, type Fitted } from "./inference";
import { covarianceFactors, type ParameterValues, standardErrorOf } from "./mle";
import type { Watch } from "./watch";

/** A search that ends at a smaller shape has found only rounding. */
const LEAST_SHAPE = 1e-4;

/** The estimates, with Wald's intervals on their logarithms. An age is the time since `origin`. */
export function powerIntensity(
  owner: string,
  { units, count, end }: Watch,
  origin: number,
  confidence: number,
): Fitted {
  // Ages are shares of the longest, so that no power of them overflows.
  const longest = end - origin;
  const ageAt = (time: number): number => (time - origin) / longest;
  const logSum = sum(units.flatMap(({ times }) => times.map((time) => Math.log(ageAt(time)))));
  if (logSum === -Infinity) {
    throw new CannotFit(
      `an event at time ${origin}, when the units were new, has no likelihood under a power intensity. Remove it, or ` +
        "pass an earlier origin.",
      owner,
    );
  }
  const overWatches = (term: (age: number) => number): number =>
    sum(units.map((unit) => term(ageAt(unit.end)) - (unit.start > origin ? term(ageAt(unit.start)) : 0)));
  const exposure = (shape: number): number => overWatches((age) => age ** shape);
  // At the best shape, the mean logarithm of the events' ages equals its expectation.
  const gap = (shape: number): number =>
    shape < LEAST_SHAPE
      ? -1
      : overWatches((age) => age ** shape * Math.log(age)) / exposure(shape) - 1 / shape - logSum / count;
  const shape = logSum < 0 ? findPositiveRoot(gap, 1) : NaN;

  // The coordinates are the logarithms of the shape and of the mean count by the longest age, which are nearly independent.
  const logLikelihood = ({ logShape, logCount }: ParameterValues): number =>
    count * (logShape + logCount - Math.log(longest)) +
    Math.expm1(logShape) * logSum -
    Math.exp(logCount) * exposure(Math.exp(logShape));
  const best = { logShape: Math.log(shape), logCount: Math.log(count / exposure(shape)) };
  const scale = longest * Math.exp(-best.logCount / shape);
  const isInside = shape > 2 * LEAST_SHAPE && scale > 0 && scale < Infinity;
  const axes = isInside && covarianceFactors(logLikelihood, best, Object.keys(best));
  if (!axes) {
    throw new CannotFit(
      `a power intensity has no best fit to these ${count} events: it needs some, and not all at one end of the ` +
        "watch. Check start and end, or fit a constant intensity.",
      owner,
    );
  }
  const z = normalFactor(confidence);
  const scaleError = Math.hypot(...axes.map(({ logShape, logCount }) => (best.logCount * logShape - logCount) / shape));
  return {
    estimates: { shape: logWald(shape, standardErrorOf(axes, "logShape"), z), scale: logWald(scale, scaleError, z) },
    logLikelihood: logLikelihood(best),
  };
}
