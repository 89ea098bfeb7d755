// The library's generator (numerics/xoshiro.ts), word for word, but four batches at a time, one in each lane of a
// vector. The step is linear in the state's bits, so a table can take a lane straight to the start of its batch.
import { BATCH, pinned } from "./numbers";

const BATCH_BYTES = 4 * BATCH;

/** Four states, one for each lane. Between runs, the last is the generator's. */
const LANES = memory.data(4 * 16, 16);
/** For each four bits of a state, and each value of them, their share of the state a batch later. */
const LEAPS = memory.data(32 * 16 * 16, 16);
const BATCHES = memory.data(4 * BATCH_BYTES, 16);
let batchesUsed = 4;

const SPARE_COUNT = 2 * BATCH;
/** Words to be used singly and in order, here and by the library. After them comes the count of those used. */
export const SPARES = memory.data(4 * (SPARE_COUNT + 4), 16);
const USED = SPARES + 4 * SPARE_COUNT;

/** Starts a stream, with nothing left over from the last. */
export function setState(a: i32, b: i32, c: i32, d: i32): void {
  v128.store(LANES, i32x4(a, b, c, d), 48);
  batchesUsed = 4;
  store<i32>(USED, SPARE_COUNT);
}

/** Where the next `BATCH` words lie, until the next call. */
export function nextBatch(): usize {
  if (batchesUsed == 4) {
    v128.store(LANES, v128.load(LANES, 48));
    for (let lane = LANES; lane < LANES + 48; lane += 16) v128.store(lane, leap(lane), 16);
    runLanes();
    batchesUsed = 0;
  }
  return BATCHES + BATCH_BYTES * batchesUsed++;
}

export function refillSpares(): void {
  memory.copy(SPARES, nextBatch(), BATCH_BYTES);
  memory.copy(SPARES + BATCH_BYTES, nextBatch(), BATCH_BYTES);
  store<i32>(USED, 0);
}

export function wordsLeft(): i32 {
  return SPARE_COUNT - load<i32>(USED);
}

export function nextWord(): i32 {
  if (wordsLeft() == 0) refillSpares();
  skipWords(1);
  return wordAhead(-1);
}

/** Looks ahead without taking. Past `wordsLeft` the answer means nothing. */
export function wordAhead(places: i32): i32 {
  return load<i32>(usize(load<i32>(USED) + places) << 2, SPARES);
}

export function skipWords(count: i32): void {
  store<i32>(USED, load<i32>(USED) + count);
}

function leap(state: usize): v128 {
  let sum = i32x4.splat(0);
  for (let byte: usize = 0; byte < 16; byte++) {
    const bits = usize(load<u8>(state + byte));
    const low = v128.load((byte << 9) + ((bits & 15) << 4), LEAPS);
    const high = v128.load((byte << 9) + (bits & 240), LEAPS + 256);
    sum = v128.xor(sum, v128.xor(low, high));
  }
  return sum;
}

/** Moves each of `LANES` on by a batch, and writes its words. */
function runLanes(): void {
  const five = pinned(5);
  const nine = pinned(9);
  storeTransposed(LANES, 16, v128.load(LANES, 0), v128.load(LANES, 16), v128.load(LANES, 32), v128.load(LANES, 48));
  let a = v128.load(LANES, 0);
  let b = v128.load(LANES, 16);
  let c = v128.load(LANES, 32);
  let d = v128.load(LANES, 48);
  // Four steps fill a vector for each batch. They are written out, since V8 leaves an inner loop rolled up.
  for (let at: usize = 0; at < usize(BATCH_BYTES); at += 16) {
    const first = b;
    d = v128.xor(d, b);
    c = v128.xor(c, a);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, i32x4.shl(first, 9));
    d = rotated(d, 11);

    const second = b;
    d = v128.xor(d, b);
    c = v128.xor(c, a);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, i32x4.shl(second, 9));
    d = rotated(d, 11);

    const third = b;
    d = v128.xor(d, b);
    c = v128.xor(c, a);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, i32x4.shl(third, 9));
    d = rotated(d, 11);

    const fourth = b;
    d = v128.xor(d, b);
    c = v128.xor(c, a);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, i32x4.shl(fourth, 9));
    d = rotated(d, 11);

    inline.always(
      storeTransposed(
        BATCHES + at,
        BATCH_BYTES,
        scrambled(first, five, nine),
        scrambled(second, five, nine),
        scrambled(third, five, nine),
        scrambled(fourth, five, nine),
      ),
    );
  }
  storeTransposed(LANES, 16, a, b, c, d);
}

function scrambled(words: v128, five: v128, nine: v128): v128 {
  return i32x4.mul(rotated(i32x4.mul(words, five), 7), nine);
}

function rotated(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

function storeTransposed(first: usize, stride: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAB = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
  const highAB = v128.shuffle<i32>(a, b, 2, 6, 3, 7);
  const lowCD = v128.shuffle<i32>(c, d, 0, 4, 1, 5);
  const highCD = v128.shuffle<i32>(c, d, 2, 6, 3, 7);
  v128.store(first, v128.shuffle<i64>(lowAB, lowCD, 0, 2));
  v128.store(first + stride, v128.shuffle<i64>(lowAB, lowCD, 1, 3));
  v128.store(first + stride * 2, v128.shuffle<i64>(highAB, highCD, 0, 2));
  v128.store(first + stride * 3, v128.shuffle<i64>(highAB, highCD, 1, 3));
}

/** Runs each state of a single bit through a batch; any other state's leap is a sum of those. */
function tabulateLeaps(): void {
  for (let nibble: u32 = 0; nibble < 32; nibble++) {
    memory.fill(LANES, 0, 64);
    for (let bit: u32 = 0; bit < 4; bit++) store<u8>(LANES + bit * 16 + nibble / 2, u32(1) << (bit + (nibble % 2) * 4));
    runLanes();
    const row = LEAPS + nibble * 256;
    for (let value: u32 = 1; value < 16; value++) {
      const withoutLowest = v128.load(row + (value & (value - 1)) * 16);
      v128.store(row + value * 16, v128.xor(withoutLowest, v128.load(LANES + ctz(value) * 16)));
    }
  }
}

tabulateLeaps();
