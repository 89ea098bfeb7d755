// The most likely distribution, of any shape, for lives that are known only to lie in intervals.
import { largest, sum } from "../../numerics/grid";
import { withHidden } from "../../numerics/hidden";
import { countUpTo, firstIndexWhere } from "../../numerics/search";
import { checkKeys } from "../../numerics/validate";
import { type Remarks, remarksOf } from "../data";
import { CannotFit } from "../inference";
import { boundsOf, checkLives, type LifeInput, type LifeRow } from "./data";
import { checkWithinData } from "./kaplan-meier";

/** An estimate of R(t) that assumes no law. It falls somewhere between each of `from` and the same entry of `times`. */
export interface Turnbull extends Remarks {
  readonly from: number[];
  readonly times: number[];
  /** R from each time until the next `from`. */
  readonly reliability: number[];
  readonly logLikelihood: number;
  /** The least and the most that the estimate can be at an age. They differ only inside an interval where it falls. */
  at(time: number): { readonly least: number; readonly most: number };
}

/** A row's life ends in one of the innermost intervals from `first` up to, but not including, `last`. */
interface Span {
  readonly first: number;
  readonly last: number;
  readonly count: number;
}

/** The search ends when no move of the masses could gain more than this in log-likelihood, for each unit. */
const TOLERANCE = 1e-9;
const [MOST_ROUNDS, MOST_HALVINGS] = [5000, 20];
/** A smaller mass is one that the search was still taking to zero. */
const LEAST_MASS = 1e-11;

/**
 * The estimate of Turnbull (1976): the masses pⱼ, on the intervals in which a failure can lie, that maximise
 * Σ ln Σ pⱼ, where the outer sum runs over the units, and the inner over the intervals within a unit's own. For exact and
 * right-censored lives it equals the Kaplan–Meier estimate.
 * @param lives The result of `readLives`, or `{ rows }` written by hand.
 * @param options One failure `mode`, with the others as censored.
 * @returns The intervals `from` … `times` in which R falls, the `reliability` after each, and `at(time)`.
 * @throws RangeError for bad data; CannotFit if the search does not settle.
 * @example turnbull(readLives("inspections.csv")).reliability
 */
export function turnbull(lives: LifeInput, options: { mode?: string } = {}): Turnbull {
  const owner = "turnbull";
  checkKeys(owner, options, ["mode"]);
  const { rows, notes, warnings } = checkLives(owner, lives, options.mode);
  const { intervals, spans } = innermostIntervals(rows);
  const cdf = bestCdf(spans, intervals.length);
  const kept = [...intervals.keys()].filter((j) => cdf[j + 1] - cdf[j] > LEAST_MASS && intervals[j][1] < Infinity);
  const [from, times] = [0, 1].map((end) => kept.map((j) => intervals[j][end]));
  const reliability = kept.map((j) => 1 - cdf[j + 1]);
  const figures = {
    from,
    times,
    reliability,
    logLikelihood: logLikelihoodOf(spans, cdf),
    ...remarksOf(warnings, notes),
  };
  const oldest = largest(rows.map(({ time, upper }) => upper ?? time));
  return withHidden(figures, {
    at(time: number) {
      checkWithinData(time, oldest, reliability.at(-1) ?? 1);
      const next = countUpTo(times, time);
      const most = reliability[next - 1] ?? 1;
      return { least: from[next] < time ? reliability[next] : most, most };
    },
  });
}

/** Mass can lie only where some row's lower end is followed at once by some row's upper end. */
function innermostIntervals(rows: readonly LifeRow[]): { intervals: number[][]; spans: Span[] } {
  // At one age, the start of an exact failure comes first, then the upper ends, and last the lower ends, which are open.
  const [EXACT, UPPER, OPEN] = [0, 1, 2];
  const bounds = rows.map(boundsOf);
  const ends = bounds
    .flatMap(([lower, upper]) => [
      { time: lower, kind: lower === upper ? EXACT : OPEN },
      { time: upper, kind: UPPER },
    ])
    .sort((a, b) => (a.time === b.time ? a.kind - b.kind : a.time - b.time));
  const intervals = ends.flatMap(({ time, kind }, i) =>
    kind === UPPER && ends[i - 1].kind !== UPPER ? [[ends[i - 1].time, time]] : [],
  );
  const endedBy = (time: number): number => firstIndexWhere(intervals.length, (j) => intervals[j][1] > time);
  const spans = bounds.map(([lower, upper], k) => ({
    first: endedBy(lower) - (lower === upper ? 1 : 0),
    last: endedBy(upper),
    count: rows[k].count,
  }));
  return { intervals, spans };
}

/** `cdf[j]` is the mass of the first j intervals. */
function logLikelihoodOf(spans: Span[], cdf: Float64Array): number {
  return spans.reduce((total, { first, last, count }) => total + count * Math.log(cdf[last] - cdf[first]), 0);
}

/** The slope of the log-likelihood in each entry of the cdf, and minus its second derivative. */
function derivatives(spans: Span[], cdf: Float64Array): { slopes: Float64Array; curvatures: Float64Array } {
  const [slopes, curvatures] = [new Float64Array(cdf.length), new Float64Array(cdf.length)];
  for (const { first, last, count } of spans) {
    const chance = cdf[last] - cdf[first];
    slopes[last] += count / chance;
    slopes[first] -= count / chance;
    curvatures[last] += count / chance ** 2;
    curvatures[first] += count / chance ** 2;
  }
  return { slopes, curvatures };
}

/** The EM algorithm is slow where a mass tends to 0, so it alternates with Newton's method (Wellner and Zhan, 1997). */
function bestCdf(spans: Span[], size: number): Float64Array {
  const units = sum(spans.map(({ count }) => count));
  let cdf: Float64Array = Float64Array.from({ length: size + 1 }, (_, j) => j / size);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // The EM step, which is Turnbull's own, shares each unit among its intervals, in proportion to their masses.
    const { slopes } = derivatives(spans, cdf);
    const next = new Float64Array(size + 1);
    let [growth, mostGrowth] = [0, 0];
    for (let j = 0; j < size; j++) {
      growth -= slopes[j] / units;
      mostGrowth = Math.max(mostGrowth, growth);
      next[j + 1] = next[j] + (cdf[j + 1] - cdf[j]) * growth;
    }
    const shared = next.map((value) => value / next[size]);
    if (mostGrowth - 1 < TOLERANCE) return shared;
    cdf = newtonStep(spans, shared);
  }
  throw new CannotFit("the search for the estimate did not settle. Round the times, so that fewer differ.", "turnbull");
}

/** Newton's step in each entry alone, made to rise again, and halved until the likelihood does not fall. */
function newtonStep(spans: Span[], cdf: Float64Array): Float64Array {
  const { slopes, curvatures } = derivatives(spans, cdf);
  const free = cdf.map((value, j) => value + slopes[j] / curvatures[j]).subarray(1, -1);
  const target = [0, ...isotonicRegression(free, curvatures.subarray(1, -1)), 1].map((value) =>
    Math.min(Math.max(value, 0), 1),
  );
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    const trial = cdf.map((value, j) => value + (target[j] - value) / 2 ** halvings);
    // The gain is summed term by term, since near the maximum it is far below the rounding of the whole.
    const gainOf = ({ first, last, count }: Span): number =>
      count * Math.log1p((trial[last] - cdf[last] - (trial[first] - cdf[first])) / (cdf[last] - cdf[first]));
    if (sum(spans.map(gainOf)) >= 0) return trial;
  }
  return cdf;
}

/** The rising list that is nearest to the values in weighted squares, found by pooling neighbours that fall. */
function isotonicRegression(values: Float64Array, weights: Float64Array): number[] {
  const pools: { mean: number; weight: number; size: number }[] = [];
  values.forEach((value, j) => {
    let pool = { mean: value, weight: weights[j], size: 1 };
    while (pools.length > 0 && pools[pools.length - 1].mean > pool.mean) {
      const [{ mean, weight, size }] = pools.splice(-1);
      const total = weight + pool.weight;
      pool = { mean: (mean * weight + pool.mean * pool.weight) / total, weight: total, size: size + pool.size };
    }
    pools.push(pool);
  });
  return pools.flatMap(({ mean, size }) => Array<number>(size).fill(mean));
}
