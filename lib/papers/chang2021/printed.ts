// Equation (17), which is (10) for k = 0, (12) for k = 1 and (B.4) for k = 2. Its j-th term is rearranged as
// ∫ entry_j(τ)·stay_j(t − τ) dτ, so that the nested sums and integrals in entry_j are done once for all times.
import { ChebyshevPiece } from "../../numerics/chebyshev";
import { checkTimes, largest, linspace, sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import { integrate } from "../../numerics/quadrature";
import { reject } from "../../numerics/validate";
import {
  afterSpan,
  crossingDensity,
  type Moments,
  type PrintedState,
  printedStates,
  staysUnder,
  withstoodCounts,
} from "./factors";
import { type Chang2021Parameters, OWNER } from "./parameters";

const MOST_LEVELS = 3;
/** The absolute error aimed at in a term, by its number of integrals. */
const TOLERANCES = [0, 1e-9, 1e-8, 1e-6];
/** The most terms of the inner sums, which take a few seconds. */
const MOST_WORK = 4e8;
/** One crossing density costs about as much as this many terms. */
const DENSITY_COST = 4;
/** On a panel this many standard deviations wide, no peak can fall between the nodes. */
const PANEL_DEVIATIONS = 24;
const MOST_PANELS = 2000;
const NEGLIGIBLE_CHANCE = 1e-13;
const NO_WEAR: Moments = { mean: 0, variance: 0 };

/**
 * Equation (17) as printed, a sum over the states: (10) for k = 0 levels, (12) for k = 1, (B.4) for k = 2.
 * @param p The parameters, like `chang2021.parameters`.
 * @param times The times, each 0 or more.
 * @returns R at each time.
 * @throws RangeError if a value is out of range, or there are over three levels, or the sums would take too long.
 */
export function printedReliability(p: Chang2021Parameters, times: ArrayLike<number>): number[] {
  const terms = printedTerms(p, times);
  return terms[0].map((_, i) => sum(terms.map((term) => term[i])));
}

/**
 * The terms (16) of `printedReliability`: the printed chance of working, and being in each state.
 * @param p The parameters, like `chang2021.parameters`.
 * @param times The times, each 0 or more.
 * @returns A row for each state, with an entry for each time: (10), (11), (B.2) and (B.3).
 * @throws RangeError if a value is out of range, or there are over three levels, or the sums would take too long.
 */
export function printedTerms(p: Chang2021Parameters, times: ArrayLike<number>): number[][] {
  const states = printedStates(p);
  const checked = checkTimes(`${OWNER}.printedReliability`, times);
  checkComputable(p);
  const entries = new EntryDensities(p, states, largest(checked));
  return states.map((state, j) => {
    const stay = (span: number): number =>
      staysUnder(p, state.room, afterSpan(NO_WEAR, state, span), withstoodCounts(p, state.withstood, span));
    const longest = entries.longestStays[j];
    if (j === 0) return checked.map((t) => (t > longest ? 0 : stay(t)));
    const pieces = entries.tabulate(j);
    const entry = (time: number): number => pieces.find(({ to }) => time <= to)?.at(time) ?? 0;
    // Without shocks, `stay` falls from 1 to 0 as the rate goes from 6 standard deviations above its mean to 6 below.
    const shockFreeStays = [-6, 0, 6].map((z) => state.room / Math.max(state.mu + z * state.sigma, 0));
    return checked.map((t) => {
      const breakpoints = [...pieces.map(({ to }) => to), ...shockFreeStays.map((span) => t - span)];
      const options = { tolerance: TOLERANCES[j], breakpoints };
      return integrate((time) => entry(time) * stay(t - time), Math.max(0, t - longest), t, options).value;
    });
  });
}

function checkComputable(p: Chang2021Parameters): void {
  if (p.L.length > MOST_LEVELS) {
    throw new RangeError(
      `${OWNER}: the printed (17) nests an integral and a sum for each level, and is computed for at most ` +
        `${MOST_LEVELS} levels, but L has ${p.L.length}. reliability(chang2021.model(p), times) serves any number.`,
    );
  }
  if (p.L.length === 0) return;
  if (p.phi >= p.L[0]) reject(OWNER, "phi", `below L[0] (${p.L[0]}) for the printed formulas`, p.phi);
  if (p.sigmaBeta[0] === 0) reject(OWNER, "sigmaBeta[0]", "above 0 for the printed density (14) to exist", 0);
}

/** The printed density of the time at which a working unit enters each state. */
class EntryDensities {
  /** For each state, a duration that no unit outlasts; Infinity if that lies past the last time. */
  readonly longestStays: number[];
  private readonly panelWidth: number;
  private work = 0;

  constructor(
    private readonly p: Chang2021Parameters,
    private readonly states: readonly PrintedState[],
    private readonly lastTime: number,
  ) {
    this.longestStays = states.map((state) => longestStay(p, state, lastTime));
    this.panelWidth = PANEL_DEVIATIONS * narrowestPeak(p, states);
  }

  /** The density for state j, as Chebyshev pieces in order of time. */
  tabulate(j: number): ChebyshevPiece[] {
    const end = Math.min(this.lastTime, sum(this.longestStays.slice(0, j)));
    const tolerance = TOLERANCES[j] / end;
    const report = startProgress(`Summing the printed term ${j + 1}`);
    const start = { mean: this.p.phi, variance: 0 };
    const cover = (from: number, to: number): ChebyshevPiece[] => {
      const values = ChebyshevPiece.nodes(from, to).map((time) => this.density(0, j, time, start, [1], tolerance));
      const piece = new ChebyshevPiece(from, to, values);
      const middle = (from + to) / 2;
      if (piece.error * (to - from) > TOLERANCES[j]) return [...cover(from, middle), ...cover(middle, to)];
      report(to / end);
      return [piece];
    };
    const edges = end > 0 ? this.panelEdges(end) : [];
    return edges.slice(1).flatMap((to, i) => cover(edges[i], to));
  }

  /**
   * Integrates over the durations of the states from `current` up to `entered`, which together take `time`.
   * `before[n]` is the weight so far of n shocks.
   */
  private density(
    current: number,
    entered: number,
    time: number,
    wear: Moments,
    before: readonly number[],
    tolerance: number,
  ): number {
    const state = this.states[current];
    if (current === entered - 1) return sum(this.weightsAfter(state, time, wear, before));
    const longest = Math.min(time, this.longestStays[current]);
    const integrand = (span: number): number => {
      const weights = this.weightsAfter(state, span, wear, before);
      if (weights.length === 0) return 0;
      const after = afterSpan(wear, state, span);
      return this.density(current + 1, entered, time - span, after, weights, tolerance / longest);
    };
    return integrate(integrand, 0, longest, { tolerance, breakpoints: this.panelEdges(longest) }).value;
  }

  /** The weights by total shock count after one more state, which ends with the printed crossing density. */
  private weightsAfter(state: PrintedState, span: number, wear: Moments, before: readonly number[]): number[] {
    const counts = withstoodCounts(this.p, state.withstood, span);
    const after = afterSpan(wear, state, span);
    const weights: number[] = [];
    for (let n = 0; n < before.length + counts.length - 1; n++) {
      const crossing = crossingDensity(this.p, state, after, span, n);
      this.work += DENSITY_COST;
      if (crossing === 0) continue;
      const [first, last] = [Math.max(0, n - counts.length + 1), Math.min(n, before.length - 1)];
      let reached = 0;
      for (let m = first; m <= last; m++) reached += before[m] * counts[n - m];
      this.work += last - first;
      while (weights.length < n) weights.push(0);
      weights.push(reached * crossing);
    }
    if (this.work > MOST_WORK) throw tooCostly();
    return weights;
  }

  private panelEdges(end: number): number[] {
    const panels = Math.max(1, Math.ceil(end / this.panelWidth));
    if (!(panels <= MOST_PANELS)) throw tooCostly();
    return linspace(0, end, panels + 1);
  }
}

function tooCostly(): Error {
  return new RangeError(
    `${OWNER}: at these values the printed (17) has too many terms, or peaks too narrow, to compute. ` +
      "Use fewer levels, or reliability(chang2021.model(p), times).",
  );
}

/** Lengthens a typical stay by 25% at a time, until the chance of outlasting it is negligible. */
function longestStay(p: Chang2021Parameters, state: PrintedState, lastTime: number): number {
  const room = p.H - p.phi;
  const speed = state.mu + state.sigma + p.lambda * (p.muY + p.sigmaY + (1 - state.withstood) * room);
  for (let span = room / speed; span < lastTime; span *= 1.25) {
    const counts = withstoodCounts(p, state.withstood, span);
    if (staysUnder(p, room, afterSpan(NO_WEAR, state, span), counts) < NEGLIGIBLE_CHANCE) return span;
  }
  return Infinity;
}

/** The least standard deviation, in time, of any peak of (14). The later densities add variance to it. */
function narrowestPeak(p: Chang2021Parameters, states: readonly PrintedState[]): number {
  const [{ room, mu, sigma }] = states;
  const speed = largest(states.map((state) => state.mu + state.sigma));
  // A count with no spread has no peak, so it sets no limit.
  const sd = (n: number): number =>
    Math.hypot((sigma * (room - n * p.muY)) / (mu + sigma), Math.sqrt(n) * p.sigmaY) || Infinity;
  const counts = p.lambda > 0 && p.muY > 0 ? [0, 1, Math.floor(room / p.muY)] : [0];
  return Math.min(...counts.map(sd)) / speed;
}
