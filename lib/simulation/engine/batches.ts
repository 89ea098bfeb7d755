// Normal and exponential variates a batch at a time, where the simulator spends half its time. Every word is first
// taken to lie in its layer's core, four at once and with no branch. The one in fifty that does not is settled after.
import { BATCH, pinned, pinnedPair } from "./numbers";
import { nextBatch, skipWords, wordAhead, wordsLeft } from "./xoshiro";
import {
  EXPONENTIAL,
  EXPONENTIAL_LAYERS,
  isInCore,
  isInLowestLayer,
  isUnderDensity,
  LAYERS,
  NORMAL,
  placeOf,
  uniformOf,
  variateAtEdge,
} from "./ziggurat";

/** A bit for each word of the batch, set if it lies in its core. */
const HITS = memory.data(BATCH / 8, 16);
/** The indices of the others, and `WORDS_ON` bytes further on their words. */
const WORDS_ON = 4 * (BATCH + 4);
const MISSES = memory.data(2 * WORDS_ON, 16);

export function fillNormal(batch: usize, mean: f64, sd: f64): void {
  const words = nextBatch();
  inline.always(placeInCores(NORMAL, words, batch, mean, sd));
  inline.always(settleMisses(NORMAL, words, batch, mean, sd));
}

export function fillExponential(batch: usize, mean: f64): void {
  const words = nextBatch();
  inline.always(placeInCores(EXPONENTIAL, words, batch, 0, mean));
  inline.always(settleMisses(EXPONENTIAL, words, batch, 0, mean));
}

function placeInCores(law: i32, from: usize, to: usize, shift: f64, scale: f64): void {
  const shifts = pinnedPair(shift);
  const scales = pinnedPair(scale);
  const one = pinned(1);
  for (let at: usize = 0; at < usize(BATCH / 8); at++, from += 32, to += 64) {
    const early = inline.always(placeFour(law, from, to, shifts, scales, one));
    const late = inline.always(placeFour(law, from + 16, to + 32, shifts, scales, one));
    store<u8>(at, early | (late << 4), HITS);
  }
}

/** Returns a bit for each word, set if it lies in its core. */
function placeFour(law: i32, from: usize, to: usize, shifts: v128, scales: v128, one: v128): i32 {
  const words = v128.load(from);
  const a = layerOf(law, load<u32>(from, 0));
  const b = layerOf(law, load<u32>(from, 4));
  const c = layerOf(law, load<u32>(from, 8));
  const d = layerOf(law, load<u32>(from, 12));
  const odd = law == NORMAL ? v128.or(words, one) : i32x4.abs(v128.or(words, one));
  let low = f64x2.mul(f64x2.convert_low_i32x4_s(odd), v128.shuffle<i64>(a, b, 0, 2));
  let high = f64x2.mul(f64x2.convert_low_i32x4_s(v128.shuffle<i64>(odd, odd, 1, 1)), v128.shuffle<i64>(c, d, 0, 2));
  low = law == NORMAL ? f64x2.add(shifts, f64x2.mul(scales, low)) : f64x2.mul(scales, low);
  high = law == NORMAL ? f64x2.add(shifts, f64x2.mul(scales, high)) : f64x2.mul(scales, high);
  v128.store(to, low, 0);
  v128.store(to, high, 16);
  const cores = v128.shuffle<i64>(v128.shuffle<i32>(a, b, 2, 6, 3, 7), v128.shuffle<i32>(c, d, 2, 6, 3, 7), 0, 2);
  return i32x4.bitmask(i32x4.gt_s(cores, v128.xor(words, i32x4.shr_s(words, 31))));
}

function layerOf(law: i32, word: u32): v128 {
  const row = (word & 510) << 3;
  return law == NORMAL ? v128.load(row, LAYERS) : v128.load(row, EXPONENTIAL_LAYERS);
}

function settleMisses(law: i32, words: usize, batch: usize, shift: f64, scale: f64): void {
  const end = listMisses();
  // Settling may draw the next batches, over these words.
  for (let at = MISSES; at < end; at += 4) store<i32>(at, load<i32>(words + (load<u32>(at) << 2)), WORDS_ON);
  for (let at = MISSES; at < end; at += 4) {
    const word = load<i32>(at, WORDS_ON);
    store<f64>(batch + load<u32>(at) * 8, shift + scale * inline.always(settled(law, word)));
  }
}

/** Returns the end of the list. Writing four at a time, whether or not there are so many, saves wrong branches. */
function listMisses(): usize {
  let end = MISSES;
  for (let first = 0; first < BATCH; first += 64) {
    let misses = ~load<u64>(first >> 3, HITS);
    let at = end;
    end += usize(popcnt(misses)) << 2;
    do {
      store<i32>(at, first + i32(ctz(misses)), 0);
      store<i32>(at, first + i32(ctz((misses &= misses - 1))), 4);
      store<i32>(at, first + i32(ctz((misses &= misses - 1))), 8);
      store<i32>(at, first + i32(ctz((misses &= misses - 1))), 12);
      at += 16;
    } while ((misses &= misses - 1));
  }
  return end;
}

/** `variateAtEdge`, with no branch on the toss of acceptance wherever one more word would settle it. */
function settled(law: i32, word: i32): f64 {
  const retry = inline.always(wordAhead(2));
  if (isInLowestLayer(word) || wordsLeft() < 3 || !inline.always(isInCore(law, retry))) {
    return variateAtEdge(law, word);
  }
  const share = inline.always(uniformOf(wordAhead(0), wordAhead(1)));
  const rejections = i32(!inline.always(isUnderDensity(law, word, share)));
  skipWords(2 + rejections);
  return inline.always(placeOf(law, word + (retry - word) * rejections));
}
