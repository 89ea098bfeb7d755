import type { Solver } from "../solver";

export const SHOCK_STAGE_SOLVERS: readonly Solver[] = [];
