import type { Solver } from "../solver";
import { conditioningSolver } from "./conditioning";

export const SINGLE_STAGE_SOLVERS: readonly Solver[] = [conditioningSolver];
