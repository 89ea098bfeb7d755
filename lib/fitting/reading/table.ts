// Finds the table among a file's rows: its header and its body.
import { looksLikeDate } from "./dates";
import { fitOf, isSummary, type Named, type Role, sameName } from "./names";
import { looksLikeNumber } from "./numbers";
import { type Cell, listed, type Row, type Source } from "./source";

export interface Table {
  /** The header. Where the file has none, its line is undefined and its cells are empty. */
  readonly names: readonly Cell[];
  readonly headerLine?: number;
  readonly rows: readonly Row[];
}

const SEARCHED_ROWS = 200;
const ROLES: Role[] = ["unit", "time", "value"];

export function isDatum(cell: Cell | undefined): boolean {
  return cell !== undefined && (looksLikeNumber(cell) || looksLikeDate(cell));
}

export function cellAt({ cells }: Row, column: number): Cell {
  return cells[column] ?? "";
}

/** The number of cells up to the last that holds anything. */
export function widthOf(cells: readonly Cell[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A header may be written as a comment. */
function uncommented(source: Source, { line, cells }: Row): Row {
  const first = typeof cells[0] === "string" ? cells[0].replace(/^(#+|\/\/)\s*/, "") : cells[0];
  return { line, cells: first === "" && source.delimiter === " " ? cells.slice(1) : [first, ...cells.slice(1)] };
}

/** The index of the row that best names the columns and has data under it, or −1. It must name a time. */
export function findHeader(source: Source, rows: readonly Row[], named: Named): number {
  const fit = (cell: Cell, role: Role): number => {
    const wanted = named[role]?.filter((name) => typeof name === "string");
    return wanted?.length ? 4 * +wanted.some((name) => sameName(name, cell)) : fitOf(cell, role);
  };
  let best = { index: -1, score: 0 };
  rows.slice(0, SEARCHED_ROWS).forEach((row, index) => {
    const { cells } = uncommented(source, row);
    const fits = ROLES.map((role) => cells.reduce<number>((most, cell) => Math.max(most, fit(cell, role)), 0));
    const below = rows.slice(index + 1, index + 5).filter((next) => next.cells.some(isDatum));
    const isTitle = below.length > 0 && below.every((next) => widthOf(next.cells) > widthOf(cells) + 1);
    const isDetail = widthOf(cells) === 2 && isDatum(cells[1]);
    if (fits[1] === 0 || isDetail || (isTitle && fits.filter(Boolean).length < 2)) return;
    const score = fits.reduce((total, each) => total + (each && 10 + each), 0) + (below.length > 0 ? 100 : 0);
    const isStillAbove = (): boolean => !rows.slice(best.index + 1, index).some(({ cells }) => cells.some(isDatum));
    // Of two rows that name as much, the lower is the header, unless it gives the units of the upper.
    const isUnitsRow = index === best.index + 1 && widthOf(cells) <= widthOf(rows[index - 1]?.cells ?? []);
    if (score > best.score || (score === best.score && !isUnitsRow && isStillAbove())) best = { index, score };
  });
  return best.index;
}

/** A table none of whose names is known: it starts at the first full row of numbers, under any row as wide. */
export function unnamedTable(source: Source, rows: readonly Row[]): Table {
  const counts = rows.slice(0, SEARCHED_ROWS).map(({ cells }) => cells.filter(isDatum).length);
  const usual = counts.filter(Boolean).sort((a, b) => a - b);
  const start = counts.findIndex((count) => count >= Math.min(2, usual[usual.length >> 1]));
  if (start < 0) source.refuse(`no table of numbers was found. The file starts with ${listed(rows[0].cells)}.`);
  const hasHeader = start > 0 && widthOf(rows[start - 1].cells) >= widthOf(rows[start].cells);
  return tableAt(source, rows, hasHeader ? start - 1 : undefined, start);
}

/** The table whose header is the row at `header`, or which has none, and whose body begins at `start`. */
export function tableAt(source: Source, all: readonly Row[], header: number | undefined, start: number): Table {
  source.noteLines("Passed over above the table", linesOf(all.slice(0, header ?? start)));
  const head = header === undefined ? undefined : uncommented(source, all[header]);
  const body = all.slice(start);
  const asides = new Set(asidesIn(body, head));
  source.noteLines("Passed over as comments, units, totals or repeated headers", linesOf([...asides]));
  const rows = asides.size > 0 ? body.filter((row) => !asides.has(row)) : body;
  if (rows.length === 0) source.refuse("there are no rows of data under this header.", head?.line);
  if (head) return { names: namesOver(source, head, rows), headerLine: head.line, rows };
  const width = rows.reduce((most, { cells }) => Math.max(most, widthOf(cells)), 0);
  return { names: Array<Cell>(width).fill(""), rows };
}

export function linesOf(rows: readonly Row[]): number[] {
  return rows.map(({ line }) => line);
}

/** A spreadsheet's error, or an infinity: a datum gone wrong, which must not pass for a remark. */
const FAULT = /^(#[A-Z/0]+[!?]?|[-+]?[Ii]nf(inity)?)$/;

/** The rows that are no data: words before and after it, comments, totals and copies of the header. */
function asidesIn(rows: readonly Row[], head?: Row): Row[] {
  const isMarked = ({ cells: [first] }: Row): boolean =>
    typeof first === "string" && /^(#|\/\/)/.test(first) && !FAULT.test(first);
  // A "#" starts a comment, unless it starts most rows, as in unit #1.
  const areComments = rows.filter(isMarked).length < rows.length / 2;
  const isNamed = head !== undefined && !head.cells.every(isDatum);
  const repeatsHeader = (row: Row): boolean => isNamed && head.cells.every((name, i) => name === cellAt(row, i));
  // In a lone column, no neighbour shows that "about 3" was meant as data.
  const isLone = head !== undefined && widthOf(head.cells) === 1;
  const start = isLone ? /^[^\d]{0,10}\d/ : /^[-+.,<>~]?\d/;
  const holdsData = ({ cells }: Row): boolean =>
    cells.some((cell) => start.test(String(cell)) || FAULT.test(String(cell)) || isDatum(cell));
  const [first, last] = [rows.findIndex(holdsData), rows.findLastIndex(holdsData)];
  const isTotal = ({ cells }: Row): boolean => isSummary(cells.find((cell) => cell !== "") ?? "");
  return rows.filter(
    (row, i) => i < first || i > last || (areComments && isMarked(row)) || isTotal(row) || repeatsHeader(row),
  );
}

function namesOver(source: Source, head: Row, rows: readonly Row[]): readonly Cell[] {
  const { cells } = head;
  // R writes no name above its row names, and people often write none above their units.
  const mayLackCorner = source.delimiter === " " || cells.every(isDatum);
  const isOneShort =
    rows.every((row) => row.cells.length === cells.length + 1) && rows.some((row) => row.cells.at(-1) !== "");
  if (mayLackCorner && isOneShort && new Set(rows.map((row) => row.cells[0])).size === rows.length)
    return ["", ...cells];
  if (source.delimiter === undefined) return cells;
  const long = rows.find((row) => widthOf(row.cells) > cells.length);
  if (!long) return cells;
  const hint =
    source.delimiter === "," ? "A number with a comma in it needs quotation marks." : "Check its delimiters.";
  return source.refuse(
    `there are ${widthOf(long.cells)} cells, but the header on line ${head.line} has ${cells.length}. ${hint}`,
    long.line,
  );
}

/** Where only spaces part the cells, a missing one shifts the rest. */
export function refuseShortRows(source: Source, { names, rows }: Table): void {
  const short = source.delimiter === " " && rows.find(({ cells }) => cells.length < names.length);
  if (!short) return;
  source.refuse(
    `there are ${short.cells.length} cells of ${names.length}, and spaces do not show which is missing. Write NA in its place.`,
    short.line,
  );
}
