import type { Random } from "./random";

/** A gamma variate of scale 1 (Marsaglia and Tsang, 2000). */
export function gammaVariate(random: Random, shape: number): number {
  if (shape < 1) return Math.exp(logGammaVariate(random, shape));
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const z = random.normal();
    const root = 1 + c * z;
    if (root <= 0) continue;
    const cube = root * root * root;
    const u = random.uniform();
    // The first test is the paper's squeeze, which accepts most draws without a logarithm.
    if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < 0.5 * z * z + d * (1 - cube + Math.log(cube))) return d * cube;
  }
}

/** The logarithm of a gamma variate, which stays finite at shapes so small that the variate underflows. */
export function logGammaVariate(random: Random, shape: number): number {
  if (shape >= 1) return Math.log(gammaVariate(random, shape));
  return Math.log(gammaVariate(random, shape + 1)) - random.exponential() / shape;
}

/** An inverse Gaussian variate (Michael, Schucany and Haas, 1976), in a form that allows an infinite mean. */
export function inverseGaussianVariate(random: Random, mean: number, shape: number): number {
  const z = random.normal();
  const half = (z * z) / (2 * shape);
  const smaller = 1 / (1 / mean + half + Math.sqrt(half * (half + 2 / mean)));
  return random.uniform() * (1 + smaller / mean) <= 1 ? smaller : mean * (mean / smaller);
}
