import { normalCdf, normalDensity, normalQuantile } from "../../numerics/normal";
import { integrate } from "../../numerics/quadrature";
import { checkKeys, checkNumber, FINITE, NON_NEGATIVE, NOT_NAN, reject } from "../../numerics/validate";
import { type Behaviour, defineDistribution, type Family } from "../distribution";
import { pointMass } from "./constant";

export interface TruncatedNormalParameters {
  /** The mean before truncation. */
  mu: number;
  /** The standard deviation before truncation. */
  sigma: number;
  lower?: number;
  upper?: number;
}

/** Further out, the probability of the interval underflows. */
const MOST_SIGMAS = 35;
/** This far from its peak, the density is negligible. */
const TAIL_SIGMAS = 10;

export type TruncatedNormal = Family<"truncated-normal", TruncatedNormalParameters>;

/**
 * A normal distribution kept to an interval, on which its density is ∝ exp(−(x − mu)² / (2·sigma²)).
 * @param parameters `mu` and `sigma` before truncation, and `lower` and `upper`, of which either may be left out.
 * @returns A distribution, whose `mean` and `sd` are those after truncation.
 * @throws RangeError if the interval is empty, or lies more than 35 sigma from mu.
 */
export function truncatedNormal(parameters: TruncatedNormalParameters): TruncatedNormal {
  const owner = "truncatedNormal";
  checkKeys(owner, parameters, ["mu", "sigma", "lower", "upper"]);
  const mu = checkNumber(owner, "mu", parameters.mu, FINITE);
  const sigma = checkNumber(owner, "sigma", parameters.sigma, NON_NEGATIVE);
  const lower = checkNumber(owner, "lower", parameters.lower ?? -Infinity, NOT_NAN);
  const upper = checkNumber(owner, "upper", parameters.upper ?? Infinity, NOT_NAN);
  if (upper <= lower) reject(owner, "upper", `above lower (${lower})`, upper);
  const distance = Math.max(lower - mu, mu - upper, 0);
  if (distance > MOST_SIGMAS * sigma) reject(owner, "mu", `within ${MOST_SIGMAS} sigma of [${lower}, ${upper}]`, mu);
  // JSON has no Infinity, so an open end is stored by leaving it out.
  const stored = { mu, sigma, ...(lower > -Infinity && { lower }), ...(upper < Infinity && { upper }) };
  return defineDistribution("truncated-normal", stored, sigma === 0 ? pointMass(mu) : law(mu, sigma, lower, upper));
}

function law(mu: number, sigma: number, lower: number, upper: number): Behaviour {
  const standard = (x: number): number => (x - mu) / sigma;
  const [a, b] = [standard(lower), standard(upper)];
  const [mass, massBelow, massAbove] = [massBetween(a, b), normalCdf(a), normalCdf(-b)];
  const quantile = (p: number): number => {
    const left = massBelow + p * mass;
    const z = left < 0.5 ? normalQuantile(left) : -normalQuantile(massAbove + (1 - p) * mass);
    return Math.min(Math.max(mu + sigma * z, lower), upper);
  };
  // By quadrature, since the closed forms cancel on a narrow or distant interval.
  const peak = Math.min(Math.max(0, a), b);
  const [from, to] = [Math.max(a, peak - TAIL_SIGMAS), Math.min(b, peak + TAIL_SIGMAS)];
  const options = { breakpoints: [peak - 1, peak, peak + 1], tolerance: 1e-16 };
  const moment = (f: (z: number) => number): number =>
    integrate((z) => (f(z) * normalDensity(z)) / mass, from, to, options).value;
  const centre = peak + moment((z) => z - peak);
  return {
    mean: mu + sigma * centre,
    sd: sigma * Math.sqrt(moment((z) => (z - centre) ** 2)),
    support: [lower, upper],
    density: (x) => normalDensity(standard(x)) / (sigma * mass),
    cdf: (x) => massBetween(a, standard(x)) / mass,
    survival: (x) => massBetween(standard(x), b) / mass,
    quantile,
    sample: (random) => quantile(random.uniform()),
  };
}

/** Φ(b) − Φ(a), taken in the smaller tail so that it keeps its digits. */
function massBetween(a: number, b: number): number {
  return a > 0 ? normalCdf(-a) - normalCdf(-b) : normalCdf(b) - normalCdf(a);
}
