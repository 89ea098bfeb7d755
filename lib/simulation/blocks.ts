// Runs are played in blocks, each on its own random stream, so that a result does not depend on who plays which.
import { componentsNeeded, type System } from "../model/system";
import { streamStates } from "../numerics/random";
import { CAUSES, NONE } from "./component-run";
import { type RunSettings, SystemRun } from "./system-run";
import { TimeBins } from "./time-bins";

export const BLOCK_RUNS = 1 << 14;

/** Stream 0 is kept for histories and readings. */
const FIRST_BLOCK_STREAM = 1;

export interface Plan extends RunSettings {
  /** Rising, without repeats. */
  readonly times: readonly number[];
  readonly runs: number;
  readonly seed: number;
}

/** Where each run's outcome is kept, by its number; empty if none is. */
export interface Outcomes {
  readonly lives: Float64Array;
  readonly causes: Uint8Array;
}

export interface Counts {
  /** By the plan's times. */
  readonly survivors: Float64Array;
  /** By `CAUSES`. */
  readonly causes: Float64Array;
}

/** Plays the blocks that `nextBlock` hands out, in rising order, until it names one past the last. */
export function playBlocks(model: System, plan: Plan, outcomes: Outcomes, nextBlock: () => number): Counts {
  const states = streamStates(plan.seed);
  const run = new SystemRun(model, plan, states.next().value);
  const bins = new TimeBins(plan.times);
  const causes = new Float64Array(CAUSES.length);
  const working = new Float64Array(plan.times.length);
  const scratch = { lives: new Float64Array(BLOCK_RUNS), causes: new Uint8Array(BLOCK_RUNS) };

  let stream = 1;
  for (let block = nextBlock(); block * BLOCK_RUNS < plan.runs; block = nextBlock()) {
    for (; stream <= FIRST_BLOCK_STREAM + block; stream++) run.restart(states.next().value);
    const [from, to] = [block * BLOCK_RUNS, Math.min((block + 1) * BLOCK_RUNS, plan.runs)];
    if (plan.criterion === "level") {
      for (let i = from; i < to; i++) causes[playLevels(model, run, plan.times, working)]++;
      continue;
    }
    const [kept, at] = outcomes.lives.length > 0 ? [outcomes, from] : [scratch, 0];
    const lives = kept.lives.subarray(at, at + to - from);
    const endings = kept.causes.subarray(at, at + to - from);
    run.playLives(lives, endings);
    for (let i = 0; i < endings.length; i++) causes[endings[i]]++;
    bins.add(lives);
  }
  return { survivors: plan.criterion === "level" ? working : bins.survivors(), causes };
}

/** Adds one to `working` at each time when enough components are unbroken and under their thresholds. */
function playLevels(model: System, run: SystemRun, times: readonly number[], working: Float64Array): number {
  const needed = componentsNeeded(model);
  run.renew();
  for (let k = 0; k < times.length && run.playUntil(times[k]); k++) {
    let sound = 0;
    for (let i = 0; i < run.components.length; i++) {
      if (run.components[i].cause === NONE && run.components[i].level < model.components[i].threshold) sound++;
    }
    if (sound >= needed) working[k]++;
  }
  return run.cause;
}
