// Runs are simulated in blocks, each with random numbers of its own, so a result does not depend on which thread takes
// which block.
import { diagramOf, structureFunction } from "../model/structure";
import type { Criterion, System } from "../model/system";
import { PooledRandom, streamStates } from "../numerics/random";
import { countUpTo } from "../numerics/search";
import { greatestWithin } from "../numerics/ties";
import { acceleratorFor } from "./accelerator";
import { CAUSES } from "./results";
import { Simulator } from "./simulator";
import { lifeOf, type Unit } from "./unit";

export const BLOCK_RUNS = 2 ** 14;

/** What to simulate. */
export interface Plan {
  /** Rising, without repeats. */
  readonly times: readonly number[];
  readonly runs: number;
  readonly seed: number;
  readonly criterion: Criterion;
  /** A life still going at this time is stopped, with cause "none". */
  readonly horizon: number;
}

/** The life of each run, and its cause as an index into `CAUSES`. */
export interface Outcomes {
  readonly lives: Float64Array;
  readonly causes: Uint8Array;
}

/** How many runs survive each of the plan's times, and how many end by each of `CAUSES`. */
export interface Counts {
  readonly survivors: Float64Array;
  readonly causes: Float64Array;
}

/**
 * Simulates the blocks whose numbers `nextBlock` hands out, in rising order, until it names one past the last. The
 * outcomes are written into `kept`, unless that is empty.
 */
export function simulateBlocks(model: System, plan: Plan, kept: Outcomes, nextBlock: () => number): Counts {
  const { times, runs, criterion, horizon } = plan;
  const counts = { survivors: new Float64Array(times.length), causes: new Float64Array(CAUSES.length) };
  const options = { criterion, endlessAfter: horizon === Infinity ? (times.at(-1) ?? 0) : Infinity };
  const accelerated = criterion === "level" ? undefined : acceleratorFor(model, horizon);
  const counter = new Counter(times);
  const streams = streamStates(plan.seed);
  streams.next(); // The first stream is the histories'.

  // The streams come in a fixed order, so those of the blocks that other threads take are drawn and passed over.
  for (let block = 0, wanted = nextBlock(); wanted * BLOCK_RUNS < runs; block++) {
    const stream = streams.next().value;
    if (block < wanted) continue;
    const first = block * BLOCK_RUNS;
    const size = Math.min(BLOCK_RUNS, runs - first);
    const simulator = (): Simulator => new Simulator(model, new PooledRandom(stream), options);
    if (criterion === "level") countUnderThreshold(model, simulator(), times, size, counts);
    else {
      const outcomes = accelerated?.(stream, size) ?? simulateLives(simulator(), horizon, size);
      counter.add(outcomes, counts);
      if (kept.lives.length > 0) {
        kept.lives.set(outcomes.lives, first);
        kept.causes.set(outcomes.causes, first);
      }
    }
    wanted = nextBlock();
  }
  return counts;
}

export function simulateLives(simulator: Simulator, horizon: number, runs: number): Outcomes {
  const outcomes = { lives: new Float64Array(runs), causes: new Uint8Array(runs) };
  const unit = simulator.newUnit();
  for (let run = 0; run < runs; run++) {
    simulator.advance(unit, horizon);
    outcomes.lives[run] = lifeOf(unit);
    outcomes.causes[run] = CAUSES.indexOf(unit.cause);
    simulator.renew(unit);
  }
  return outcomes;
}

/** The level criterion: a unit survives a time if enough components are unbroken and under their thresholds just then. */
function countUnderThreshold(
  model: System,
  simulator: Simulator,
  times: readonly number[],
  runs: number,
  counts: Counts,
): void {
  const systemState = structureFunction(diagramOf(model));
  const componentStates = ({ components }: Unit): number[] =>
    components.map((state, i) =>
      state.cause === "none" && !simulator.components[i].hasReached(state, state.threshold) ? 1 : 0,
    );
  const unit = simulator.newUnit();
  for (let run = 0; run < runs; run++) {
    for (let i = 0; i < times.length && simulator.advance(unit, times[i]); i++) {
      counts.survivors[i] += systemState(componentStates(unit));
    }
    counts.causes[CAUSES.indexOf(unit.cause)]++;
    simulator.renew(unit);
  }
}

/** Enough that few buckets hold one of the times. */
const BUCKETS = 4096;

/**
 * Counts a block's outcomes. A binary search among the times for each life would add a third to the cost of a simple
 * model, so a table of even buckets tells where to start looking.
 */
class Counter {
  /** The asked times, each raised by a rounding error so that a life that lands on one has ended by it. */
  private readonly ends: Float64Array;
  private readonly bucketsPerTime: number;
  /** For each bucket, how many of the times surely lie before it. One bucket's width is left as a margin for rounding. */
  private readonly timesBefore: Int32Array;

  constructor(times: readonly number[]) {
    this.ends = Float64Array.from([...times.map(greatestWithin), Infinity]);
    this.bucketsPerTime = Math.min(BUCKETS / (times.at(-1) || 1), Number.MAX_VALUE);
    this.timesBefore = new Int32Array(BUCKETS + 1).map((_, i) => countUpTo(this.ends, (i - 1) / this.bucketsPerTime));
  }

  add({ lives, causes }: Outcomes, counts: Counts): void {
    const { ends, bucketsPerTime, timesBefore } = this;
    // Entry k counts the lives that outlast exactly k of the times.
    const outlasting = new Int32Array(ends.length);
    const byCause = new Int32Array(CAUSES.length);
    for (let run = 0; run < lives.length; run++) {
      const life = lives[run];
      const bucket = life * bucketsPerTime;
      // `| 0` rounds down. The search then moves on, past any times that the life outlasts.
      let k = timesBefore[bucket < BUCKETS ? bucket | 0 : BUCKETS];
      while (ends[k] < life) k++;
      outlasting[k]++;
      byCause[causes[run]]++;
    }
    byCause.forEach((count, i) => (counts.causes[i] += count));
    for (let i = 0, alive = lives.length; i < counts.survivors.length; i++) {
      alive -= outlasting[i];
      counts.survivors[i] += alive;
    }
  }
}
