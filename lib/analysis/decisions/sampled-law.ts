import { timeOfShock, typicalLife } from "../../exact/time-scales";
import type { System } from "../../model/system";
import { checkSeed } from "../../numerics/random";
import { countUpTo } from "../../numerics/search";
import { checkNumber, wholeNumber } from "../../numerics/validate";
import { simulate } from "../../simulation/simulate";
import { LONG_TAIL, tailIndex } from "../life/from-lives";
import type { LifeLaw } from "./life-law";

/** Options of whatever may have to simulate. */
export interface SamplingOptions {
  /** How many units to simulate, where simulation is needed. */
  readonly runs?: number;
  /** A whole number; default 1. */
  readonly seed?: number;
}

export type Sampling = Required<SamplingOptions>;

/** How many lives are simulated where a model has no exact curve. */
export const LIFE_RUNS = { usual: 2e5, most: 1e7 };
const FEWEST_RUNS = 1000;

export function checkSampling(owner: string, options: SamplingOptions, { usual, most }: typeof LIFE_RUNS): Sampling {
  return {
    runs: checkNumber(owner, "runs", options.runs ?? usual, wholeNumber(FEWEST_RUNS, most)),
    seed: checkSeed(owner, options.seed ?? 1),
  };
}

/** A simulated unit is taken never to fail once it has lasted this many median lives, or has taken too many shocks. */
const HORIZON_IN_MEDIANS = 1e9;
const MOST_SHOCKS_IN_A_LIFE = 1e5;
const MOST_IDLE_SHOCKS = 3e7;
/** A pilot run is followed for this many median lives. */
const PILOT_IN_MEDIANS = 100;
const PILOT_RUNS = 200;
const MOST_PILOTS = 8;
/** A chance is trusted once this many runs bear it out. */
const FEWEST_SURVIVORS = 100;

/** How long simulated lives are followed, found from a few pilot runs. */
export function horizonOf(model: System, { runs, seed }: Sampling): number {
  const limit = timeOfShock(model.shocks, MOST_SHOCKS_IN_A_LIFE);
  let horizon = Math.min(PILOT_IN_MEDIANS * typicalLife(model), limit);
  for (let round = 1; ; round++) {
    const { lives, causeShares } = simulate(model, { times: [horizon], horizon, runs: PILOT_RUNS, seed });
    const ended = lives.filter((life) => life > 0 && life < Infinity).sort();
    const median = ended[Math.floor(ended.length / 2)] ?? horizon;
    const needed = Math.min(PILOT_IN_MEDIANS * median, limit);
    if (needed <= horizon || round === MOST_PILOTS) {
      // Units that never fail take every shock up to the horizon, which can be nearly all of the work.
      const idleUnits = runs * Math.max(causeShares.none, 1 / PILOT_RUNS);
      const affordable = timeOfShock(model.shocks, MOST_IDLE_SHOCKS / idleUnits);
      return Math.min(HORIZON_IN_MEDIANS * median, limit, Math.max(affordable, ended.length > 0 ? 2 * median : 0));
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
  const neverFails = 1 - countUpTo(lives, Number.MAX_VALUE) / count;
  // A sample's mean is finite even where the true one is not, so the tail's index decides.
  const index = neverFails === 0 ? tailIndex(lives) : { value: Infinity, error: 0 };
  const mayBeInfinite = index.value <= 1 + 2 * index.error;
  const mean = mayBeInfinite ? Infinity : totals[count] / count;
  return {
    method: "simulated",
    notes: index.value < 2 && !mayBeInfinite ? [...notes, LONG_TAIL] : notes,
    lives,
    mean,
    neverFails,
    survival: (time) => 1 - countUpTo(lives, time) / count,
    failure: (time) => countUpTo(lives, time) / count,
    resolution: () => FEWEST_SURVIVORS / count,
    area: (from, to) => (to === Infinity ? mean : meanUpTo(to)) - meanUpTo(from),
    // The small amount taken off keeps a product that should be whole from being rounded up.
    timeAt: (chance) => lives[Math.max(0, Math.ceil((1 - chance) * count - 1e-6) - 1)],
  };
}
