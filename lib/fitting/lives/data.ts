// Lives as the reader gives them and the fits take them.
import {
  checkChoice,
  checkKeys,
  checkNumber,
  checkNumbers,
  NON_NEGATIVE,
  reject,
  wholeNumber,
} from "../../numerics/validate";
import type { FileReport } from "../data";
import { sameName } from "../reading/names";

export const STATUSES = ["failed", "running", "left", "interval"] as const;

/** A unit failed at its time, was still running then, had failed by then ("left"), or failed between it and `upper`. */
export type LifeStatus = (typeof STATUSES)[number];

/** What is known of the life of one unit, or of several alike. */
export interface LifeRow {
  readonly time: number;
  /** For the status "interval": the time by which it had failed. */
  readonly upper?: number;
  readonly status: LifeStatus;
  readonly count: number;
  /** The way it failed, if the file says. */
  readonly mode?: string;
  /** The row's other columns, such as a test temperature. */
  readonly labels: Readonly<Record<string, string>>;
}

/** Lives read from a file. */
export interface LifeData extends FileReport {
  readonly rows: LifeRow[];
  /** How many units failed, at a known time or not, and how many were still running. */
  readonly failed: number;
  readonly running: number;
  /** The failure modes that the file names. */
  readonly modes: string[];
  /** What may make a fit to these data wrong. Every fit repeats it. */
  readonly warnings: string[];
}

/** Lives from `readLives`; rows written by hand; the ages of the `failures` and `survivors`; or a list of failures. */
export type LifeInput =
  | {
      readonly rows: readonly (Pick<LifeRow, "time" | "status"> & Partial<LifeRow>)[];
      readonly warnings?: readonly string[];
    }
  | { readonly failures: ArrayLike<number>; readonly survivors?: ArrayLike<number> }
  | ArrayLike<number>;

export interface Lives {
  readonly rows: LifeRow[];
  /** The one failure mode that counts, as the data spell it. */
  readonly mode?: string;
  readonly notes: string[];
  readonly warnings: string[];
}

const NO_LABELS = Object.freeze({});
const COUNT = wholeNumber(1);

/** Checks lives in any of their forms. If a `mode` is chosen, failures of the others become survivors. */
export function checkLives(owner: string, input: LifeInput, mode?: string): Lives {
  const rows = rowsOf(owner, input);
  if (rows.length === 0) reject(owner, "lives", "at least one life", input);
  const warnings = "rows" in input ? [...(input.warnings ?? [])] : [];
  const modes = modesOf(rows);
  if (mode === undefined) {
    const notes = modes.length > 1 ? [`Failures of ${modes.length} modes count alike. See the option mode.`] : [];
    return { rows, notes, warnings };
  }
  if (modes.length === 0) reject(owner, "mode", "left out, since these lives name no failure modes", mode);
  const chosen = checkChoice(owner, "mode", modes.find((name) => sameName(name, mode)) ?? mode, modes);
  const isOther = (row: LifeRow): boolean => row.status !== "running" && row.mode !== chosen;
  const others = rows.filter(isOther);
  const unknown = countOf(others.filter((row) => row.mode === undefined));
  if (unknown > 0) warnings.push(`${unknown} failures name no mode, and were taken not to be "${chosen}".`);
  return {
    rows: rows.map((row) => (isOther(row) ? { ...row, time: boundsOf(row)[0], status: "running" } : row)),
    mode: chosen,
    notes: [`Only "${chosen}" counts as a failure. ${countOf(others)} others are censored at their last known age.`],
    warnings,
  };
}

function rowsOf(owner: string, input: LifeInput): LifeRow[] {
  const listed = (key: string, times: unknown, status: LifeStatus): LifeRow[] =>
    checkNumbers(owner, key, times, NON_NEGATIVE).map((time) => ({ time, status, count: 1, labels: NO_LABELS }));
  if (Array.isArray(input) || ArrayBuffer.isView(input)) return listed("lives", input, "failed");
  if (typeof input === "object" && input !== null && "failures" in input) {
    checkKeys(`${owner}: lives`, input, ["failures", "survivors"]);
    return listed("failures", input.failures, "failed").concat(listed("survivors", input.survivors ?? [], "running"));
  }
  const rows = (input as { rows?: unknown } | undefined)?.rows;
  if (!Array.isArray(rows)) reject(owner, "lives", "the result of readLives(path), or { failures, survivors }", input);
  return (rows as LifeRow[]).map((row, k) => {
    const where = `${owner}: rows[${k}]`;
    checkKeys(where, row, ["time", "upper", "status", "count", "mode", "labels"]);
    const time = checkNumber(where, "time", row.time, NON_NEGATIVE);
    const status = checkChoice(where, "status", row.status, STATUSES);
    if (status === "interval" && !(checkNumber(where, "upper", row.upper, NON_NEGATIVE) > time)) {
      reject(where, "upper", `above the time (${time})`, row.upper);
    }
    if (status !== "interval" && row.upper !== undefined) {
      reject(where, "upper", 'left out, unless the status is "interval"', row.upper);
    }
    const count = checkNumber(where, "count", row.count ?? 1, COUNT);
    return { time, upper: row.upper, status, count, mode: row.mode, labels: row.labels ?? NO_LABELS };
  });
}

/** The ages between which a life is known to end. */
export function boundsOf({ time, upper, status }: LifeRow): [number, number] {
  if (status === "left") return [0, time];
  return [time, status === "running" ? Infinity : (upper ?? time)];
}

export function countOf(rows: readonly LifeRow[]): number {
  return rows.reduce((total, { count }) => total + count, 0);
}

export function tally(rows: readonly LifeRow[]): { failed: number; running: number } {
  const running = countOf(rows.filter(({ status }) => status === "running"));
  return { failed: countOf(rows) - running, running };
}

export function modesOf(rows: readonly LifeRow[]): string[] {
  const modes = new Set<string>();
  for (const { status, mode } of rows) if (status !== "running" && mode !== undefined) modes.add(mode);
  return [...modes].sort();
}
