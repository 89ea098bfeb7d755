import { CLOSED_FORM_PASSAGE_SOLVERS, NUMERICAL_PASSAGE_SOLVERS } from "./first-passage/solvers";
import { LEVEL_STAGE_SOLVERS } from "./level-stages/solvers";
import { rateChangeSolver } from "./rate-change";
import { SHOCK_STAGE_SOLVERS } from "./shock-stages/solvers";
import { SINGLE_STAGE_SOLVERS } from "./single-stage/solvers";
import type { Solver } from "./solver";

/** They are tried in this order, so the more exact and the faster come first. */
export const SOLVERS: readonly Solver[] = [
  rateChangeSolver,
  ...CLOSED_FORM_PASSAGE_SOLVERS,
  ...SINGLE_STAGE_SOLVERS,
  ...SHOCK_STAGE_SOLVERS,
  ...LEVEL_STAGE_SOLVERS,
  ...NUMERICAL_PASSAGE_SOLVERS,
];
