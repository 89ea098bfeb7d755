// Minimisers that need no derivatives. They are written here, since mathjs has none and fmin 0.0.4 loads with no exports.
// Both count NaN as Infinity, so a function may return either outside its domain.

const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;
/** Two numbers this close, relative to their size, differ only by rounding. */
const ROUNDING = 4e-16;
/** The size of a restarted simplex, as a share of the first. */
const RESTART_SIZE = 0.01;
/** A restart that lowers the value by no more than this share of it has gained nothing. */
const LEAST_GAIN = 1e-13;
const orInfinity = (value: number): number => (Number.isNaN(value) ? Infinity : value);

/**
 * A local minimum of f on [low, high], by Brent's (1973) method. An end is returned exactly if it is no worse than
 * the best point inside. `tolerance` is the error in x as a share of the interval.
 */
export function minimiseBetween(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance: number = 1e-9,
): { x: number; value: number } {
  const at = (x: number): { x: number; value: number } => ({ x, value: orInfinity(f(x)) });
  const resolution = tolerance * (high - low) + ROUNDING * Math.max(Math.abs(low), Math.abs(high));
  let [left, right] = [low, high];
  let best = at(low + GOLDEN_SHARE * (high - low));
  let [second, third] = [best, best];
  let [step, stepBefore] = [0, 0];
  while (Math.max(best.x - left, right - best.x) > 2 * resolution) {
    const toFarEnd = (best.x < (left + right) / 2 ? right : left) - best.x;
    // The step to the vertex of the parabola through the three best points.
    const r = (best.x - second.x) * (best.value - third.value);
    const q = (best.x - third.x) * (best.value - second.value);
    const toVertex = ((best.x - second.x) * r - (best.x - third.x) * q) / (2 * (q - r));
    const vertex = best.x + toVertex;
    const isParabolaUsable = Math.abs(stepBefore) > resolution && Math.abs(toVertex) < Math.abs(stepBefore) / 2;
    if (isParabolaUsable && vertex > left && vertex < right) {
      const isAtEdge = Math.min(vertex - left, right - vertex) < 2 * resolution;
      [stepBefore, step] = [step, isAtEdge ? Math.sign(toFarEnd) * resolution : toVertex];
    } else {
      [stepBefore, step] = [toFarEnd, GOLDEN_SHARE * toFarEnd];
    }
    const trial = at(best.x + (Math.abs(step) >= resolution ? step : Math.sign(step || toFarEnd) * resolution));
    if (trial.value <= best.value) {
      if (trial.x < best.x) right = best.x;
      else left = best.x;
      [best, second, third] = [trial, best, second];
      continue;
    }
    if (trial.x < best.x) left = trial.x;
    else right = trial.x;
    if (trial.value <= second.value || second === best) [second, third] = [trial, second];
    else if (trial.value <= third.value || third === best || third === second) third = trial;
  }
  return [at(high), at(low)].reduce((kept, end) => (end.value <= kept.value ? end : kept), best);
}

export interface MinimiseOptions {
  /** The first move along each axis, which sets that axis's scale; default 0.5, which suits logarithms. */
  readonly step?: number | readonly number[];
  /** The search ends when its points agree to this share of `step`; default 1e-7. */
  readonly tolerance?: number;
  /** It also ends when their values agree to this; default 0. */
  readonly valueTolerance?: number;
  /** Default 2,000 for each dimension. */
  readonly mostEvaluations?: number;
}

interface Vertex {
  readonly x: number[];
  readonly value: number;
}

/** A local minimum of f near `start`, by the simplex of Nelder and Mead (1965), restarted until a restart gains nothing. */
export function minimise(
  f: (x: number[]) => number,
  start: readonly number[],
  options: MinimiseOptions = {},
): { x: number[]; value: number; converged: boolean } {
  const { step = 0.5, tolerance = 1e-7, valueTolerance = 0, mostEvaluations = 2000 * start.length } = options;
  const steps = start.map((_, i) => (typeof step === "number" ? step : step[i]));
  let evaluations = 0;
  const at = (x: number[]): Vertex => {
    evaluations++;
    return { x, value: orInfinity(f(x)) };
  };
  const agree = (a: Vertex, b: Vertex): boolean =>
    Math.abs(a.value - b.value) <= valueTolerance + ROUNDING * Math.min(Math.abs(a.value), Math.abs(b.value)) ||
    a.x.every((x, i) => Math.abs(x - b.x[i]) <= tolerance * Math.abs(steps[i]));

  let best = at([...start]);
  for (let size = 1; start.length > 0; size = RESTART_SIZE) {
    const origin = best;
    let simplex = [origin, ...steps.map((move, i) => at(origin.x.with(i, origin.x[i] + size * move)))];
    do {
      simplex = moveSimplex(simplex.sort(byValue), at).sort(byValue);
      best = simplex[0];
      if (evaluations > mostEvaluations) return { ...best, converged: false };
    } while (!simplex.every((vertex) => agree(vertex, best)));
    if (size < 1 && (agree(origin, best) || origin.value - best.value <= LEAST_GAIN * Math.abs(best.value))) break;
  }
  return { ...best, converged: best.value < Infinity };
}

function byValue(a: Vertex, b: Vertex): number {
  return a.value === b.value ? 0 : a.value - b.value;
}

/** Replaces the worst vertex of a sorted simplex, or else shrinks it toward the best. */
function moveSimplex(simplex: Vertex[], at: (x: number[]) => Vertex): Vertex[] {
  const [best, worst, kept] = [simplex[0], simplex[simplex.length - 1], simplex.slice(0, -1)];
  const centre = best.x.map((_, i) => kept.reduce((total, { x }) => total + x[i], 0) / kept.length);
  const beyond = (share: number): Vertex => at(centre.map((x, i) => x + share * (x - worst.x[i])));
  const reflected = beyond(1);
  if (reflected.value < best.value) {
    const expanded = beyond(2);
    return [...kept, expanded.value < reflected.value ? expanded : reflected];
  }
  if (reflected.value < kept[kept.length - 1].value) return [...kept, reflected];
  const contracted = beyond(reflected.value < worst.value ? 0.5 : -0.5);
  if (contracted.value < Math.min(reflected.value, worst.value)) return [...kept, contracted];
  return [best, ...simplex.slice(1).map(({ x }) => at(x.map((value, i) => (value + best.x[i]) / 2)))];
}
