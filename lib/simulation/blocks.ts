// Runs are played in blocks, each on its own random stream, so that a result does not depend on who plays which.
import type { System } from "../model/system";
import { streamStates } from "../numerics/random";
import { CAUSES } from "./causes";
import { releaseEngine } from "./engine-pool";
import { loadModel, type RunSettings } from "./load-model";

/** The engine has room for this many outcomes: engine/outcomes.ts. */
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
  const { times, runs, criterion } = plan;
  const engine = loadModel(model, plan);
  const timesAddress = engine.newNumbers(times.length);
  new Float64Array(engine.memory.buffer, timesAddress).set(times);
  const census = engine.newCensus(timesAddress);

  const states = streamStates(plan.seed);
  let stream = 0;
  for (let block = nextBlock(); block * BLOCK_RUNS < runs; block = nextBlock()) {
    for (; stream < FIRST_BLOCK_STREAM + block; stream++) states.next();
    const [a, b, c, d] = states.next().value;
    stream++;
    engine.restart(a, b, c, d);
    const first = block * BLOCK_RUNS;
    const count = Math.min(BLOCK_RUNS, runs - first);
    if (criterion === "level") engine.playLevels(census, count);
    else engine.playLives(census, count);
    if (outcomes.lives.length === 0) continue;
    outcomes.lives.set(new Float64Array(engine.memory.buffer, engine.LIVES.value, count), first);
    outcomes.causes.set(new Uint8Array(engine.memory.buffer, engine.CAUSES.value, count), first);
  }

  let alive = CAUSES.reduce((played, _, cause) => played + engine.countByCause(census, cause), 0);
  const counts = {
    survivors: Float64Array.from(times, (_, i) =>
      criterion === "level" ? engine.countByTime(census, i) : (alive -= engine.countByTime(census, i)),
    ),
    causes: Float64Array.from(CAUSES, (_, cause) => engine.countByCause(census, cause)),
  };
  releaseEngine(engine);
  return counts;
}
