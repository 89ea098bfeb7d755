import { checkModelOrLaw, type System } from "../../model/system";
import { withHidden } from "../../numerics/hidden";
import { checkKeys, checkNumber, NON_NEGATIVE, POSITIVE } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { type Cycles, savingClause, verdictOf } from "./cost-rate";
import { lifeLaw } from "./exact-law";
import type { LifeLaw } from "./life-law";
import { formatNumber, type Policy, POLICY_KEYS, type PolicyOptions, serviceOf } from "./policy";
import { checkSampling, LIFE_RUNS } from "./sampled-law";
import { cheapest, geometric, quantileAges } from "./search";

/** The costs of inspecting for a hidden failure. */
export interface InspectionIntervalOptions extends PolicyOptions {
  readonly inspectionCost: number;
  /** The loss while a failed unit waits to be found. */
  readonly downtimeCostPerUnitTime: number;
  readonly replacementCost: number;
}

/** What `bestInspectionInterval` returns. */
export interface InspectionPolicy extends Policy {
  /** Infinity when it is best never to inspect. */
  readonly interval: number;
  /** The cost rate against the interval, for drawing. */
  readonly curve: { readonly intervals: number[]; readonly costRates: number[] };
  /** The cost rate of inspecting at any interval. */
  costRateAt(interval: number): number;
}

/** With more inspections than this in a life, the sum over the rest is as good as an integral. */
const MOST_TERMS = 500;
/** The size of the search. More candidates would be less likely to miss a narrow dip, and take longer. */
const CANDIDATES = { geometric: 250, quantiles: 12 };
const CURVE_POINTS = 201;

/**
 * How often to inspect a unit whose failure stays hidden until an inspection finds it, and renews it. Running to
 * failure here means never inspecting, which in the long run costs `downtimeCostPerUnitTime`.
 * A cycle at the interval τ holds N = 1 + R(τ) + R(2τ) + … inspections on average, and a downtime of τN − (mean life).
 * @param model A model or a life distribution. A model with no exact curve is simulated, by default 200,000 times.
 * @param options The three costs, and optionally `retirementAge`, `confidence`, `runs` and `seed`.
 * @returns The best `interval`, its cost rate, the saving, and `advice` in a sentence.
 * @throws A RangeError if a value is out of range, or the units never fail.
 * @example bestInspectionInterval(model, { inspectionCost: 1, downtimeCostPerUnitTime: 1e-3, replacementCost: 10 })
 */
export function bestInspectionInterval(
  model: System | Distribution,
  options: InspectionIntervalOptions,
): InspectionPolicy {
  const owner = "bestInspectionInterval";
  const source = checkModelOrLaw(owner, model);
  checkKeys(owner, options, ["inspectionCost", "downtimeCostPerUnitTime", "replacementCost", ...POLICY_KEYS]);
  const inspectionCost = checkNumber(owner, "inspectionCost", options.inspectionCost, POSITIVE);
  const downtimeCost = checkNumber(owner, "downtimeCostPerUnitTime", options.downtimeCostPerUnitTime, POSITIVE);
  const replacementCost = checkNumber(owner, "replacementCost", options.replacementCost, NON_NEGATIVE);
  const law = lifeLaw(source, checkSampling(owner, options, LIFE_RUNS));
  const service = serviceOf(owner, law, options);
  const { median, retirementAge, lastAge } = service;

  // A unit is retired at the first inspection that finds it old enough.
  const mostVisits = (interval: number): number => Math.ceil(retirementAge / interval);
  const costRate = (interval: number): number => {
    const visits = meanVisits(law, interval, mostVisits(interval));
    const downtime = interval * visits - law.area(0, interval * mostVisits(interval));
    return (inspectionCost * visits + downtimeCost * downtime + replacementCost) / (interval * visits);
  };
  // Under this, the inspections alone cost more than being down for ever.
  const shortest = Math.min(inspectionCost / downtimeCost, lastAge / 2);
  // Where lives are much alike, the cost dips wherever the k-th inspection comes just after most of them.
  const justAfter = (age: number): number[] => [1, 2, 3, 4, 5, 6].map((k) => (age / k) * (1 + 1e-6));
  const dips = quantileAges(law, CANDIDATES.quantiles).flatMap(justAfter);
  // The search runs a little past the last age, where a single inspection ends every cycle.
  const best = cheapest(costRate, [...geometric(shortest, 1.1 * lastAge, CANDIDATES.geometric), ...dips]);
  const runToFailureCostRate = downtimeCost * (1 - law.neverFails);
  const verdict = verdictOf(owner, service, {
    costRate: costRate(best),
    runToFailureCostRate,
    cycles: law.lives && {
      policy: inspectionCycles(law.lives, best, mostVisits(best), options),
      runToFailure: {
        costs: law.lives.map((life) => (life < Infinity ? downtimeCost : 0)),
        lengths: law.lives.map(() => 1),
      },
    },
  });

  const interval = verdict.runToFailure ? Infinity : best;
  const shown = interval < Infinity ? interval : median;
  // The curve is drawn to a factor of 6 on each side.
  const intervals = geometric(shown / 6, shown * 6, CURVE_POINTS);
  const advice = verdict.runToFailure
    ? "Run to failure: no interval between inspections repays its cost."
    : `Inspect every ${formatNumber(interval)}, ${savingClause(verdict)}`;
  const curve = { intervals, costRates: intervals.map(costRate) };
  const costRateAt = (at: number): number => costRate(checkNumber(`${owner}.costRateAt`, "interval", at, POSITIVE));
  return withHidden({ advice, interval, ...verdict, curve }, { costRateAt });
}

/** The mean number of inspections in a cycle: 1 + R(τ) + R(2τ) + …, to at most `most` terms. */
function meanVisits(law: LifeLaw, interval: number, most: number): number {
  let visits = 1;
  for (let k = 1; k < Math.min(most, MOST_TERMS); k++) {
    const term = law.survival(k * interval);
    if (term === 0) return visits;
    visits += term;
  }
  if (most <= MOST_TERMS) return visits;
  // Euler and Maclaurin's formula.
  const [from, to] = [MOST_TERMS * interval, most * interval];
  return visits + law.area(from, to) / interval + (law.survival(from) - law.survival(to)) / 2;
}

function inspectionCycles(
  lives: Float64Array,
  interval: number,
  mostVisits: number,
  costs: InspectionIntervalOptions,
): Cycles {
  const lengths = lives.map((life) => interval * Math.min(Math.max(1, Math.ceil(life / interval)), mostVisits));
  const cost = (length: number, i: number): number =>
    (costs.inspectionCost * length) / interval +
    costs.downtimeCostPerUnitTime * Math.max(0, length - lives[i]) +
    costs.replacementCost;
  return { costs: lengths.map(cost), lengths };
}
