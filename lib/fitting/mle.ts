// A maximum likelihood estimate, and its covariance from the curvature of the log-likelihood.
import type * as Matrices from "ml-matrix";
import { byName } from "./lists";

/** Parameters by name. One that a law leaves out is absent. */
export type ParameterValues = Readonly<Record<string, number>>;

/** A maximum likelihood estimate. */
export interface Mle {
  /** The parameters that were estimated. */
  readonly names: readonly string[];
  readonly best: ParameterValues;
  readonly maximum: number;
  /** The columns of a square root of the covariance matrix: independent moves of one standard error each. */
  readonly axes: readonly ParameterValues[];
  logLikelihood(values: ParameterValues): number;
}

/** The parameters with these names set to the coordinates of a point `x`, as a search gives them. */
export function withValues(values: ParameterValues, names: readonly string[], x: readonly number[]): ParameterValues {
  return { ...values, ...byName(names, (_, i) => x[i]) };
}

/** from + step·along. A parameter that `along` leaves out stays as it is. */
export function moved(from: ParameterValues, along: ParameterValues, step: number): ParameterValues {
  return byName(Object.keys(from), (name) => from[name] + step * (along[name] ?? 0));
}

/** A parameter's standard error; 0 if it was held fixed. */
export function standardErrorOf(axes: Mle["axes"], name: string): number {
  return Math.hypot(...axes.map((axis) => axis[name] ?? 0));
}

/** The fall in log-likelihood over one step of a difference: far above rounding, and well inside the quadratic part. */
const TARGET_DROP = 1e-3;
/** The first step tried, as a share of the parameter's size. */
const FIRST_STEP = 1e-3;
/** A smaller squared Cholesky pivot of the scaled information is only rounding, so the matrix is singular. */
const LEAST_PIVOT = 1e-12;

/**
 * The `axes` of an estimate: vectors v in the `free` parameters, with Σ v·vᵀ equal to the inverse of the observed
 * information at `best`. Undefined if the likelihood is flat, or not at a maximum, in some direction. By default a
 * parameter's size is its absolute value, or 1 if it is 0.
 */
export function covarianceFactors(
  logLikelihood: Mle["logLikelihood"],
  best: ParameterValues,
  free: readonly string[],
  sizeOf: (name: string) => number = (name) => Math.abs(best[name]) || 1,
): Mle["axes"] | undefined {
  const maximum = logLikelihood(best);
  const fall = (move: ParameterValues): number =>
    2 * maximum - logLikelihood(moved(best, move, 1)) - logLikelihood(moved(best, move, -1));
  const probes = free.map((name) => differenceStep((step) => fall({ [name]: step }), FIRST_STEP * sizeOf(name)));
  if (!probes.every(({ fall }) => fall > 0 && fall < Infinity)) return undefined;

  const { CholeskyDecomposition, inverse, Matrix } = require("ml-matrix") as typeof Matrices;
  // The information in units of the steps, in which it is well scaled whatever the parameters' sizes.
  const information = Matrix.diag(probes.map(({ fall }) => fall));
  for (let i = 0; i < free.length; i++) {
    for (let j = 0; j < i; j++) {
      const diagonal = (sign: number): number => fall({ [free[i]]: probes[i].step, [free[j]]: sign * probes[j].step });
      const entry = (diagonal(1) - diagonal(-1)) / 4;
      if (!Number.isFinite(entry)) return undefined;
      information.set(i, j, entry).set(j, i, entry);
    }
  }
  const cholesky = new CholeskyDecomposition(information);
  const root = cholesky.lowerTriangularMatrix;
  if (!cholesky.isPositiveDefinite() || root.diag().some((pivot) => pivot ** 2 < LEAST_PIVOT)) return undefined;
  return inverse(root)
    .to2DArray()
    .map((row) => byName(free, (_, i) => row[i] * probes[i].step));
}

/** A step over which the log-likelihood falls by roughly `TARGET_DROP`. The fall grows as the square of the step. */
function differenceStep(fallOver: (step: number) => number, guess: number): { step: number; fall: number } {
  const [mostTries, mostFactor] = [30, 10];
  let [step, fall] = [guess, fallOver(guess)];
  // Any fall from a thirtieth of the target to three times it will do. A narrower band would take more tries.
  for (let tries = 0; tries < mostTries && !(fall > TARGET_DROP / 30 && fall < TARGET_DROP * 3); tries++) {
    step *= Number.isFinite(fall) ? Math.min(mostFactor, Math.sqrt(TARGET_DROP / Math.abs(fall))) : 1 / mostFactor;
    fall = fallOver(step);
  }
  return { step, fall };
}
