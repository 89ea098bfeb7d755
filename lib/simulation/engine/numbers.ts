/** A list of numbers that the library can read and write in place. */
export type Numbers = StaticArray<f64>;

/** How many draws a source makes at a time. */
export const BATCH = 512;

const PINNED = memory.data(8, 8);

/** A vector of one integer, read from memory: V8 would build a constant anew in every turn of a loop. */
export function pinned(value: i32): v128 {
  store<i32>(PINNED, value);
  return v128.load32_splat(PINNED);
}

export function pinnedPair(value: f64): v128 {
  store<f64>(PINNED, value);
  return v128.load64_splat(PINNED);
}
