import type { Solver } from "../solver";

export const CLOSED_FORM_PASSAGE_SOLVERS: readonly Solver[] = [];
export const NUMERICAL_PASSAGE_SOLVERS: readonly Solver[] = [];
