import { checkKeys, checkNumber, NON_NEGATIVE, POSITIVE } from "../numerics/validate";
import type { Distribution } from "../probability/distribution";
import { type Makers, toDistribution } from "../probability/revive";

/** The clock Λ(t) = (age + t)^exponent − age^exponent, on which wear accrues. */
export interface PowerClock {
  /** Default 1. */
  readonly exponent: number;
  /** How long the clock has already run at t = 0, as for a used unit; default 0. */
  readonly age: number;
}

/** Wear that is a fixed curve times a coefficient, which each unit draws once. */
export type GeneralPath =
  | { readonly kind: "linear-path"; readonly rate: Distribution }
  | { readonly kind: "logarithmic-path"; readonly coefficient: Distribution; readonly offset: number }
  | ({ readonly kind: "power-path"; readonly coefficient: Distribution } & PowerClock);

export interface WienerProcess extends PowerClock {
  readonly kind: "wiener";
  readonly drift: Distribution;
  readonly diffusion: number;
}

export interface GammaProcess extends PowerClock {
  readonly kind: "gamma-process";
  readonly shapeRate: number;
  readonly scale: number;
}

export interface InverseGaussianProcess extends PowerClock {
  readonly kind: "inverse-gaussian-process";
  readonly meanRate: number;
  readonly shape: number;
}

/** How a component wears between shocks. */
export type Wear = GeneralPath | WienerProcess | GammaProcess | InverseGaussianProcess;

/** Wear rate·t, where each unit draws its own rate. */
export function linearPath(parameters: { rate: Distribution | number }): GeneralPath {
  checkKeys("linearPath", parameters, ["rate"]);
  return Object.freeze({ kind: "linear-path", rate: toDistribution("linearPath", "rate", parameters.rate) });
}

/** Wear coefficient·ln(offset + t). The offset defaults to 1; any other gives a new unit some wear at t = 0. */
export function logarithmicPath(parameters: { coefficient: Distribution | number; offset?: number }): GeneralPath {
  const owner = "logarithmicPath";
  checkKeys(owner, parameters, ["coefficient", "offset"]);
  return Object.freeze({
    kind: "logarithmic-path",
    coefficient: toDistribution(owner, "coefficient", parameters.coefficient),
    offset: checkNumber(owner, "offset", parameters.offset ?? 1, POSITIVE),
  });
}

/** Wear coefficient·t^exponent, where each unit draws its own coefficient. */
export function powerPath(parameters: {
  coefficient: Distribution | number;
  exponent: number;
  age?: number;
}): GeneralPath {
  const owner = "powerPath";
  const clock = checkClock(owner, parameters, ["coefficient"]);
  checkNumber(owner, "exponent", parameters.exponent, POSITIVE);
  const coefficient = toDistribution(owner, "coefficient", parameters.coefficient);
  return Object.freeze({ kind: "power-path", coefficient, ...clock });
}

/** Wear drift·Λ + diffusion·B(Λ) on the clock Λ = t^exponent. A random drift is drawn once for each unit. */
export function wienerProcess(
  parameters: { drift: Distribution | number; diffusion: number } & Partial<PowerClock>,
): WienerProcess {
  const owner = "wienerProcess";
  const clock = checkClock(owner, parameters, ["drift", "diffusion"]);
  const drift = toDistribution(owner, "drift", parameters.drift);
  const diffusion = checkNumber(owner, "diffusion", parameters.diffusion, NON_NEGATIVE);
  return Object.freeze({ kind: "wiener", drift, diffusion, ...clock });
}

/** Wear that gains gamma({ shape: shapeRate·ΔΛ, scale }) while the clock Λ = t^exponent gains ΔΛ. */
export function gammaProcess(parameters: { shapeRate: number; scale: number } & Partial<PowerClock>): GammaProcess {
  const owner = "gammaProcess";
  const clock = checkClock(owner, parameters, ["shapeRate", "scale"]);
  const shapeRate = checkNumber(owner, "shapeRate", parameters.shapeRate, POSITIVE);
  const scale = checkNumber(owner, "scale", parameters.scale, POSITIVE);
  return Object.freeze({ kind: "gamma-process", shapeRate, scale, ...clock });
}

/** Wear that gains inverseGaussian({ mean: meanRate·ΔΛ, shape: shape·ΔΛ² }) while the clock Λ = t^exponent gains ΔΛ. */
export function inverseGaussianProcess(
  parameters: { meanRate: number; shape: number } & Partial<PowerClock>,
): InverseGaussianProcess {
  const owner = "inverseGaussianProcess";
  const clock = checkClock(owner, parameters, ["meanRate", "shape"]);
  const meanRate = checkNumber(owner, "meanRate", parameters.meanRate, POSITIVE);
  const shape = checkNumber(owner, "shape", parameters.shape, POSITIVE);
  return Object.freeze({ kind: "inverse-gaussian-process", meanRate, shape, ...clock });
}

function checkClock(owner: string, parameters: Partial<PowerClock>, otherKeys: string[]): PowerClock {
  checkKeys(owner, parameters, [...otherKeys, "exponent", "age"]);
  return {
    exponent: checkNumber(owner, "exponent", parameters.exponent ?? 1, POSITIVE),
    age: checkNumber(owner, "age", parameters.age ?? 0, NON_NEGATIVE),
  };
}

export const WEAR_MAKERS: Makers<Wear> = {
  "linear-path": linearPath,
  "logarithmic-path": logarithmicPath,
  "power-path": powerPath,
  wiener: wienerProcess,
  "gamma-process": gammaProcess,
  "inverse-gaussian-process": inverseGaussianProcess,
};

export function isGeneralPath(wear: Wear): wear is GeneralPath {
  return wear.kind.endsWith("-path");
}

/** The law of the wear that a unit expects per unit of its clock: its rate, coefficient or drift. */
export function coefficientOf(wear: Wear): Distribution {
  if (wear.kind === "linear-path") return wear.rate;
  if (wear.kind === "wiener") return wear.drift;
  if (isGeneralPath(wear)) return wear.coefficient;
  return toDistribution(wear.kind, "mean", wear.kind === "gamma-process" ? wear.shapeRate * wear.scale : wear.meanRate);
}
