import { withError } from "../../exact/error-tracking";
import { DEFAULT_TOLERANCE } from "../../exact/reliability";
import { NoExactAnswer, orRefusal } from "../../exact/solver";
import { checkModelOrLaw, isSystem, type System } from "../../model/system";
import { checkTimes } from "../../numerics/grid";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { checkKeys, checkNumber, INSIDE_UNIT } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import type { Cause, Simulation } from "../../simulation/results";
import { fromLives } from "./from-lives";
import { fromDistribution, fromModel, type LifeSource } from "./source";

/** Figures of a life's distribution. One that cannot be found to 1% throws `NoExactAnswer` when it is read. */
export interface Life {
  /** Infinity if the unit may never fail, or if R(t) falls as slowly as 1/t. */
  readonly mean: number;
  readonly median: number;
  /** The age by which a tenth of the units have failed. */
  readonly b10: number;
  /** Estimates of their absolute errors; for simulated lives, standard errors. */
  readonly errors: Readonly<Record<"mean" | "median" | "b10", number>>;
  /** The chance of each ending; "none" is the chance of never failing. */
  readonly causeShares: Readonly<Record<Cause, number>>;
  /** Each thing to know about these figures, as a sentence. */
  readonly notes: readonly string[];
  /** The age by which a share p of the units have failed; Infinity if so many never do. */
  quantile(p: number): number;
  /** The failure rate −R′(t) / R(t) of the survivors at each time. */
  hazard(times: ArrayLike<number>): number[];
}

/**
 * The mean ∫R(t) dt of a life, and its quantiles, hazard and causes.
 * @param source A model or a life distribution, for exact figures; or the result of `simulate`, for estimates.
 * @param options `tolerance` is the absolute error allowed in R, as for `reliability`.
 * @returns The figures, with `quantile(p)` and `hazard(times)` for more.
 * @throws `NoExactAnswer` if the model has no exact curve. A RangeError if a simulation's lives did not all end.
 */
export function life(source: System | Distribution | Simulation, options: { tolerance?: number } = {}): Life {
  checkKeys("life", options, ["tolerance"]);
  const tolerance = checkNumber("life", "tolerance", options.tolerance ?? DEFAULT_TOLERANCE, INSIDE_UNIT);
  const basis = sourceOf(source, tolerance);
  const valueOf = ({ value, error }: Estimate): number => withError(value, error);
  const errors = { mean: Infinity, median: Infinity, b10: Infinity };
  const notes = [...basis.notes];
  const figure = (key: keyof typeof errors, find: () => Estimate): PropertyDescriptor =>
    member(notes, () => {
      const estimate = find();
      errors[key] = estimate.error;
      return valueOf(estimate);
    });
  return Object.defineProperties({} as Life, {
    mean: figure("mean", basis.mean),
    median: figure("median", () => basis.quantile(0.5)),
    b10: figure("b10", () => basis.quantile(0.1)),
    causeShares: member(notes, basis.causeShares),
    errors: member(notes, () => errors),
    notes: member(notes, () => notes),
    quantile: { value: (p: number) => valueOf(basis.quantile(checkNumber("life.quantile", "p", p, INSIDE_UNIT))) },
    hazard: {
      value: (times: ArrayLike<number>) =>
        checkTimes("life.hazard", times).map((time, i) => valueOf(basis.hazard(time, `times[${i}]`))),
    },
  });
}

/** A refused figure throws only when it is read, so that it does not take the others with it. */
function member(notes: string[], find: () => unknown): PropertyDescriptor {
  const value = orRefusal(find);
  if (!(value instanceof NoExactAnswer)) return { value, enumerable: true, writable: true };
  notes.push(`${value.reason}.`);
  return {
    get: () => {
      throw value;
    },
  };
}

function sourceOf(source: unknown, tolerance: number): LifeSource {
  if (typeof source === "object" && source !== null && "lives" in source) return fromLives(source as Simulation);
  const checked = checkModelOrLaw("life", source);
  return isSystem(checked) ? fromModel(checked, tolerance) : fromDistribution(checked);
}
