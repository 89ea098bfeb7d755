// Likelihood ratio intervals: how far one quantity can move, with the other parameters at their best, before the
// likelihood has fallen too far.
import { minimise } from "../numerics/optimise";
import { type Mle, type ParameterValues, standardErrorOf, withValues } from "./mle";

export interface Profile {
  /** The parameter that is not searched over, since the quantity's value settles it. */
  readonly held: string;
  /** With the quantity held at a value, as a function of the other parameters. */
  logLikelihood(value: number, others: ParameterValues): number;
  readonly estimate: number;
  /** Roughly the quantity's standard error. */
  readonly width: number;
  /** How far the search may go. */
  readonly range: readonly [number, number];
  /** The error allowed in a limit, in standard errors. */
  readonly tolerance: number;
}

/** A limit that so many steps do not reach is taken as infinite, which errs on the safe side. */
const MOST_STEPS = 60;
/** A parameter with no standard error is first moved by this share of the quantity's. */
const FALLBACK_STEP = 0.1;

/** Where the profile likelihood has fallen by factor² / 2 on one side (−1 or 1); infinite if nowhere in its range. */
export function profileLimit(mle: Mle, profile: Profile, factor: number, side: number): number {
  const { names, best, maximum, axes } = mle;
  const { held, logLikelihood, estimate, width, range, tolerance } = profile;
  const others = names.filter((name) => name !== held);
  const steps = others.map((name) => standardErrorOf(axes, name) || FALLBACK_STEP * width);
  // The inner search is tighter than the limit's tolerance, and capped because it runs for every value that is tried.
  const search = { step: steps, valueTolerance: tolerance / 5, mostEvaluations: 300 * steps.length };
  let start = others.map((name) => best[name]);
  const excess = (value: number): number => {
    const found = minimise((x) => -logLikelihood(value, withValues(best, others, x)), start, search);
    const beyond = Math.sqrt(2 * Math.max(0, maximum + found.value)) - factor;
    // A point far beyond the limit would be a poor start for the next search.
    if (beyond < factor) start = found.x;
    return beyond;
  };

  let inner = { x: estimate, excess: -factor };
  for (let [round, step] = [0, factor * width]; step > tolerance * width; round++) {
    if (round === MOST_STEPS) return side * Infinity;
    const x = Math.min(Math.max(inner.x + side * step, range[0]), range[1]);
    const outer = { x, excess: excess(x) };
    // Where the likelihood underflows the search cannot start, so such a point is approached in shorter steps.
    if (outer.excess === Infinity) step /= 4;
    else if (outer.excess >= 0) return falsePosition(excess, inner, outer, tolerance);
    else if (!(x > range[0] && x < range[1])) return side * Infinity;
    else [inner, step] = [outer, 2 * step];
  }
  return inner.x;
}

type Point = { x: number; excess: number };

/** A root between two points. Each value needs a whole minimisation and is rough, so `findRoot` would ask for too many. */
function falsePosition(excessAt: (x: number) => number, inner: Point, outer: Point, tolerance: number): number {
  // The margin keeps each new point away from the ends, so that the bracket always shrinks.
  const [margin, mostRounds] = [0.05, 60];
  for (let round = 0; ; round++) {
    const share = Math.min(Math.max(inner.excess / (inner.excess - outer.excess), margin), 1 - margin);
    const x = inner.x + (Number.isFinite(outer.excess) ? share : 0.5) * (outer.x - inner.x);
    const point = { x, excess: excessAt(x) };
    if (Math.abs(point.excess) < tolerance || round === mostRounds) return x;
    if (point.excess < 0) inner = point;
    else outer = point;
  }
}
