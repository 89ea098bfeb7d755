import { startProgress } from "../../numerics/progress";
import { meanOf, quantileOf, varianceOf } from "../../numerics/statistics";
import {
  checkEitherName,
  checkFunction,
  checkKeys,
  checkNumber,
  checkNumbers,
  FINITE,
  INSIDE_UNIT,
  reject,
  wholeNumber,
} from "../../numerics/validate";
import { byName } from "../lists";
import { type ChainPlan, DEFAULT_CONFIDENCE } from "./chains";
import { diagnose, type Diagnostics } from "./diagnostics";

/** What the draws say of one parameter. */
export interface PosteriorEstimate extends Diagnostics {
  readonly mean: number;
  readonly sd: number;
  readonly median: number;
  /** The ends of the central credible interval, at the posterior's `confidence`. */
  readonly lower: number;
  readonly upper: number;
}

/** Draws from a posterior distribution, by parameter. */
export interface Posterior<Name extends string = string> {
  /** The chains, one after another, without their warm-up. Entries at one index make one joint draw. */
  readonly draws: Record<Name, number[]>;
  readonly chains: number;
  /** The probability within each interval of `estimates`. A sampler always gives it. */
  readonly confidence?: number;
  readonly estimates: Record<Name, PosteriorEstimate>;
  /** Reasons not to trust the draws; empty if none was found. */
  readonly warnings: string[];
}

/** A central interval at each point of a curve. */
export interface PosteriorBand {
  readonly lower: number[];
  readonly median: number[];
  readonly upper: number[];
  /** The mean over the draws. For R(t), it is the reliability of a new unit, given the data. */
  readonly mean: number[];
}

const WORST_R_HAT = 1.05;
const LEAST_EFFECTIVE_SIZE = 100;

/** The lower end of the central interval, the median and the upper end. */
function centralQuantiles(sorted: ArrayLike<number>, confidence: number): number[] {
  return [(1 - confidence) / 2, 0.5, (1 + confidence) / 2].map((share) => quantileOf(sorted, share));
}

/** `chains` holds, for each chain, a list of draws for each name. */
export function posteriorOf<Name extends string>(
  { names, confidence }: ChainPlan<Name>,
  chains: number[][][],
): Posterior<Name> {
  const draws = byName(names, (_, j) => ([] as number[]).concat(...chains.map((chain) => chain[j]))); // flatMap is slow
  const estimates = byName(names, (name, j): PosteriorEstimate => {
    const sorted = new Float64Array(draws[name]).sort();
    const [lower, median, upper] = centralQuantiles(sorted, confidence);
    const diagnostics = diagnose(chains.map((chain) => chain[j]));
    return { mean: meanOf(sorted), sd: Math.sqrt(varianceOf(sorted)), median, lower, upper, ...diagnostics };
  });
  const warnings = names.flatMap((name) => {
    const { rHat, effectiveSize } = estimates[name];
    if (rHat <= WORST_R_HAT && effectiveSize >= LEAST_EFFECTIVE_SIZE) return [];
    return `${name} has mixed poorly: R-hat is ${rHat.toFixed(2)}, with ${Math.round(effectiveSize)} effective draws.`;
  });
  return { draws, chains: chains.length, confidence, estimates, warnings };
}

/**
 * Carries the uncertainty of a posterior through to any curve, such as R(t).
 * @param posterior What a sampler returned.
 * @param curve Gives the curve for one joint draw of the parameters.
 * @param options How many evenly spaced `draws` to use (200), and the `confidence` (the posterior's), also named
 * `level`.
 * @returns At each point of the curve, the central credible interval, the median and the mean.
 * @throws RangeError if the curve has a value that is not finite, or changes its length between draws.
 */
export function posteriorBand<Name extends string>(
  posterior: Posterior<Name>,
  curve: (values: Record<Name, number>) => ArrayLike<number>,
  options: { readonly draws?: number; readonly confidence?: number; readonly level?: number } = {},
): PosteriorBand {
  const owner = "posteriorBand";
  const names = Object.keys(posterior?.draws ?? {}) as Name[];
  if (names.length === 0) reject(owner, "posterior", "the result of abcGibbs or samplePosterior", posterior);
  checkFunction(owner, "curve", curve);
  checkKeys(owner, options, ["draws", "confidence", "level"]);
  const available = posterior.draws[names[0]].length;
  const count = Math.min(available, checkNumber(owner, "draws", options.draws ?? 200, wholeNumber(2)));
  const given = checkEitherName(owner, options, ["confidence", "level"], INSIDE_UNIT);
  const confidence = given ?? posterior.confidence ?? DEFAULT_CONFIDENCE;

  const report = startProgress("Evaluating the draws");
  const curves = Array.from({ length: count }, (_, k) => {
    const index = Math.floor(((k + 0.5) * available) / count);
    const values = byName(names, (name) => posterior.draws[name][index]);
    const points = checkNumbers(owner, "the curve", curve(values), FINITE);
    report((k + 1) / count);
    return points;
  });
  const uneven = curves.find(({ length }) => length !== curves[0].length);
  if (uneven) reject(owner, "the curve", `of length ${curves[0].length} at every draw`, uneven);
  const columns = curves[0].map((_, i) => Float64Array.from(curves, (points) => points[i]).sort());
  const quantiles = columns.map((column) => centralQuantiles(column, confidence));
  const [lower, median, upper] = [0, 1, 2].map((k) => quantiles.map((point) => point[k]));
  return { lower, median, upper, mean: columns.map(meanOf) };
}
