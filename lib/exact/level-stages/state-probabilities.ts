import { checkModel, type System } from "../../model/system";
import { checkTimes } from "../../numerics/grid";
import { checkKeys, checkNumber, INSIDE_UNIT } from "../../numerics/validate";
import { DEFAULT_TOLERANCE } from "../reliability";
import { NoExactAnswer } from "../solver";
import { ladderOf } from "./ladder";
import { isLadder, LADDER_SHAPE } from "./states";

/** What `stateProbabilities` returns. */
export interface StateProbabilities {
  /** A row for each stage: the chance, at each time, that the unit is alive and in that stage. The rows add up to R(t). */
  readonly probabilities: number[][];
  /** An estimate of the largest absolute error in any entry, and in their sum at any time. */
  readonly error: number;
}

/**
 * The exact chance of being alive in each stage over time, for a component whose stages begin at wear levels. It throws
 * if the model has another shape, or if the estimated error exceeds `tolerance` (default 1e-4).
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
  if (!isLadder(checked)) throw new NoExactAnswer(`${owner} needs ${LADDER_SHAPE}`);

  const ladder = ladderOf(checked);
  const { chances, error } = ladder.occupancy(checkedTimes, tolerance, "states");
  if (!(error <= tolerance)) {
    throw new NoExactAnswer(`At these values ${owner} cannot bring its error under the tolerance of ${tolerance}`);
  }
  return { probabilities: ladder.states.map((_, j) => chances.map((row) => Math.min(Math.max(row[j], 0), 1))), error };
}
