// The maximum of the likelihood of lives.
import { minimise, minimiseBetween } from "../../numerics/optimise";
import { covarianceFactors, type Mle, standardErrorOf, withValues } from "../mle";
import type { Stress } from "../stress";
import { countOf, type LifeRow } from "./data";
import { hasSpread, type LifeFamily, MOST_LOG_SPREAD } from "./families";
import { likelihoodOf, type Point } from "./likelihood";

export interface LifeMle extends Mle {
  readonly family: LifeFamily;
  readonly stress?: Stress;
}

/** Log-likelihoods that differ by less than this, for each unit in the data, differ only by rounding. */
const ROUNDING_PER_UNIT = 1e-13;
/**
 * Where the likelihood only levels off, a search stops on the plateau, and the errors found there are huge. No true
 * maximum has a larger error than this in ln spread, or, in spreads, in the location or the effect.
 */
const MOST_ERROR: Point = { logSpread: 15, location: 300, effect: 30 };

/** The maximum likelihood estimate; undefined if the likelihood has no finite maximum. */
export function maximumLikelihood(family: LifeFamily, rows: readonly LifeRow[], stress?: Stress): LifeMle | undefined {
  const { logLikelihood, bestLocation } = likelihoodOf(family, rows, stress);
  const names = ["location"];
  if (hasSpread(family)) names.push("logSpread");
  if (stress) names.push("effect");
  const searched = bestLocation ? names.slice(1) : names;
  const pointAt = (x: number[]): Point => {
    const point = withValues({ location: 0, logSpread: 0, effect: 0 }, searched, x);
    return bestLocation ? { ...point, location: bestLocation(point) } : point;
  };

  const cost = (x: number[]): number => -logLikelihood(pointAt(x));
  const found =
    bestLocation && searched.join() === "logSpread" ? searchSpread(cost) : searchAll(cost, searched, family, rows);
  const best = pointAt(found.x);
  if (!found.converged || Math.abs(best.logSpread) >= MOST_LOG_SPREAD - 1) return undefined;
  // Differences are taken on these scales, since a spread may be tiny beside the location.
  const sizeOf = (name: string): number => (name === "logSpread" ? 1 : Math.exp(best.logSpread));
  const axes = covarianceFactors(logLikelihood, best, names, sizeOf);
  const isSettled = axes && names.every((name) => standardErrorOf(axes, name) < MOST_ERROR[name] * sizeOf(name));
  return isSettled ? { family, stress, names, best, maximum: -found.value, axes, logLikelihood } : undefined;
}

type Found = ReturnType<typeof minimise>;

/** Weibull shapes from 0.14 to 7.4 are searched first, since a narrow range takes fewer steps. */
const USUAL_LOG_SPREAD = 2;
/** Closer than about this to its maximum, the likelihood of many lives changes only by rounding. */
const LOG_SPREAD_ERROR = 2e-7;

/** With one coordinate left, Brent's method needs a third of the simplex's evaluations. */
function searchSpread(cost: (x: number[]) => number): Found {
  const within = (limit: number): { x: number; value: number } =>
    minimiseBetween((logSpread) => cost([logSpread]), -limit, limit, LOG_SPREAD_ERROR / (2 * limit));
  const usual = within(USUAL_LOG_SPREAD);
  const { x, value } = Math.abs(usual.x) < USUAL_LOG_SPREAD ? usual : within(MOST_LOG_SPREAD);
  return { x: [x], value, converged: value < Infinity };
}

function searchAll(cost: (x: number[]) => number, keys: string[], family: LifeFamily, rows: readonly LifeRow[]): Found {
  // Every time lies a little under this location, so the likelihood is not zero at the start.
  let [least, most] = [Infinity, 0];
  for (const { time, upper = time } of rows) {
    if (upper > 0) least = Math.min(least, time || upper);
    most = Math.max(most, upper);
  }
  // The spread starts at half the range of the log times, or at 1 if they are all equal.
  const spread = hasSpread(family) ? Math.log(most / least) / 2 || 1 : 1;
  const point: Point = { location: Math.log(most), logSpread: Math.log(spread), effect: 0 };
  const start = keys.map((key) => point[key]);
  const step = keys.map((key) => (key === "logSpread" ? -0.5 : -spread / 2));
  return minimise(cost, start, { step, tolerance: 1e-9, valueTolerance: ROUNDING_PER_UNIT * countOf(rows) });
}
