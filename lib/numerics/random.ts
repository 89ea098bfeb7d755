import { checkNumber, wholeNumber } from "./validate";
import { fillWords, jumped, seededState } from "./xoshiro";
import { EXPONENTIAL, heightIn, isInCore, isInLowestLayer, NORMAL, placeOf, TAILS } from "./ziggurat";

/** A seeded source of random numbers. */
export interface Random {
  /** Uniform on (0, 1), ends excluded. */
  uniform(): number;
  /** Normal with mean 0 and deviation 1. */
  normal(): number;
  /** Exponential with mean 1. */
  exponential(): number;
}

/** How many words a stream makes at a time. */
export const WORDS = 1024;

/** Makes variates of 32-bit words, wherever they come from. */
export abstract class WordStream implements Random {
  /** `WORDS` words, and then the count of those used. */
  protected words: Int32Array = new Int32Array(0);

  /** Sees to it that `words` holds one that is unused. */
  protected abstract refill(): void;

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

  private word(): number {
    if (this.words.length === 0 || this.words[WORDS] === WORDS) this.refill();
    return this.words[this.words[WORDS]++];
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

/** The library's `Random`. */
export class RandomStream extends WordStream {
  private readonly state: Int32Array;

  constructor(state: Int32Array) {
    super();
    this.state = state.slice();
  }

  protected refill(): void {
    if (this.words.length === 0) this.words = new Int32Array(WORDS + 1);
    fillWords(this.state, this.words.subarray(0, WORDS));
    this.words[WORDS] = 0;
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
