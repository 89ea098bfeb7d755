// The length and cause of each life of a block. Their places are fixed, which saves the event loop two registers.
import { pinned } from "./numbers";

/** As in ../blocks.ts. */
const BLOCK_RUNS = 1 << 14;

export const LIVES = memory.data(8 * BLOCK_RUNS, 8);
export const CAUSES = memory.data(BLOCK_RUNS);

export function record(run: i32, life: f64, cause: i32): void {
  store<f64>(usize(run) << 3, life, LIVES);
  store<u8>(run, cause, CAUSES);
}

export function lifeOfRun(run: i32): f64 {
  return load<f64>(usize(run) << 3, LIVES);
}

/** How many of the first runs ended by a cause. */
export function countOf(cause: i32, runs: i32): i32 {
  const wanted = pinned(cause * 0x01010101);
  let count = 0;
  let run = 0;
  for (; run + 16 <= runs; run += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(run, CAUSES), wanted)));
  for (; run < runs; run++) count += i32(load<u8>(run, CAUSES) == cause);
  return count;
}
