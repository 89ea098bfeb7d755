// What the policies share. Each renews the unit again and again, so by the renewal-reward theorem its long-run cost
// rate is the mean cost of a cycle over the mean length of a cycle.
import { linspace } from "../../numerics/grid";
import { minimiseBetween } from "../../numerics/optimise";
import { checkNumber, POSITIVE } from "../../numerics/validate";
import type { LifeLaw, SamplingOptions } from "./life-law";

/** What every maintenance policy reports. */
export interface Policy {
  /** The decision in a sentence; it begins "Run to failure" when that is best. */
  readonly advice: string;
  /** True if no setting of the policy beats leaving the unit alone. */
  readonly runToFailure: boolean;
  /** The long-run cost per unit of time, if the advice is followed. */
  readonly costRate: number;
  /** The Monte Carlo error of `costRate`; 0 if it is exact. */
  readonly standardError: number;
  readonly runToFailureCostRate: number;
  /** The share of `runToFailureCostRate` that is saved, from 0 to 1. */
  readonly saving: number;
  /** The age at which a unit that still works is retired; Infinity if none is. */
  readonly retirementAge: number;
  readonly method: "exact" | "simulated";
  /** Each thing that was assumed or simulated along the way, as a sentence. */
  readonly notes: string[];
}

/** Options of every maintenance policy. */
export interface PolicyOptions extends SamplingOptions {
  /**
   * The age at which any unit is retired, at the cost of a planned replacement. By default none is, unless the mean
   * life is infinite: then it is ten times the median life of the units that fail.
   */
  readonly retirementAge?: number;
}

export const POLICY_KEYS = ["retirementAge", "runs", "seed"];

const RETIREMENT_IN_MEDIANS = 10;
/** An exact saving below this is rounding. */
const LEAST_SAVING = 1e-6;
/** The best of many settings always looks a little better than it is, so a simulated saving must be clear. */
const LEAST_STANDARD_ERRORS = 3;

/** The span of a life that a policy plans for. */
export interface Service {
  /** The median life of the units that fail. */
  readonly median: number;
  readonly retirementAge: number;
  /** The retirement age, or one that practically no unit reaches. */
  readonly lastAge: number;
  readonly notes: string[];
}

/**
 * With an infinite mean life, running to failure costs nothing in the long run, since some day a unit is fitted that
 * lasts for ever. That is true and useless, so such units are retired.
 */
export function serviceOf(owner: string, law: LifeLaw, options: PolicyOptions): Service {
  const working = law.survival(0);
  if (working < 1e-6) throw new RangeError(`${owner}: the units have failed by time 0, so there is no life to plan.`);
  if (working - law.neverFails < 1e-6) {
    throw new RangeError(`${owner}: the units practically never fail, so leave them alone; there is no cost to save.`);
  }
  const median = law.timeAt((working + law.neverFails) / 2);
  const notes = [...law.notes];
  let retirementAge = Infinity;
  if (options.retirementAge !== undefined) {
    retirementAge = checkNumber(owner, "retirementAge", options.retirementAge, POSITIVE);
  } else if (law.mean === Infinity) {
    retirementAge = Math.min(RETIREMENT_IN_MEDIANS * median, law.horizon ?? Infinity);
    notes.push(
      `${endlessLife(law)} A unit is therefore retired at age ${figure(retirementAge)}, which it reaches with chance ` +
        `${law.survival(retirementAge).toPrecision(2)}. Set retirementAge to choose another.`,
    );
  }
  return { median, retirementAge, lastAge: Math.min(retirementAge, law.timeAt(1e-8)), notes };
}

/** Why a mean life is Infinity. */
export function endlessLife({ neverFails, method }: LifeLaw): string {
  const chance = neverFails.toPrecision(2);
  return method === "exact"
    ? `A unit may never fail, or practically never (chance ${chance}), so the mean life is infinite.`
    : `A share ${chance} of the simulated units showed no sign of failing, so the mean life is taken as infinite.`;
}

/** The cost and length of each simulated cycle. */
export interface Cycles {
  readonly costs: Float64Array;
  readonly lengths: Float64Array;
}

/** A cost rate, and each cycle's part in its error by the delta method. */
export function estimate({ costs, lengths }: Cycles): { rate: number; influences: Float64Array } {
  const length = lengths.reduce((a, b) => a + b);
  const rate = costs.reduce((a, b) => a + b) / length;
  return { rate, influences: costs.map((cost, i) => (cost - rate * lengths[i]) / length) };
}

export interface Comparison {
  readonly costRate: number;
  readonly runToFailureCostRate: number;
  /** In a simulation, the same units under the policy and under running to failure. */
  readonly cycles?: { readonly policy: Cycles; readonly runToFailure: Cycles };
}

type Verdict = Pick<Policy, "runToFailure" | "costRate" | "standardError" | "runToFailureCostRate" | "saving">;

/** Whether the best setting that was found really beats running to failure. */
export function verdictOf({ costRate, runToFailureCostRate, cycles }: Comparison): Verdict {
  const [own, base] = cycles ? [cycles.policy, cycles.runToFailure].map((each) => estimate(each).influences) : [];
  const norm = (values?: Float64Array): number => Math.sqrt(values?.reduce((total, x) => total + x * x, 0) ?? 0);
  const noise = LEAST_STANDARD_ERRORS * norm(own?.map((value, i) => value - base[i]));
  const pays = runToFailureCostRate - costRate > Math.max(noise, LEAST_SAVING * runToFailureCostRate);
  return {
    runToFailure: !pays,
    costRate: pays ? costRate : runToFailureCostRate,
    standardError: norm(pays ? own : base),
    runToFailureCostRate,
    saving: pays ? 1 - costRate / runToFailureCostRate : 0,
  };
}

/** Where a cost with several dips is least: the best few dips among the candidates are each searched to the bottom. */
export function cheapest(cost: (x: number) => number, candidates: readonly number[]): number {
  const xs = [...new Set(candidates)].sort((a, b) => a - b);
  const costs = xs.map(cost);
  const dips = xs.map((_, i) => i).filter((i) => !(costs[i - 1] < costs[i]) && !(costs[i + 1] < costs[i]));
  dips.sort((i, j) => costs[i] - costs[j]);
  let best = { x: xs[dips[0]], value: costs[dips[0]] };
  for (const i of xs.length > 1 ? dips.slice(0, 4) : []) {
    const bottom = minimiseBetween(cost, xs[i - 1] ?? xs[i], xs[i + 1] ?? xs[i]);
    if (bottom.value < best.value) best = bottom;
  }
  return best.x;
}

/** `count` numbers in equal ratios. */
export function geometric(from: number, to: number, count: number): number[] {
  return linspace(0, 1, count).map((share) => (share === 1 ? to : from * (to / from) ** share));
}

/** Ages spread over the deaths, however narrowly those fall. */
export function quantileAges(law: LifeLaw, count: number): number[] {
  const shares = [1e-6, 1e-4, 1e-3, ...linspace(0.01, 0.99, count), 0.999, 1 - 1e-4, 1 - 1e-6];
  return shares.map((share) => law.timeAt(1 - share)).filter((age) => age > 0 && age < Infinity);
}

/** A number as a sentence quotes it. */
export function figure(value: number): string {
  const rounded = Number(value.toPrecision(4));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

export function savingClause({ saving }: Verdict): string {
  return `which costs ${Number((100 * saving).toPrecision(3))}% less than running to failure.`;
}
