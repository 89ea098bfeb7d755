import { ladderSolver } from "../level-stages/solvers";
import type { Solver } from "../solver";
import { undamagedWienerSolver } from "./undamaged";

export const CLOSED_FORM_PASSAGE_SOLVERS: readonly Solver[] = [undamagedWienerSolver];

/** One stage is a ladder of one rung. This serves where wear falls too often for the solvers that test its level. */
export const NUMERICAL_PASSAGE_SOLVERS: readonly Solver[] = [
  { ...ladderSolver, applies: (model) => model.components[0].stages.length === 1 && ladderSolver.applies(model) },
];
