// Tells which layout a file of readings has, and refuses where two would fit.
import { differences } from "../lists";
import { columnFor, findTable, givenColumns, isNumbering, isZeroOrOne } from "./columns";
import { looksLikeDate } from "./dates";
import { isAmongData, SEARCHED_ROWS, tableAt, unnamedTable, widthOf } from "./header";
import { columnEntries, type Entries, longEntries, rowEntries, timeInName } from "./layouts";
import { chooseUnits, confirmValue, likeliestValue } from "./long-columns";
import { MATCH, matchOf, ROLES, suggests } from "./names";
import { roughNumber } from "./numbers";
import type { ReadDegradationOptions } from "./read-degradation";
import type { Cell, Row, Source } from "./source";
import { cellAt, isDatum, type Table, type Taken } from "./table";
import { timeColumn } from "./time-column";

export const LAYOUTS = ["long", "unit-per-row", "unit-per-column", "destructive"] as const;
export type Layout = (typeof LAYOUTS)[number];

const WIDE_CHOICE =
  'Pass { layout: "unit-per-row" } if the times run along the first row, or { layout: "unit-per-column" } if they run down the first column';

export function entriesOf(source: Source<ReadDegradationOptions>, rows: Row[]): Entries {
  const { options } = source;
  const hasOneValue = options.value !== undefined && [options.value].flat().length === 1;
  const given = options.layout ?? (hasOneValue ? "long" : undefined);
  const table = findTable(source, rows, () => wideOrUnnamed(source, rows, given));
  const [units, times, values] = ROLES.map((role) => givenColumns(source, table, options[role]));
  const taken = [units, times, values].flatMap((columns) => columns ?? []);

  const hasTimesAbove = table.names.filter(timeInName).length >= 2;
  const layout =
    given ?? (values ? "unit-per-column" : hasTimesAbove && !times ? wideLayout(source, table) : undefined);
  if (layout === "unit-per-row") return rowEntries(source, table, units ?? rowUnits(source, table));

  if (layout === "unit-per-column") {
    const time = times?.[0] ?? columnFor(source, table, "time", taken) ?? 0;
    const columns = values ?? table.numericColumns([time]).filter((i) => i > time || table.names[i] !== "");
    return columnEntries(source, table, time, columns);
  }

  const titled = (role: "unit" | "value", used: Taken): number[] => [columnFor(source, table, role, used) ?? []].flat();
  const titledTime = times?.[0] ?? columnFor(source, table, "time", taken);
  const unit = units ?? titled("unit", [...taken, titledTime]);
  const isTimeFirst = !layout && table.merged?.[0] === 1 && isSeries(table.names.slice(1));
  const untitledTime = (): number => {
    const value = values ?? (isSeries(table.names.slice(1)) ? [] : titled("value", unit));
    return isTimeFirst ? 0 : timeColumn(source, table, [...unit, ...value], 2 - value.length);
  };
  const time = titledTime ?? untitledTime();
  const spare = table
    .numericColumns([...unit, time])
    .filter((i) => table.names[i] !== "" || table.headerLine === undefined);
  if (!layout && unit.length === 0) {
    const columns = table.merged?.filter((i) => spare.includes(i)) ?? spare;
    const names = columns.map((i) => table.names[i]);
    const stems = new Set(names.map(stemOf));
    // "Wear A", "Wear B", "Heat A", "Heat B" are two series, and only one can be the wear.
    const isOneSeries = stems.size === 1 || stems.size > names.length / 2;
    if (isSeries(names) && isOneSeries) return columnEntries(source, table, time, columns);
    if (isSeries(names) || (table.merged && names.length > 1 && !names.some((name) => suggests(name, "value")))) {
      source.warn(
        `${table.titles(columns)} were read as a unit each. If they are different measures, list those of the wear in value.`,
      );
      return columnEntries(source, table, time, columns);
    }
  }
  const [value] = values ?? titled("value", [...unit, time]);
  return longLayout(source, table, { unit, time, value, spare }, layout);
}

/** Settles the columns of a table with a reading a row. `spare` are those that may hold the values. */
function longLayout(
  source: Source,
  table: Table,
  { unit, time, value: known, spare }: { unit: number[]; time: number; value?: number; spare: number[] },
  layout?: Layout,
): Entries {
  if (known === undefined && spare.every((i) => table.cells(i).every(isZeroOrOne))) {
    source.refuse(
      `no column of numbers is known to hold the value. ${table.describeColumns()} A file with only times and a status ` +
        "holds lives or events, and no readings of wear. Use readLives, or for repeated events readEventTimes.",
      table.firstLine,
    );
  }
  const choice =
    layout === "destructive"
      ? { columns: [], blocks: table.rows.map((_, k) => [k]) }
      : chooseUnits(source, table, unit, time, known ?? likeliestValue(table, spare, time));
  return longEntries(source, table, choice, time, known ?? confirmValue(source, table, spare, time, choice.columns));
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
function wideOrUnnamed(source: Source, rows: Row[], given?: Layout): Table {
  if (given === "long" || given === "destructive" || source.options.time !== undefined)
    return unnamedTable(source, rows);
  const count = ({ cells }: Row): number => cells.filter(timeInName).length;
  const counts = rows.slice(0, SEARCHED_ROWS).map(count);
  const most = Math.max(...counts);
  const first = counts.findIndex((each) => each >= Math.max(2, most / 2));
  if (first < 0 || (!given && isAmongData(rows, first))) return unnamedTable(source, rows);
  const { cells, line } = rows[first];
  const hasCorner =
    !cells.slice(0, widthOf(cells)).every(isDatum) || rows[first + 1]?.cells.length === cells.length + 1;
  const below = rows.slice(first + 1).filter((row) => count(row) > 0);
  const isHeader = hasCorner && below.length > 0 && standsApart(cells, below);
  if (given === "unit-per-row" || (isHeader && counts[first] >= 3)) return tableAt(source, rows, first);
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
    return tableAt(source, rows, first);
  }
  if (isOrdered(down) && !isOrdered(across) && across.every((_, i) => repeats(i) < below.length / 2)) {
    const table = tableAt(source, rows, first, { hasHeader: false });
    return table.with({ names: table.names.map((_, i) => (i === 0 ? "time" : `#${i}`)) });
  }
  const isLongTable = repeats(0) >= below.length / 2;
  return source.ask(
    `the file has no header, and its numbers do not show its layout. ${WIDE_CHOICE}, or number the columns, as in { unit: 1, time: 2, value: 3 }.`,
    { layout: isLongTable ? "long" : isOrdered(down) ? "unit-per-column" : "unit-per-row" },
    line,
  );
}

/** Whether a row of numbers with a label or a gap in its first cell is a header, and not the first of the rows under it. */
function standsApart(cells: readonly Cell[], below: readonly Row[]): boolean {
  const namesUnits = cells.some((cell) => matchOf(cell, "unit") >= MATCH.usual);
  if (cells[0] === "" || cells.every(timeInName) || namesUnits || isDatum(below[0].cells[0])) return true;
  const isSchedule = (row: readonly Cell[]): boolean => {
    const numbers = row.filter(isDatum);
    return isOrdered(numbers) && (isEven(numbers) || numbers.map(roughNumber).every(Number.isInteger));
  };
  return isSchedule(cells) && !below.some((row) => isSchedule(row.cells) || row.cells[0] === cells[0]);
}

/** The layout of a table whose header holds numbers, which may be times or the names of units. */
function wideLayout(source: Source, table: Table): Layout {
  const across = table.names.filter(timeInName);
  const time = table.names.findIndex((name) => suggests(name, "time"));
  // A corner may name both directions, as in "unit / time".
  const isByRow =
    table.names.some((name) => suggests(String(name).split(/[/\\]/)[0], "unit")) ||
    !across.every(isDatum) ||
    across.some(looksLikeDate);
  const corner = time >= 0 ? time : table.names.findIndex((_, i) => table.rows.some((row) => cellAt(row, i) !== ""));
  const down = table.cells(corner);
  if (isByRow || isDatum(table.names[corner]) || !down.some(isDatum)) return "unit-per-row";
  const [unitsAcross, unitsDown] = [isNumbering(across), isNumbering(down)];
  if (time >= 0 ? unitsAcross || !unitsDown : unitsAcross && !unitsDown) return "unit-per-column";
  if (time < 0 && unitsDown && !unitsAcross) return "unit-per-row";
  return source.ask(
    `both this row and ${table.title(corner)} may hold the times. ${WIDE_CHOICE}.`,
    { layout: across.map(roughNumber).includes(0) || !isOrdered(down) ? "unit-per-row" : "unit-per-column" },
    table.headerLine,
  );
}

/** In a table of a unit a row: the column named as the unit, or else a lone other column before the times. */
function rowUnits(source: Source, table: Table): number[] {
  const named = columnFor(source, table, "unit", []);
  if (named !== undefined) return [named];
  const leading = table.names.slice(0, table.names.findIndex(timeInName)).map((_, i) => i);
  return leading.filter((i) => table.distinct(i).length === table.rows.length).slice(0, 1);
}

function isOrdered(cells: readonly Cell[]): boolean {
  const gaps = differences(cells.map(roughNumber));
  return cells.every(looksLikeDate) || gaps.every((gap) => gap > 0) || gaps.every((gap) => gap < 0);
}

/** Whether the cells are equally spaced, but for rounding. */
function isEven(cells: readonly Cell[]): boolean {
  const gaps = differences(cells.map(roughNumber));
  return gaps[0] !== 0 && gaps.every((gap) => Math.abs(gap - gaps[0]) <= 1e-9 * Math.abs(gap));
}
