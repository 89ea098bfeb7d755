import { integrate } from "../../numerics/quadrature";
import { checkFields, FINITE } from "../../numerics/validate";
import { type CopulaLaw, type CopulaOf, defineCopula, INDEPENDENCE, logExpm1, NO_DEPENDENCE, softplus } from "./copula";

/**
 * Frank's copula −ln(1 + (e^−θu − 1)(e^−θv − 1) / (e^−θ − 1)) / θ, which ties neither tail. θ may have either sign,
 * and 0 is independence.
 */
export function frankCopula(parameters: { theta: number }): CopulaOf<"frank", { theta: number }> {
  checkFields("frankCopula", parameters, { theta: FINITE });
  const { theta } = parameters;
  if (Math.abs(theta) < NO_DEPENDENCE) return defineCopula("frank", parameters, INDEPENDENCE);
  return defineCopula("frank", parameters, theta > 0 ? positiveLaw(theta) : negativeLaw(-theta));
}

function positiveLaw(theta: number): CopulaLaw {
  const rise = (x: number): number => -Math.expm1(-theta * x);
  // The argument of the textbook's logarithm times e^(θ·low), as a sum of positive terms: the textbook's cancels to 0.
  const bracket = (low: number, high: number): number =>
    (rise(high) + Math.exp(-theta * (high - low)) * rise(1 - high)) / rise(1);
  return {
    kendallTau: kendallTau(theta),
    nests: true,
    cdf: (low, high) => {
      const product = rise(low) * (rise(high) / rise(1));
      return product < 0.5 ? -Math.log1p(-product) / theta : low - Math.log(bracket(low, high)) / theta;
    },
    logDensity: (low, high) => Math.log(theta / rise(1)) - theta * (high - low) - 2 * Math.log(bracket(low, high)),
    // Inverts the law of V given U.
    sample: (random) => {
      const [u, w] = [random.uniform(), random.uniform()];
      if (theta < 1) return [u, -Math.log1p((-w * rise(1)) / (w + (1 - w) * Math.exp(-theta * u))) / theta];
      const logOdds = Math.log(w / (1 - w));
      return [u, (softplus(logOdds + theta * u) - softplus(logOdds - theta * (1 - u))) / theta];
    },
  };
}

/** Turning v into 1 − v changes the sign of θ. */
function negativeLaw(size: number): CopulaLaw {
  const mirror = positiveLaw(size);
  return {
    kendallTau: -mirror.kendallTau,
    nests: false,
    cdf: (u, v) => softplus(logExpm1(size * u) + logExpm1(size * v) - logExpm1(size)) / size,
    logDensity: (u, v) => mirror.logDensity(Math.min(u, 1 - v), Math.max(u, 1 - v)),
    sample: (random) => {
      const [u, v] = mirror.sample(random);
      return [u, 1 - v];
    },
  };
}

/** By Debye's function, or by its series where that cancels. */
function kendallTau(theta: number): number {
  if (theta < 0.1) return theta / 9 - theta ** 3 / 900 + theta ** 5 / 52920;
  const debye = integrate((t) => t / Math.expm1(t), 0, Math.min(theta, 50)).value / theta;
  return 1 - (4 * (1 - debye)) / theta;
}
