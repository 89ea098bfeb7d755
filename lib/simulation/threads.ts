// Shares a simulation's blocks between the calling thread and a pool. The caller plays blocks too and never returns
// to its event loop, so the call stays synchronous and a notebook's Interrupt stops it; all talk is by shared memory.
import { join } from "node:path";
import type { Piscina } from "piscina";
import { type System, system } from "../model/system";
import { type Counts, type Outcomes, type Plan, playBlocks } from "./blocks";
import { CAUSES } from "./causes";

/** What one worker is sent. The arrays are shared. */
export interface Job {
  /** The model as JSON. */
  readonly model: string;
  readonly plan: Plan;
  readonly outcomes: Outcomes;
  readonly counts: Counts;
  readonly status: Int32Array;
  /** The next block to be played. */
  readonly queue: Int32Array;
  /** When the caller last took a block. An interrupted caller can't say so; it just falls silent. */
  readonly heartbeat: Float64Array;
}

const [WAITING, PLAYING, DONE, FAILED, CANCELLED] = [0, 1, 2, 3, 4];
const PAST_THE_LAST = 2 ** 30;
const MOST_SILENCE_MS = 1000;

export function sharedBuffer(count: number, bytesEach: number): SharedArrayBuffer {
  return new SharedArrayBuffer(count * bytesEach);
}

/** Returns undefined if a worker met an error, which playing on one thread will then raise. */
export function playOnThreads(
  model: System,
  plan: Plan,
  outcomes: Outcomes,
  threads: number,
  onBlock: (block: number) => void,
): Counts | undefined {
  const queue = new Int32Array(sharedBuffer(1, 4));
  const heartbeat = new Float64Array(sharedBuffer(1, 8));
  const pool = poolOf(threads - 1);
  heartbeat[0] = Date.now();
  const jobs = Array.from({ length: threads - 1 }, (): Job => {
    const [survivors, causes] = [plan.times, CAUSES].map(({ length }) => new Float64Array(sharedBuffer(length, 8)));
    const status = new Int32Array(sharedBuffer(1, 4));
    return { model: JSON.stringify(model), plan, outcomes, counts: { survivors, causes }, status, queue, heartbeat };
  });
  // A worker that fails to start takes no blocks, and the others play them.
  for (const job of jobs) pool.run(job).catch(() => undefined);

  let total: Counts;
  try {
    total = playBlocks(model, plan, outcomes, () => {
      heartbeat[0] = Date.now();
      const block = Atomics.add(queue, 0, 1);
      onBlock(block);
      return block;
    });
  } finally {
    Atomics.store(queue, 0, PAST_THE_LAST);
  }
  for (const { status, counts } of jobs) {
    Atomics.compareExchange(status, 0, WAITING, CANCELLED);
    while (Atomics.wait(status, 0, PLAYING, 100) === "timed-out");
    if (Atomics.load(status, 0) === FAILED) return undefined;
    counts.survivors.forEach((count, i) => (total.survivors[i] += count));
    counts.causes.forEach((count, i) => (total.causes[i] += count));
  }
  return total;
}

/** A worker's side. */
export function playJob({ model, plan, outcomes, counts, status, queue, heartbeat }: Job): void {
  if (Atomics.compareExchange(status, 0, WAITING, PLAYING) !== WAITING) return;
  try {
    const nextBlock = (): number =>
      Date.now() - heartbeat[0] > MOST_SILENCE_MS ? PAST_THE_LAST : Atomics.add(queue, 0, 1);
    const { survivors, causes } = playBlocks(system(JSON.parse(model)), plan, outcomes, nextBlock);
    counts.survivors.set(survivors);
    counts.causes.set(causes);
    Atomics.store(status, 0, DONE);
  } catch {
    Atomics.store(queue, 0, PAST_THE_LAST);
    Atomics.store(status, 0, FAILED);
  }
  Atomics.notify(status, 0);
}

let pool: Piscina | undefined;

function poolOf(size: number): Piscina {
  if (pool?.maxThreads === size) return pool;
  void pool?.destroy();
  const { Piscina } = require("piscina") as typeof import("piscina");
  return (pool = new Piscina({
    // Workers can't load TypeScript, so they run the build even when this file is run from source.
    filename: join(__dirname, "..", "..", "dist", "simulation", "threads.js"),
    name: "playJob",
    minThreads: size,
    maxThreads: size,
    // The pool hears of a finished job only through the event loop, so it must not wait for that to send the next.
    concurrentTasksPerWorker: 2 ** 30,
    execArgv: [],
  }));
}
