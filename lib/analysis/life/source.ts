// Where the figures of a life come from: a model's exact curve, or a distribution's formulas.
import { solveAt } from "../../exact/solve";
import { NoExactAnswer } from "../../exact/solver";
import type { System } from "../../model/system";
import { type Integral as Estimate, integrate } from "../../numerics/quadrature";
import { reject } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import type { Cause } from "../../simulation/results";
import { knownMean, lifeCurve } from "./curve";
import { hazardAt } from "./hazard";
import { lifeQuantile } from "./quantile";

/** Each figure comes with its error, or throws. */
export interface LifeSource {
  readonly notes: string[];
  mean(): Estimate;
  causeShares(): Readonly<Record<Cause, number>>;
  quantile(p: number): Estimate;
  /** `key` names the time in an error. */
  hazard(time: number, key: string): Estimate;
}

/** The hazard is that of the survivors, so there must be some. */
const FEWEST_SURVIVORS = 1e-10;
/** The shares of the causes are refused where the chance of never failing has a larger error. */
const SHARE_ERROR = 1e-3;

export function fromModel(model: System, tolerance: number): LifeSource {
  const curve = lifeCurve(model, { tolerance });
  return {
    notes: [],
    mean: () => knownMean(curve),
    causeShares: () => {
      const { value: none, error } = curve.neverFails;
      if (error > SHARE_ERROR)
        throw new NoExactAnswer("R(t) falls too slowly to tell what share of the units never fail");
      const hard = Math.min(Math.max(curve.hardShare, 0), 1 - none);
      return { soft: 1 - none - hard, hard, none };
    },
    quantile: (p) => lifeQuantile(model, curve, p),
    hazard: (time, key) => {
      const allowedError = (_: number, chance: number): number => Math.max(chance, FEWEST_SURVIVORS) / 10;
      const { survival, error } = curve.at(time);
      const isClear = survival - error > FEWEST_SURVIVORS;
      if (!isClear && solveAt(model, time, allowedError).survival < FEWEST_SURVIVORS) {
        reject("life.hazard", key, `a time at which R exceeds ${FEWEST_SURVIVORS}`, time);
      }
      return hazardAt(model, time, tolerance, curve.scale);
    },
  };
}

/** A distribution knows no shocks, so all its failures count as soft. */
export function fromDistribution(law: Distribution): LifeSource {
  const negative = law.cdf(-Number.MIN_VALUE);
  const isWorthNoting = negative > 1e-6;
  const mean = law.mean + (negative > 0 ? integrate((p) => -law.quantile(p), 0, negative).value : 0);
  return {
    notes: isWorthNoting ? [`A life is negative with chance ${negative.toPrecision(2)}, and then counts as 0.`] : [],
    mean: () => ({ value: mean, error: 0 }),
    causeShares: () => ({ soft: 1, hard: 0, none: 0 }),
    quantile: (p) => ({ value: Math.max(law.quantile(p), 0), error: 0 }),
    hazard: (time, key) => {
      // A custom law may give its survival as 1 − cdf, and others underflow near 1e-308.
      const least = law.kind === "custom" ? FEWEST_SURVIVORS : 1e-290;
      if (law.survival(time) < least) reject("life.hazard", key, `a time at which R exceeds ${least}`, time);
      return { value: law.density(time) / law.survival(time), error: 0 };
    },
  };
}
