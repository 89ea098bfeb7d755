// Tells which layout a file of readings has, and refuses where two would fit.
import { differences } from "../lists";
import {
  cellsIn,
  columnFor,
  columnNamed,
  columnsSentence,
  isNumbering,
  numericColumns,
  optionFor,
  prepared,
  titleOf,
  titlesOf,
} from "./columns";
import { looksLikeDate } from "./dates";
import { columnEntries, type Entries, longEntries, rowEntries, timeInName } from "./layouts";
import { chooseUnits, confirmValue, likeliestValue } from "./long-columns";
import { fitOf, type Named } from "./names";
import { roughNumber } from "./numbers";
import type { Cell, Row, Source } from "./source";
import {
  cellAt,
  findHeader,
  isAmongData,
  isDatum,
  SEARCHED_ROWS,
  type Table,
  tableAt,
  unnamedTable,
  widthOf,
} from "./table";
import { timeColumn } from "./time-column";

export const LAYOUTS = ["long", "unit-per-row", "unit-per-column", "destructive"] as const;
export type Layout = (typeof LAYOUTS)[number];

const WIDE_CHOICE =
  'Pass { layout: "unit-per-row" } if the times run along the first row, or { layout: "unit-per-column" } if they run down the first column';

export function entriesOf(source: Source, rows: Row[], named: Named, given?: Layout): Entries {
  const header = findHeader(source, rows, named);
  const isLong = given === "long" || given === "destructive" || (given === undefined && named.value?.length === 1);
  const found =
    header >= 0 ? tableAt(source, rows, header, header + 1) : wideOrUnnamed(source, rows, named, given, isLong);
  const table = prepared(source, found);
  const [units, times, values] = [named.unit, named.time, named.value].map((names) =>
    names?.map((name) => columnNamed(source, table, name)),
  );
  const taken = [units, times, values].flatMap((columns) => columns ?? []);

  const hasTimesAbove = table.names.filter(timeInName).length >= 2;
  const layout =
    given ??
    (isLong ? "long" : values ? "unit-per-column" : hasTimesAbove && !times ? wideLayout(source, table) : undefined);
  if (layout === "unit-per-row") return rowEntries(source, table, units ?? rowUnits(source, table));

  if (layout === "unit-per-column") {
    const time = times?.[0] ?? columnFor(source, table, "time", taken) ?? 0;
    const columns = values ?? numericColumns(table, [time]).filter((i) => i > time || table.names[i] !== "");
    return columnEntries(source, table, time, columns);
  }

  const titled = (role: "unit" | "value", used: number[]): number[] =>
    [columnFor(source, table, role, used) ?? []].flat();
  const titledTime = times?.[0] ?? columnFor(source, table, "time", taken);
  const unit = units ?? titled("unit", [...taken, titledTime ?? -1]);
  const isTimeFirst = !layout && table.merged?.[0] === 1 && isSeries(table.names.slice(1));
  const untitledTime = (): number => {
    const value = values ?? (isSeries(table.names.slice(1)) ? [] : titled("value", unit));
    return isTimeFirst ? 0 : timeColumn(source, table, [...unit, ...value], 2 - value.length);
  };
  const time = titledTime ?? untitledTime();
  const spare = numericColumns(table, [...unit, time]).filter(
    (i) => table.names[i] !== "" || table.headerLine === undefined,
  );
  if (!layout && unit.length === 0) {
    const columns = table.merged?.filter((i) => spare.includes(i)) ?? spare;
    const names = columns.map((i) => table.names[i]);
    const stems = new Set(names.map(stemOf));
    // "Wear A", "Wear B", "Heat A", "Heat B" are two series, and only one can be the wear.
    const isOneSeries = stems.size === 1 || stems.size > names.length / 2;
    if (isSeries(names) && isOneSeries) return columnEntries(source, table, time, columns);
    if (isSeries(names) || (table.merged && names.length > 1 && !names.some((name) => fitOf(name, "value") > 0))) {
      source.warn(
        `${titlesOf(table, columns)} were read as a unit each. If they are different measures, list those of the wear in value.`,
      );
      return columnEntries(source, table, time, columns);
    }
  }
  return longLayout(
    source,
    table,
    { unit, time, value: (values ?? titled("value", [...unit, time]))[0], spare },
    layout,
  );
}

/** Settles the columns of a table with a reading a row. `spare` are those that may hold the values. */
function longLayout(
  source: Source,
  table: Table,
  { unit, time, value: known, spare }: { unit: number[]; time: number; value?: number; spare: number[] },
  layout?: Layout,
): Entries {
  const isStatus = (i: number): boolean => cellsIn(table, i).every((cell) => [0, 1].includes(roughNumber(cell)));
  if (known === undefined && spare.every(isStatus)) {
    source.refuse(
      `no column of numbers is known to hold the value. ${columnsSentence(table)} A file with only times and a status ` +
        "holds lives or events, and no readings of wear. Use readLives, or for repeated events readEventTimes.",
      table.headerLine ?? table.rows[0].line,
    );
  }
  const likeliest = known ?? likeliestValue(table, spare, time);
  if (layout === "destructive") {
    const blocks = table.rows.map((_, k) => [k]);
    return longEntries(
      source,
      table,
      { columns: [], blocks },
      time,
      known ?? confirmValue(source, table, spare, time, []),
    );
  }
  const choice = chooseUnits(source, table, unit, time, likeliest);
  const entries = longEntries(
    source,
    table,
    choice,
    time,
    known ?? confirmValue(source, table, spare, time, choice.columns),
  );
  return { ...entries, betterUnit: choice.better?.map((i) => optionFor(table, i)) };
}

/** A name with "#" for its number or its last capital. */
function stemOf(name: Cell): string {
  return String(name)
    .replace(/\(.*?\)/g, "")
    .trim()
    .replace(/\d+|(?<!\p{L})\p{Lu}$/gu, "#");
}

/** Names such as "Laser 1", "Laser 2" or "A", "B". */
function isSeries(names: Cell[]): boolean {
  const stems = names.map(stemOf);
  return (
    names.length >= 2 && stems.every((stem) => stem.includes("#")) && (names.length > 3 || new Set(stems).size === 1)
  );
}

/** With no column named as a time, the first row of numbers is either the times or already data. */
function wideOrUnnamed(source: Source, rows: Row[], named: Named, given: Layout | undefined, isLong: boolean): Table {
  const count = ({ cells }: Row): number => cells.filter(timeInName).length;
  const counts = rows.slice(0, SEARCHED_ROWS).map(count);
  const most = Math.max(...counts);
  const first = counts.findIndex((each) => each >= Math.max(2, most / 2));
  if (first < 0 || isLong || named.time || (!given && isAmongData(rows, first))) return unnamedTable(source, rows);
  const { cells, line } = rows[first];
  const hasCorner =
    !cells.slice(0, widthOf(cells)).every(isDatum) || rows[first + 1]?.cells.length === cells.length + 1;
  const below = rows.slice(first + 1).filter((row) => count(row) > 0);
  const isHeader = hasCorner && below.length > 0 && standsApart(cells, below);
  if (given === "unit-per-row" || (isHeader && counts[first] >= 3)) return tableAt(source, rows, first, first + 1);
  const hasNamesAbove = first > 0 && widthOf(rows[first - 1].cells) >= Math.max(2, widthOf(cells));
  if (given || hasNamesAbove || hasCorner || widthOf(cells) < 4) return unnamedTable(source, rows);

  const across = cells.slice(0, widthOf(cells));
  const down = [cells[0], ...below.map((row) => row.cells[0])];
  // A long table repeats its units or its times from one row to the next.
  const repeats = (i: number): number =>
    below.filter((row, k) => row.cells[i] === (below[k - 1] ?? rows[first]).cells[i]).length;
  const isEvenBelow = !isEven(across) && below.some((row) => isEven(row.cells.slice(0, across.length)));
  const isRepeatedBelow = across.some((cell, i) => roughNumber(cell) !== 0 && cell === below[0]?.cells[i]);
  if (isOrdered(across) && (!isOrdered(down) || down.length < 3) && !isRepeatedBelow && !isEvenBelow) {
    return tableAt(source, rows, first, first + 1);
  }
  if (isOrdered(down) && !isOrdered(across) && across.every((_, i) => repeats(i) < below.length / 2)) {
    const table = tableAt(source, rows, undefined, first);
    return { ...table, names: table.names.map((_, i) => (i === 0 ? "time" : `#${i}`)) };
  }
  const isLongTable = repeats(0) >= below.length / 2;
  return source.ask(
    `the file has no header, and its numbers do not show its layout. ${WIDE_CHOICE}, or number the columns, as in { unit: 1, time: 2, value: 3 }.`,
    { layout: isLongTable ? "long" : isOrdered(down) ? "unit-per-column" : "unit-per-row" },
    line,
  );
}

/** Whether a row of numbers with a corner is a header, and not the first of the rows under it. */
function standsApart(cells: readonly Cell[], below: readonly Row[]): boolean {
  if (cells[0] === "" || cells.every(timeInName) || cells.some((cell) => fitOf(cell, "unit") > 1)) return true;
  if (isDatum(below[0].cells[0])) return true;
  const isSchedule = (row: readonly Cell[]): boolean => {
    const numbers = row.filter(isDatum);
    return isOrdered(numbers) && (isEven(numbers) || numbers.map(roughNumber).every(Number.isInteger));
  };
  return isSchedule(cells) && !below.some((row) => isSchedule(row.cells) || row.cells[0] === cells[0]);
}

/** The layout of a table whose header holds numbers, which may be times or the names of units. */
function wideLayout(source: Source, table: Table): Layout {
  const across = table.names.filter(timeInName);
  const time = table.names.findIndex((name) => fitOf(name, "time") > 0);
  // A corner may name both directions, as in "unit / time".
  const isByRow =
    table.names.some((name) => fitOf(String(name).split(/[/\\]/)[0], "unit") > 0) ||
    !across.every(isDatum) ||
    across.some(looksLikeDate);
  const corner = time >= 0 ? time : table.names.findIndex((_, i) => table.rows.some((row) => cellAt(row, i) !== ""));
  const down = cellsIn(table, corner);
  if (isByRow || isDatum(table.names[corner]) || !down.some(isDatum)) return "unit-per-row";
  const [unitsAcross, unitsDown] = [isNumbering(across), isNumbering(down)];
  if (time >= 0 ? unitsAcross || !unitsDown : unitsAcross && !unitsDown) return "unit-per-column";
  if (time < 0 && unitsDown && !unitsAcross) return "unit-per-row";
  return source.ask(
    `both this row and ${titleOf(table, corner)} may hold the times. ${WIDE_CHOICE}.`,
    { layout: across.map(roughNumber).includes(0) || !isOrdered(down) ? "unit-per-row" : "unit-per-column" },
    table.headerLine,
  );
}

/** In a table of a unit a row: the column named as the unit, or else a lone other column before the times. */
function rowUnits(source: Source, table: Table): number[] {
  const named = columnFor(source, table, "unit", []);
  if (named !== undefined) return [named];
  const leading = table.names.slice(0, table.names.findIndex(timeInName)).map((_, i) => i);
  return leading.filter((i) => new Set(cellsIn(table, i)).size === table.rows.length).slice(0, 1);
}

function isOrdered(cells: readonly Cell[]): boolean {
  const gaps = differences(cells.map(roughNumber));
  return cells.every(looksLikeDate) || gaps.every((gap) => gap > 0) || gaps.every((gap) => gap < 0);
}

function isEven(cells: readonly Cell[]): boolean {
  const gaps = differences(cells.map(roughNumber));
  return gaps[0] !== 0 && gaps.every((gap) => Math.abs(gap - gaps[0]) <= 1e-9 * Math.abs(gap));
}
