// Tells the quotation marks that enclose a cell from those that are plain text: ditto marks, and those in titles and
// comments. A CSV parser takes them all for the first kind, and so joins rows or gives up.
import { shapeOf } from "./header";
import { isDatum } from "./table";

/** The most lines that one row may span, through cells with line breaks in them. */
const MOST_LINES_IN_ROW = 100;

/**
 * The text as valid CSV, with each cell that holds a plain quotation mark enclosed and escaped. `unclosed` is the first
 * line of data on which a mark opens a cell and none closes it.
 */
export function escapeStrayQuotes(text: string, delimiter: string): { text: string; unclosed?: number } {
  if (!text.includes('"')) return { text };
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const field = `(?:"(?:[^"]|"")*"${delimiter === " " ? "" : " *"}|[^"\\n${mark}][^\\n${mark}]*|)`;
  const validRow = new RegExp(`^${field}(?:${mark}${field})*$`);
  const lines = text.split("\n");
  const cellsAt = (i: number): string[] => (lines[i] ?? "").split(delimiter).map((cell) => cell.trim());
  const shapeAt = (i: number): string => shapeOf(cellsAt(i));

  /** The last line of a valid row that starts on line i. Two lines of the same shape are two rows, not one cell. */
  function endOfRow(i: number): number | undefined {
    let row = lines[i];
    for (let last = i; last < Math.min(lines.length, i + MOST_LINES_IN_ROW); row += `\n${lines[++last]}`) {
      if (last > i && shapeAt(last).includes("number") && shapeAt(last) === shapeAt(last - 1)) return undefined;
      if (validRow.test(row)) return last;
    }
    return undefined;
  }

  let unclosed: number | undefined;
  for (let i = 0; i < lines.length; i++) {
    if (!lines[i].includes('"')) continue;
    const cells = cellsAt(i);
    // Two ditto marks on one line would pass for one enclosed cell, but would leave the row too short.
    const isDittos =
      cells.every((cell) => cell === '"' || !cell.includes('"')) &&
      [i - 1, i + 1].some((j) => cellsAt(j).length === cells.length);
    const end = endOfRow(i);
    if (end !== undefined && !(isDittos && end === i)) {
      i = end;
      continue;
    }
    const isData = !/^(#|\/\/)/.test(lines[i]) && cells.some((cell) => isDatum(cell.replace('"', "")));
    if (isData && cells.some((cell) => /^"[^"]+$/.test(cell))) unclosed ??= i + 1;
    lines[i] = cells.map((cell) => (validRow.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`)).join(delimiter);
  }
  return { text: lines.join("\n"), unclosed };
}
