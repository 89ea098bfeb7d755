import type { Solver } from "../solver";

export const SINGLE_STAGE_SOLVERS: readonly Solver[] = [];
