// Tells which layout a file of readings has, and refuses where two would fit.
import { looksLikeDate } from "./dates";
import { columnEntries, type Entries, longEntries, rowEntries, timeInName } from "./layouts";
import { fitOf, isSummary, type Named } from "./names";
import { roughNumber } from "./numbers";
import type { Cell, Row, Source } from "./source";
import { columnFor, columnNamed, columnsSentence, filtered, titleOf, withDateAndClockJoined } from "./columns";
import { cellAt, findHeader, isDatum, type Table, tableAt, unnamedTable, widthOf } from "./table";

export const LAYOUTS = ["long", "unit-per-row", "unit-per-column"] as const;
export type Layout = (typeof LAYOUTS)[number];

const WIDE_CHOICE =
  'Pass { layout: "unit-per-row" } if the times run along the first row, or { layout: "unit-per-column" } if they run down the first column';

export function entriesOf(source: Source, rows: Row[], named: Named, given?: Layout): Entries {
  const header = findHeader(source, rows, named);
  const isLong = given === "long" || (given === undefined && named.value?.length === 1);
  const found =
    header >= 0 ? tableAt(source, rows, header, header + 1) : wideOrUnnamed(source, rows, named, given, isLong);
  const table = filtered(source, withDateAndClockJoined(source, found));
  const [units, times, values] = [named.unit, named.time, named.value].map((names) =>
    names?.map((name) => columnNamed(source, table, name)),
  );
  const taken = [units, times, values].flatMap((columns) => columns ?? []);

  const hasTimesAbove = table.names.filter(timeInName).length >= 2;
  const layout =
    given ??
    (isLong ? "long" : values ? "unit-per-column" : hasTimesAbove && !times ? wideLayout(source, table) : undefined);
  if (layout === "unit-per-row") return rowEntries(source, table, units ?? rowUnits(source, table));

  const time = times?.[0] ?? columnFor(source, table, "time", taken) ?? (layout === "unit-per-column" ? 0 : undefined);
  if (time === undefined) return refuseUnnamed(source, table, "time");
  const others = (used: number[]): number[] =>
    table.names.flatMap((name, i) =>
      used.includes(i) || isSummary(name) || !table.rows.some((row) => isDatum(row.cells[i])) ? [] : i,
    );
  if (layout === "unit-per-column") {
    return columnEntries(
      source,
      table,
      time,
      values ?? others([time]).filter((i) => i > time || table.names[i] !== ""),
    );
  }

  const unit = units ?? [columnFor(source, table, "unit", [...taken, time]) ?? []].flat();
  const spare = others([...unit, time]).filter((i) => table.names[i] !== "" || table.headerLine === undefined);
  if (!layout && unit.length === 0 && isSeries(spare.map((i) => table.names[i])))
    return columnEntries(source, table, time, spare);
  const value =
    values?.[0] ?? columnFor(source, table, "value", [...unit, time]) ?? onlyOneThatMoves(table, spare, unit);
  if (value === undefined) return refuseUnnamed(source, table, "value");
  // A lone column of names beside the readings can only be their units.
  const rest = table.names.flatMap((name, i) => (i === time || i === value || name === "" ? [] : i));
  const repeatsTimes = new Set(table.rows.map((row) => cellAt(row, time))).size < table.rows.length * 0.75;
  return longEntries(source, table, unit.length === 0 && rest.length === 1 && repeatsTimes ? rest : unit, time, value);
}

/** Of several columns, the one that changes within a unit, where the others are conditions of the test. */
function onlyOneThatMoves({ rows }: Table, columns: number[], units: number[]): number | undefined {
  const count = (keys: number[]): number => new Set(rows.map((row) => keys.map((i) => cellAt(row, i)).join("\t"))).size;
  const moving = columns.length > 1 ? columns.filter((i) => count([...units, i]) > count(units)) : columns;
  return moving.length === 1 ? moving[0] : undefined;
}

function refuseUnnamed(source: Source, table: Table, role: string): never {
  const example = table.headerLine === undefined ? "{ unit: 1, time: 2, value: 3 }" : `{ ${role}: "its name" }`;
  return source.refuse(
    `no column of numbers is known to hold the ${role}. ${columnsSentence(table)} Name it, as in ${example}, ` +
      'or pass the layout "unit-per-row" or "unit-per-column".',
    table.headerLine ?? table.rows[0].line,
  );
}

/** Names such as "Laser 1", "Laser 2" or "A", "B". */
function isSeries(names: Cell[]): boolean {
  const stems = names.map((name) =>
    String(name)
      .replace(/\(.*?\)/g, "")
      .trim()
      .replace(/\d+|(?<!\p{L})\p{Lu}$/gu, "#"),
  );
  return (
    names.length >= 2 && stems.every((stem) => stem.includes("#")) && (names.length > 3 || new Set(stems).size === 1)
  );
}

/** With no column named as a time, the first row of numbers is either the times or already data. */
function wideOrUnnamed(source: Source, rows: Row[], named: Named, given: Layout | undefined, isLong: boolean): Table {
  const count = ({ cells }: Row): number => cells.filter(timeInName).length;
  const counts = rows.slice(0, 200).map(count);
  const most = Math.max(...counts);
  const first = counts.findIndex((each) => each >= Math.max(2, most / 2));
  if (first < 0 || isLong || named.time) return unnamedTable(source, rows);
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
  return source.refuse(
    `the file has no header, and its numbers do not show its layout. ${WIDE_CHOICE}, or number the columns, as in { unit: 1, time: 2, value: 3 }.`,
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
  const down = table.rows.map((row) => cellAt(row, corner));
  if (isByRow || isDatum(table.names[corner]) || !down.some(isDatum)) return "unit-per-row";
  const [unitsAcross, unitsDown] = [isNumbering(across), isNumbering(down)];
  if (time >= 0 ? unitsAcross || !unitsDown : unitsAcross && !unitsDown) return "unit-per-column";
  if (time < 0 && unitsDown && !unitsAcross) return "unit-per-row";
  return source.refuse(
    `both this row and ${titleOf(table, corner)} may hold the times. ${WIDE_CHOICE}.`,
    table.headerLine,
  );
}

/** In a table of a unit a row: the column named as the unit, or else a lone other column before the times. */
function rowUnits(source: Source, table: Table): number[] {
  const named = columnFor(source, table, "unit", []);
  if (named !== undefined) return [named];
  const leading = table.names.slice(0, table.names.findIndex(timeInName)).map((_, i) => i);
  return leading.filter((i) => new Set(table.rows.map((row) => cellAt(row, i))).size === table.rows.length).slice(0, 1);
}

function gapsOf(cells: readonly Cell[]): number[] {
  const values = cells.map(roughNumber);
  return values.slice(1).map((value, i) => value - values[i]);
}

function isOrdered(cells: readonly Cell[]): boolean {
  const gaps = gapsOf(cells);
  return cells.every(looksLikeDate) || gaps.every((gap) => gap > 0) || gaps.every((gap) => gap < 0);
}

function isEven(cells: readonly Cell[]): boolean {
  const gaps = gapsOf(cells);
  return gaps[0] !== 0 && gaps.every((gap) => Math.abs(gap - gaps[0]) <= 1e-9 * Math.abs(gap));
}

/** Whole numbers that mostly follow one another, as units do. */
function isNumbering(cells: readonly Cell[]): boolean {
  const values = cells.map(roughNumber).sort((a, b) => a - b);
  return values.every(Number.isInteger) && gapsOf(values).filter((gap) => gap === 1).length >= (values.length - 1) / 2;
}
