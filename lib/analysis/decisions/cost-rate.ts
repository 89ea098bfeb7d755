// A policy renews the unit again and again, so by the renewal-reward theorem its long-run cost rate is the mean cost of
// a cycle over the mean length of a cycle. This file judges such rates, exact or simulated.
import { sum } from "../../numerics/grid";
import { normalQuantile } from "../../numerics/normal";
import { formatNumber, type Policy, type Service } from "./policy";

/** The cost and length of each simulated cycle. */
export interface Cycles {
  readonly costs: Float64Array;
  readonly lengths: Float64Array;
}

export interface Comparison {
  readonly costRate: number;
  readonly runToFailureCostRate: number;
  /** In a simulation, the same units under the policy and under running to failure. */
  readonly cycles?: { readonly policy: Cycles; readonly runToFailure: Cycles };
  /** What a failure costs, where the policy may make failures too rare to be simulated well. */
  readonly failureCost?: number;
}

export type Verdict = Omit<Policy, "advice">;

/** An exact saving below this is rounding. */
const LEAST_SAVING = 1e-6;
/** The best of many settings always looks a little better than it is, so a simulated saving must be clear. */
const LEAST_STANDARD_ERRORS = 3;
/** Fewer simulated failures than this are few. */
const FEW_FAILURES = 30;
/** No setting is chosen on few failures if its true cost rate could be this share higher, with 95% confidence. */
const MOST_UNDERSTATEMENT = 0.25;

export function costRateOf({ costs, lengths }: Cycles): number {
  return sum(costs) / sum(lengths);
}

/** Each cycle's part in the error of the cost rate, by the delta method. */
function influences(cycles: Cycles): Float64Array {
  const [rate, length] = [costRateOf(cycles), sum(cycles.lengths)];
  return cycles.costs.map((cost, i) => (cost - rate * cycles.lengths[i]) / length);
}

function norm(values: Float64Array): number {
  return Math.sqrt(sum(values.map((x) => x * x)));
}

/** Whether the best setting that was found really beats running to failure. It may add to the service's `notes`. */
export function verdictOf(owner: string, service: Service, comparison: Comparison): Verdict {
  const { confidence, retirementAge, method, notes } = service;
  const { runToFailureCostRate, cycles, failureCost } = comparison;
  const none = new Float64Array(0);
  const [own, base] = cycles ? [influences(cycles.policy), influences(cycles.runToFailure)] : [none, none];
  const noise = LEAST_STANDARD_ERRORS * norm(own.map((value, i) => value - base[i]));
  const pays = runToFailureCostRate - comparison.costRate > Math.max(noise, LEAST_SAVING * runToFailureCostRate);
  const costRate = pays ? comparison.costRate : runToFailureCostRate;
  const sampled = norm(pays ? own : base);

  // A sample with no failures would show no error from them, so the error allows for one more than was seen.
  const isExposed = cycles !== undefined && failureCost !== undefined && pays;
  const oneFailure = isExposed ? failureCost / sum(cycles.policy.lengths) : 0;
  const standardError = Math.hypot(sampled, oneFailure);
  const interval = (level: number): [number, number] => {
    const z = normalQuantile((1 + level) / 2);
    // The last term is the skew of a Poisson count. It brings the bound to within 0.2 failures of the exact one.
    return [Math.max(0, costRate - z * sampled), costRate + z * standardError + (z * z * oneFailure) / 2];
  };
  const failures = isExposed ? cycles.policy.costs.filter((cost) => cost >= failureCost).length : Infinity;
  if (cycles && failures < FEW_FAILURES) {
    const [lower, upper] = interval(0.95);
    const finding =
      `rests on only ${failures} failures among ${cycles.policy.costs.length} simulated units, so its 95% interval ` +
      `runs from ${formatNumber(lower)} to ${formatNumber(upper)}`;
    if (upper > (1 + MOST_UNDERSTATEMENT) * costRate) {
      // Enough runs for one failure to be 1 / FEW_FAILURES of the whole cost, and at least six times as many as now.
      const runsNeeded = FEW_FAILURES * cycles.policy.costs.length * Math.max(oneFailure / costRate, 0.2);
      throw new RangeError(
        `${owner}: the cheapest setting's cost rate ${finding}. No optimum can be chosen from that. Raise runs to ` +
          `about ${Number(runsNeeded.toPrecision(1))}, or use a model that has an exact curve.`,
      );
    }
    notes.push(`The cost rate ${finding}.`);
  }
  const saving = pays ? 1 - costRate / runToFailureCostRate : 0;
  const estimate = { costRate, standardError, costRateInterval: interval(confidence), confidence };
  return { runToFailure: !pays, ...estimate, runToFailureCostRate, saving, retirementAge, method, notes };
}

export function savingClause({ saving }: Verdict): string {
  const percent = saving > 0.999 ? "over 99.9" : Number((100 * saving).toPrecision(3));
  return `which costs ${percent}% less than running to failure.`;
}
