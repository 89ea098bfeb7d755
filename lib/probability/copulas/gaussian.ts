// The Gaussian copula, and the formulas that the t copula shares with it.
import { normalCdf, normalQuantile } from "../../numerics/normal";
import { integrate } from "../../numerics/quadrature";
import type { Random } from "../../numerics/random";
import { checkFields, type NumberRule } from "../../numerics/validate";
import { type CopulaOf, defineCopula } from "./copula";

export const CORRELATION: NumberRule = { wording: "a number above −1 and below 1", holds: (x) => Math.abs(x) < 1 };

/** Breakpoints for `ellipticalCdf`, whose integrand can change sharply very near the angles 0 and π. */
const ANGLES = [1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 0.3].flatMap((angle) => [angle, Math.PI - angle]);

export function ellipticalTau(correlation: number): number {
  return (2 / Math.PI) * Math.asin(correlation);
}

/** (x² − 2ρxy + y²) / (1 − ρ²), in a form that does not cancel as ρ nears ±1. */
export function squaredDistance(x: number, y: number, correlation: number): number {
  return (x - correlation * y) ** 2 / ((1 - correlation) * (1 + correlation)) + y * y;
}

export function logDeterminant(correlation: number): number {
  return Math.log1p(-correlation) + Math.log1p(correlation);
}

/**
 * Integrates ∂C/∂ρ up from ρ = −1, with ρ = −cos(angle) (Plackett, 1954; Genz, 2004). The arguments x and y are the
 * quantiles of u and v, and `radialSurvival` is the chance that a pair's squared distance exceeds a value.
 */
export function ellipticalCdf(
  [u, v]: readonly [number, number],
  [x, y]: readonly [number, number],
  correlation: number,
  radialSurvival: (squaredDistance: number) => number,
): number {
  const slope = (angle: number): number => radialSurvival(((x + y * Math.cos(angle)) / Math.sin(angle)) ** 2 + y * y);
  const options = { breakpoints: ANGLES, tolerance: 1e-300, relativeTolerance: 1e-11 };
  return Math.max(0, u - (1 - v)) + integrate(slope, 0, Math.acos(-correlation), options).value / (2 * Math.PI);
}

export function correlatedNormals(random: Random, correlation: number): [number, number] {
  const x = random.normal();
  return [x, correlation * x + Math.sqrt((1 - correlation) * (1 + correlation)) * random.normal()];
}

/**
 * The copula of two normal variables, Φ₂(Φ⁻¹(u), Φ⁻¹(v); ρ), which has no tail dependence.
 * @param parameters The `correlation` ρ, where 0 is independence.
 * @returns A copula with Kendall's τ = (2 / π)·arcsin ρ.
 * @throws RangeError unless the correlation is above −1 and below 1.
 */
export function gaussianCopula(parameters: { correlation: number }): CopulaOf<"gaussian", { correlation: number }> {
  checkFields("gaussianCopula", parameters, { correlation: CORRELATION });
  const { correlation } = parameters;
  return defineCopula("gaussian", parameters, {
    kendallTau: ellipticalTau(correlation),
    isAssociative: false,
    cdf: (u, v) => ellipticalCdf([u, v], [normalQuantile(u), normalQuantile(v)], correlation, (q) => Math.exp(-q / 2)),
    logDensity: (u, v) => gaussianLogDensity(u, v)(correlation),
    sample: (random) => {
      const [x, y] = correlatedNormals(random, correlation);
      return [normalCdf(x), normalCdf(y)];
    },
  });
}

/** The log density at a point as a function of the correlation, so that a fit finds the quantiles once. */
export function gaussianLogDensity(u: number, v: number): (correlation: number) => number {
  const [x, y] = [normalQuantile(u), normalQuantile(v)];
  return (correlation) => (x * x + y * y - squaredDistance(x, y, correlation) - logDeterminant(correlation)) / 2;
}
