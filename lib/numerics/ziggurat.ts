// The ziggurat method (Marsaglia and Tsang, 2000), with their constants for 256 layers. A variate takes one word:
// the low 8 bits pick the layer, and the rest the place in it.

/** Equal-area layers under a falling density. The core of a layer lies wholly under the density. */
export interface Ziggurat {
  /** Each layer's width, per unit of a word. */
  readonly widths: Float64Array;
  /** The size of word at which each layer's core ends. */
  readonly cores: Int32Array;
  readonly heights: Float64Array;
  /** Where the tail starts. */
  readonly tail: number;
  /** 1 for a law on the positive numbers, whose words drop their sign; else 0. */
  readonly signShift: number;
}

const LAYERS = 256;

function stack(
  density: (x: number) => number,
  inverse: (y: number) => number,
  { tail, area, signShift }: { tail: number; area: number; signShift: number },
): Ziggurat {
  const edges = new Float64Array(LAYERS + 1);
  edges.set([area / density(tail), tail]);
  for (let i = 2; i < LAYERS; i++) edges[i] = inverse(density(edges[i - 1]) + area / edges[i - 1]);
  const widths = edges.slice(0, LAYERS).map((edge) => edge / 2 ** 31);
  const cores = Int32Array.from(widths, (width, i) => edges[i + 1] / width);
  return { widths, cores, heights: edges.map(density), tail, signShift };
}

export const NORMAL_LAYERS: Ziggurat = stack(
  (x) => Math.exp(-0.5 * x * x),
  (y) => Math.sqrt(-2 * Math.log(y)),
  { tail: 3.654152885361009, area: 0.004928673233974655, signShift: 0 },
);

export const EXPONENTIAL_LAYERS: Ziggurat = stack(
  (x) => Math.exp(-x),
  (y) => -Math.log(y),
  { tail: 7.69711747013105, area: 0.003949659822581557, signShift: 1 },
);

/** Setting the lowest bit keeps a variate off zero. */
export function placeOf({ widths }: Ziggurat, word: number): number {
  return (word | 1) * widths[word & 255];
}

export function isInCore({ cores }: Ziggurat, word: number): boolean {
  return (word ^ (word >> 31)) < cores[word & 255];
}

/**
 * Fills `buffer` with shift + scale·variate. The few words that miss a core are listed in `edges`, each after its
 * index, for the caller to settle; returns the length of that list. The simulator spends much of its time here, so
 * the step of xoshiro128** and the two functions above are written out in the loop, which halves its cost.
 */
export function fillCores(
  state: Int32Array,
  { widths, cores, signShift }: Ziggurat,
  buffer: Float64Array,
  shift: number,
  scale: number,
  edges: Int32Array,
): number {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let listed = 0;
  const [offset, factor, drop, count] = [+shift, +scale, signShift | 0, buffer.length | 0];
  for (let i = 0; i < count; i++) {
    const scrambled = Math.imul(b, 5);
    const word = (Math.imul((scrambled << 7) | (scrambled >>> 25), 9) >>> drop) | 0;
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = (d << 11) | (d >>> 21);
    buffer[i] = offset + factor * ((word | 1) * widths[word & 255]);
    if ((word ^ (word >> 31)) >= cores[word & 255]) {
      edges[listed++] = i;
      edges[listed++] = word;
    }
  }
  state[0] = a;
  state[1] = b;
  state[2] = c;
  state[3] = d;
  return listed;
}
