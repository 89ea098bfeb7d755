// In a log of events, finds what the columns beside the time mean: the units, the status and the counts.
import { columnFor, columnNamed, proposeColumn } from "./columns";
import { looksLikeDate } from "./dates";
import { checkWatches, refuseStatusOfLives, warnOfUnusedColumns } from "./event-checks";
import { looksLikeNumber, readNumbers, roughNumber } from "./numbers";
import type { ReadEventOptions } from "./read-events";
import { shown, type Source } from "./source";
import type { Table, Taken } from "./table";
import { countRestarts, MOST_NAMES_PER_ROW, rowsByUnit } from "./units";
import { findMark, inferredRows, lieAtEdge, type Log, markedRows, type RowKind } from "./watch-rows";

export interface EventColumns {
  readonly units: number[];
  readonly kinds: RowKind[];
  /** How many events each row stands for. */
  readonly counts: number[];
}

const COUNT_TITLE = /^(counts?|n|frequency|number of .*)$/i;

export function eventColumns(
  source: Source<ReadEventOptions>,
  table: Table,
  time: number,
  given: number[],
  times: number[],
): EventColumns {
  const others = table.otherColumns([time, ...given]);
  const log = { source, table, times, isDated: looksLikeDate(table.rows[0].cells[time]), others };
  let [starts, ends] = [markedRows(log, "start"), markedRows(log, "end")];
  let units = source.options.unit === undefined ? unitsByEnds(log, given, ends) : given;
  const unused = (): number[] => others.filter((i) => !units.includes(i));

  const groups = rowsByUnit(table, units);
  if (ends.length === 0) ends = inferredRows(log, "end", groups, unused());
  if (starts.length === 0) starts = inferredRows(log, "start", groups, ends.length > 0 ? unused() : []);
  if (ends.length === 0) {
    if (!source.options.endRows && !log.isDated) refuseStatusOfLives(log, groups, unused());
    if (groups.length === 1 && source.options.unit === undefined) units = unitsByRestarts(log) ?? units;
  }
  const kinds = table.rows.map((): RowKind => "event");
  for (const k of starts) kinds[k] = "start";
  for (const k of ends) kinds[k] = "end";

  const count = countColumn(log, kinds, units, unused());
  const counts = count === undefined ? kinds.map(() => 1) : countsIn(log, kinds, count);
  const found = { units, kinds, counts };
  checkWatches(log, found);
  const rest = unused().filter((i) => i !== count);
  warnOfUnusedColumns(log, found, rest);
  return found;
}

/** The column whose title names a unit. An "id" that differs on every row numbers the events, not their units. */
export function titledUnits(source: Source, table: Table, taken: Taken): number[] {
  const unit = columnFor(source, table, "unit", taken);
  if (unit === undefined) return [];
  const title = String(table.names[unit]);
  const isSerial = table.distinct(unit).length === table.rows.length;
  return isSerial && /^(\p{L}*[ _]?)id$/iu.test(title) && !/unit/i.test(title) ? [] : [unit];
}

/** The columns that could name units: they fill every row, and sort the rows into groups. */
function groupingColumns({ table, others }: Log): number[] {
  return others.filter((column) => {
    const names = new Set(table.filledDown(column));
    return names.size > 1 && names.size < table.rows.length && !names.has("") && !table.hasTitle(column, COUNT_TITLE);
  });
}

/** The columns under which each unit has one end row, and has it last. Some units may lack theirs. */
function unitsByEnds(log: Log, titled: number[], ends: number[]): number[] {
  const { table, others } = log;
  const fits = (columns: number[]): boolean => {
    const groups = rowsByUnit(table, columns);
    if (ends.length > 0) return ends.length >= groups.length / 2 && lieAtEdge(log, "end", groups, ends);
    const statuses = others.filter((i) => !columns.includes(i));
    return findMark(log, "end", groups, statuses)?.rows.length === groups.length;
  };
  if (fits(titled) || (ends.length === 0 && rowsByUnit(table, titled).length > 1)) return titled;
  const candidates = groupingColumns(log);
  const pairs = (titled.length > 0 ? titled : candidates).flatMap((i) =>
    candidates.filter((j) => j !== i).map((j) => [i, j]),
  );
  return [...candidates.map((i) => [i]), ...(ends.length > 0 ? pairs : [])].find(fits) ?? titled;
}

/** With no end rows to go by: the column that accounts for every time that starts again. */
function unitsByRestarts(log: Log): number[] | undefined {
  const { source, table, times } = log;
  if (countRestarts(times, rowsByUnit(table, [])) === 0) return undefined;
  const unit = groupingColumns(log).find((column) => {
    const groups = rowsByUnit(table, [column]);
    return groups.length <= MOST_NAMES_PER_ROW * times.length && countRestarts(times, groups) === 0;
  });
  if (unit === undefined) {
    source.warn(
      "The times are out of order, and were sorted as the events of one unit. If they are the lives of several, a rate " +
        `fitted to them will be wrong. If they are the gaps between events, use ${source.call({ gaps: true })}`,
    );
    return undefined;
  }
  source.warn(
    `The times start again where ${table.title(unit)} changes, so it was taken to name the units. If it holds a ` +
      "condition or an outcome of a life test, these are lives, and not repeated events. To confirm it, use " +
      source.call({ unit: table.option(unit) }),
  );
  return [unit];
}

/** The option `count`, a usual title, or whole numbers that are 0 on the end rows alone and mostly 1 elsewhere. */
function countColumn(
  { source, table, times }: Log,
  kinds: RowKind[],
  units: number[],
  columns: number[],
): number | undefined {
  if (source.options.count !== undefined) return columnNamed(source, table, source.options.count);
  const isTally = (i: number): boolean => {
    const numbers = table.cells(i).map(roughNumber);
    const isWhole = numbers.every((n, k) => (kinds[k] === "event" ? Number.isInteger(n) && n > 0 : n === 0));
    const [ones, greater] = [numbers.filter((n) => n === 1).length, numbers.filter((n) => n > 1).length];
    return isWhole && kinds.includes("end") && greater > 0 && ones >= greater;
  };
  const column = columns.find((i) => table.hasTitle(i, COUNT_TITLE));
  if (column === undefined) {
    const tally = columns.find(isTally);
    if (tally === undefined) return undefined;
    source.warn(
      `${table.title(tally)} was taken to count each row's events, since it is 0 on the end rows and mostly 1 on ` +
        `the others. If it does not, remove it. To confirm it, use ${source.call({ count: table.option(tally) })}`,
    );
    return tally;
  }

  const counts = table.cells(column).map(roughNumber);
  const byUnit = rowsByUnit(table, units).map((rows) => rows.filter((k) => kinds[k] === "event").map((k) => counts[k]));
  const confirm = (doubt: string): never =>
    proposeColumn(source, table, "count", column, `${table.title(column)} ${doubt}`);
  if (byUnit.some((own) => own.length > 2) && byUnit.every((own) => own.every((n, j) => j === 0 || n > own[j - 1]))) {
    // 1, 2, 3, … only numbers the events.
    if (byUnit.every((own) => own.every((n, j) => n === j + 1))) return undefined;
    confirm("only rises, so it may be a running total. It can be read only as each row's own number of events.");
  }
  const isPeriods = times.every((time, k) => k === 0 || time === times[k - 1] + 1) && !kinds.includes("end");
  if (isPeriods && counts.some((n) => n !== 1)) {
    confirm(
      "seems to count the events of each period, in place of one event a row. They can be put only at the row's own time.",
    );
  }
  return column;
}

function countsIn({ source, table }: Log, kinds: RowKind[], column: number): number[] {
  const { name, cells, lines } = table.column(column);
  // A row that starts or ends a watch needs no count, so a cell that is no number is judged only where it is an event's.
  const numbers = cells.map((cell) => (looksLikeNumber(cell) ? cell : 0));
  const [counts] = readNumbers(source, [{ name, cells: numbers, lines }]);
  const isCount = (k: number): boolean => looksLikeNumber(cells[k]) && Number.isInteger(counts[k]) && counts[k] >= 0;
  const bad = kinds.findIndex((kind, k) => kind === "event" && !isCount(k));
  if (bad >= 0) source.refuse(`${shown(cells[bad])} under ${name} is not a count of events.`, lines[bad]);
  if (counts.some((n) => n > 1)) source.report.push(`Each row stands for as many events as ${name} says.`);
  return counts;
}
