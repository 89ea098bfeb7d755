// A file's table, and what the readers ask about its columns. Here a column is its index, counted from 0.
import { looksLikeDate } from "./dates";
import { type ColumnName, isSummary, labelOf, type Role, sameName, suggests } from "./names";
import { type Column, looksLikeNumber } from "./numbers";
import { type Cell, listed, type Row, shown, Source } from "./source";

/** A number with its unit, such as 0.3% or 1.2 mm. It cannot be read, but shows what its column is. */
const QUANTITY = /^[-+]?\d*[.,]\d+ ?[%\p{L}°]+$/u;

/** Columns that have a role already. A role that no column plays is undefined. */
export type Taken = readonly (number | undefined)[];

export class Table {
  constructor(
    /** The header. Where the file has none, its line is undefined and its cells are empty. */
    readonly names: readonly Cell[],
    readonly rows: readonly Row[],
    readonly headerLine?: number,
    /** In a header of two rows, the columns that stand under one merged title. */
    readonly merged?: readonly number[],
  ) {}

  with({ names = this.names, rows = this.rows }: Partial<Pick<Table, "names" | "rows">>): Table {
    return new Table(names, rows, this.headerLine, this.merged);
  }

  lineOf(row: number): number {
    return this.rows[row].line;
  }

  get firstLine(): number {
    return this.headerLine ?? this.lineOf(0);
  }

  /** A column as a message names it. */
  title(column: number): string {
    return (this.names[column] ?? "") === "" ? `column ${column + 1}` : shown(this.names[column]);
  }

  titles(columns: readonly number[]): string {
    return new Intl.ListFormat("en-GB").format(columns.map((column) => this.title(column)));
  }

  describeColumns(): string {
    return this.headerLine === undefined
      ? `The file has ${this.names.length} columns and no header.`
      : `The columns are ${listed(this.names)}.`;
  }

  /** How an option names a column: by its title, or by its number if that is not enough. */
  option(column: number): ColumnName {
    const name = String(this.names[column] ?? "");
    return name !== "" && this.names.filter((other) => sameName(other, name)).length === 1 ? name : column + 1;
  }

  hasTitle(column: number, pattern: RegExp): boolean {
    return pattern.test(String(this.names[column]));
  }

  /** Whether a column's title is a usual one for a role. */
  suggests(column: number, role: Role): boolean {
    return suggests(this.names[column], role);
  }

  cells(column: number): Cell[] {
    return this.rows.map((row) => cellAt(row, column));
  }

  distinct(column: number): Cell[] {
    return [...new Set(this.cells(column))];
  }

  /** A column's cells as plain words in lower case. */
  words(column: number): string[] {
    return this.cells(column).map((cell) => labelOf(cell).normalize("NFKC").toLowerCase().replace(/\.$/, ""));
  }

  column(column: number): Column {
    return { name: this.title(column), cells: this.cells(column), lines: linesOf(this.rows) };
  }

  /**
   * A column's cells. Where a name stands only on the first row of each block, as in merged cells, it is carried down,
   * and `source` is told so.
   */
  filledDown(column: number, source?: Source): Cell[] {
    const cells = this.cells(column);
    const isSparse = cells[0] !== "" && cells.filter((cell) => cell === "").length >= cells.length / 2;
    if (!isSparse) return cells;
    source?.report.push(`Carried each entry under ${this.title(column)} down over the empty cells below it.`);
    for (let k = 1; k < cells.length; k++) if (cells[k] === "") cells[k] = cells[k - 1];
    return cells;
  }

  otherColumns(taken: Taken): number[] {
    return [...this.names.keys()].filter((i) => !taken.includes(i));
  }

  /** The other columns that have a title. */
  labelColumns(taken: Taken): number[] {
    return this.otherColumns(taken).filter((i) => this.names[i] !== "");
  }

  /** The columns that hold numbers or dates, but for those that are taken or that sum up others. */
  numericColumns(taken: Taken = []): number[] {
    const isNumeric = (cell: Cell): boolean => isDatum(cell) || QUANTITY.test(String(cell));
    return this.otherColumns(taken).filter((i) => !isSummary(this.names[i]) && this.cells(i).some(isNumeric));
  }
}

/** Whether a cell is a number or a date. */
export function isDatum(cell: Cell | undefined): boolean {
  return cell !== undefined && (looksLikeNumber(cell) || looksLikeDate(cell));
}

export function cellAt({ cells }: Row, column: number): Cell {
  return cells[column] ?? "";
}

export function linesOf(rows: readonly Row[]): number[] {
  return rows.map(({ line }) => line);
}
