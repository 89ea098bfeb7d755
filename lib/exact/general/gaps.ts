// The chance of a shock in each time step. A shock is taken to fall evenly within its step, so a gap of x steps becomes
// a lag of ⌊x⌋ or ⌊x⌋ + 1 steps, with the mean x. A lag of 0 is a further shock in the same step.
import { type Arrivals, expectedShocks } from "../../model/arrivals";
import { sum } from "../../numerics/grid";
import { cached } from "../../numerics/lazy";
import { countUpTo } from "../../numerics/search";
import type { Distribution } from "../../probability/distribution";
import { chanceBetween } from "../../probability/sums";
import type { Grid } from "./grid";
import { type Atom, atomsOf, GAUSS } from "./projection";

/** The last shock of units that have had none, or none recent enough to matter. */
export const LONG_AGO = -1;

export interface Gaps {
  /** For how many steps the time of the last shock matters. */
  readonly memory: number;
  /** Whether the chances depend on `wear`. */
  readonly readsWear: boolean;
  /**
   * The chance of a shock in a step, given none since the step `last`, for each class of gap. This may be asked at every
   * node, so the next call may overwrite the list.
   */
  chances(step: number, last: number, shocks: number, wear: number): readonly number[];
}

/** @param limits The δ of every δ-shock rule, ascending. They part the gaps into classes; a first shock is in the last. */
export function gapsOf(arrivals: Arrivals, limits: readonly number[], grid: Grid): Gaps {
  const inSteps = limits.map((limit) => Math.min(limit / grid.step, grid.steps + 1));
  if (arrivals.kind === "renewal") return renewalGaps(arrivals.gaps, inSteps, grid);
  const { perWear = 0, perShock = 0 } = arrivals.kind === "poisson" ? arrivals : {};
  const known = new Map<number, number[][]>();
  const baseMeans: number[] = [];
  const afterLongGap = [...limits.map(() => 0), NaN];
  return {
    memory: limits.length > 0 ? Math.ceil(inSteps[limits.length - 1]) + 1 : 0,
    readsWear: perWear !== 0,
    chances: (step, last, shocks, wear) => {
      baseMeans[step] ??= expectedShocks(arrivals, (step + 1) * grid.step) - expectedShocks(arrivals, step * grid.step);
      const mean = Math.max(0, baseMeans[step] + (perWear * wear + perShock * shocks) * grid.step);
      if (last === LONG_AGO || mean === 0 || limits.length === 0) {
        afterLongGap[limits.length] = last === step ? repeatChance(mean) : -Math.expm1(-mean);
        return afterLongGap;
      }
      return cached(known, mean, () => poissonChances(mean, inSteps))[step - last];
    },
  };
}

/** The chance of no further Poisson shock in the same step is (1 − e^(−mean)) / mean. From then on there is no memory. */
function repeatChance(mean: number): number {
  // At a tiny mean the difference would cancel, so the first term of its Taylor series is taken.
  return mean < 1e-6 ? mean / 2 : 1 + Math.expm1(-mean) / mean;
}

/** @param mean The expected number of shocks in a step. */
function poissonChances(mean: number, limits: readonly number[]): number[][] {
  const longest = limits[limits.length - 1];
  const edges = [...Array(Math.ceil(longest)).keys(), ...limits].sort((a, b) => a - b);
  const shortGaps = edges.slice(1).flatMap((right, i) =>
    GAUSS.map((point) => {
      const value = edges[i] + point.value * (right - edges[i]);
      return { value, chance: point.chance * (right - edges[i]) * mean * Math.exp(-mean * value) };
    }),
  );
  const inStep = -Math.expm1(-mean);
  const repeat = repeatChance(mean);
  const lags = Array.from({ length: Math.ceil(longest) + 2 }, (_, lag) =>
    lag === 0 ? { notYet: 1, hazard: repeat } : { notYet: (1 - repeat) * Math.exp(-mean * (lag - 1)), hazard: inStep },
  );
  return byClass(lags, shortGaps, limits);
}

function renewalGaps(law: Distribution, limits: readonly number[], { step: length, steps, negligible }: Grid): Gaps {
  const panels = {
    tail: negligible,
    spacing: length,
    cuts: limits.map((limit) => limit * length),
    most: (steps + 1) * length,
  };
  const gaps = atomsOf(law, panels).map(({ value, chance }) => ({ value: value / length, chance }));
  const byLag = new Array<number>(steps + 4).fill(0);
  for (const { value, chance } of gaps) {
    const lag = Math.floor(value);
    byLag[lag] += chance * (lag + 1 - value);
    byLag[lag + 1] += chance * (value - lag);
  }
  const notYet = [...byLag];
  for (let lag = byLag.length - 2; lag >= 0; lag--) notYet[lag] += notYet[lag + 1];
  const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 1);
  const later = byClass(
    byLag.map((chance, lag) => ({ notYet: notYet[lag], hazard: share(chance, notYet[lag]) })),
    gaps,
    limits,
  );
  const first = byLag.map((_, step) => {
    const [start, end] = [step * length, (step + 1) * length];
    return [...limits.map(() => 0), share(chanceBetween(law, start, end), law.survival(start))];
  });
  return {
    memory: Infinity,
    readsWear: false,
    chances: (step, last) => (last === LONG_AGO ? first[step] : later[step - last]),
  };
}

/**
 * Splits the hazard at each lag among the classes of gap. Rounding a gap adds a variance of 1/6 on average, but less to
 * one that is far shorter than a step. The short gaps get a second difference that makes it 1/6 for each, or the error
 * would not fall with the square of the step.
 */
function byClass(
  lags: readonly { notYet: number; hazard: number }[],
  gaps: readonly Atom[],
  limits: readonly number[],
): number[][] {
  const short = lags.map(() => limits.map(() => 0));
  for (const { value, chance } of gaps) {
    const [gapClass, lag, past] = [countUpTo(limits, value), Math.floor(value), value % 1];
    const lacking = (1 / 6 - past * (1 - past)) / 2;
    const weights = gapClass < limits.length ? [1 - past + lacking, past - 2 * lacking, lacking] : [];
    weights.forEach((weight, i) => (short[lag + i][gapClass] += chance * weight));
  }
  return lags.map(({ notYet, hazard }, lag) => {
    const chances = short[lag].map((chance) => (notYet > 0 ? chance / notYet : 0));
    return [...chances, hazard - sum(chances)];
  });
}
