import { checkNumber, wholeNumber } from "./validate";
import { fillWords, jumped, seededState } from "./xoshiro";
import { EXPONENTIAL, LAYERS, NORMAL, type Ziggurat } from "./ziggurat";

/** A seeded source of random numbers. */
export interface Random {
  /** Uniform on (0, 1), ends excluded. */
  uniform(): number;
  /** Normal with mean 0 and deviation 1. */
  normal(): number;
  /** Exponential with mean 1. */
  exponential(): number;
}

/** How many 32-bit words a stream makes at a time. */
const WORDS = 1024;
/** The bits of a word, after its lowest, that pick a ziggurat's layer; and the scale that takes a word into (−1, 1). */
const LAYER_MASK = LAYERS - 1;
const WORD_SCALE = 2 ** -31;

/** The library's `Random`. Given the states of several generators, it takes a word from each in turn. */
export class RandomStream implements Random {
  private readonly states: Int32Array[];
  private readonly words = new Int32Array(WORDS);
  private used = WORDS;

  constructor(...states: Int32Array[]) {
    this.states = states.map((state) => state.slice());
  }

  /** Joins the top 26 bits of two words. */
  uniform(): number {
    return ((this.word() >>> 6) * 2 ** 26 + (this.word() >>> 6) + 0.5) / 2 ** 52;
  }

  normal(): number {
    return this.variate(NORMAL);
  }

  exponential(): number {
    return Math.abs(this.variate(EXPONENTIAL));
  }

  /** Fills a pool with variates of a law, exponential ones with a random sign. */
  fill(law: Ziggurat, pool: Float64Array): void {
    const { words } = this;
    const { edges } = law;
    for (let i = 0; i < pool.length; i++) {
      // Nearly every word is accepted at once. That case of `variate` is repeated here, where it runs twice as fast.
      let { used } = this;
      for (; i < pool.length - 1 && used < WORDS; i++, used++) {
        const word = words[used];
        const layer = (word >> 1) & LAYER_MASK;
        const x = (word | 1) * WORD_SCALE * edges[layer];
        if (Math.abs(x) >= edges[layer + 1]) break;
        pool[i] = x;
      }
      this.used = used;
      pool[i] = this.variate(law);
    }
  }

  private word(): number {
    if (this.used === WORDS) this.refill();
    return this.words[this.used++];
  }

  private refill(): void {
    this.states.forEach((state, i) => fillWords(state, this.words, i, this.states.length));
    this.used = 0;
  }

  /** By the ziggurat method, from one word. Setting its lowest bit keeps the variate off zero. */
  private variate(law: Ziggurat): number {
    const { edges, floors } = law;
    for (;;) {
      const word = this.word();
      const layer = (word >> 1) & LAYER_MASK;
      const x = (word | 1) * WORD_SCALE * edges[layer];
      if (Math.abs(x) < edges[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.tail(law);
      if (floors[layer] + this.uniform() * (floors[layer + 1] - floors[layer]) < law.density(x)) return x;
    }
  }

  /** The exponential tail is the law itself, shifted. The normal tail is drawn by rejection (Marsaglia, 1964). */
  private tail(law: Ziggurat): number {
    const start = law.edges[1];
    if (law === EXPONENTIAL) return start + this.exponential();
    for (;;) {
      const beyond = this.exponential() / start;
      if (2 * this.exponential() > beyond * beyond) return start + beyond;
    }
  }
}

/** A pool's words come from this many generators in turn, which WebAssembly can run side by side. */
const LANES = 4;
const POOL = 256;

/** The states of the generators behind each kind of variate of a `PooledRandom`, drawn from one stream. */
export function poolStates(stream: Int32Array): Record<keyof Random, Int32Array[]> {
  const source = stream.slice();
  const draw = (length: number): Int32Array[] => Array.from({ length }, () => fillWords(source, new Int32Array(4)));
  return { normal: draw(LANES), exponential: draw(LANES), uniform: draw(1) };
}

/**
 * The simulator's `Random`. Each kind of variate has a stream of its own, so that variates can be made ahead, in pools,
 * without changing which ones are drawn. That is faster than making them one at a time.
 */
export class PooledRandom implements Random {
  private readonly streams: Record<keyof Random, RandomStream>;
  private readonly normals = new Float64Array(POOL);
  private readonly exponentials = new Float64Array(POOL);
  private normalsUsed = POOL;
  private exponentialsUsed = POOL;

  constructor(stream: Int32Array) {
    const { normal, exponential, uniform } = poolStates(stream);
    this.streams = {
      normal: new RandomStream(...normal),
      exponential: new RandomStream(...exponential),
      uniform: new RandomStream(...uniform),
    };
  }

  uniform(): number {
    return this.streams.uniform.uniform();
  }

  normal(): number {
    if (this.normalsUsed === POOL) {
      this.streams.normal.fill(NORMAL, this.normals);
      this.normalsUsed = 0;
    }
    return this.normals[this.normalsUsed++];
  }

  exponential(): number {
    if (this.exponentialsUsed === POOL) {
      this.streams.exponential.fill(EXPONENTIAL, this.exponentials);
      this.exponentialsUsed = 0;
    }
    return Math.abs(this.exponentials[this.exponentialsUsed++]);
  }
}

export function checkSeed(owner: string, seed: unknown): number {
  return checkNumber(owner, "seed", seed, wholeNumber(0));
}

/** The starting states of a seed's streams. They lie 2^64 draws apart on one cycle, so no two overlap. */
export function* streamStates(seed: number): Generator<Int32Array, never> {
  for (let state = seededState(seed); ; state = jumped(state)) yield state;
}

/**
 * A source of random numbers, for a distribution's `sample`.
 * @param seed A whole number. Within one release of the library, the same seed always gives the same numbers.
 * @returns An object with `uniform()`, `normal()` and `exponential()`.
 * @throws If the seed is not a whole number, 0 or more.
 */
export function randomSource(seed: number): Random {
  return new RandomStream(seededState(checkSeed("randomSource", seed)));
}
