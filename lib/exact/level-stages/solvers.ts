import type { Solver } from "../solver";

export const LEVEL_STAGE_SOLVERS: readonly Solver[] = [];
