// Picks a table's columns by name, number or role, and its rows by their labels.
import { CLOCK_TIME, looksLikeDate } from "./dates";
import { type ColumnName, fitOf, labelOf, type Role, sameName } from "./names";
import { isMissing, roughNumber } from "./numbers";
import { type Cell, listed, type Row, shown, type Source } from "./source";
import { cellAt, type Table } from "./table";

export function titleOf({ names }: Table, column: number): string {
  return (names[column] ?? "") === "" ? `column ${column + 1}` : shown(names[column]);
}

export function columnsSentence({ names, headerLine }: Table): string {
  return headerLine === undefined
    ? `The file has ${names.length} columns and no header.`
    : `The columns are ${listed(names)}.`;
}

export function columnNamed(source: Source, table: Table, name: ColumnName): number {
  const found = table.names.flatMap((cell, i) =>
    (typeof name === "number" ? i + 1 === name : sameName(cell, name)) ? i : [],
  );
  if (found.length === 1) return found[0];
  const cause =
    found.length > 1
      ? `several columns are called ${shown(name)}. Give its number`
      : `there is no column ${shown(name)}`;
  return source.refuse(`${cause}. ${columnsSentence(table)}`, table.headerLine);
}

/** The column that plays a role by its name, if there is one. */
export function columnFor(source: Source, table: Table, role: Role, taken: readonly number[]): number | undefined {
  const fits = table.names.map((name, i) => (taken.includes(i) ? 0 : fitOf(name, role)));
  let columns = fits.flatMap((fit, i) => (fit > 0 ? i : []));
  if (columns.length > 1) {
    // A column "unit" may say "mm" throughout, "date" may be the day of the export, and "id" may number the rows.
    const useless = role === "unit" ? [1, table.rows.length] : [1];
    const sorts = (i: number): boolean => !useless.includes(new Set(table.rows.map((row) => cellAt(row, i))).size);
    if (columns.some(sorts)) columns = columns.filter(sorts);
  }
  if (columns.some((i) => fits[i] === 3)) columns = columns.filter((i) => fits[i] === 3);
  if (columns.length <= 1) return columns[0];
  return source.refuse(
    `each of ${columns.map((i) => titleOf(table, i)).join(", ")} may hold the ${role}. ` +
      `Choose one, as in { ${role}: ${titleOf(table, columns[0])} }, or by its number.`,
    table.headerLine,
  );
}

/** A column of dates and a column of times of day become one. */
export function withDateAndClockJoined(source: Source, table: Table): Table {
  const columns = table.names.flatMap((name, i) => (fitOf(name, "time") > 0 ? i : []));
  const [date, clock] = [looksLikeDate, (cell: Cell) => CLOCK_TIME.test(String(cell))].map((test) =>
    columns.find((i) => test(cellAt(table.rows[0], i))),
  );
  if (date === undefined || clock === undefined) return table;
  source.report.push(
    `Joined the dates under ${titleOf(table, date)} to the times of day under ${titleOf(table, clock)}.`,
  );
  const rows = table.rows.map((row) => {
    const moment = cellAt(row, date) === "" ? "" : `${cellAt(row, date)} ${cellAt(row, clock)}`.trim();
    return { ...row, cells: row.cells.map((cell, i) => (i === date ? moment : i === clock ? "" : cell)) };
  });
  return { ...table, names: table.names.with(clock, ""), rows };
}

/** Applies the option `where`. */
export function filtered(source: Source, table: Table): Table {
  let { rows } = table;
  for (const [name, wanted] of Object.entries(source.options.where ?? {})) {
    const column = columnNamed(source, table, name);
    const choices = [wanted].flat();
    const matches = (cell: Cell): boolean =>
      choices.some((choice) =>
        typeof choice === "number" ? roughNumber(cell) === choice : sameName(labelOf(cell), labelOf(String(choice))),
      );
    const cells = filledDown(source, table, rows, column);
    const kept = rows.filter((_, k) => matches(cells[k]));
    if (kept.length === 0) {
      source.refuse(`no row has ${listed(choices)} under ${shown(name)}, which holds ${listed([...new Set(cells)])}.`);
    }
    source.report.push(
      `Kept the ${kept.length} of ${rows.length} rows whose ${shown(name)} is ${choices.join(" or ")}.`,
    );
    rows = kept;
  }
  return { ...table, rows };
}

/** A column's cells. Where a name stands only on the first row of each block, as in merged cells, it is carried down. */
function filledDown(source: Source, table: Table, rows: readonly Row[], column: number): Cell[] {
  const cells = rows.map((row) => cellAt(row, column));
  const isSparse = cells[0] !== "" && cells.filter((cell) => cell === "").length >= cells.length / 2;
  if (!isSparse) return cells;
  source.report.push(`Carried each entry under ${titleOf(table, column)} down over the empty cells below it.`);
  let last = cells[0];
  return cells.map((cell) => (last = cell === "" ? last : cell));
}

/** Each row's unit, or undefined where it is missing. */
export function unitsOf(source: Source, table: Table, columns: readonly number[]): (string | undefined)[] {
  const parts = columns.map((column) => filledDown(source, table, table.rows, column));
  const ids = new Map<Cell, string | undefined>();
  const idOf = (cell: Cell): string | undefined => {
    if (!ids.has(cell)) ids.set(cell, isMissing(source, cell) ? undefined : labelOf(cell));
    return ids.get(cell);
  };
  return table.rows.map((_, k) => {
    const names = parts.map((cells) => idOf(cells[k]));
    return names.includes(undefined) ? undefined : names.join("/") || "1";
  });
}
