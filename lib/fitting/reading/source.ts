// What all parts of a reader share: the rows of a file, its report and warnings, and the ways to refuse it.
import { asNotes } from "../data";
import type { ColumnName } from "./names";

/** Text, already trimmed, or a number that a workbook held as one. */
export type Cell = string | number;

export interface Row {
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** The rows that hold these values in these columns, as in { celsius: 25 } or { lot: ["A", "B"] }. */
export type RowChoice = Readonly<Record<string, Cell | readonly Cell[]>>;

/** How to read a file, where it cannot be told from the file itself. */
export interface FileOptions {
  /** The column that names each row's unit, or several that do so together. */
  readonly unit?: ColumnName | readonly ColumnName[];
  /** The column of times or dates. */
  readonly time?: ColumnName;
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
  readonly where?: RowChoice;
}

/** Why a file cannot be read as it stands. `remedy` holds the options that would most likely settle it. */
export class Refusal extends Error {
  constructor(
    cause: string,
    readonly place: string,
    readonly remedy?: object,
  ) {
    super(cause);
  }
}

const [MOST_LINES_LISTED, MOST_CELLS_LISTED, MOST_CHARACTERS_SHOWN] = [6, 12, 40];

/** One attempt to read a file. */
export class Source<Options extends FileOptions = FileOptions> {
  readonly report: string[] = [];
  readonly warnings: string[] = [];
  /** The columns that were settled on, as options, so that a proposed call shows the whole reading. */
  columns: object = {};
  /** Undefined for a workbook. */
  delimiter?: string;

  /** `owner` is the reader's name, and `argument` the file as the user's code writes it. */
  constructor(
    readonly owner: string,
    readonly argument: string,
    readonly options: Options,
  ) {}

  /** Stops at a fault that must be mended in the file. */
  refuse(cause: string, line?: number): never {
    return this.ask(cause, {}, line);
  }

  /** Stops at a doubt that options can settle, and proposes them. */
  ask(cause: string, remedy: object, line?: number): never {
    throw new Refusal(cause, line === undefined ? "" : `${this.lineWord} ${line}: `, remedy);
  }

  /** Goes on, but records something that may make a fit wrong. */
  warn(warning: string): void {
    this.warnings.push(warning);
  }

  /** Reports what was done to some lines, if there were any. */
  noteLines(what: string, lines: readonly number[]): void {
    if (lines.length > 0) this.report.push(`${what}: ${this.lines(lines)}.`);
  }

  lines(lines: readonly number[]): string {
    const distinct = [...new Set(lines)];
    const more = distinct.length > MOST_LINES_LISTED ? ` and ${distinct.length - MOST_LINES_LISTED} more` : "";
    return `${this.lineWord}${distinct.length > 1 ? "s" : ""} ${distinct.slice(0, MOST_LINES_LISTED).join(", ")}${more}`;
  }

  /** The user's call with further options, as code to paste. */
  call(further: object = {}): string {
    const entries = Object.entries({ ...further, ...this.options, ...further }).filter(
      ([, value]) => value !== undefined,
    );
    const options = entries.map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
    return `${this.owner}(${this.argument}, { ${options.join(", ")} })`;
  }

  /** The last fields of a reader's result. */
  findings(): { report: string[]; warnings: string[] } {
    return { report: [...this.report, ...asNotes(this.warnings)], warnings: this.warnings };
  }

  get lineWord(): string {
    return this.delimiter === undefined ? "row" : "line";
  }
}

export const MOST_ROWS = 1_100_000;

/** A cell as a message quotes it. */
export function shown(cell: Cell): string {
  const text = String(cell);
  return `"${text.length > MOST_CHARACTERS_SHOWN ? `${text.slice(0, MOST_CHARACTERS_SHOWN)}…` : text}"`;
}

export function listed(cells: readonly Cell[]): string {
  const more = cells.length > MOST_CELLS_LISTED ? " and others" : "";
  return cells.slice(0, MOST_CELLS_LISTED).map(shown).join(", ") + more;
}
