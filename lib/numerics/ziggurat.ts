// The ziggurat method (Marsaglia and Tsang, 2000), with their constants for 256 layers: equal-area layers under a
// falling density, each with a core that lies wholly under it. A variate takes one 32-bit word, of which 8 low bits
// pick the layer and the whole gives the place in it. Exponential variates come out with a sign, which is dropped.

/** The two laws' layers alternate in one set of tables. */
export const [NORMAL, EXPONENTIAL] = [0, 1];

/** Where each law's tail starts. */
export const TAILS: readonly number[] = [3.654152885361009, 7.69711747013105];

const ROWS = 512;
/** Each layer's width per unit of a word, the size of word at which its core ends, and the height of its floor. */
const widths = new Float64Array(ROWS);
const cores = new Int32Array(ROWS);
const floors = new Float64Array(ROWS + 2).fill(1);

function stack(law: number, area: number, density: (x: number) => number, inverse: (y: number) => number): void {
  for (let row = law, edge = area / density(TAILS[law]); row < ROWS; row += 2) {
    const next = row === law ? TAILS[law] : row + 2 < ROWS ? inverse(density(edge) + area / edge) : 0;
    widths[row] = edge / 2 ** 31;
    cores[row] = next / widths[row];
    floors[row] = density(edge);
    edge = next;
  }
}

stack(
  NORMAL,
  0.004928673233974655,
  (x) => Math.exp(-0.5 * x * x),
  (y) => Math.sqrt(-2 * Math.log(y)),
);
stack(
  EXPONENTIAL,
  0.003949659822581557,
  (x) => Math.exp(-x),
  (y) => -Math.log(y),
);

/** Setting the lowest bit keeps a variate off zero. */
export function placeOf(law: number, word: number): number {
  return (word | 1) * widths[(word & 510) | law];
}

export function isInCore(law: number, word: number): boolean {
  return (word ^ (word >> 31)) < cores[(word & 510) | law];
}

/** Outside its core, the lowest layer stands for the tail. */
export function isInLowestLayer(word: number): boolean {
  return (word & 510) === 0;
}

/** The height a share of the way up the word's layer. */
export function heightIn(law: number, word: number, share: number): number {
  const row = (word & 510) | law;
  return floors[row] + share * (floors[row + 2] - floors[row]);
}

export interface Layer {
  readonly width: number;
  readonly core: number;
  readonly floor: number;
  readonly ceiling: number;
}

/** A law's layers from the lowest up, for the simulator's engine. */
export function layersOf(law: number): Layer[] {
  return Array.from({ length: ROWS / 2 }, (_, layer) => {
    const row = 2 * layer + law;
    return { width: widths[row], core: cores[row], floor: floors[row], ceiling: floors[row + 2] };
  });
}
