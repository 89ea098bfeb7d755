import { checkModel, type System } from "../../model/system";
import { checkTimes, largest } from "../../numerics/grid";
import { checkKeys, checkNumber, INSIDE_UNIT } from "../../numerics/validate";
import { withError } from "../error-tracking";
import { takes } from "../parts";
import { DEFAULT_TOLERANCE } from "../reliability";
import { NoExactAnswer } from "../solver";
import { levelSolver } from "./level-solver";
import { refinementOf } from "./refinement";

/** What `stateProbabilities` returns. */
export interface StateProbabilities {
  /** A row for each stage: the chance, at each time, that the unit is alive and in that stage. The rows add up to R(t). */
  readonly probabilities: number[][];
  /** An estimate of the largest absolute error in any entry, and in their sum at any time. */
  readonly error: number;
}

/**
 * The exact chance of being alive in each stage over time, for a component whose stages begin at wear levels.
 * @param model One component with linear or Wiener wear, under Poisson shocks of constant rate.
 * @param times Finite and 0 or more, in any order.
 * @param options `tolerance` is the absolute error allowed, 1e-4 by default.
 * @returns A row of chances for each stage, and their largest error.
 * @throws `NoExactAnswer`, if the model has another shape or the tolerance cannot be met.
 * @example stateProbabilities(chang2021.model(chang2021.parameters), [5e4, 1e5]).probabilities
 */
export function stateProbabilities(
  model: System,
  times: ArrayLike<number>,
  options: { readonly tolerance?: number } = {},
): StateProbabilities {
  const owner = "stateProbabilities";
  const checked = checkModel(owner, model);
  checkKeys(owner, options, ["tolerance"]);
  const tolerance = checkNumber(owner, "tolerance", options.tolerance ?? DEFAULT_TOLERANCE, INSIDE_UNIT);
  const checkedTimes = checkTimes(owner, times);
  if (!takes(levelSolver, checked)) {
    throw new NoExactAnswer(
      `${owner} needs one component whose stages begin at wear levels, with linear or Wiener wear on the plain clock, ` +
        "under Poisson shocks of constant rate and no rule but the extreme one",
    );
  }

  const refinement = refinementOf(checked);
  const tolerances = checkedTimes.map(() => tolerance);
  const rows = refinement.occupancies(checkedTimes, tolerances, "states");
  const error = largest(rows.map((row) => row.error));
  if (!(error <= tolerance)) {
    throw new NoExactAnswer(`At these values ${owner} cannot bring its error under the tolerance of ${tolerance}`);
  }
  const inState = (j: number): number[] =>
    rows.map((row) => withError(Math.min(Math.max(row.chances[j], 0), 1), row.error));
  return { probabilities: refinement.states.map((_, j) => inState(j)), error };
}
