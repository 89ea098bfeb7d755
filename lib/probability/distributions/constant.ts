import { checkFields, FINITE } from "../../numerics/validate";
import { type Behaviour, defineDistribution, type Family } from "../distribution";

export type Constant = Family<"constant", { value: number }>;

/** A number that is not random. Its density is Infinity at the value and 0 elsewhere. */
export function constant(parameters: { value: number }): Constant {
  checkFields("constant", parameters, { value: FINITE });
  return defineDistribution("constant", parameters, pointMass(parameters.value));
}

/** Also what a family becomes when its deviation is zero. */
export function pointMass(value: number): Behaviour {
  return {
    mean: value,
    sd: 0,
    support: [value, value],
    density: () => Infinity,
    cdf: () => 1,
    survival: () => 0,
    quantile: () => value,
    sample: () => value,
  };
}
