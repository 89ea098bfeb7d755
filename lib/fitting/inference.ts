// From a log-likelihood at its maximum to standard errors and intervals.
import type * as Matrices from "ml-matrix";
import { lazyFunction } from "../numerics/lazy";
import { normalQuantile } from "../numerics/normal";
import { checkNumber, type NumberRule } from "../numerics/validate";
import type { Remarks } from "./data";
import { byName } from "./lists";

export const digamma = lazyFunction<(x: number) => number>(() => require("@stdlib/math-base-special-digamma"));

/** The error for data that a law cannot describe, or cannot be estimated from. It is a RangeError. */
export class CannotFit extends RangeError {
  override readonly name = "CannotFit";

  /**
   * @param reason Why the law cannot be fitted, and what to try.
   * @param owner The function that was called.
   */
  constructor(
    readonly reason: string,
    owner: string = "fitDegradation",
  ) {
    super(`${owner}: ${reason}`);
  }
}

/** An estimate with the ends of its confidence interval. */
export type IntervalEstimate = { readonly estimate: number; readonly lower: number; readonly upper: number };

/** An estimate with its standard error and its interval. */
export type Estimate = IntervalEstimate & { readonly standardError: number };

/** A parameter's estimate, as a row for `showTable`. */
export type EstimateRow = { readonly parameter: string } & Estimate;

/** What every maximum likelihood fit reports. */
export interface Estimates extends Remarks {
  readonly parameters: Readonly<Record<string, number>>;
  readonly standardErrors: Readonly<Record<string, number>>;
  /** For each parameter, the ends of its confidence interval. */
  readonly intervals: Readonly<Record<string, readonly [number, number]>>;
  readonly confidence: number;
  /** A natural logarithm, with all its constants. */
  readonly logLikelihood: number;
  /** Akaike's criterion, 2·(parameters − logLikelihood). Of fits to the same data, the least is the best. */
  readonly aic: number;
  /** The estimates, errors and intervals, as rows for `showTable`. */
  table(): EstimateRow[];
}

/** What every estimate of a curve that assumes no law reports. Each list has an entry for each of the `times`. */
export interface CurveEstimate extends Remarks {
  readonly times: number[];
  readonly standardErrors: number[];
  /** A pointwise confidence band. */
  readonly lower: number[];
  readonly upper: number[];
  readonly confidence: number;
}

/** The part of a fit that its own likelihood settles. */
export interface Fitted {
  readonly estimates: Readonly<Record<string, Estimate>>;
  readonly logLikelihood: number;
}

/**
 * The numbers that every fit reports. `aliases` lets a parameter also be read under the name that the model's constructor
 * gives it. These second names are not enumerable, so that a table or a count of the parameters has each of them once.
 */
export function summaryOf(
  { estimates, logLikelihood }: Fitted,
  confidence: number,
  aliases: Readonly<Record<string, string>> = {},
): Omit<Estimates, keyof Remarks | "table"> {
  const names = Object.keys(estimates);
  const parameters = byName(names, (name) => estimates[name].estimate);
  const standardErrors = byName(names, (name) => estimates[name].standardError);
  const intervals = byName(names, (name) => [estimates[name].lower, estimates[name].upper] as const);
  for (const record of [parameters, standardErrors, intervals]) {
    for (const [alias, name] of Object.entries(aliases)) {
      if (name in record) Object.defineProperty(record, alias, { value: record[name] });
    }
  }
  return { parameters, standardErrors, intervals, confidence, logLikelihood, aic: 2 * (names.length - logLikelihood) };
}

export function estimateRows({ parameters, standardErrors, intervals }: Omit<Estimates, "table">): EstimateRow[] {
  return Object.entries(parameters).map(([parameter, estimate]) => {
    const [lower, upper] = intervals[parameter];
    return { parameter, estimate, standardError: standardErrors[parameter], lower, upper };
  });
}

const CONFIDENCE: NumberRule = { wording: "a number from 0.5 to 0.9999", holds: (x) => x >= 0.5 && x <= 0.9999 };

export function checkConfidence(owner: string, confidence: unknown): number {
  return checkNumber(owner, "confidence", confidence ?? 0.95, CONFIDENCE);
}

/** Wald's interval, which spans `factor` standard errors on each side. */
export function wald(estimate: number, standardError: number, factor: number): Estimate {
  const margin = factor * standardError;
  return { estimate, standardError, lower: estimate - margin, upper: estimate + margin };
}

/** Wald's interval on the logarithm, which keeps the estimate's sign. `logError` is the logarithm's standard error. */
export function logWald(estimate: number, logError: number, factor: number): Estimate {
  const ratio = Math.exp(factor * logError);
  return { estimate, standardError: estimate * logError, lower: estimate / ratio, upper: estimate * ratio };
}

/** An estimate in another unit of measurement. */
export function scaledBy({ estimate, standardError, lower, upper }: Estimate, unit: number): Estimate {
  return { estimate: estimate * unit, standardError: standardError * unit, lower: lower * unit, upper: upper * unit };
}

/** How many standard errors an interval from a large sample spans on each side: 1.96 for a confidence of 0.95. */
export function normalFactor(confidence: number): number {
  return normalQuantile((1 + confidence) / 2);
}

/** Beyond this sample size, Student's quantile is the normal one to about four digits. */
const NORMAL_SAMPLE = 1e4;

/**
 * How many standard errors an interval spans on each side. It is exact for the mean of `count` normal numbers whose
 * variance was estimated with the divisor `count`, and tends to the normal quantile.
 */
export function intervalFactor(confidence: number, count: number): number {
  if (count > NORMAL_SAMPLE) return normalFactor(confidence);
  const { jStat } = require("jstat") as { jStat: { studentt: { inv(p: number, freedom: number): number } } };
  return jStat.studentt.inv((1 + confidence) / 2, count - 1) * Math.sqrt(count / (count - 1));
}

/** The critical value of the root of the likelihood ratio statistic for a deviation, with Bartlett's correction. */
export function profileFactor(confidence: number, count: number): number {
  // The mean of the likelihood ratio statistic for the variance of `count` normal numbers.
  const meanRatio = count * (Math.log(count / 2) - digamma((count - 1) / 2)) - 1;
  return normalFactor(confidence) * Math.sqrt(meanRatio);
}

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
 * information at `best`. Undefined if the likelihood is flat, or not at a maximum, in some direction.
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
  for (let tries = 0; tries < mostTries && !(fall > TARGET_DROP / 30 && fall < TARGET_DROP * 3); tries++) {
    step *= Number.isFinite(fall) ? Math.min(mostFactor, Math.sqrt(TARGET_DROP / Math.abs(fall))) : 1 / mostFactor;
    fall = fallOver(step);
  }
  return { step, fall };
}
