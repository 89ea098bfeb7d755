import { checkFields, NON_NEGATIVE } from "../../numerics/validate";
import { type CopulaLaw, type CopulaOf, defineCopula, INDEPENDENCE, logExpm1, NO_DEPENDENCE, softplus } from "./copula";

/** Clayton's copula (u^−θ + v^−θ − 1)^(−1/θ), which ties small values most. θ ≥ 0, and 0 is independence. */
export function claytonCopula(parameters: { theta: number }): CopulaOf<"clayton", { theta: number }> {
  checkFields("claytonCopula", parameters, { theta: NON_NEGATIVE });
  return defineCopula("clayton", parameters, parameters.theta < NO_DEPENDENCE ? INDEPENDENCE : law(parameters.theta));
}

function law(theta: number): CopulaLaw {
  // The logarithm of the bracket over its largest term, low^−θ, which alone could overflow.
  const excess = (low: number, high: number): number =>
    Math.log1p(Math.exp(theta * Math.log(low / high)) * -Math.expm1(theta * Math.log(high)));
  return {
    kendallTau: theta / (theta + 2),
    nests: true,
    cdf: (low, high) => low * Math.exp(-excess(low, high) / theta),
    logDensity: (low, high) =>
      Math.log1p(theta) + theta * Math.log(low / high) - Math.log(high) - (2 + 1 / theta) * excess(low, high),
    // Inverts the law of V given U.
    sample: (random) => {
      const u = random.uniform();
      const logTerm = logExpm1(random.exponential() * (theta / (1 + theta))) - theta * Math.log(u);
      return [u, Math.exp(-softplus(logTerm) / theta)];
    },
  };
}
