// What all parts of a reader share: the rows of a file, its report, and the one way to refuse it.

/** Text, already trimmed, or a number that a workbook held as one. */
export type Cell = string | number;

export interface Row {
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** How to read a file, where it cannot be told from the file itself. */
export interface FileOptions {
  /** The sheet of a workbook, by name or counted from 1. */
  readonly sheet?: string | number;
  /** What parts the cells of a text file; " " means any run of spaces and tabs. */
  readonly delimiter?: string;
  /** The decimal mark. */
  readonly decimal?: "." | ",";
  /** Such as "shift_jis". By default UTF-8 or UTF-16, and failing those Windows-1252. */
  readonly encoding?: string;
  /** Further marks of a missing cell, such as -999. */
  readonly missing?: readonly (string | number)[];
  /** How to read a date such as 01/02/2024. */
  readonly dateOrder?: "day-first" | "month-first";
  /** What the times count, if the file holds dates; default "days". */
  readonly timeUnit?: "seconds" | "minutes" | "hours" | "days" | "weeks" | "years";
  /** The date at time 0, such as "2024-01-31"; by default the earliest. "unit" is each unit's own first reading. */
  readonly origin?: string;
  /** Keeps only the rows that hold these values in these columns, as in { celsius: 25 } or { lot: ["A", "B"] }. */
  readonly where?: Readonly<Record<string, Cell | readonly Cell[]>>;
}

export class Source {
  readonly report: string[] = [];
  /** Undefined for a workbook. */
  delimiter?: string;

  constructor(
    readonly owner: string,
    readonly path: string,
    readonly options: FileOptions,
  ) {}

  refuse(cause: string, line?: number): never {
    const place = line === undefined ? "" : `, ${this.lineWord} ${line}`;
    throw new RangeError(`${this.owner}: ${this.path}${place}: ${cause}`);
  }

  /** Reports what was done to some lines, if there were any. */
  noteLines(what: string, lines: readonly number[]): void {
    const distinct = [...new Set(lines)];
    if (distinct.length === 0) return;
    const more = distinct.length > 6 ? ` and ${distinct.length - 6} more` : "";
    this.report.push(
      `${what}: ${this.lineWord}${distinct.length > 1 ? "s" : ""} ${distinct.slice(0, 6).join(", ")}${more}.`,
    );
  }

  get lineWord(): string {
    return this.delimiter === undefined ? "row" : "line";
  }
}

export const MOST_ROWS = 1_100_000;

/** A cell as a message quotes it. */
export function shown(cell: Cell): string {
  const text = String(cell);
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

export function listed(cells: readonly Cell[]): string {
  return cells.slice(0, 12).map(shown).join(", ") + (cells.length > 12 ? " and others" : "");
}
