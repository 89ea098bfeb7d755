// Shares a simulation's blocks between the calling thread and a pool. The caller takes blocks too and never returns
// to its event loop, so the call stays synchronous and a notebook's Interrupt stops it. The threads share memory.
// A first reading can skip this file.
import type { Piscina } from "piscina";
import { type System, system } from "../model/system";
import { requireNode } from "../numerics/node";
import { type Counts, type Outcomes, type Plan, simulateBlocks } from "./blocks";
import { CAUSES } from "./results";

/** What one worker is sent. The arrays are shared. */
export interface Job {
  /** The model as JSON. */
  readonly model: string;
  readonly plan: Plan;
  readonly outcomes: Outcomes;
  readonly counts: Counts;
  readonly status: Int32Array;
  /** The number of the next block to be taken. */
  readonly queue: Int32Array;
  /** When the caller last took a block. Workers stop when this grows old, as it does after an Interrupt. */
  readonly heartbeat: Float64Array;
}

const [WAITING, RUNNING, DONE, FAILED, CANCELLED] = [0, 1, 2, 3, 4];
/** A block number that ends the work. */
const PAST_THE_LAST = 2 ** 30;
/** A worker stops once the caller has taken no block for this long, plus the time of this many of its own blocks. */
const MOST_SILENCE_MS = 1000;
const MOST_SILENT_BLOCKS = 3;
/** The caller waits in short spells, so that an Interrupt is noticed. */
const WAIT_MS = 100;

const sharedInteger = (): Int32Array => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
const sharedNumbers = (count: number): Float64Array =>
  new Float64Array(new SharedArrayBuffer(count * Float64Array.BYTES_PER_ELEMENT));

/** Returns undefined if a worker met an error, which simulating on one thread will then raise. */
export function simulateOnThreads(
  model: System,
  plan: Plan,
  outcomes: Outcomes,
  threads: number,
  onBlock: (block: number) => void,
): Counts | undefined {
  const queue = sharedInteger();
  const heartbeat = sharedNumbers(1);
  const pool = poolOf(threads - 1);
  heartbeat[0] = Date.now();
  const jobs = Array.from({ length: threads - 1 }, (): Job => {
    const counts = { survivors: sharedNumbers(plan.times.length), causes: sharedNumbers(CAUSES.length) };
    return { model: JSON.stringify(model), plan, outcomes, counts, status: sharedInteger(), queue, heartbeat };
  });
  // A worker that fails to start takes no blocks, and the others take them.
  for (const job of jobs) pool.run(job).catch(() => undefined);

  let total: Counts;
  try {
    total = simulateBlocks(model, plan, outcomes, () => {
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
    while (Atomics.load(status, 0) === RUNNING) Atomics.wait(status, 0, RUNNING, WAIT_MS);
    if (Atomics.load(status, 0) === FAILED) return undefined;
    counts.survivors.forEach((count, i) => (total.survivors[i] += count));
    counts.causes.forEach((count, i) => (total.causes[i] += count));
  }
  return total;
}

/** A worker's side. */
export function runJob({ model, plan, outcomes, counts, status, queue, heartbeat }: Job): void {
  if (Atomics.compareExchange(status, 0, WAITING, RUNNING) !== WAITING) return;
  try {
    // Until it has timed a block, a worker cannot tell a slow caller from one that has stopped.
    let blockStart = -Infinity;
    const nextBlock = (): number => {
      const now = Date.now();
      const patience = MOST_SILENCE_MS + MOST_SILENT_BLOCKS * (now - blockStart);
      blockStart = now;
      return now - heartbeat[0] > patience ? PAST_THE_LAST : Atomics.add(queue, 0, 1);
    };
    const { survivors, causes } = simulateBlocks(system(JSON.parse(model)), plan, outcomes, nextBlock);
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
  const { Piscina } = requireNode<typeof import("piscina")>("piscina");
  return (pool = new Piscina({
    // Workers can't load TypeScript, so they run the build even when this file is run from source.
    filename: `${__dirname}/../../dist/simulation/threads.js`,
    name: "runJob",
    minThreads: size,
    maxThreads: size,
    // The pool hears of a finished job only through the event loop, so it must not wait for that to send the next.
    concurrentTasksPerWorker: 2 ** 30,
    execArgv: [],
  }));
}
