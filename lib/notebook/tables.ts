import { checkKeys, checkNumber, quote, reject, wholeNumber } from "../numerics/validate";
import { csvOf } from "./csv";
import { checkFile, writeFile } from "./file";
import { displayHtml, type Rendered } from "./output";
import { checkList, formatNumber, htmlText, isList, optionalText } from "./text";

/** The options of `showTable`: give `rows` or `columns`. */
export interface TableOptions {
  readonly title?: string;
  /** An object a row; the keys are the column headings. */
  readonly rows?: readonly object[];
  /** A list a column, under its heading. */
  readonly columns?: Readonly<Record<string, ArrayLike<unknown>>>;
  /** Significant digits; 4 by default. */
  readonly digits?: number;
  /** A longer table loses its middle rows; 40 by default. */
  readonly maxRows?: number;
  /** Also saves the table here, with every row and every digit: a name that ends in .csv. */
  readonly file?: string;
}

export const DIGITS = wholeNumber(1, 17);
const MOST_LIST_ENTRIES = 12;
const MOST_HEADINGS = 200;
const MOST_ROWS = 10_000;

function formatCell(owner: string, place: string, value: unknown, digits: number): string {
  if (value === undefined || value === null) return "–";
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") {
    return Number.isNaN(value) ? reject(owner, place, "a number", value) : formatNumber(value, digits);
  }
  if (!isList(value)) return quote(value);
  const shown = Array.from({ length: Math.min(value.length, MOST_LIST_ENTRIES) }, (_, i) =>
    formatCell(owner, `${place}[${i}]`, value[i], digits),
  );
  return `[${shown.join(", ")}${value.length > shown.length ? `, … (${value.length} in all)` : ""}]`;
}

function readColumns(owner: string, { rows, columns }: TableOptions): [string, ArrayLike<unknown>][] {
  if ((rows === undefined) === (columns === undefined)) throw new TypeError(`${owner}: give either rows or columns.`);
  if (columns === undefined) {
    const records = checkList(owner, "rows", rows, Infinity).map((row, i) =>
      typeof row === "object" && row !== null
        ? new Map(Object.entries(row))
        : reject(owner, `rows[${i}]`, "an object", row),
    );
    const headings = new Set(records.flatMap((record) => [...record.keys()]));
    return [...headings].map((heading) => [heading, records.map((record) => record.get(heading))]);
  }
  const entries = Object.entries(columns);
  for (const [heading, column] of entries) {
    if (!isList(column) || column.length === 0) reject(owner, `column "${heading}"`, "a list with entries", column);
    const [first, { length }] = entries[0];
    if (column.length !== length) {
      throw new RangeError(`${owner}: column "${heading}" has ${column.length} entries, but "${first}" has ${length}.`);
    }
  }
  return entries;
}

function layOut(title: string | undefined, head: string[] | undefined, body: string[][], left: boolean[]): Rendered {
  const all = head ? [head, ...body] : body;
  const widths = left.map((_, j) => Math.max(...all.map((row) => row[j].length)));
  const lines = all.map((row) =>
    row
      .map((cell, j) => (left[j] ? cell.padEnd(widths[j]) : cell.padStart(widths[j])))
      .join("  ")
      .trimEnd(),
  );
  const htmlRow = (tag: string, row: string[]): string =>
    `<tr>${row.map((cell, j) => `<${tag}${left[j] ? ' style="text-align:left"' : ""}>${htmlText(cell)}</${tag}>`).join("")}</tr>`;
  const heading = title ? `<p><b>${htmlText(title)}</b></p>` : "";
  const thead = head ? `<thead>${htmlRow("th", head)}</thead>` : "";
  const tbody = `<tbody>${body.map((row) => htmlRow("td", row)).join("")}</tbody>`;
  return {
    text: [...(title ? [title] : []), ...lines].join("\n"),
    html: `${heading}<table style="font-size:14px;margin-left:0">${thead}${tbody}</table>`,
  };
}

export function renderTable(owner: string, options: TableOptions): Rendered {
  checkKeys(owner, options, ["title", "rows", "columns", "digits", "maxRows", "file"]);
  const digits = checkNumber(owner, "digits", options.digits ?? 4, DIGITS);
  const maxRows = checkNumber(owner, "maxRows", options.maxRows ?? 40, wholeNumber(2, MOST_ROWS));
  const columns = checkList(owner, "the columns", readColumns(owner, options), MOST_HEADINGS);
  const count = columns[0][1].length;
  const row = (i: number): string[] =>
    columns.map(([heading, column]) => formatCell(owner, `"${heading}" in row ${i + 1}`, column[i], digits));
  const rows = (from: number, length: number): string[][] => Array.from({ length }, (_, i) => row(from + i));
  const tail = Math.floor(maxRows / 2);
  const gap = columns.map((_, j) => (j === 0 ? `⋮ (${count - maxRows} more)` : "⋮"));
  const body = count <= maxRows ? rows(0, count) : [...rows(0, maxRows - tail), gap, ...rows(count - tail, tail)];
  const isText = columns.map((_, j) => !body.some((cells) => /^[-−+]?([\d.]+(e-?\d+)?%?|∞)$/.test(cells[j])));
  const headings = columns.map(([heading]) => heading);
  return layOut(optionalText(owner, "title", options.title), headings, body, isText);
}

/**
 * Shows a table from rows or from columns.
 * @param options `rows` (a list of objects) or `columns` (lists by heading); also `title`, `digits` (4), `maxRows`
 * (40), and a `file` to save it in as CSV.
 * @throws RangeError if the columns differ in length, or a cell is NaN.
 * @example showTable({ columns: { t: times, "R(t)": exact } })
 */
export function showTable(options: TableOptions): void {
  const owner = "showTable";
  displayHtml(renderTable(owner, options));
  if (options.file === undefined) return;
  checkFile(owner, options.file, [".csv"]);
  writeFile(owner, options.file, csvOf(owner, readColumns(owner, options)));
}

/**
 * Shows a few values, each beside its label.
 * @param values The values, under their labels.
 * @param options A `title`, and significant `digits` (4).
 * @throws RangeError if a value is NaN.
 * @example showValues({ "Mean life": 1.2e5, "P(shock is fatal)": 0.067 })
 */
export function showValues(values: object, options: { readonly title?: string; readonly digits?: number } = {}): void {
  const owner = "showValues";
  checkKeys(owner, options, ["title", "digits"]);
  const digits = checkNumber(owner, "digits", options.digits ?? 4, DIGITS);
  if (typeof values !== "object" || values === null) reject(owner, "values", "an object { label: value }", values);
  const body = checkList(owner, "values", Object.entries(values), MOST_HEADINGS).map(([label, value]) => [
    label,
    formatCell(owner, `"${label}"`, value, digits),
  ]);
  displayHtml(layOut(optionalText(owner, "title", options.title), undefined, body, [true, true]));
}
