// Finds the column of times, for any reader.
import { differences } from "../lists";
import { columnFor, findTable, isNumbering } from "./columns";
import { looksLikeDate } from "./dates";
import { refuseShortRows, unnamedTable } from "./header";
import { isMissing } from "./numbers";
import { listed, type Row, type Source } from "./source";
import { cellAt, isDatum, linesOf, type Table, type Taken } from "./table";
import { roughTimes } from "./times";
import { countRestarts, rowsByUnit } from "./units";

const SAMPLE_ROWS = 500;

/** The table of a file that has a time a row, as one of events or of lives does. */
export function tableOfTimes(source: Source, rows: Row[]): Table {
  const table = findTable(source, rows, () => unnamedTable(source, asColumn(source, rows)));
  refuseShortRows(source, table);
  return table;
}

/** A lone row of three or more times is a list. */
function asColumn(source: Source, rows: Row[]): Row[] {
  const [{ line, cells }] = rows;
  if (rows.length > 1 || cells.length < 3 || !cells.every(isDatum)) return rows;
  source.report.push("The file's one row is read as a list of times.");
  return cells.map((cell) => ({ line, cells: [cell] }));
}

/** The table without the rows that have no time in any of these columns. */
export function timedRows(source: Source, table: Table, columns: number[]): Table {
  const isTimed = (row: Row): boolean => columns.some((column) => !isMissing(source, cellAt(row, column)));
  const [rows, lost] = [table.rows.filter(isTimed), table.rows.filter((row) => !isTimed(row))];
  if (rows.length === 0) source.refuse(`there are no times under ${table.titles(columns)}.`);
  if (lost.length > 0) source.warn(`Left out for want of a time: ${source.lines(linesOf(lost))}.`);
  return table.with({ rows });
}

/**
 * The column whose title names a time, or else the only column that can hold one. Otherwise the user is asked to confirm the
 * likeliest. `needed` is how many columns of numbers the reader still has to find, the time included.
 */
export function timeColumn(source: Source, table: Table, taken: Taken, needed: number): number {
  const titled = columnFor(source, table, "time", taken);
  if (titled !== undefined) return titled;
  const numeric = table.numericColumns(taken);
  const dated = numeric.filter((i) => table.cells(i).some(looksLikeDate) && table.distinct(i).length > 1);
  if (dated.length === 1 && table.headerLine !== undefined) return dated[0];
  if (numeric.length === 1 && needed === 1) return numeric[0];

  const cause = `no column is known to hold the times. ${table.describeColumns()}`;
  const line = table.firstLine;
  if (numeric.length === 0) source.refuse(cause, line);
  // Only a column that can be spared may be numbering the units or the rows.
  const hasSpare = numeric.length > needed;
  const sample = table.with({ rows: table.rows.slice(0, SAMPLE_ROWS) });
  const scores = numeric.map((i) => (hasSpare && isSerial(table, i) ? 0 : 2) + likenessToTimes(sample, i));
  const time = numeric[scores.indexOf(Math.max(...scores))];
  return source.ask(
    `${cause} The likeliest is ${table.title(time)}, which starts ${listed(table.cells(time).slice(0, 3))}.`,
    { time: table.option(time) },
    line,
  );
}

/** Whether a column counts 1, 2, 3 or 101, 102, 103, as the names of units do. Times more often count from 0. */
function isSerial(table: Table, column: number): boolean {
  const distinct = table.distinct(column);
  return isNumbering(distinct) && (distinct.length === table.rows.length || !roughTimes(distinct).includes(0));
}

/**
 * A rough score, whose only use is to rank the columns for a proposal that the user confirms. Times run one way within
 * each unit, mostly upward. They start near 0, are seldom negative, and are often whole numbers or a schedule that the units share.
 */
function likenessToTimes(table: Table, column: number): number {
  const weights = { ordered: 1, rise: 1, fall: 0.7, standstill: 0.5, scheduled: 0.3, startsLow: 1, negative: -0.5 };
  const times = roughTimes(table.cells(column));
  const known = times.filter(Number.isFinite);
  const distinct = new Set(known).size;
  if (distinct < 2) return -Infinity;
  const groupings = [[], ...table.otherColumns([column]).map((i) => [i])];
  const isOrdered = groupings.some((columns) => {
    const groups = rowsByUnit(table, columns);
    const hasNoRepeats = groups.every((rows) => new Set(rows.map((k) => times[k])).size === rows.length);
    return groups.length <= times.length / 2 && hasNoRepeats && countRestarts(times, groups) === 0;
  });
  const steps = differences(times).map(Math.sign);
  const share = (sign: number): number => steps.filter((step) => step === sign).length / steps.length;
  return (
    (isOrdered ? weights.ordered : 0) +
    Math.max(weights.rise * share(1), weights.fall * share(-1)) +
    weights.standstill * share(0) +
    (times.every(Number.isInteger) || distinct <= times.length / 2 ? weights.scheduled : 0) +
    (Math.min(...known) <= Math.max(...known) / 4 ? weights.startsLow : 0) +
    (times.some((time) => time < 0) ? weights.negative : 0)
  );
}
