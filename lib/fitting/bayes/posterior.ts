import { startProgress } from "../../numerics/progress";
import {
  checkKeys,
  checkNumber,
  checkNumbers,
  FINITE,
  INSIDE_UNIT,
  reject,
  wholeNumber,
} from "../../numerics/validate";
import { diagnose, type Diagnostics, meanOf, quantileOf, varianceOf } from "./diagnostics";

/** What the draws say of one parameter. */
export interface PosteriorEstimate extends Diagnostics {
  readonly mean: number;
  readonly sd: number;
  readonly median: number;
  /** The ends of the central 90% interval. */
  readonly lower: number;
  readonly upper: number;
}

/** Draws from a posterior distribution, by parameter. */
export interface Posterior<Name extends string = string> {
  /** The chains, one after another, without their warm-up. Entries at one index make one joint draw. */
  readonly draws: Record<Name, number[]>;
  readonly chains: number;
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

export function byName<Name extends string, Value>(
  names: readonly Name[],
  valueOf: (name: Name, index: number) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name, j) => [name, valueOf(name, j)])) as Record<Name, Value>;
}

/** @param chains For each chain, a list of draws for each name. */
export function posteriorOf<Name extends string>(names: readonly Name[], chains: number[][][]): Posterior<Name> {
  const draws = byName(names, (_, j) => ([] as number[]).concat(...chains.map((chain) => chain[j])));
  const estimates = byName(names, (name, j): PosteriorEstimate => {
    const sorted = Float64Array.from(draws[name]).sort();
    const [lower, median, upper] = [0.05, 0.5, 0.95].map((share) => quantileOf(sorted, share));
    const diagnostics = diagnose(chains.map((chain) => chain[j]));
    return { mean: meanOf(sorted), sd: Math.sqrt(varianceOf(sorted)), median, lower, upper, ...diagnostics };
  });
  const warnings = names.flatMap((name) => {
    const { rHat, effectiveSize } = estimates[name];
    if (rHat <= WORST_R_HAT && effectiveSize >= LEAST_EFFECTIVE_SIZE) return [];
    return `${name} has mixed poorly: R-hat is ${rHat.toFixed(2)}, with ${Math.round(effectiveSize)} effective draws.`;
  });
  return { draws, chains: chains.length, estimates, warnings };
}

/**
 * Carries a posterior through to any curve, such as R(t). `curve` is evaluated at `draws` evenly spaced joint draws
 * (default 200), and the band holds the central share `level` of them at each point (default 0.9).
 */
export function posteriorBand<Name extends string>(
  posterior: Posterior<Name>,
  curve: (values: Record<Name, number>) => ArrayLike<number>,
  options: { readonly draws?: number; readonly level?: number } = {},
): PosteriorBand {
  const owner = "posteriorBand";
  const names = Object.keys(posterior?.draws ?? {}) as Name[];
  if (names.length === 0) reject(owner, "posterior", "the result of abcGibbs or samplePosterior", posterior);
  if (typeof curve !== "function") reject(owner, "curve", "a function", curve);
  checkKeys(owner, options, ["draws", "level"]);
  const available = posterior.draws[names[0]].length;
  const count = Math.min(available, checkNumber(owner, "draws", options.draws ?? 200, wholeNumber(2)));
  const level = checkNumber(owner, "level", options.level ?? 0.9, INSIDE_UNIT);

  const report = startProgress("Evaluating the draws");
  const curves = Array.from({ length: count }, (_, k) => {
    const index = Math.floor(((k + 0.5) * available) / count);
    const points = checkNumbers(
      owner,
      "the curve",
      curve(byName(names, (name) => posterior.draws[name][index])),
      FINITE,
    );
    report((k + 1) / count);
    return points;
  });
  const uneven = curves.find(({ length }) => length !== curves[0].length);
  if (uneven) reject(owner, "the curve", `of length ${curves[0].length} at every draw`, uneven);
  const columns = curves[0].map((_, i) => Float64Array.from(curves, (points) => points[i]).sort());
  const [lower, median, upper] = [(1 - level) / 2, 0.5, (1 + level) / 2].map((share) =>
    columns.map((column) => quantileOf(column, share)),
  );
  return { lower, median, upper, mean: columns.map(meanOf) };
}
