// Increments of readings that each carry an independent normal error. An increment holds two errors and shares one
// with each neighbour, so the covariance is tridiagonal, and its Cholesky factor takes one pass.
import { LOG_ROOT_TWO_PI } from "../numerics/normal";

/** The covariance of one unit's increments. */
export interface IncrementNoise {
  /** The variance of each true increment, such as σ²·ΔΛ. */
  readonly variances: ArrayLike<number>;
  /** The variance of the error in one reading. */
  readonly errorVariance: number;
  /** Whether the first increment starts from a level known without error, such as 0 at t = 0. */
  readonly startsExact: boolean;
}

/**
 * For the covariance Σ = L·Lᵀ: ln det Σ, and L⁻¹·v for each vector v, so that uᵀ·Σ⁻¹·v is a plain dot product.
 * A singular Σ gives a `logDeterminant` of −Infinity.
 */
export function whitenIncrements(
  vectors: readonly ArrayLike<number>[],
  { variances, errorVariance, startsExact }: IncrementNoise,
): { whitened: Float64Array[]; logDeterminant: number } {
  const whitened = vectors.map(() => new Float64Array(variances.length));
  let logDeterminant = 0;
  // The variance of the last reading's error, given the increments so far. Carrying it avoids any subtraction.
  let carried = startsExact ? 0 : errorVariance;
  let link = 0;
  for (let j = 0; j < variances.length; j++) {
    const pivot = variances[j] + carried + errorVariance;
    if (!(pivot > 0)) return { whitened, logDeterminant: -Infinity };
    const root = Math.sqrt(pivot);
    for (let k = 0; k < vectors.length; k++) {
      whitened[k][j] = (vectors[k][j] + (j > 0 ? link * whitened[k][j - 1] : 0)) / root;
    }
    logDeterminant += Math.log(pivot);
    carried = errorVariance * ((variances[j] + carried) / pivot);
    link = errorVariance / root;
  }
  return { whitened, logDeterminant };
}

/** The log density of increments less their means, in linear time. It is −Infinity if the covariance is singular. */
export function noisyIncrementsLogLikelihood(residuals: ArrayLike<number>, noise: IncrementNoise): number {
  const { whitened, logDeterminant } = whitenIncrements([residuals], noise);
  if (!Number.isFinite(logDeterminant)) return -Infinity;
  let squares = 0;
  for (const value of whitened[0]) squares += value * value;
  return -0.5 * (logDeterminant + squares) - residuals.length * LOG_ROOT_TWO_PI;
}
