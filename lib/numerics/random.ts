import { checkNumber, wholeNumber } from "./validate";
import { fillWords, jumped, seededState } from "./xoshiro";
import { EXPONENTIAL_LAYERS, fillCores, isInCore, NORMAL_LAYERS, placeOf } from "./ziggurat";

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
const BATCH = 512;

/** The library's `Random`. Its `fill` methods are the fast way to many variates. */
export class RandomStream implements Random {
  private readonly state = new Int32Array(4);
  private readonly words = new Int32Array(WORDS);
  private readonly edges = new Int32Array(2 * BATCH);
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
    return isInCore(NORMAL_LAYERS, word) ? placeOf(NORMAL_LAYERS, word) : this.normalAtEdge(word);
  }

  exponential(): number {
    const word = this.word() >>> 1;
    return isInCore(EXPONENTIAL_LAYERS, word) ? placeOf(EXPONENTIAL_LAYERS, word) : this.exponentialAtEdge(word);
  }

  /** Fills a buffer made by `newBatch`. */
  fillNormal(buffer: Float64Array, mean: number, sd: number): void {
    const { edges } = this;
    const count = fillCores(this.state, NORMAL_LAYERS, buffer, mean, sd, edges);
    for (let i = 0; i < count; i += 2) buffer[edges[i]] = mean + sd * this.normalAtEdge(edges[i + 1]);
  }

  /** Fills a buffer made by `newBatch`. */
  fillExponential(buffer: Float64Array, mean: number): void {
    const { edges } = this;
    const count = fillCores(this.state, EXPONENTIAL_LAYERS, buffer, 0, mean, edges);
    for (let i = 0; i < count; i += 2) buffer[edges[i]] = mean * this.exponentialAtEdge(edges[i + 1]);
  }

  private word(): number {
    if (this.used === WORDS) {
      fillWords(this.state, this.words);
      this.used = 0;
    }
    return this.words[this.used++];
  }

  private normalAtEdge(word: number): number {
    const { heights, tail } = NORMAL_LAYERS;
    const x = placeOf(NORMAL_LAYERS, word);
    if ((word & 255) !== 0) return this.heightIn(heights, word & 255) < Math.exp(-0.5 * x * x) ? x : this.normal();
    for (;;) {
      const beyond = this.exponential() / tail;
      if (2 * this.exponential() > beyond * beyond) return Math.sign(x) * (tail + beyond);
    }
  }

  private exponentialAtEdge(word: number): number {
    const { heights, tail } = EXPONENTIAL_LAYERS;
    const x = placeOf(EXPONENTIAL_LAYERS, word);
    if ((word & 255) === 0) return tail + this.exponential();
    return this.heightIn(heights, word & 255) < Math.exp(-x) ? x : this.exponential();
  }

  private heightIn(heights: Float64Array, layer: number): number {
    return heights[layer] + this.uniform() * (heights[layer + 1] - heights[layer]);
  }
}

export function newBatch(): Float64Array {
  return new Float64Array(BATCH);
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
