import { largest } from "../../numerics/grid";
import { checkChoice, checkKeys } from "../../numerics/validate";
import type { Calendar } from "../data";
import { countOf, type LifeData, type LifeRow, type LifeStatus, modesOf, STATUSES, tally } from "../lives/data";
import { noteUnused } from "./columns";
import { titledUnits } from "./event-columns";
import { checkRowChoice, FILE_KEYS, type FileInput, readFile } from "./file";
import { countsIn, lifeColumns, type LifeColumns, warnOfOtherColumns } from "./life-columns";
import { withInspectionRows, withStatusRows } from "./life-layouts";
import { modesIn, statusesIn } from "./life-status";
import { checkColumnName, type ColumnName } from "./names";
import { type Column, isMissing, looksLikeNumber } from "./numbers";
import { type Cell, type FileOptions, listed, type Row, type Source } from "./source";
import { cellAt, type Table } from "./table";
import { tableOfTimes, timedRows } from "./time-column";
import { readTimes } from "./times";
import { rowsByUnit } from "./units";

/** The options of `readLives`. Most files need none. A column is given by its name, or counted from 1. */
export interface ReadLivesOptions extends Omit<FileOptions, "unit"> {
  /** The column of upper ends, where a failure is known only to lie between `time` and it. */
  readonly upper?: ColumnName;
  /** The column of dates or times at which each unit was new. Its life is the time since then. */
  readonly start?: ColumnName;
  /** The column that says which units failed; false if there is none. */
  readonly status?: ColumnName | false;
  /** What the values of the status mean, as in { 0: "failed", 1: "running" }. */
  readonly codes?: Readonly<Record<string, LifeStatus>>;
  /** The column that says how many units each row stands for; false if there is none. */
  readonly count?: ColumnName | false;
  /** The column of failure modes; false if there is none. */
  readonly mode?: ColumnName | false;
}

export type LivesSource = Source<ReadLivesOptions>;

/** Tables write a survivor's age as 300+ or >300, and a failure before the first check as <300. */
const MARKED_AGE = /^(?:(?<before>[<>])\s*(?<first>.+)|(?<second>.+?)\s*\+)$/;
const ENDLESS = /^\+?(inf(inity)?|∞)$/i;
/** So many equal lives at the greatest age look like the end of a test. */
const TIES_AT_END = 3;

/**
 * Reads lives, with a unit or a group of like units a row, from the same kinds of file as `readDegradation`. A life may
 * be exact, or right-, left- or interval-censored. Counts, failure modes and stresses are kept.
 * @param path The file's path, its bytes, or its text (a string with a line break in it).
 * @param options Whatever cannot be told from the file itself.
 * @returns The `rows`, and how many units `failed` and were still `running`. `report` says how the file was read, and
 *   `warnings` what may make a fit wrong.
 * @throws RangeError with the line and the cause. If a coding is ambiguous, it gives the whole call to check and paste.
 * @example fitLife(readLives("fans.csv"), { distribution: "weibull" })
 */
export function readLives(path: FileInput, options: ReadLivesOptions = {}): LifeData {
  const owner = "readLives";
  checkKeys(owner, options, ["time", "upper", "start", "status", "codes", "count", "mode", ...FILE_KEYS]);
  for (const key of ["upper", "start", "status", "count", "mode"] as const) {
    if (options[key] !== undefined && options[key] !== false) checkColumnName(owner, key, options[key]);
  }
  checkRowChoice(owner, "codes", options.codes);
  for (const [code, status] of Object.entries(options.codes ?? {}))
    checkChoice(owner, `codes["${code}"]`, status, STATUSES);
  return readFile(owner, path, options, livesIn);
}

function livesIn(source: LivesSource, all: Row[]): LifeData {
  const found = tableOfTimes(source, all);
  const whole = withStatusRows(source, withInspectionRows(source, found));
  const columns = lifeColumns(source, whole);
  const { time, upper, start, status, mode, count } = columns;
  const used = Object.values(columns).filter((i) => i !== undefined);
  const roles = Object.entries(columns).flatMap(([role, i]) =>
    i === undefined ? [] : `the ${role === "upper" ? "upper end" : role} under ${whole.title(i)}`,
  );
  if (new Set(used).size < used.length - Number(mode !== undefined && mode === status)) {
    source.refuse(`one column cannot play two parts, as it would with ${roles.join(", ")}.`);
  }
  source.report.push(`A life a row: ${roles.join(", ")}.`);
  noteUnused(source, whole, used, "Kept as labels:");

  // A row with a start and no end is a survivor of unknown age, and to leave it out would bias every fit.
  const table = timedRows(source, whole, [time, upper ?? start ?? time]);
  const { ages, marks, calendar } = agesIn(source, table, columns);
  const statuses = status === undefined ? marks : statusesIn(source, table, status, status === mode);
  const modes = mode === undefined ? [] : modesIn(source, table, mode);
  const counts = count === undefined ? [] : countsIn(source, table, count);
  const labelled = table.labelColumns(used);
  const lives = table.rows.map((row, k): LifeRow => {
    if (marks[k] && marks[k] !== statuses[k])
      source.refuse("the mark on this time contradicts the row's status.", row.line);
    const life = lifeOf(source, row.line, ages[0][k], ages[1]?.[k], statuses[k], upper !== undefined);
    const labels = labelled.flatMap((i) =>
      isMissing(source, cellAt(row, i)) ? [] : [[table.names[i], labelIn(source, cellAt(row, i))]],
    );
    const isNamed = life.status !== "running" && modes[k] !== undefined;
    // Starting from a spread of `life` would give every row a shape of its own in V8, and triple the time of a fit.
    return {
      time: life.time,
      ...(life.upper !== undefined && { upper: life.upper }),
      status: life.status,
      count: counts[k] ?? 1,
      ...(isNamed && { mode: modes[k] }),
      labels: Object.fromEntries(labels),
    };
  });
  refuseRepairs(source, table, used, lives);
  const rows = lives.filter((row) => row.count > 0);
  if (rows.length === 0) source.refuse("every count is 0.");
  const { failed, running } = tally(rows);
  warnOfOtherColumns(source, table, columns, running === 0 && status === undefined);
  if (running === 0 && status === undefined) warnOfTiesAtEnd(source, rows);
  const inexact = countOf(rows.filter((row) => row.status === "left" || row.status === "interval"));
  source.report.push(
    `Found ${failed + running} units: ${failed} failed${inexact > 0 ? ` (${inexact} of them at an age known only by its bounds)` : ""}, ` +
      `and ${running} still running.`,
  );
  const named = modesOf(rows);
  if (named.length > 0) source.report.push(`The failure modes are ${listed(named)}.`);
  return { rows, failed, running, modes: named, ...(calendar && { calendar }), ...source.findings() };
}

/** The ages under the time and the upper end, undefined where a cell has none, and the status that a time's mark gives. */
function agesIn(
  source: LivesSource,
  table: Table,
  { time, upper, start }: LifeColumns,
): { ages: (number | undefined)[][]; marks: (LifeStatus | undefined)[]; calendar?: Calendar } {
  const marked = table.cells(time).map((cell) => MARKED_AGE.exec(String(cell))?.groups);
  const columns = [time, upper, start].filter((i) => i !== undefined);
  // The columns are read as one, since they share a decimal mark, an order of day and month, and an origin.
  const cells = columns.flatMap((i) =>
    table.cells(i).map((cell, k) => (i === time ? (marked[k]?.first ?? marked[k]?.second ?? cell) : cell)),
  );
  const present = [...cells.keys()].filter(
    (j) => !isMissing(source, cells[j]) && !(upper !== undefined && ENDLESS.test(String(cells[j]))),
  );
  const size = table.rows.length;
  const name = columns.map((i) => table.title(i)).join(" or ");
  const joined: Column = {
    name,
    cells: present.map((j) => cells[j]),
    lines: present.map((j) => table.rows[j % size].line),
  };
  const { times, calendar } = readTimes(source, joined);
  if (calendar && start === undefined && source.options.origin === undefined) {
    source.refuse(
      `${name} holds dates, but a life is an age. Name the column of dates on which the units were new in start, or give one date for all in origin.`,
    );
  }
  const values = Array<number | undefined>(cells.length).fill(undefined);
  for (const [i, j] of present.entries()) values[j] = times[i];
  const lists = columns.map((_, i) => values.slice(i * size, (i + 1) * size));
  const starts = start === undefined ? undefined : lists.pop();
  const ageOf = (value: number | undefined, k: number): number | undefined => {
    if (value === undefined) return undefined;
    const age = value - (starts ? (starts[k] ?? source.refuse("this unit has no start.", table.lineOf(k))) : 0);
    return age >= 0 ? age : source.refuse(`an age cannot be negative, but this one is ${age}.`, table.lineOf(k));
  };
  const marks = marked.map((mark) => mark && (mark.before === "<" ? ("left" as const) : ("running" as const)));
  return { ages: lists.map((list) => list.map(ageOf)), marks, calendar };
}

/** One life, from the two ends of its row and its status, any of which may be missing. */
function lifeOf(
  source: LivesSource,
  line: number,
  lower: number | undefined,
  upper: number | undefined,
  status: LifeStatus | undefined,
  hasUppers: boolean,
): Pick<LifeRow, "time" | "upper" | "status"> {
  const time =
    lower ??
    upper ??
    source.refuse("this unit has no end. Give the time at which it failed or was last seen running.", line);
  if (upper !== undefined && upper < time && status !== "running")
    source.refuse(`the upper end, ${upper}, lies under the lower, ${time}.`, line);
  if (status === "running" || (status === undefined && hasUppers && upper === undefined))
    return { time, status: "running" };
  if (upper === undefined) {
    if (status !== "interval") return { time, status: status ?? "failed" };
    source.refuse("a failure in an interval needs both its ends. Name the column of upper ends in upper.", line);
  }
  if (lower === upper) return { time, status: status === "left" ? "left" : "failed" };
  if (!lower) return { time: upper, status: "left" };
  if (status === "left") source.refuse(`this unit is marked as left-censored, but has the lower end ${lower}.`, line);
  return { time, upper, status: "interval" };
}

/** A label may be a stress, so a comma in a number is settled here, where the file's delimiter is known. */
function labelIn(source: LivesSource, cell: Cell): string {
  if (!looksLikeNumber(cell)) return String(cell);
  const text = String(cell).normalize("NFKC");
  const isDecimal = source.options.decimal === "," || source.delimiter === ";";
  return isDecimal && /^[^.]*,\d+$/.test(text) ? text.replace(",", ".") : text;
}

/** In a log of repairs, each unit's rows end with one that closes its watch. */
function refuseRepairs(source: LivesSource, table: Table, used: number[], lives: LifeRow[]): void {
  const units = titledUnits(source, table, used);
  const groups = units.length > 0 ? rowsByUnit(table, units) : [];
  const endsOnce = (rows: number[]): boolean => {
    const ends = rows.filter((k) => lives[k].status === "running");
    return ends.length === 1 && lives[ends[0]].count <= 1 && rows.every((k) => lives[k].time <= lives[ends[0]].time);
  };
  if (groups.length < 2 || groups.length === lives.length || !groups.every(endsOnce)) return;
  source.refuse(
    `units under ${table.title(units[0])} fail and then go on running, so this file seems to hold repairs, and not ` +
      "lives. Read it with readEventTimes. If each row is a life of its own, remove or rename that column.",
  );
}

function warnOfTiesAtEnd(source: LivesSource, rows: LifeRow[]): void {
  const oldest = largest(rows.map(({ time }) => time));
  const ties = countOf(rows.filter(({ time, status }) => time === oldest && status === "failed"));
  if (ties < TIES_AT_END || source.options.status === false) return;
  source.warn(
    `${ties} units were taken to fail at the greatest age, ${oldest}. If the test ended then, mark them in a column "status".`,
  );
}
