// Tables for the ziggurat method (Marsaglia and Tsang, 2000), with their constants for 256 layers.

/** Equal-area layers under a falling density. Layer i is `edges[i]` wide, and wholly inside up to `edges[i + 1]`. */
export interface Ziggurat {
  readonly edges: Float64Array;
  readonly heights: Float64Array;
  /** Where the tail starts. */
  readonly tail: number;
}

const LAYERS = 256;

function stack(density: (x: number) => number, inverse: (y: number) => number, tail: number, area: number): Ziggurat {
  const edges = new Float64Array(LAYERS + 1);
  edges.set([area / density(tail), tail]);
  for (let i = 2; i < LAYERS; i++) edges[i] = inverse(density(edges[i - 1]) + area / edges[i - 1]);
  return { edges, heights: edges.map(density), tail };
}

export const NORMAL_LAYERS: Ziggurat = stack(
  (x) => Math.exp(-0.5 * x * x),
  (y) => Math.sqrt(-2 * Math.log(y)),
  3.654152885361009,
  0.004928673233974655,
);

export const EXPONENTIAL_LAYERS: Ziggurat = stack(
  (x) => Math.exp(-x),
  (y) => -Math.log(y),
  7.69711747013105,
  0.003949659822581557,
);
