// The factors from which the printed sums and integrals are built. States are counted from 0 here.
import { poissonPmf, poissonRange } from "../../numerics/gamma";
import { checkTimes, sum } from "../../numerics/grid";
import { normalBelow, normalDensity } from "../../numerics/normal";
import { leastReaching } from "../../numerics/ties";
import { checkKeys, checkNumbers, reject, wholeNumber } from "../../numerics/validate";
import { normal } from "../../probability/distributions/normal";
import { type Chang2021Parameters, checkParameters, OWNER } from "./parameters";

const MOST_EXPECTED_SHOCKS = 1e6;
const NEGLIGIBLE_TERM = 1e-14;

/** The paper's symbols for one state. */
export interface PrintedState {
  readonly mu: number;
  readonly sigma: number;
  /** P(W < D_j). */
  readonly withstood: number;
  /** The level that ends the state, and its distance from the one that begins it. */
  readonly end: number;
  readonly room: number;
}

/** The mean and variance of the continuous wear (1), for fixed times of change. */
export interface Moments {
  readonly mean: number;
  readonly variance: number;
}

export function printedStates(p: Chang2021Parameters): PrintedState[] {
  checkParameters(p);
  const magnitude = normal({ mean: p.muW, sd: p.sigmaW });
  const edges = [p.phi, ...p.L, p.H];
  return Array.from(p.D, (threshold, j) => ({
    mu: p.muBeta[p.keepRate ? 0 : j],
    sigma: p.sigmaBeta[p.keepRate ? 0 : j],
    withstood: magnitude.cdf(threshold),
    end: edges[j + 1],
    room: edges[j + 1] - edges[j],
  }));
}

export function afterSpan({ mean, variance }: Moments, { mu, sigma }: PrintedState, span: number): Moments {
  return { mean: mean + mu * span, variance: variance + (sigma * span) ** 2 };
}

/** P(N(span) = n)·withstood^n for n = 0, 1, …, until the rest is negligible. */
export function withstoodCounts(p: Chang2021Parameters, withstood: number, span: number): number[] {
  const mean = p.lambda * withstood * span;
  if (mean > MOST_EXPECTED_SHOCKS) {
    reject(OWNER, "the expected number of shocks", `at most ${MOST_EXPECTED_SHOCKS} for the printed sums`, mean);
  }
  const noFatalShock = Math.exp(-p.lambda * (1 - withstood) * span);
  // The recurrence below is faster, but its first term would underflow at a large mean.
  if (mean > 500)
    return Array.from({ length: poissonRange(mean)[1] + 1 }, (_, n) => noFatalShock * poissonPmf(n, mean));
  const chances = [noFatalShock * Math.exp(-mean)];
  for (let n = 1; n <= mean || chances[n - 1] > NEGLIGIBLE_TERM; n++) chances.push((chances[n - 1] * mean) / n);
  return chances;
}

/** The chance that the wear and the damage of n shocks add up to less than a level. */
function chanceUnder(p: Chang2021Parameters, level: number, wear: Moments, n: number): number {
  return normalBelow(leastReaching(level, p.phi) - wear.mean - n * p.muY, wear.variance + n * p.sigmaY ** 2);
}

/** The chance of withstanding a span's shocks with the wear still under a level: the sum in (6) and in (10). */
export function staysUnder(p: Chang2021Parameters, level: number, wear: Moments, counts: readonly number[]): number {
  let total = 0;
  for (let n = 0; n < counts.length; n++) if (counts[n] > 0) total += counts[n] * chanceUnder(p, level, wear, n);
  return total;
}

/** (14), (19), (B.6) and (B.8), where `wear` includes the `span` spent in this state, and n counts all shocks so far. */
export function crossingDensity(
  p: Chang2021Parameters,
  state: PrintedState,
  wear: Moments,
  span: number,
  n: number,
): number {
  const gap = state.end - wear.mean - n * p.muY;
  const variance = wear.variance + n * p.sigmaY ** 2;
  if (gap * gap >= 80 * variance) return 0; // the density is under e^−40 of its peak
  const sd = Math.sqrt(variance);
  return (normalDensity(gap / sd) / sd) * (state.mu + (state.sigma ** 2 * span * gap) / variance);
}

/** The times t₁ ≤ … ≤ t_j at which states end, and the shocks n₁, …, n_j within each of those states. */
export interface Chang2021Changes {
  readonly times: readonly number[];
  readonly counts: readonly number[];
}

/**
 * The printed distribution of the time at which a state ends: (13) and (14), or (18) and (19).
 * @param p The parameters, like `chang2021.parameters`.
 * @param changes The `times` t₁ ≤ … ≤ t_j at which states end, and the `counts` of shocks within each state.
 * @returns The `cdf` and `density` of the last time, given the earlier times and the counts.
 * @throws RangeError if a value is out of range, or the two lists differ in length.
 */
export function printedCrossing(p: Chang2021Parameters, changes: Chang2021Changes): { cdf: number; density: number } {
  const owner = `${OWNER}.printedCrossing`;
  const states = printedStates(p);
  checkKeys(owner, changes, ["times", "counts"]);
  const spans = spansOf(owner, changes.times, states);
  const counts = checkNumbers(owner, "counts", changes.counts, wholeNumber(0));
  if (counts.length !== spans.length) reject(owner, "counts", `a list of ${spans.length}, like times`, counts);
  const [last, n, wear] = [spans.length - 1, sum(counts), momentsAfter(p, states, spans)];
  return {
    cdf: 1 - chanceUnder(p, states[last].end, wear, n),
    density: crossingDensity(p, states[last], wear, spans[last], n),
  };
}

/**
 * Equations (6) and (8): the chances of no soft and of no hard failure, when the times of change are fixed.
 * @param p The parameters, like `chang2021.parameters`.
 * @param times The times of change and then the present, [t₁, …, t_j, t].
 * @returns `soft` is (6), and `hard` is (8), exp(−λ·Σ P(W > D_j)·(time in state j)).
 * @throws RangeError if a value is out of range, or the times do not rise.
 */
export function printedSurvivals(p: Chang2021Parameters, times: readonly number[]): { soft: number; hard: number } {
  const states = printedStates(p);
  const spans = spansOf(`${OWNER}.printedSurvivals`, times, states);
  return {
    soft: staysUnder(p, p.H, momentsAfter(p, states, spans), withstoodCounts(p, 1, sum(spans))),
    // The sums of (8) are exponential series.
    hard: Math.exp(-p.lambda * sum(spans.map((span, j) => (1 - states[j].withstood) * span))),
  };
}

function spansOf(owner: string, times: unknown, states: readonly PrintedState[]): number[] {
  const spans = checkTimes(owner, times).map((time, j, all) => time - (all[j - 1] ?? 0));
  if (spans.length < 1 || spans.length > states.length || spans.some((span) => span < 0)) {
    reject(owner, "times", `a rising list of 1 to ${states.length} times, one for each state so far`, times);
  }
  return spans;
}

function momentsAfter(p: Chang2021Parameters, states: readonly PrintedState[], spans: readonly number[]): Moments {
  return spans.reduce<Moments>((wear, span, j) => afterSpan(wear, states[j], span), { mean: p.phi, variance: 0 });
}
