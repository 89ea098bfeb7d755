// Confidence intervals from an estimate and its standard error.
import { lazyFunction } from "../numerics/lazy";
import { normalQuantile } from "../numerics/normal";
import { checkNumber, type NumberRule } from "../numerics/validate";
import type { Estimate } from "./inference";

export const digamma = lazyFunction<(x: number) => number>(() => require("@stdlib/math-base-special-digamma"));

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
