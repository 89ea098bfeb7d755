import { checkNumber, wholeNumber } from "./validate";
import { fillWords, jumped, seededState } from "./xoshiro";
import {
  EXPONENTIAL,
  fillCores,
  heightIn,
  isInCore,
  isInLowestLayer,
  MISSES,
  NORMAL,
  placeOf,
  TAILS,
} from "./ziggurat";

/** A seeded source of random numbers. */
export interface Random {
  /** Uniform on (0, 1), ends excluded. */
  uniform(): number;
  /** Normal with mean 0 and deviation 1. */
  normal(): number;
  /** Exponential with mean 1. */
  exponential(): number;
}

const WORDS = 1024;

/** The library's `Random`. Its `fill` methods are the fast way to many variates. */
export class RandomStream implements Random {
  private readonly state = new Int32Array(4);
  private readonly words = new Int32Array(WORDS);
  private used = WORDS;

  constructor(state: Int32Array) {
    this.restart(state);
  }

  restart(state: Int32Array): void {
    this.state.set(state);
    this.used = WORDS;
  }

  uniform(): number {
    return ((this.word() >>> 6) * 0x4000000 + (this.word() >>> 6) + 0.5) * (1 / 0x10000000000000);
  }

  normal(): number {
    const word = this.word();
    return isInCore(NORMAL, word) ? placeOf(NORMAL, word) : this.normalAtEdge(word);
  }

  exponential(): number {
    const word = this.word();
    return isInCore(EXPONENTIAL, word) ? Math.abs(placeOf(EXPONENTIAL, word)) : this.exponentialAtEdge(word);
  }

  /** Fills a batch made by `newBatch`. */
  fillNormal(batch: Float64Array, mean: number, sd: number): void {
    const count = fillCores(this.state, NORMAL, batch, mean, sd);
    for (let i = 0; i < count; i += 2) batch[MISSES[i]] = mean + sd * this.normalAtEdge(MISSES[i + 1]);
  }

  /** Fills a batch made by `newBatch`. */
  fillExponential(batch: Float64Array, mean: number): void {
    const count = fillCores(this.state, EXPONENTIAL, batch, 0, mean);
    for (let i = 0; i < count; i += 2) batch[MISSES[i]] = mean * this.exponentialAtEdge(MISSES[i + 1]);
  }

  private word(): number {
    if (this.used === WORDS) {
      fillWords(this.state, this.words);
      this.used = 0;
    }
    return this.words[this.used++];
  }

  private normalAtEdge(word: number): number {
    const x = placeOf(NORMAL, word);
    if (!isInLowestLayer(word))
      return heightIn(NORMAL, word, this.uniform()) < Math.exp(-0.5 * x * x) ? x : this.normal();
    for (;;) {
      const beyond = this.exponential() / TAILS[NORMAL];
      if (2 * this.exponential() > beyond * beyond) return Math.sign(x) * (TAILS[NORMAL] + beyond);
    }
  }

  private exponentialAtEdge(word: number): number {
    if (isInLowestLayer(word)) return TAILS[EXPONENTIAL] + this.exponential();
    const x = Math.abs(placeOf(EXPONENTIAL, word));
    return heightIn(EXPONENTIAL, word, this.uniform()) < Math.exp(-x) ? x : this.exponential();
  }
}

export function checkSeed(owner: string, seed: unknown): number {
  return checkNumber(owner, "seed", seed, wholeNumber(0));
}

/** The starting states of a seed's streams. They lie 2^64 draws apart on one cycle, so no two overlap. */
export function* streamStates(seed: number): Generator<Int32Array, never> {
  for (let state = seededState(seed); ; state = jumped(state)) yield state;
}

/** A source of random numbers. The same seed, a whole number, always gives the same numbers. */
export function randomSource(seed: number): Random {
  return new RandomStream(seededState(checkSeed("randomSource", seed)));
}
