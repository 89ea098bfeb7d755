// What the Gaussian and t copulas share.
import { integrate } from "../../numerics/quadrature";
import type { Random } from "../../numerics/random";
import type { NumberRule } from "../../numerics/validate";

export const CORRELATION: NumberRule = { wording: "a number above −1 and below 1", holds: (x) => Math.abs(x) < 1 };

/** The integrand can turn within any distance of the angles 0 and π. */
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
 * Integrates ∂C/∂ρ up from ρ = −1, with ρ = −cos(angle) (Plackett, 1954; Genz, 2004). The scores x and y are the
 * quantiles of u and v, and `beyond` is the chance that a pair's squared distance exceeds a value.
 */
export function ellipticalCdf(
  [u, v]: readonly [number, number],
  [x, y]: readonly [number, number],
  correlation: number,
  beyond: (squaredDistance: number) => number,
): number {
  const slope = (angle: number): number => beyond(((x + y * Math.cos(angle)) / Math.sin(angle)) ** 2 + y * y);
  const options = { breakpoints: ANGLES, tolerance: 1e-300, relativeTolerance: 1e-11 };
  return Math.max(0, u - (1 - v)) + integrate(slope, 0, Math.acos(-correlation), options).value / (2 * Math.PI);
}

export function correlatedNormals(random: Random, correlation: number): [number, number] {
  const x = random.normal();
  return [x, correlation * x + Math.sqrt((1 - correlation) * (1 + correlation)) * random.normal()];
}
