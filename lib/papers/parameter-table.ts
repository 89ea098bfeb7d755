import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deepFreeze } from "../numerics/validate";

/** One row of a paper's table of parameters. */
export interface TableRow {
  readonly value: number | readonly number[];
  readonly unit: string;
  readonly meaning: string;
  readonly source: string;
}

/** Reads a table in `data/`: its rows by key, and its values alone. */
export function readParameterTable<Values>(file: string): { rows: Readonly<Record<string, TableRow>>; values: Values } {
  const text = readFileSync(join(__dirname, "..", "..", "data", file), "utf8");
  const rows = (JSON.parse(text) as { parameters: Record<string, TableRow> }).parameters;
  const values = Object.fromEntries(Object.entries(rows).map(([key, row]) => [key, row.value])) as Values;
  return deepFreeze({ rows, values });
}
