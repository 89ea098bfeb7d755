// The laws that can be fitted to lives. In each, ln T = location + U, and the law of U has one parameter, its spread.
// So a stress that multiplies the life only moves the location.
import { LOG_ROOT_TWO_PI, normalCdf, normalQuantile, scaledNormalTail } from "../../numerics/normal";
import { findPositiveRoot } from "../../numerics/roots";
import type { Distribution } from "../../probability/distribution";
import { exponential } from "../../probability/distributions/exponential";
import { gamma } from "../../probability/distributions/gamma";
import { inverseGaussian } from "../../probability/distributions/inverse-gaussian";
import { lognormal } from "../../probability/distributions/lognormal";
import { normal } from "../../probability/distributions/normal";
import { weibull } from "../../probability/distributions/weibull";
import type { ParameterValues } from "../mle";

/** A density and its tails as logarithms, which stay finite where a search strays far from the data. */
interface LogLaw {
  logDensity(u: number): number;
  logSurvival(u: number): number;
  logCdf(u: number): number;
}

/** Probability paper: a standard law, whose quantile z is the height at which a share of failures is drawn. */
export interface Paper extends LogLaw {
  heightOf(share: number): number;
}

/** The law of U, with the height on the family's paper at each u, and its inverse. */
export interface LogLife extends LogLaw {
  heightAt(u: number): number;
  atHeight(z: number): number;
}

export interface LifeFamily {
  readonly name: string;
  readonly paper: keyof typeof PAPERS;
  /** Each parameter is exp(a·location + b·ln spread), for these a and b. `logMean` is that exponent itself. */
  readonly parameters: Readonly<Record<string, readonly [number, number]>>;
  make(parameters: never): Distribution;
  logLife(spread: number): LogLife;
}

/** No search takes the spread beyond exp(±this), so that every law can be made. */
export const MOST_LOG_SPREAD = 18;
/** Below this height, exp(z) and 1 − exp(−exp(z)) are one number. */
const FAR_LEFT = -40;

const logNormalTail = (z: number): number =>
  z > 0 ? Math.log(scaledNormalTail(z)) - (z * z) / 2 : Math.log1p(-normalCdf(z));

export const PAPERS: Record<"weibull" | "lognormal", Paper> = {
  weibull: {
    logDensity: (z) => z - Math.exp(z),
    logSurvival: (z) => -Math.exp(z),
    logCdf: (z) => (z < FAR_LEFT ? z : Math.log(-Math.expm1(-Math.exp(z)))),
    heightOf: (share) => Math.log(-Math.log1p(-share)),
  },
  lognormal: {
    logDensity: (z) => -(z * z) / 2 - LOG_ROOT_TWO_PI,
    logSurvival: logNormalTail,
    logCdf: (z) => logNormalTail(-z),
    heightOf: normalQuantile,
  },
};

/** U = spread·Z, which is a straight line on Z's paper. */
function locationScale(paper: Paper, spread: number): LogLife {
  const logSpread = Math.log(spread);
  return {
    logDensity: (u) => paper.logDensity(u / spread) - logSpread,
    logSurvival: (u) => paper.logSurvival(u / spread),
    logCdf: (u) => paper.logCdf(u / spread),
    heightAt: (u) => u / spread,
    atHeight: (z) => spread * z,
  };
}

/** Keeps the height of a far tail finite. */
const LEAST_TAIL = 1e-300;

/** U = ln X, where X has mean 1 and the spread as its standard deviation. Its paper is the lognormal. */
function logOfLaw(law: Distribution): LogLife {
  const heightOf = (x: number): number => {
    const below = law.cdf(x);
    return below < 0.5
      ? normalQuantile(Math.max(below, LEAST_TAIL))
      : -normalQuantile(Math.max(law.survival(x), LEAST_TAIL));
  };
  return {
    logDensity: (u) => u + Math.log(law.density(Math.exp(u))),
    logSurvival: (u) => Math.log(law.survival(Math.exp(u))),
    logCdf: (u) => Math.log(law.cdf(Math.exp(u))),
    heightAt: (u) => heightOf(Math.exp(u)),
    // The law's own quantile cannot reach far into the upper tail, where 1 − R rounds to 1.
    atHeight: (z) => Math.log(findPositiveRoot((x) => heightOf(x) - z, 1)),
  };
}

/** Under this spread a gamma law is all but normal, and its tails take too long to compute, so no fit is found there. */
const LEAST_GAMMA_SPREAD = 1e-3;

/** The life laws that `fitLife` knows. */
export type LifeLawName = "weibull" | "lognormal" | "exponential" | "gamma" | "inverse-gaussian" | "normal";

export const FAMILIES: Record<LifeLawName, LifeFamily> = {
  weibull: {
    name: "Weibull",
    paper: "weibull",
    parameters: { shape: [0, -1], scale: [1, 0] },
    make: weibull,
    logLife: (spread) => locationScale(PAPERS.weibull, spread),
  },
  lognormal: {
    name: "lognormal",
    paper: "lognormal",
    parameters: { logMean: [1, 0], logSd: [0, 1] },
    make: lognormal,
    logLife: (spread) => locationScale(PAPERS.lognormal, spread),
  },
  exponential: {
    name: "exponential",
    paper: "weibull",
    parameters: { rate: [-1, 0] },
    make: exponential,
    logLife: () => locationScale(PAPERS.weibull, 1),
  },
  gamma: {
    name: "gamma",
    paper: "lognormal",
    parameters: { shape: [0, -2], scale: [1, 2] },
    make: gamma,
    logLife: (spread) => {
      const variance = Math.max(spread, LEAST_GAMMA_SPREAD) ** 2;
      return logOfLaw(gamma({ shape: 1 / variance, scale: variance }));
    },
  },
  "inverse-gaussian": {
    name: "inverse Gaussian",
    paper: "lognormal",
    parameters: { mean: [1, 0], shape: [1, -2] },
    make: inverseGaussian,
    logLife: (spread) => logOfLaw(inverseGaussian({ mean: 1, shape: spread ** -2 })),
  },
  normal: {
    name: "normal",
    paper: "lognormal",
    parameters: { mean: [1, 0], sd: [1, 1] },
    make: normal,
    logLife: (spread) => logOfLaw(normal({ mean: 1, sd: spread })),
  },
};

export function hasSpread({ parameters }: LifeFamily): boolean {
  return Object.keys(parameters).length > 1;
}

export function logLifeAt(family: LifeFamily, { logSpread }: ParameterValues): LogLife {
  return family.logLife(Math.exp(Math.min(Math.max(logSpread, -MOST_LOG_SPREAD), MOST_LOG_SPREAD)));
}
