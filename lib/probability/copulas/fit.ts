import { linspace, sum } from "../../numerics/grid";
import { minimiseBetween } from "../../numerics/optimise";
import { startProgress } from "../../numerics/progress";
import { countUpTo, firstIndexWhere } from "../../numerics/search";
import { checkChoice, checkKeys, checkNumbers, NOT_NAN, type NumberRule, reject } from "../../numerics/validate";
import { claytonCopula } from "./clayton";
import type { Copula, CopulaFamily } from "./copula";
import { frankCopula } from "./frank";
import { gaussianCopula, gaussianLogDensity } from "./gaussian";
import { gumbelCopula } from "./gumbel";
import { FAMILIES } from "./revive";
import { tCopula, tLogDensity } from "./t";

/** Pairs (u[i], v[i]) strictly inside the unit square. `pseudoObservations` makes them from measurements. */
export interface CopulaSample {
  readonly u: ArrayLike<number>;
  readonly v: ArrayLike<number>;
}

/** A copula fitted by maximum likelihood. */
export interface CopulaFit {
  readonly copula: Copula;
  /** The copula's parameters by name. */
  readonly parameters: Readonly<Record<string, number>>;
  readonly logLikelihood: number;
  /** Akaike's criterion, 2·(number of parameters) − 2·logLikelihood; the lower the better. Independence scores 0. */
  readonly aic: number;
  /** True if the likelihood is greatest at an end of the range searched, as when a t copula is really Gaussian. */
  readonly atLimit: boolean;
}

interface Maximum {
  readonly x: number;
  readonly logLikelihood: number;
  readonly atLimit: boolean;
}

const MOST_PAIRS = 1e5;
const INSIDE_SQUARE: NumberRule = {
  wording:
    "above 0 and below 1 (on the edge of the unit square a density may be 0 or infinite, so leave such points out)",
  holds: (x) => x > 0 && x < 1,
};

// Each parameter is searched on a transformed scale (tanh, exp or sinh), on which the likelihood's peak has about the
// same width everywhere. The grids reach to a Kendall's τ of about ±0.9995.
const CORRELATION_GRID = linspace(-8, 8, 9);
const LOG_DEGREES_GRID = linspace(Math.log(0.5), Math.log(1e4), 6);
const ARCHIMEDEAN = {
  frank: { grid: linspace(-10, 10, 11), copulaAt: (x: number) => frankCopula({ theta: Math.sinh(x) }) },
  gumbel: { grid: linspace(0, 8, 9), copulaAt: (x: number) => gumbelCopula({ theta: Math.exp(x) }) },
  clayton: { grid: linspace(0, 8, 9), copulaAt: (x: number) => claytonCopula({ theta: Math.expm1(x) }) },
};

/**
 * Fits one family of copulas by maximum likelihood, which maximises Σ ln c(uᵢ, vᵢ).
 * @param sample The lists `u` and `v`, of 2 to 100,000 pairs. `pseudoObservations` makes them from measurements.
 * @param options The `family`: "gaussian", "t", "frank", "gumbel" or "clayton".
 * @returns The fitted `copula`, with its `parameters`, `logLikelihood` and `aic`.
 * @throws RangeError if the lists differ in length, or a value is not strictly between 0 and 1.
 */
export function fitCopula(sample: CopulaSample, options: { family: CopulaFamily }): CopulaFit {
  checkKeys("fitCopula", options, ["family"]);
  return fit(checkChoice("fitCopula", "family", options.family, FAMILIES), checkPairs("fitCopula", sample));
}

/**
 * Fits the Gaussian, t, Frank, Gumbel and Clayton copulas, as `fitCopula` does.
 * @param sample The lists `u` and `v`.
 * @returns The five fits by AIC = 2·(number of parameters) − 2·logLikelihood, with the lowest, and best, first.
 * @throws RangeError if the lists differ in length, or a value is not strictly between 0 and 1.
 */
export function rankCopulas(sample: CopulaSample): CopulaFit[] {
  const pairs = checkPairs("rankCopulas", sample);
  const report = startProgress("Fitting copulas");
  const fits = FAMILIES.map((family, i) => {
    const fitted = fit(family, pairs);
    report((i + 1) / FAMILIES.length);
    return fitted;
  });
  return fits.sort((a, b) => a.aic - b.aic);
}

/**
 * Turns measurements into a sample that a copula can be fitted to, whatever their own distribution.
 * @param values The measurements of one variable.
 * @returns Each value's rank / (count + 1). Equal values share their mean rank.
 * @throws RangeError if a value is NaN or not a number.
 */
export function pseudoObservations(values: ArrayLike<number>): number[] {
  const checked = checkNumbers("pseudoObservations", "values", values, NOT_NAN);
  const sorted = Float64Array.from(checked).sort();
  return checked.map((value) => {
    const lowestRank = firstIndexWhere(sorted.length, (i) => sorted[i] >= value) + 1;
    return (lowestRank + countUpTo(sorted, value)) / 2 / (sorted.length + 1);
  });
}

function checkPairs(owner: string, sample: CopulaSample): [number, number][] {
  checkKeys(owner, sample, ["u", "v"]);
  const u = checkNumbers(owner, "u", sample.u, INSIDE_SQUARE);
  const v = checkNumbers(owner, "v", sample.v, INSIDE_SQUARE);
  if (u.length !== v.length) reject(owner, "the length of v", `that of u (${u.length})`, v.length);
  if (u.length < 2 || u.length > MOST_PAIRS) reject(owner, "the number of pairs", `from 2 to ${MOST_PAIRS}`, u.length);
  return u.map((value, i) => [value, v[i]]);
}

function fit(family: CopulaFamily, pairs: readonly [number, number][]): CopulaFit {
  const overCorrelation = (logDensity: typeof gaussianLogDensity): Maximum => {
    const terms = pairs.map(([u, v]) => logDensity(u, v));
    return maximise((x) => sum(terms.map((term) => term(Math.tanh(x)))), CORRELATION_GRID);
  };
  if (family === "gaussian") {
    const best = overCorrelation(gaussianLogDensity);
    return toFit(gaussianCopula({ correlation: Math.tanh(best.x) }), best);
  }
  if (family === "t") {
    const profile = (logDegrees: number): Maximum => overCorrelation(tLogDensity(Math.exp(logDegrees)));
    // Each value of the profile is a whole search of its own, so the outer search has a looser tolerance.
    const outer = maximise((x) => profile(x).logLikelihood, LOG_DEGREES_GRID, 1e-4);
    const inner = profile(outer.x);
    const copula = tCopula({ correlation: Math.tanh(inner.x), degreesOfFreedom: Math.exp(outer.x) });
    return toFit(copula, { ...inner, atLimit: inner.atLimit || outer.atLimit });
  }
  const { grid, copulaAt } = ARCHIMEDEAN[family];
  const logLikelihood = ({ logDensity }: Copula): number => sum(pairs.map(([u, v]) => logDensity(u, v)));
  const best = maximise((x) => logLikelihood(copulaAt(x)), grid);
  return toFit(copulaAt(best.x), best);
}

/** Scans a grid, then searches on both sides of its best point. */
function maximise(logLikelihood: (x: number) => number, grid: readonly number[], tolerance: number = 1e-8): Maximum {
  const values = grid.map(logLikelihood);
  const best = values.indexOf(Math.max(...values));
  const [low, high] = [grid[best - 1] ?? grid[best], grid[best + 1] ?? grid[best]];
  const { x, value } = minimiseBetween((x) => -logLikelihood(x), low, high, tolerance);
  return { x, logLikelihood: -value, atLimit: x === grid[0] || x === grid[grid.length - 1] };
}

function toFit(copula: Copula, { logLikelihood, atLimit }: Maximum): CopulaFit {
  const entries = Object.entries(copula).filter(([key]) => key !== "family");
  const aic = 2 * entries.length - 2 * logLikelihood;
  return { copula, parameters: Object.fromEntries(entries), logLikelihood, aic, atLimit };
}
