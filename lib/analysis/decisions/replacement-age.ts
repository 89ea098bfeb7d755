import { dataScaleOf } from "../../fitting/data-scale";
import { checkModelOrLaw, type System } from "../../model/system";
import { withHidden } from "../../numerics/hidden";
import { linspace } from "../../numerics/grid";
import { checkKeys, checkNumber, POSITIVE } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { type Cycles, savingClause, verdictOf } from "./cost-rate";
import { lifeLaw } from "./exact-law";
import { formatNumber, type Policy, POLICY_KEYS, type PolicyOptions, serviceOf } from "./policy";
import { checkSampling, LIFE_RUNS } from "./sampled-law";
import { cheapest, geometric, quantileAges } from "./search";

/** The costs of age replacement. */
export interface ReplacementOptions extends PolicyOptions {
  /** The cost of replacing a unit that still works. */
  readonly preventiveCost: number;
  /** The whole cost of a failure, its replacement included. */
  readonly failureCost: number;
}

/** What `bestReplacementAge` returns. */
export interface ReplacementPolicy extends Policy {
  /** Infinity when it is best to run to failure. */
  readonly age: number;
  /** The cost rate against the replacement age, for drawing. */
  readonly curve: { readonly ages: number[]; readonly costRates: number[] };
  /** The cost rate of replacing at any age. */
  costRateAt(age: number): number;
}

/** The share of a cycle's cost by which the error in an exact chance of failure may move it. */
const COST_ERROR = 1e-3;
/** The size of the search. More candidates would be less likely to miss a narrow dip, and take longer. */
const CANDIDATES = { geometric: 150, quantiles: 50 };
const CURVE_POINTS = 200;

/**
 * The age a at which to replace a working unit, if one that fails sooner is replaced at once. It minimises
 * (preventiveCost·R(a) + failureCost·(1 − R(a))) / ∫₀ᵃ R (Barlow and Hunter, 1960).
 * @param model A model or a life distribution. A model with no exact curve is simulated, by default 200,000 times.
 * @param options The two costs, and optionally `retirementAge`, `confidence`, `runs` and `seed`.
 * @returns The best `age`, its cost rate, the saving, and `advice` in a sentence.
 * @throws A RangeError if a value is out of range, the units never fail, or too few simulated ones fail to choose by.
 * @example bestReplacementAge(weibull({ shape: 2.5, scale: 1000 }), { preventiveCost: 1, failureCost: 5 }).age
 */
export function bestReplacementAge(model: System | Distribution, options: ReplacementOptions): ReplacementPolicy {
  const owner = "bestReplacementAge";
  const source = checkModelOrLaw(owner, model);
  checkKeys(owner, options, ["preventiveCost", "failureCost", ...POLICY_KEYS]);
  const preventiveCost = checkNumber(owner, "preventiveCost", options.preventiveCost, POSITIVE);
  const failureCost = checkNumber(owner, "failureCost", options.failureCost, POSITIVE);
  const law = lifeLaw(source, checkSampling(owner, options, LIFE_RUNS), (COST_ERROR * preventiveCost) / failureCost);
  const service = serviceOf(owner, law, options);
  const { median, retirementAge, lastAge } = service;

  const costRate = (planned: number): number => {
    const age = Math.min(planned, retirementAge);
    return (preventiveCost * law.survival(age) + failureCost * law.failure(age)) / law.area(0, age);
  };
  const runToFailureCostRate = costRate(Infinity);
  // A cycle costs at least preventiveCost and lasts at most the age, so no earlier age can pay.
  const firstAge = Math.min(preventiveCost / runToFailureCostRate, lastAge / 2);
  const tried = [...geometric(firstAge, lastAge, CANDIDATES.geometric), ...quantileAges(law, CANDIDATES.quantiles)];
  const best = cheapest(costRate, tried);
  const verdict = verdictOf(owner, service, {
    failureCost,
    costRate: costRate(best),
    runToFailureCostRate,
    cycles: law.lives && {
      policy: replacementCycles(law.lives, Math.min(best, retirementAge), options),
      runToFailure: replacementCycles(law.lives, retirementAge, options),
    },
  });

  const age = verdict.runToFailure ? Infinity : best;
  const isExactAge = age < Infinity && !law.lives;
  if (isExactAge && failureCost * law.resolution(age) > preventiveCost + failureCost * law.failure(age)) {
    verdict.notes.push(
      "Failures before this age are too rare for their cost to be known to 1%. Treat the age as rough.",
    );
  }
  const shown = age < Infinity ? age : median;
  // The curve is drawn on both sides of that age, and on until 99% have failed, if that is within four median lives.
  const ages = linspace(shown / 5, Math.max(1.5 * shown, Math.min(law.timeAt(0.01), 4 * median)), CURVE_POINTS);
  const { time } = dataScaleOf(source);
  const clock = time(0) === 0 ? "" : ` on the data's clock (${formatNumber(age)} after the first reading)`;
  const advice = verdict.runToFailure
    ? "Run to failure: no replacement age costs less."
    : `Replace at age ${formatNumber(time(age))}${clock}, ${savingClause(verdict)}`;
  const curve = { ages, costRates: ages.map(costRate) };
  const costRateAt = (at: number): number => costRate(checkNumber(`${owner}.costRateAt`, "age", at, POSITIVE));
  return withHidden({ advice, age, ...verdict, curve }, { costRateAt });
}

export function replacementCycles(lives: Float64Array, age: number, costs: ReplacementOptions): Cycles {
  return {
    costs: lives.map((life) => (life <= age ? costs.failureCost : costs.preventiveCost)),
    lengths: lives.map((life) => Math.min(life, age)),
  };
}
