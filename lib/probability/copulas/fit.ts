import { linspace, sum } from "../../numerics/grid";
import { minimiseBetween } from "../../numerics/optimise";
import { startProgress } from "../../numerics/progress";
import { checkChoice, checkKeys, checkNumbers, NOT_NAN, type NumberRule, reject } from "../../numerics/validate";
import { claytonCopula } from "./clayton";
import type { Copula, CopulaFamily } from "./copula";
import { frankCopula } from "./frank";
import { gaussianCopula, gaussianLogDensity } from "./gaussian";
import { gumbelCopula } from "./gumbel";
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

interface Peak {
  readonly x: number;
  readonly logLikelihood: number;
  readonly atLimit: boolean;
}

const FAMILIES: readonly CopulaFamily[] = ["gaussian", "t", "frank", "gumbel", "clayton"];
const MOST_PAIRS = 1e5;
const OFF_THE_EDGE: NumberRule = {
  wording: "above 0 and below 1 (a copula has no density on the edge of the unit square, so leave such points out)",
  holds: (x) => x > 0 && x < 1,
};

// Each search runs over a variable in which the likelihood is about as wide everywhere, out to |τ| near 0.9995.
const CORRELATION_GRID = linspace(-8, 8, 9);
const LOG_DEGREES_GRID = linspace(Math.log(0.5), Math.log(1e4), 6);
const ARCHIMEDEAN = {
  frank: { grid: linspace(-10, 10, 11), make: (x: number) => frankCopula({ theta: Math.sinh(x) }) },
  gumbel: { grid: linspace(0, 8, 9), make: (x: number) => gumbelCopula({ theta: Math.exp(x) }) },
  clayton: { grid: linspace(0, 8, 9), make: (x: number) => claytonCopula({ theta: Math.expm1(x) }) },
};

/** Fits one family of copulas to 2 to 100,000 pairs, by maximum likelihood. */
export function fitCopula(sample: CopulaSample, options: { family: CopulaFamily }): CopulaFit {
  checkKeys("fitCopula", options, ["family"]);
  return fit(checkChoice("fitCopula", "family", options.family, FAMILIES), checkPairs("fitCopula", sample));
}

/** Fits the Gaussian, t, Frank, Gumbel and Clayton copulas, and lists them by AIC with the best first. */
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

/** Each value's rank over (count + 1): a sample with its own marginal law taken out. Ties share their mean rank. */
export function pseudoObservations(values: ArrayLike<number>): number[] {
  const checked = checkNumbers("pseudoObservations", "values", values, NOT_NAN);
  const ranks = new Map<number, { first: number; last: number }>();
  Float64Array.from(checked)
    .sort()
    .forEach((value, i) => ranks.set(value, { first: ranks.get(value)?.first ?? i + 1, last: i + 1 }));
  return checked.map((value) => {
    const { first, last } = ranks.get(value) as { first: number; last: number };
    return (first + last) / 2 / (checked.length + 1);
  });
}

function checkPairs(owner: string, sample: CopulaSample): [number, number][] {
  checkKeys(owner, sample, ["u", "v"]);
  const u = checkNumbers(owner, "u", sample.u, OFF_THE_EDGE);
  const v = checkNumbers(owner, "v", sample.v, OFF_THE_EDGE);
  if (u.length !== v.length) reject(owner, "the length of v", `that of u (${u.length})`, v.length);
  if (u.length < 2 || u.length > MOST_PAIRS) reject(owner, "the number of pairs", `from 2 to ${MOST_PAIRS}`, u.length);
  return u.map((value, i) => [value, v[i]]);
}

function fit(family: CopulaFamily, pairs: readonly [number, number][]): CopulaFit {
  const overCorrelation = (logDensity: typeof gaussianLogDensity): Peak => {
    const terms = pairs.map(([u, v]) => logDensity(u, v));
    return peakOf((x) => sum(terms.map((term) => term(Math.tanh(x)))), CORRELATION_GRID);
  };
  if (family === "gaussian") {
    const peak = overCorrelation(gaussianLogDensity);
    return describe(gaussianCopula({ correlation: Math.tanh(peak.x) }), peak);
  }
  if (family === "t") {
    const profile = (logDegrees: number): Peak => overCorrelation(tLogDensity(Math.exp(logDegrees)));
    const outer = peakOf((x) => profile(x).logLikelihood, LOG_DEGREES_GRID, 1e-4);
    const inner = profile(outer.x);
    const copula = tCopula({ correlation: Math.tanh(inner.x), degreesOfFreedom: Math.exp(outer.x) });
    return describe(copula, { ...inner, atLimit: inner.atLimit || outer.atLimit });
  }
  const { grid, make } = ARCHIMEDEAN[family];
  const logLikelihood = ({ logDensity }: Copula): number => sum(pairs.map(([u, v]) => logDensity(u, v)));
  const peak = peakOf((x) => logLikelihood(make(x)), grid);
  return describe(make(peak.x), peak);
}

/** Scans a grid, then searches on both sides of its best point. */
function peakOf(logLikelihood: (x: number) => number, grid: readonly number[], tolerance: number = 1e-8): Peak {
  const values = grid.map(logLikelihood);
  const best = values.indexOf(Math.max(...values));
  const [low, high] = [grid[best - 1] ?? grid[best], grid[best + 1] ?? grid[best]];
  const { x, value } = minimiseBetween((x) => -logLikelihood(x), low, high, tolerance);
  return { x, logLikelihood: -value, atLimit: x === grid[0] || x === grid[grid.length - 1] };
}

function describe(copula: Copula, { logLikelihood, atLimit }: Peak): CopulaFit {
  const entries = Object.entries(copula).filter(([key]) => key !== "family");
  const aic = 2 * entries.length - 2 * logLikelihood;
  return { copula, parameters: Object.fromEntries(entries), logLikelihood, aic, atLimit };
}
