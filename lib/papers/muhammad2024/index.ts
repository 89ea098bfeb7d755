import type { System } from "../../model/system";
import type { TableRow } from "../parameter-table";
import { model } from "./model";
import { type Muhammad2024Parameters, type Muhammad2024StudyParameters, TABLE_3 } from "./parameters";
import { printedReliability, printedSensitivity } from "./printed";

export type { Muhammad2024Parameters, Muhammad2024StudyParameters } from "./parameters";

/** The type of `muhammad2024`. */
export interface Muhammad2024 {
  /** Table 3, the micro-engine. */
  readonly parameters: Readonly<Muhammad2024Parameters>;
  /** Table 3 with its units and sources. */
  readonly table: Readonly<Record<string, TableRow>>;
  /** The process that the paper describes, with as many states as `mu` has entries. */
  model(p: Muhammad2024Parameters | Muhammad2024StudyParameters): System;
  /** Equation (12) as printed. */
  printedReliability(p: Muhammad2024Parameters, times: ArrayLike<number>): number[];
  /** Whichever of (13)–(21) belongs to a parameter, such as "lambda" or "mu[1]", as printed. */
  printedSensitivity(p: Muhammad2024Parameters, path: string, times: ArrayLike<number>): number[];
}

/** Muhammad et al. (2024): Wiener wear that changes its pattern at each shock, fitted by ABC-Gibbs. */
export const muhammad2024: Muhammad2024 = Object.freeze({
  parameters: TABLE_3.values,
  table: TABLE_3.rows,
  model,
  printedReliability,
  printedSensitivity,
});
