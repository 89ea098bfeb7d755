import { checkBoolean, checkKeys } from "../../numerics/validate";
import type { EventTimes } from "../data";
import { groupIndexes } from "../lists";
import { givenColumns, noteUnused } from "./columns";
import { eventColumns, titledUnits } from "./event-columns";
import { checkRowChoice, FILE_KEYS, type FileInput, readFile } from "./file";
import type { ColumnName } from "./names";
import { type FileOptions, MOST_ROWS, type Row, type RowChoice, type Source } from "./source";
import { linesOf } from "./table";
import { tableOfTimes, timeColumn, timedRows } from "./time-column";
import { readTimes } from "./times";
import { unitsOf } from "./units";

/** The options of `readEventTimes`. Most files need none. A column is given by its name, or counted from 1. */
export interface ReadEventOptions extends FileOptions {
  /** The column that says how many events each row stands for. */
  readonly count?: ColumnName;
  /** Whether the times are the gaps between a unit's successive events, and must be added up. */
  readonly gaps?: boolean;
  /** The rows that start a unit's watch and are no events, as in { status: "installed" }; {} if there are none. */
  readonly startRows?: RowChoice;
  /** The rows that end a unit's watch and are no events, as in { status: 0 }; {} if there are none. */
  readonly endRows?: RowChoice;
}

const GAP_TITLE = /between|gap|interval|inter-?arrival|since (the )?(last|previous)|\b(m?tbf|delta)\b|Δ/i;

/**
 * Reads the times or dates of repeated events, such as shocks or repairs, from the same kinds of file as
 * `readDegradation`. Rows that start or end a unit's watch, and a column of counts, are honoured.
 * @param path The file's path, its bytes, or its text (a string with a line break in it).
 * @param options Whatever cannot be told from the file itself.
 * @returns The `times`, and `byUnit`, `start` and `end` where the file gives them. `report` says how the file was
 *   read, and `warnings` what may be wrong.
 * @throws RangeError with the line and the cause, also for a file of lives. If options are needed, it gives the whole call.
 * @example fitArrivals(readEventTimes("repairs.csv"))
 */
export function readEventTimes(path: FileInput, options: ReadEventOptions = {}): EventTimes {
  const owner = "readEventTimes";
  checkKeys(owner, options, ["unit", "time", "count", "gaps", "startRows", "endRows", ...FILE_KEYS]);
  checkBoolean(owner, "gaps", options.gaps ?? false);
  for (const key of ["startRows", "endRows"] as const) checkRowChoice(owner, key, options[key]);
  return readFile(owner, path, options, eventsIn);
}

function eventsIn(source: Source<ReadEventOptions>, rows: Row[]): EventTimes {
  const { options } = source;
  const whole = tableOfTimes(source, rows);
  const [namedUnits, namedTime] = [options.unit, options.time].map((option) => givenColumns(source, whole, option));
  const given = namedUnits ?? titledUnits(source, whole, namedTime ?? []);
  const time = namedTime?.[0] ?? timeColumn(source, whole, given, 1);
  const name = whole.title(time);
  if (options.gaps === undefined && GAP_TITLE.test(name)) {
    source.ask(
      `${name} seems to hold the gaps between events, which must be added up.`,
      { gaps: true },
      whole.headerLine,
    );
  }

  const table = timedRows(source, whole, [time]);
  const lines = linesOf(table.rows);
  const { times, calendar } = readTimes(source, table.column(time));
  if (options.gaps) {
    const bad = calendar ? 0 : times.findIndex((gap) => gap < 0);
    if (bad >= 0) source.refuse("a gap between events must be a number, 0 or more.", lines[bad]);
  }
  // Gaps say nothing about the order of a unit's rows, so the file's own order stands in for it.
  const { units, kinds, counts } = eventColumns(source, table, time, given, options.gaps ? lines : times);
  const unitName = table.titles(units);
  source.report.push(`An event a row: the time under ${name}${unitName && `, the unit under ${unitName}`}.`);
  noteUnused(source, table, [time, ...units], "Other columns, which were checked for a status or a count:");
  const ids = unitsOf(source, table, units);
  if (ids.includes(undefined))
    source.refuse(`this event names no unit under ${unitName}.`, lines[ids.indexOf(undefined)]);
  if (counts.reduce((total, count, k) => total + (kinds[k] === "event" ? count : 0), 0) > MOST_ROWS) {
    source.refuse(`the counts add up to over ${MOST_ROWS} events, which is the limit.`);
  }

  const groups = [...groupIndexes(ids as string[])];
  if (options.gaps) {
    for (const [, own] of groups) for (let j = 1; j < own.length; j++) times[own[j]] += times[own[j - 1]];
    source.report.push("The gaps were added up into times.");
  }
  const rising = (list: number[]): number[] => list.sort((a, b) => a - b);
  const eventsOf = (own: number[]): number[] =>
    rising(own.flatMap((k) => (kinds[k] === "event" ? Array<number>(counts[k]).fill(times[k]) : [])));
  const byUnit = groups.map(([id, own]) => [id, eventsOf(own)] as const);
  const [start, end] = (["start", "end"] as const).map((kind) => {
    const marked = kinds.flatMap((each, k) => (each === kind ? k : []));
    source.noteLines(
      `Taken as the ${kind} of a watch, and not as an event`,
      marked.map((k) => lines[k]),
    );
    if (marked.length === 0) return undefined;
    return units.length > 0 ? Object.fromEntries(marked.map((k) => [ids[k], times[k]])) : times[marked[0]];
  });
  const events = rising(byUnit.flatMap(([, list]) => list));
  const ties = byUnit.flatMap(([, list]) => list.filter((at, j) => at === list[j - 1])).length;
  source.report.push(`Found ${events.length} events${ties > 0 ? `, ${ties} of them at the time of another` : ""}.`);
  return {
    times: events,
    ...(units.length > 0 && { byUnit: Object.fromEntries(byUnit) }),
    ...(start !== undefined && { start }),
    ...(end !== undefined && { end }),
    ...(calendar && { calendar }),
    ...source.findings(),
  };
}
