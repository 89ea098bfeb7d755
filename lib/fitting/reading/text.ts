// Delimited text, split by Papa Parse. The delimiter is chosen here, since Papa's guess takes a decimal comma for one.
import type * as Papa from "papaparse";
import { sum } from "../../numerics/grid";
import { CLOCK_TIME, looksLikeDate } from "./dates";
import { looksLikeNumber } from "./numbers";
import { escapeStrayQuotes } from "./quotes";
import { MOST_ROWS, type Row, type Source } from "./source";

/** In order of preference. */
const DELIMITERS = new Map([
  ["\t", "tabs"],
  [";", "semicolons"],
  ["|", "bars"],
  [",", "commas"],
  [" ", "spaces"],
]);

const [SAMPLE_LINES, SAMPLE_CHARACTERS] = [200, 2e5];
const MOST_CELLS = 1.2e7;

export function textRows(source: Source, raw: string): Row[] {
  const whole = raw.replace(/\r\n?/g, "\n").replaceAll("\uFEFF", "");
  // Excel's own hint, and the fence around text copied from a web page, become blank lines.
  const hint = /^"?sep=(.)"?\n/i.exec(whole)?.[1];
  const text = whole.replace(/^"?sep=."?(?=\n)/i, "").replace(/^```.*$/gm, "");
  const delimiter = source.options.delimiter ?? hint ?? guessDelimiter(text);
  source.delimiter = delimiter;
  if (occursOver(text, "\n", MOST_ROWS)) source.refuse(`the file has over ${MOST_ROWS} lines, which is the limit.`);
  if (delimiter !== " " && occursOver(text, delimiter, MOST_CELLS)) {
    source.refuse(`the file has over ${MOST_CELLS} cells, which is the limit.`);
  }
  const { rows, badQuote } = split(text, delimiter);
  if (badQuote !== undefined) source.refuse("a quotation mark opens a cell, but none closes it at its end.", badQuote);
  if (rows.some(({ cells }) => cells.length > 1)) {
    source.report.push(`Cells are parted by ${DELIMITERS.get(delimiter) ?? `"${delimiter}"`}.`);
  }
  return rows;
}

function occursOver(text: string, character: string, limit: number): boolean {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= limit; at = text.indexOf(character, at + 1)) count++;
  return count > limit;
}

function split(text: string, delimiter: string): { rows: { line: number; cells: string[] }[]; badQuote?: number } {
  const { parse } = require("papaparse") as typeof Papa;
  const isSpaced = delimiter === " ";
  // Papa sees a quotation mark only straight after the delimiter.
  const tidy = isSpaced
    ? text.replace(/[ \t]+/g, " ")
    : text.replace(/([,;|\t]) +(?=")/g, (gap, mark) => (mark === delimiter ? mark : gap));
  const escaped = escapeStrayQuotes(tidy, delimiter);
  const { data, errors } = parse<string[]>(escaped.text, { delimiter, newline: "\n" });
  let next = 1;
  const rows = data.map((cells) => {
    const line = next++;
    for (let i = 0; i < cells.length; i++) {
      if (cells[i].includes("\n")) next += cells[i].split("\n").length - 1;
      cells[i] = cells[i].trim();
    }
    return { line, cells: isSpaced ? rejoined(cells) : cells };
  });
  const fault = errors.find(({ type }) => type === "Quotes");
  return { rows, badQuote: escaped.unclosed ?? (fault && (rows[fault.row ?? 0]?.line ?? 1)) };
}

/** Spaces also fall inside "time (h)" and "2024-01-31 12:00". */
function rejoined(words: string[]): string[] {
  const cells: string[] = [];
  let open = false;
  for (const word of words.filter((word) => word !== "")) {
    const last = cells.at(-1);
    const isUnit = /^[([]/.test(word) && last !== undefined && /^\p{L}/u.test(last);
    if (last !== undefined && (open || isUnit || (CLOCK_TIME.test(word) && looksLikeDate(last)))) {
      cells[cells.length - 1] += ` ${word}`;
    } else cells.push(word);
    open = (open || isUnit) && !/[)\]]$/.test(word);
  }
  return cells;
}

/** The start of a file, split by one delimiter. `data` are the rows that hold a number or a date. */
interface Trial {
  readonly delimiter: string;
  readonly rows: string[][];
  readonly data: string[][];
  readonly score: number;
}

/** A date outweighs the numbers that a wrong delimiter would break it into. */
function worth(cell: string): number {
  // "450," is a number and an empty cell, far more often than a number that ends in its decimal mark.
  if (cell.endsWith(",")) return 0;
  return looksLikeNumber(cell) ? 1 : looksLikeDate(cell) ? 3 : 0;
}

/** The delimiter that leaves the most cells readable as numbers or dates. */
function guessDelimiter(text: string): string {
  const sample = text.trimStart().slice(0, SAMPLE_CHARACTERS).split("\n", SAMPLE_LINES).join("\n");
  const trials = [...DELIMITERS.keys()].map((delimiter): Trial => {
    const rows = split(sample, delimiter).rows.map(({ cells }) => cells);
    const data = rows.filter((cells) => cells.some(worth));
    return { delimiter, rows, data, score: sum(data.flat().map(worth)) };
  });
  const best = trials.reduce((kept, trial) => (trial.score > kept.score ? trial : kept));
  if (best.score === 0) return [",", ";"].find((delimiter) => sample.includes(delimiter)) ?? "\t";

  const [tabs, spaces] = [trials[0], trials[trials.length - 1]];
  const tabbedWidth = tabs.data.length > best.data.length / 2 ? commonWidth(tabs) : 0;
  // Spaces inside names make no cells, where tabs part every row alike.
  if (best === spaces && tabbedWidth > 1) return "\t";
  if (tabbedWidth === 1 && isOneColumn(tabs, best)) return "\t";
  // Tabs that only line the columns up come in uneven runs.
  const isAligned = best === tabs && tabbedWidth === 0 && spaces.score === tabs.score && commonWidth(spaces) > 1;
  return isAligned ? " " : best.delimiter;
}

/** How many cells each row of data has, or 0 if they differ. */
function commonWidth({ data }: Trial): number {
  return data.every(({ length }) => length === data[0].length) ? (data[0]?.length ?? 0) : 0;
}

/** Whether the file has one column: whole lines are numbers, and the rival delimiter is only in a title or in them. */
function isOneColumn(whole: Trial, rival: Trial): boolean {
  const isData = whole.rows.map((cells) => cells.some(worth));
  const heading = rival.rows.slice(0, isData.indexOf(true)).findLast((cells) => cells.join("") !== "");
  return heading?.length === 1 || rival.rows.every((cells, i) => !isData[i] || cells.length === 1);
}
