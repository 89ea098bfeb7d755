// `PooledRandom` of numerics/random.ts, in AssemblyScript: the same states give the same variates. It is
// only a quicker way to them, so a reader can skip it.

export const NORMAL = 0;
export const EXPONENTIAL = 1;

/** For each law, the tables that accelerator.ts copies from numerics/ziggurat.ts. */
const LAYERS = 1024;
const LAYER_BITS = 2 * (LAYERS - 1);
const TABLE_BYTES = (LAYERS + 1) * 8;
export const EDGES = memory.data(2 * TABLE_BYTES, 16);
export const FLOORS = memory.data(2 * TABLE_BYTES, 16);

/** For each law, the states of four xoshiro128** generators, as four vectors with a lane for each generator. */
export const STATES = memory.data(2 * 64, 16);
/** For each law, its generators' latest four words, and how many of those have been used. */
const WORDS = memory.data(2 * 16, 16);
const WORDS_USED = memory.data(2 * 4, 16);
/** For each law and layer, 16 bytes: the width per unit of a word, then a size of word that is surely accepted. */
const QUICK_ROWS = memory.data(2 * LAYERS * 16, 16);
/** Kept in memory, since the engine would build a constant vector anew on each turn of a loop. */
const ONES = memory.data<i32>([1, 1, 1, 1], 16);

/** Called once, when `EDGES` has been set. */
export function prepare(): void {
  for (let i = 0; i < 2 * LAYERS; i++) {
    const edge = EDGES + (i / LAYERS) * TABLE_BYTES + (i % LAYERS) * 8;
    store<f64>(QUICK_ROWS + i * 16, load<f64>(edge) / 2.0 ** 31);
    store<i32>(QUICK_ROWS + i * 16 + 8, i32((load<f64>(edge + 8) / load<f64>(edge)) * 2.0 ** 31) - 1);
  }
}

/** Called whenever `STATES` has been set, to drop the words that are left over. */
export function restart(): void {
  store<i32>(NORMAL * 4, 4, WORDS_USED);
  store<i32>(EXPONENTIAL * 4, 4, WORDS_USED);
}

/** Fills the addresses from `at` up to `end` with standard normal variates, or with exponential ones of this mean. */
export function fill(law: i32, at: usize, end: usize, mean: f64): void {
  for (; at < end; at += 8) {
    if (load<i32>(law * 4, WORDS_USED) == 4) at = fillByFours(law, at, end, mean);
    if (at == end) return;
    const x = variate(law, law);
    store<f64>(at, law == NORMAL ? x : mean * abs(x));
  }
}

/**
 * Makes words four at a time, and turns them into variates, until one may not be accepted or the room runs out. Returns
 * the address that it reached. It always leaves a word unused, for `variate` to settle.
 */
function fillByFours(law: i32, at: usize, end: usize, mean: f64): usize {
  const state = STATES + law * 64;
  const latest = WORDS + law * 16;
  const rows = QUICK_ROWS + law * LAYERS * 16;
  const ones = v128.load(ONES);
  let a = v128.load(state, 0);
  let b = v128.load(state, 16);
  let c = v128.load(state, 32);
  let d = v128.load(state, 48);
  let accepted = 0;
  while (true) {
    const scrambled = rotated(i32x4.add(i32x4.shl(b, 2), b), 7); // b × 5, rotated
    const words = i32x4.add(i32x4.shl(scrambled, 3), scrambled); // × 9
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = rotated(d, 11);
    v128.store(latest, words);
    if (at + 32 > end) break;

    const row0 = v128.load(rows + (load<u32>(latest, 0) & LAYER_BITS) * 8);
    const row1 = v128.load(rows + (load<u32>(latest, 4) & LAYER_BITS) * 8);
    const row2 = v128.load(rows + (load<u32>(latest, 8) & LAYER_BITS) * 8);
    const row3 = v128.load(rows + (load<u32>(latest, 12) & LAYER_BITS) * 8);
    const odd = v128.or(words, ones);
    const sizes = i32x4.abs(odd);
    if (law == NORMAL) {
      v128.store(at, scaled(odd, row0, row1));
      v128.store(at, scaled(v128.shuffle<i64>(odd, odd, 1, 1), row2, row3), 16);
    } else {
      v128.store(at, f64x2.mul(scaled(sizes, row0, row1), f64x2.splat(mean)));
      v128.store(at, f64x2.mul(scaled(v128.shuffle<i64>(sizes, sizes, 1, 1), row2, row3), f64x2.splat(mean)), 16);
    }
    const limits = v128.shuffle<i64>(
      v128.shuffle<i32>(row0, row1, 2, 6, 3, 7),
      v128.shuffle<i32>(row2, row3, 2, 6, 3, 7),
      0,
      2,
    );
    const doubtful = i32x4.bitmask(i32x4.gt_s(sizes, limits));
    if (doubtful != 0) {
      accepted = ctz(doubtful);
      break;
    }
    at += 32;
  }
  v128.store(state, a, 0);
  v128.store(state, b, 16);
  v128.store(state, c, 32);
  v128.store(state, d, 48);
  store<i32>(law * 4, accepted, WORDS_USED);
  return at + 8 * accepted;
}

function rotated(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** The first two words, each times the width in its row. */
function scaled(words: v128, first: v128, second: v128): v128 {
  return f64x2.mul(f64x2.convert_low_i32x4_s(words), v128.shuffle<i64>(first, second, 0, 2));
}

function nextWord(source: i32): i32 {
  // With no room to fill, this only makes four more words.
  if (load<i32>(source * 4, WORDS_USED) == 4) fillByFours(source, 0, 0, 0);
  const used = load<i32>(source * 4, WORDS_USED);
  store<i32>(source * 4, used + 1, WORDS_USED);
  return load<i32>(source * 16 + used * 4, WORDS);
}

/** One variate of a law, from the words of the law `source`. An exponential one comes with a random sign. */
function variate(law: i32, source: i32): f64 {
  const word = inline.always(nextWord(source));
  const row = law * TABLE_BYTES + (word & LAYER_BITS) * 4;
  const x = (f64(word | 1) / 2.0 ** 31) * load<f64>(row, EDGES);
  if (abs(x) < load<f64>(row, EDGES + 8)) return x;
  if ((word & LAYER_BITS) != 0) {
    const uniform = (f64(nextWord(source) >>> 6) * 2.0 ** 26 + f64(nextWord(source) >>> 6) + 0.5) / 2.0 ** 52;
    const floor = load<f64>(row, FLOORS);
    const height = floor + uniform * (load<f64>(row, FLOORS + 8) - floor);
    return height < Math.exp(law == NORMAL ? -0.5 * x * x : -abs(x)) ? x : variate(law, source);
  }
  const tail = load<f64>(row, EDGES + 8);
  if (law == EXPONENTIAL) return tail + abs(variate(EXPONENTIAL, source));
  let beyond: f64;
  do beyond = abs(variate(EXPONENTIAL, source)) / tail;
  while (2 * abs(variate(EXPONENTIAL, source)) <= beyond * beyond);
  return copysign(tail + beyond, x);
}
