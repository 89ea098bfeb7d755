import { checkChoice, checkNumber, FINITE, reject } from "../numerics/validate";
import { type Distribution, isDistribution } from "./distribution";
import { constant } from "./distributions/constant";
import { exponential } from "./distributions/exponential";
import { gamma } from "./distributions/gamma";
import { inverseGaussian } from "./distributions/inverse-gaussian";
import { lognormal } from "./distributions/lognormal";
import { normal } from "./distributions/normal";
import { truncatedNormal } from "./distributions/truncated-normal";
import { weibull } from "./distributions/weibull";
import { phaseType } from "./phase-type/continuous";

/** Constructors by the `kind` of what they make. */
export type Makers<Part> = Readonly<Record<string, (parameters: never) => Part>>;

const FAMILIES: Makers<Distribution> = {
  constant,
  exponential,
  gamma,
  "inverse-gaussian": inverseGaussian,
  lognormal,
  normal,
  "phase-type": phaseType,
  "truncated-normal": truncatedNormal,
  weibull,
};

/** Passes plain data, such as parsed JSON, through the constructor of its `kind`, which checks it. */
export function revive<Part>(owner: string, key: string, data: unknown, makers: Makers<Part>, wording: string): Part {
  if (typeof data !== "object" || data === null || !("kind" in data)) reject(owner, key, wording, data);
  const { kind, ...parameters } = data;
  return makers[checkChoice(owner, `${key}.kind`, kind, Object.keys(makers))](parameters as never);
}

/** Takes a distribution, its JSON form, or a number, which stands for a constant. */
export function toDistribution(owner: string, key: string, value: unknown): Distribution {
  if (isDistribution(value)) return value;
  if (typeof value === "number") return constant({ value: checkNumber(owner, key, value, FINITE) });
  return revive(owner, key, value, FAMILIES, "a number or a distribution, such as normal({ mean, sd })");
}
