import { undamagedWienerSolver } from "./first-passage/undamaged";
import { ladderSolver } from "./level-stages/ladder-solver";
import { rateChangeSolver } from "./rate-change";
import { nestedSolver } from "./shock-stages/nested-solver";
import { transformSolver } from "./shock-stages/transform-solver";
import { conditioningSolver } from "./single-stage/conditioning";
import type { Solver } from "./solver";

/** They are tried in this order, so the more exact and the faster come first. */
export const SOLVERS: readonly Solver[] = [
  rateChangeSolver,
  undamagedWienerSolver,
  conditioningSolver,
  // Nested quadrature costs about 50 times more with each stage, so from four stages on even a cut series goes first.
  transformSolver("refuse"),
  nestedSolver(1, 3),
  transformSolver("cut"),
  nestedSolver(4, 4),
  // It also serves a single stage whose wear falls too often for the solvers that test its level.
  ladderSolver,
];
