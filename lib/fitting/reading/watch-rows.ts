// In a log of events, finds the rows that start or end a unit's watch, and are no events.
import { groupIndexes } from "../lists";
import { matchingRows } from "./columns";
import { labelOf } from "./names";
import type { ReadEventOptions } from "./read-events";
import { shown, type Source } from "./source";
import { isDatum, type Table } from "./table";

export type Edge = "start" | "end";
export type RowKind = Edge | "event";

/** A table whose every row has a time. `others` are the columns that are neither the time nor a given unit. */
export interface Log {
  readonly source: Source<ReadEventOptions>;
  readonly table: Table;
  readonly times: number[];
  readonly isDated: boolean;
  readonly others: number[];
}

const WORDS = { start: /^(start|begin)( of .*)?$/, end: /^(end( of .*)?|(right.)?censored)$/ };
/** A column with more different values than this is no status. */
const MOST_STATUSES = 8;
const UNITS_BEYOND_CHANCE = 5;

/** The rows that an option, or else a usual word, marks. */
export function markedRows({ source, table, others }: Log, edge: Edge): number[] {
  const choice = source.options[`${edge}Rows`];
  if (choice) return Object.keys(choice).length > 0 ? matchingRows(source, table, choice) : [];
  const columns = others.map((column) => table.words(column));
  return table.rows.flatMap((_, k) => (columns.some((words) => WORDS[edge].test(words[k])) ? k : []));
}

/** Whether each of these rows is the last of its unit (or the first), and no unit has two of them. */
export function lieAtEdge({ times }: Log, edge: Edge, groups: number[][], rows: number[]): boolean {
  const [marked, sign] = [new Set(rows), edge === "end" ? 1 : -1];
  return groups.every((group) => {
    const own = group.filter((k) => marked.has(k));
    return own.length === 0 || (own.length === 1 && group.every((k) => sign * times[k] <= sign * times[own[0]]));
  });
}

/**
 * How many rows hold the value in question; how many units there are; how many rows are neither first nor last in their
 * unit; and how many different values those hold.
 */
type Evidence = Record<"marked" | "units" | "inner" | "innerKinds", number>;

/** Among several kinds of event, one may come last in a few units by chance. */
function endsWatches({ marked, units, inner, innerKinds }: Evidence, isZero: boolean): boolean {
  if (units === 1) return isZero || (innerKinds === 1 && inner > 1);
  return marked >= Math.max(2, units / 2) && (isZero || innerKinds <= 1 || marked >= UNITS_BEYOND_CHANCE);
}

/** A unit's only event is also its first, so a start row needs other events after it. */
function startsWatches({ marked, units, inner, innerKinds }: Evidence, isAtZero: boolean): boolean {
  return marked === units && inner > 0 && (isAtZero || (innerKinds === 1 && units > 2 && inner >= units));
}

/** A value, in any language or code, that stands once in a unit and at the edge of its record, in unit after unit. */
export function findMark(
  log: Log,
  edge: Edge,
  groups: number[][],
  columns: number[],
): { column: number; rows: number[] } | undefined {
  // Where each unit has one row, every value is at an edge.
  if (groups.length === log.times.length) return undefined;
  for (const column of columns) {
    const words = log.table.words(column);
    const values = groupIndexes(words);
    if (values.size < 2 || values.size > MOST_STATUSES) continue;
    const inner = groups
      .flatMap((rows) => rows.toSorted((a, b) => log.times[a] - log.times[b]).slice(1, -1))
      .map((k) => words[k]);
    const innerKinds = new Set(inner).size;
    for (const [value, rows] of values) {
      const isCode = isDatum(value) ? edge === "end" && (value === "0" || values.size === 2) : value !== "";
      const evidence = { marked: rows.length, units: groups.length, inner: inner.length, innerKinds };
      const isPattern =
        edge === "end"
          ? endsWatches(evidence, value === "0")
          : startsWatches(evidence, !log.isDated && rows.every((k) => log.times[k] === 0));
      if (isCode && isPattern && lieAtEdge(log, edge, groups, rows)) return { column, rows };
    }
  }
  return undefined;
}

/** The rows of `findMark`, with a note or a warning that says how they were found. */
export function inferredRows(log: Log, edge: Edge, groups: number[][], columns: number[]): number[] {
  const { source, table } = log;
  const mark = source.options[`${edge}Rows`] ? undefined : findMark(log, edge, groups, columns);
  if (!mark) return [];
  const value = labelOf(table.cells(mark.column)[mark.rows[0]]);
  const finding =
    `${shown(value)} under ${table.title(mark.column)} stands only on a unit's ${edge === "end" ? "last" : "first"} ` +
    `row, so it was taken as the ${edge} of the watch.`;
  // A status of 0 at the end of each watch is a common convention, and leaves no doubt.
  if (value === "0" && groups.length > 1) source.report.push(finding);
  else source.warn(`${finding} If it marks an event, use ${source.call({ [`${edge}Rows`]: {} })}`);
  return mark.rows;
}
