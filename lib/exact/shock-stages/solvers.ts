import type { Solver } from "../solver";
import { nestedSolver } from "./nested-solver";
import { transformSolver } from "./transform-solver";

/** Nested quadrature costs about 50 times more with each stage, so from four stages on even a cut series goes first. */
export const SHOCK_STAGE_SOLVERS: readonly Solver[] = [
  transformSolver("refuse"),
  nestedSolver(1, 3),
  transformSolver("cut"),
  nestedSolver(4, 4),
];
