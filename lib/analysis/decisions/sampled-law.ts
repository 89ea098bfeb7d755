import { expectedShocks } from "../../model/arrivals";
import type { System } from "../../model/system";
import { findPositiveRoot } from "../../numerics/roots";
import { simulate } from "../../simulation/simulate";
import { typicalLife } from "../life-span";
import type { LifeLaw } from "./life-law";

export interface Sampling {
  readonly runs: number;
  readonly seed: number;
}

/** A simulated unit that lasts this many median lives is taken never to fail. */
const HORIZON_IN_MEDIANS = 100;
const MOST_SHOCKS_IN_A_LIFE = 1e5;
const MOST_IDLE_SHOCKS = 3e7;
const PILOT_RUNS = 200;
const MOST_PILOTS = 8;
/** A chance of survival is trusted once this many runs bear it out. */
const FEWEST_SURVIVORS = 100;

/** How long simulated lives are followed, found from a few pilot runs. */
export function horizonOf(model: System, { runs, seed }: Sampling): number {
  const arrivals = model.shocks?.arrivals;
  const timeOfShock = (count: number): number =>
    arrivals ? findPositiveRoot((time) => expectedShocks(arrivals, time) - count, 1) : Infinity;
  const limit = timeOfShock(MOST_SHOCKS_IN_A_LIFE);
  let horizon = Math.min(HORIZON_IN_MEDIANS * typicalLife(model), limit);
  for (let round = 1; ; round++) {
    const { lives, causeShares } = simulate(model, { times: [horizon], horizon, runs: PILOT_RUNS, seed });
    const ended = lives.filter((life) => life > 0 && life < Infinity).sort();
    const median = ended[ended.length >> 1] ?? horizon;
    const needed = Math.min(HORIZON_IN_MEDIANS * median, limit);
    if (needed <= horizon || round === MOST_PILOTS) {
      // Units that never fail take every shock up to the horizon, which can be nearly all of the work.
      const affordable = causeShares.none > 0 ? timeOfShock(MOST_IDLE_SHOCKS / (runs * causeShares.none)) : Infinity;
      return Math.min(needed, Math.max(affordable, ended.length > 0 ? 2 * median : 0));
    }
    horizon = needed;
  }
}

export function simulatedLaw(model: System, sampling: Sampling, notes: readonly string[]): LifeLaw {
  const horizon = horizonOf(model, sampling);
  return { ...sampledLaw(simulate(model, { times: [horizon], horizon, ...sampling }).lives, notes), horizon };
}

/** The law that gives each of some lives the same chance. */
export function sampledLaw(sample: Float64Array, notes: readonly string[]): LifeLaw {
  const lives = sample.slice().sort();
  const count = lives.length;
  const totals = new Float64Array(count + 1);
  for (let i = 0; i < count; i++) totals[i + 1] = totals[i] + lives[i];
  const meanUpTo = (time: number): number => {
    const ended = countUpTo(lives, time);
    return (totals[ended] + (ended < count ? (count - ended) * time : 0)) / count;
  };
  return {
    method: "simulated",
    notes,
    lives,
    mean: totals[count] / count,
    neverFails: 1 - countUpTo(lives, Number.MAX_VALUE) / count,
    resolution: FEWEST_SURVIVORS / count,
    survival: (time) => 1 - countUpTo(lives, time) / count,
    failure: (time) => countUpTo(lives, time) / count,
    area: (from, to) => meanUpTo(to) - meanUpTo(from),
    timeAt: (chance) => lives[Math.max(0, Math.ceil((1 - chance) * count - 1e-6) - 1)],
  };
}

/** How many of a sorted list's entries are at most a value. */
export function countUpTo(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
