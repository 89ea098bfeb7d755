import { checkFields, type NumberRule } from "../../numerics/validate";
import { logGammaVariate } from "../../numerics/variates";
import { type CopulaOf, defineCopula, softplus } from "./copula";
import {
  CORRELATION,
  correlatedNormals,
  ellipticalCdf,
  ellipticalTau,
  logDeterminant,
  squaredDistance,
} from "./gaussian";
import { type SignedLog, student } from "./student";

export interface TCopulaParameters {
  correlation: number;
  /** From 0.1 to 1e6, whole or not. */
  degreesOfFreedom: number;
}

const DEGREES: NumberRule = { wording: "a number from 0.1 to 1e6", holds: (x) => x >= 0.1 && x <= 1e6 };

/**
 * The copula of two Student's t variables, T₂(T⁻¹(u), T⁻¹(v); ρ, ν), which has dependence in both tails.
 * @param parameters The `correlation` ρ and the `degreesOfFreedom` ν. As ν grows, the copula nears the Gaussian.
 * @returns A copula with Kendall's τ = (2 / π)·arcsin ρ.
 * @throws RangeError unless ρ is above −1 and below 1, and ν is from 0.1 to 1e6.
 */
export function tCopula(parameters: TCopulaParameters): CopulaOf<"t", TCopulaParameters> {
  checkFields("tCopula", parameters, { correlation: CORRELATION, degreesOfFreedom: DEGREES });
  const { correlation, degreesOfFreedom: nu } = parameters;
  const law = student(nu);
  return defineCopula("t", parameters, {
    kendallTau: ellipticalTau(correlation),
    isAssociative: false,
    cdf: (u, v) => {
      const { x, y, logBase } = scaled(law.quantile(u), law.quantile(v), nu);
      return ellipticalCdf([u, v], [x, y], correlation, (q) => Math.exp((-nu / 2) * logBase(q)));
    },
    logDensity: (u, v) => tLogDensity(nu, law)(u, v)(correlation),
    sample: (random) => {
      const logScale = (Math.log(nu / 2) - logGammaVariate(random, nu / 2)) / 2;
      const uniform = (z: number): number => law.cdf({ sign: Math.sign(z), logAbs: Math.log(Math.abs(z)) + logScale });
      const [x, y] = correlatedNormals(random, correlation);
      return [uniform(x), uniform(y)];
    },
  });
}

/** The log density, with its arguments taken in turn so that a fit finds each quantile only once for each ν. */
export function tLogDensity(nu: number, law = student(nu)): (u: number, v: number) => (correlation: number) => number {
  const known = new Map<number, SignedLog>();
  const quantile = (p: number): SignedLog => {
    if (!known.has(p)) known.set(p, law.quantile(p));
    return known.get(p)!;
  };
  return (u, v) => {
    const [first, second] = [quantile(u), quantile(v)];
    const { x, y, logBase } = scaled(first, second, nu);
    const divisor = Math.log(2 * Math.PI) + law.logDensity(first.logAbs) + law.logDensity(second.logAbs);
    return (correlation) =>
      -(nu / 2 + 1) * logBase(squaredDistance(x, y, correlation)) - logDeterminant(correlation) / 2 - divisor;
  };
}

/** Two quantiles in units of the larger, with log(1 + Q / ν) for a squared distance Q in those units. */
function scaled(
  first: SignedLog,
  second: SignedLog,
  nu: number,
): { x: number; y: number; logBase: (q: number) => number } {
  const logUnit = Math.max(first.logAbs, second.logAbs, 0);
  const [x, y] = [first, second].map(({ sign, logAbs }) => sign * Math.exp(logAbs - logUnit));
  return { x, y, logBase: (q) => softplus(Math.log(q / nu) + 2 * logUnit) };
}
