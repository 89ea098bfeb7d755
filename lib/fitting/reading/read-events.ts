import { checkKeys } from "../../numerics/validate";
import type { EventTimes } from "../data";
import { columnFor, columnNamed, columnsSentence, filtered, titleOf, unitsOf, withDateAndClockJoined } from "./columns";
import { FILE_KEYS, openFile } from "./file";
import { checkNamed, type ColumnName } from "./names";
import { isMissing } from "./numbers";
import type { FileOptions, Row, Source } from "./source";
import { cellAt, findHeader, isDatum, linesOf, refuseShortRows, type Table, tableAt, unnamedTable } from "./table";
import { readTimes } from "./times";

/** The options of `readEventTimes`. Most files need none. A column is given by its name, or counted from 1. */
export interface ReadEventOptions extends FileOptions {
  /** The column that names each event's unit, or several that do so together. */
  readonly unit?: ColumnName | readonly ColumnName[];
  readonly time?: ColumnName;
}

/** A row with this in another column is the end of a watch, and no event. */
const END_MARK = /^(end|censored)$/i;

/**
 * Reads the times or dates of events, such as shocks or repairs, one a row, from the same kinds of file as
 * `readDegradation`. `report` says how the file was read.
 */
export function readEventTimes(path: string, options: ReadEventOptions = {}): EventTimes {
  const owner = "readEventTimes";
  checkKeys(owner, options, ["unit", "time", ...FILE_KEYS]);
  const named = checkNamed(owner, options);
  const { source, rows: all } = openFile(owner, path, options);
  const header = findHeader(source, all, named);
  const found = header >= 0 ? tableAt(source, all, header, header + 1) : unnamedTable(source, asColumn(source, all));
  const table = filtered(source, withDateAndClockJoined(source, found));
  refuseShortRows(source, table);

  const givenUnits = named.unit?.map((name) => columnNamed(source, table, name));
  const time = named.time ? columnNamed(source, table, named.time[0]) : timeColumn(source, table, givenUnits ?? []);
  const units = givenUnits ?? unitColumn(source, table, time);
  const unitName = units.map((column) => titleOf(table, column)).join(" and ");
  source.report.push(
    `An event a row: the time under ${titleOf(table, time)}${unitName && `, the unit under ${unitName}`}.`,
  );

  const ids = unitsOf(source, table, units);
  const timed = table.rows.map((row, k) => ({ ...row, id: ids[k], isWhole: !isMissing(source, cellAt(row, time)) }));
  const rows = timed.filter(({ isWhole }) => isWhole);
  source.noteLines("Left out for want of a time", linesOf(timed.filter(({ isWhole }) => !isWhole)));
  if (rows.length === 0) source.refuse(`there are no times under ${titleOf(table, time)}.`);
  const nameless = rows.find(({ id }) => id === undefined);
  if (nameless) source.refuse(`this event names no unit under ${unitName}.`, nameless.line);
  const column = { name: titleOf(table, time), cells: rows.map((row) => cellAt(row, time)), lines: linesOf(rows) };
  const { times, calendar } = readTimes(source, column, []);

  const lists = new Map<string, number[]>();
  const ends = new Map<string, number>();
  const isEnd = ({ cells }: Row): boolean => cells.some((cell) => END_MARK.test(String(cell)));
  rows.forEach(({ id = "", ...row }, k) => {
    if (!lists.has(id)) lists.set(id, []);
    if (isEnd(row)) ends.set(id, Math.max(times[k], ends.get(id) ?? -Infinity));
    else lists.get(id)?.push(times[k]);
  });
  source.noteLines("Taken as the end of a watch, and not as an event", linesOf(rows.filter(isEnd)));
  const rising = (list: number[]): number[] => list.sort((a, b) => a - b);
  const events = rising([...lists.values()].flatMap(rising));
  const ties = [...lists.values()].flatMap((list) => list.filter((at, j) => at === list[j - 1])).length;
  source.report.push(`Found ${events.length} events${ties > 0 ? `, ${ties} of them at the time of another` : ""}.`);
  return {
    times: events,
    ...(units.length > 0 && { byUnit: Object.fromEntries(lists) }),
    ...(ends.size > 0 && { end: units.length > 0 ? Object.fromEntries(ends) : [...ends.values()][0] }),
    ...(calendar && { calendar }),
    report: source.report,
  };
}

/** A lone row of three or more times is a list. */
function asColumn(source: Source, rows: Row[]): Row[] {
  const [{ line, cells }] = rows;
  if (rows.length > 1 || cells.length < 3 || !cells.every(isDatum)) return rows;
  source.report.push("The file's one row is read as a list of times.");
  return cells.map((cell) => ({ line, cells: [cell] }));
}

function timeColumn(source: Source, table: Table, taken: number[]): number {
  const filled = table.names.flatMap((_, i) =>
    !taken.includes(i) && table.rows.some((row) => isDatum(row.cells[i])) ? i : [],
  );
  const time = columnFor(source, table, "time", taken) ?? (filled.length === 1 ? filled[0] : undefined);
  if (time === undefined) {
    source.refuse(
      `no column is known to hold the times. ${columnsSentence(table)} Pass its name or number, as in { time: 1 }.`,
      table.headerLine ?? table.rows[0].line,
    );
  }
  if (/between|gap|interval|inter-?arrival|since (the )?(last|previous)|\btbf\b/i.test(String(table.names[time]))) {
    source.refuse(
      `${titleOf(table, time)} seems to hold the gaps between events. Add them up into times.`,
      table.headerLine,
    );
  }
  const tally = table.names.findIndex((name) => /^(counts?|n|frequency|number of .*)$/i.test(String(name)));
  if (tally >= 0 && table.rows.some((row) => String(cellAt(row, tally)) !== "1")) {
    source.refuse(
      `${titleOf(table, tally)} seems to count events, but the file must have one event a row.`,
      table.headerLine,
    );
  }
  return time;
}

/** A column "id" that differs on every row numbers the events, not their units. */
function unitColumn(source: Source, table: Table, time: number): number[] {
  const unit = columnFor(source, table, "unit", [time]);
  if (unit === undefined) return [];
  const isSerial = new Set(table.rows.map((row) => cellAt(row, unit))).size === table.rows.length;
  return isSerial && /^(\p{L}*[ _]?)id$/iu.test(String(table.names[unit])) && !/unit/i.test(String(table.names[unit]))
    ? []
    : [unit];
}
