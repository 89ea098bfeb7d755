// What the policies share: their options and results, and the span of a life that they plan for.
import { checkNumber, INSIDE_UNIT, POSITIVE } from "../../numerics/validate";
import { endlessLife, type LifeLaw } from "./life-law";
import type { SamplingOptions } from "./sampled-law";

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
  /** An interval that holds the true cost rate with chance `confidence`. It allows for failures that were not seen. */
  readonly costRateInterval: readonly [lower: number, upper: number];
  readonly confidence: number;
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
  /** The level of `costRateInterval`; default 0.95. */
  readonly confidence?: number;
}

export const POLICY_KEYS = ["retirementAge", "confidence", "runs", "seed"];

const RETIREMENT_IN_MEDIANS = 10;
/** A chance this small is practically none. */
const NEGLIGIBLE = 1e-6;

/** The span of a life that a policy plans for, and what the policy reports of it. */
export interface Service extends Pick<Policy, "retirementAge" | "confidence" | "method" | "notes"> {
  /** The median life of the units that fail. */
  readonly median: number;
  /** The retirement age, or one that practically no unit reaches. */
  readonly lastAge: number;
}

/**
 * With an infinite mean life, running to failure costs nothing in the long run, since some day a unit is fitted that
 * lasts for ever. That is true and useless, so such units are retired.
 */
export function serviceOf(owner: string, law: LifeLaw, options: PolicyOptions): Service {
  const confidence = checkNumber(owner, "confidence", options.confidence ?? 0.95, INSIDE_UNIT);
  const working = law.survival(0);
  if (working < NEGLIGIBLE)
    throw new RangeError(`${owner}: the units have failed by time 0, so there is no life to plan.`);
  if (working - law.neverFails < NEGLIGIBLE) {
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
      `${endlessLife(law)} A unit is therefore retired at age ${formatNumber(retirementAge)}, which it reaches with chance ` +
        `${law.survival(retirementAge).toPrecision(2)}. Set retirementAge to choose another.`,
    );
  }
  const lastAge = Math.min(retirementAge, law.timeAt(NEGLIGIBLE / 100));
  return { median, retirementAge, lastAge, confidence, method: law.method, notes };
}

/** A number as a sentence quotes it. */
export function formatNumber(value: number): string {
  const rounded = Number(value.toPrecision(4));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
