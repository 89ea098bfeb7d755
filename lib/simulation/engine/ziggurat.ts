// The library's ziggurat (numerics/ziggurat.ts and random.ts), on its tables: the same words give the same variates.
import { nextWord } from "./xoshiro";

export const NORMAL = 0;
export const EXPONENTIAL = 1;

const LAW_BYTES = 256 * 16;
/** Sixteen bytes a layer: its width, then its core. */
export const LAYERS = memory.data(2 * LAW_BYTES, 16);
export const EXPONENTIAL_LAYERS = LAYERS + LAW_BYTES;
/** Likewise its floor, then its height. */
const HEIGHTS = memory.data(2 * LAW_BYTES, 16);

let normalTail: f64 = NaN;
let exponentialTail: f64 = NaN;

export function setLayer(law: i32, layer: i32, width: f64, core: i32, floor: f64, ceiling: f64): void {
  const row = rowOf(law, layer << 1);
  store<f64>(row, width, LAYERS);
  store<i32>(row, core, LAYERS + 8);
  store<f64>(row, floor, HEIGHTS);
  store<f64>(row, ceiling - floor, HEIGHTS + 8);
}

export function setTails(normal: f64, exponential: f64): void {
  normalTail = normal;
  exponentialTail = exponential;
}

function variate(law: i32): f64 {
  const word = inline.always(nextWord());
  return inline.always(isInCore(law, word)) ? inline.always(placeOf(law, word)) : variateAtEdge(law, word);
}

/** The variate of a word that lies outside its layer's core. */
export function variateAtEdge(law: i32, word: i32): f64 {
  if (!isInLowestLayer(word))
    return isUnderDensity(law, word, uniformOf(nextWord(), nextWord())) ? placeOf(law, word) : variate(law);
  if (law == EXPONENTIAL) return exponentialTail + variate(EXPONENTIAL);
  let beyond: f64;
  do beyond = variate(EXPONENTIAL) / normalTail;
  while (2 * variate(EXPONENTIAL) <= beyond * beyond);
  return copysign(normalTail + beyond, placeOf(NORMAL, word));
}

/** Uniform on (0, 1), of 52 bits. */
export function uniformOf(first: i32, second: i32): f64 {
  return (f64(first >>> 6) * 0x4000000 + f64(second >>> 6) + 0.5) * (1.0 / 0x10000000000000);
}

export function placeOf(law: i32, word: i32): f64 {
  const place = f64(word | 1) * load<f64>(rowOf(law, word), LAYERS);
  return law == NORMAL ? place : abs(place);
}

export function isInCore(law: i32, word: i32): bool {
  return (word ^ (word >> 31)) < load<i32>(rowOf(law, word), LAYERS + 8);
}

export function isInLowestLayer(word: i32): bool {
  return (word & 510) == 0;
}

/** Whether the point a share of the way up the word's layer lies under the density. */
export function isUnderDensity(law: i32, word: i32, share: f64): bool {
  const x = inline.always(placeOf(law, word));
  const row = rowOf(law, word);
  return load<f64>(row, HEIGHTS) + share * load<f64>(row, HEIGHTS + 8) < Math.exp(law == NORMAL ? -0.5 * x * x : -x);
}

function rowOf(law: i32, word: i32): usize {
  return usize(((word & 510) << 3) + law * LAW_BYTES);
}
