import type { Solver } from "../solver";
import { undamagedWienerSolver } from "./undamaged";

export const CLOSED_FORM_PASSAGE_SOLVERS: readonly Solver[] = [undamagedWienerSolver];
export const NUMERICAL_PASSAGE_SOLVERS: readonly Solver[] = [];
