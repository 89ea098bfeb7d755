// Finds the table among a file's rows: its header and its body.
import { isSummary, MATCH, matchOf, type Named, type Role, ROLES, sameName } from "./names";
import { isSheetError } from "./numbers";
import { type Cell, listed, type Row, type Source } from "./source";
import { cellAt, isDatum, linesOf, Table } from "./table";

export const SEARCHED_ROWS = 200;
/** In a header's score, having data below outweighs the number of roles named, which outweighs how well each matches. */
const [DATA_BELOW_SCORE, ROLE_SCORE] = [100, 10];

/** The number of cells up to the last that holds anything. */
export function widthOf(cells: readonly Cell[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A header may be written as a comment. */
function uncommented(source: Source, { line, cells }: Row): Row {
  const first = typeof cells[0] === "string" ? cells[0].replace(/^(#+|\/\/)\s*/, "") : cells[0];
  return { line, cells: first === "" && source.delimiter === " " ? cells.slice(1) : [first, ...cells.slice(1)] };
}

/** Which of a row's cells are numbers or dates. Rows of data share this shape. */
export function shapeOf(cells: readonly Cell[] = []): string {
  return cells
    .slice(0, widthOf(cells))
    .map((cell) => (isDatum(cell) ? "number" : "text"))
    .join();
}

/** Whether a row is data, and no header: an earlier row has its shape, or it stands under titles and the next row has. */
export function isAmongData(rows: readonly Row[], index: number): boolean {
  const [above = [], cells, below] = [-1, 0, 1].map((step) => rows[index + step]?.cells);
  if (!cells.some(isDatum) || cells[0] === "" || matchOf(cells[0], "unit") >= MATCH.usual) return false;
  const isUnderTitles = cells.slice(0, widthOf(cells)).every((_, i) => (above[i] ?? "") !== "" && !isDatum(above[i]));
  const peers = isUnderTitles ? [below] : rows.slice(0, index).map((row) => row.cells);
  const shape = shapeOf(cells);
  return peers.some((peer) => shapeOf(peer) === shape);
}

/** The index of the row that best names the columns and has data under it, or −1. It must name a time. */
export function findHeader(source: Source, rows: readonly Row[], named: Named): number {
  const match = (cell: Cell, role: Role): number => {
    const wanted = named[role]?.filter((name) => typeof name === "string");
    return wanted?.length
      ? wanted.some((name) => sameName(name, cell))
        ? MATCH.given
        : MATCH.none
      : matchOf(cell, role);
  };
  let best = { index: -1, score: 0 };
  rows.slice(0, SEARCHED_ROWS).forEach((row, index) => {
    const { cells } = uncommented(source, row);
    const matches = ROLES.map((role) => cells.reduce<number>((most, cell) => Math.max(most, match(cell, role)), 0));
    // The next four rows show whether data lie under this one.
    const below = rows.slice(index + 1, index + 5).filter((next) => next.cells.some(isDatum));
    const isTitle = below.length > 0 && below.every((next) => widthOf(next.cells) > widthOf(cells) + 1);
    const isDetail = widthOf(cells) === 2 && isDatum(cells[1]);
    if (matches[1] === 0 || isDetail || isAmongData(rows, index) || (isTitle && matches.filter(Boolean).length < 2))
      return;
    const score =
      matches.reduce((total, each) => total + (each > 0 ? ROLE_SCORE + each : 0), 0) +
      (below.length > 0 ? DATA_BELOW_SCORE : 0);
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
  let start = counts.findIndex((count) => count >= Math.min(2, usual[Math.floor(usual.length / 2)]));
  if (start < 0) source.refuse(`no table of numbers was found. The file starts with ${listed(rows[0].cells)}.`);
  const isAsWide = (index: number): boolean => index >= 0 && widthOf(rows[index].cells) >= widthOf(rows[start].cells);
  const sample = rows.slice(start, start + SEARCHED_ROWS).filter(({ cells }) => cells.some(isDatum));
  while (isAsWide(start - 2) && resemblesData(rows[start - 1], sample)) start--;
  if (!isAsWide(start - 1)) return tableAt(source, rows, start, { hasHeader: false });
  const isLowerRow = start > 1 && rows[start - 1].cells[0] === "" && joinedHeader(rows[start - 2], rows[start - 1]);
  return tableAt(source, rows, isLowerRow ? start - 2 : start - 1);
}

/**
 * The titles of a header of two rows, in which one title is merged over several columns that are named below it, and
 * the others have nothing below them. Undefined if the rows are not of that shape.
 */
function joinedHeader(upper: Row, lower: Row): Pick<Table, "names" | "merged"> | undefined {
  const columns = Array.from({ length: Math.max(upper.cells.length, widthOf(lower.cells)) }, (_, i) => i);
  // The column of the title that reaches over each column.
  const owners: number[] = [];
  for (const i of columns)
    owners.push(i > 0 && ["", cellAt(upper, owners[i - 1])].includes(cellAt(upper, i)) ? owners[i - 1] : i);
  const isNamed = (i: number): boolean => cellAt(lower, i) !== "" && cellAt(upper, owners[i]) !== "";
  const merged = columns.filter(
    (i) => isNamed(i) && columns.some((j) => j !== i && owners[j] === owners[i] && isNamed(j)),
  );
  const single = columns.filter((i) => !merged.includes(i) && cellAt(upper, i) !== "");
  // Under the other titles there is nothing, the same title, or a unit of measurement beside names in words.
  const isWords = !lower.cells.some(isDatum) && merged.every((i) => /^(\p{Lu}|.*\d)/u.test(String(lower.cells[i])));
  const isBare = (i: number): boolean => isWords || ["", cellAt(upper, i)].includes(cellAt(lower, i));
  if (merged.length === 0 || single.length === 0 || !single.every(isBare) || upper.cells.every(isDatum))
    return undefined;
  const isOneTitle = merged.every((i) => owners[i] === owners[merged[0]]);
  const nameOf = (i: number): Cell => (isOneTitle ? lower.cells[i] : `${upper.cells[owners[i]]} ${lower.cells[i]}`);
  const names = columns.map((i) => (merged.includes(i) ? nameOf(i) : cellAt(upper, i)));
  return { names, merged: isOneTitle ? merged : undefined };
}

/** The table that begins at the row `first`. */
export function tableAt(source: Source, all: readonly Row[], first: number, { hasHeader = true } = {}): Table {
  source.noteLines("Passed over above the table", linesOf(all.slice(0, first)));
  const head = hasHeader ? uncommented(source, all[first]) : undefined;
  const start = hasHeader ? first + 1 : first;
  const joined = head && start + 1 < all.length ? joinedHeader(head, all[start]) : undefined;
  if (joined) source.report.push(`The header goes on in ${source.lineWord} ${all[start].line}.`);
  const body = all.slice(joined ? start + 1 : start);
  const skipped = new Set(nonDataRows(body, head));
  source.noteLines("Passed over as comments, units, totals or repeated headers", linesOf([...skipped]));
  const rows = skipped.size > 0 ? body.filter((row) => !skipped.has(row)) : body;
  if (rows.length === 0) source.refuse("there are no rows of data under this header.", head?.line);
  if (!head) return new Table(padded([], rows), rows);
  return new Table(namesOver(source, head, rows, joined?.names), rows, head.line, joined?.merged);
}

/** Titles, with an empty one added for each further column that the rows fill. */
function padded(names: readonly Cell[], rows: readonly Row[]): Cell[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, widthOf(cells)), names.length);
  return Array.from({ length: width }, (_, i) => names[i] ?? "");
}

/** A spreadsheet's error, or an infinity: a datum gone wrong, which must not pass for a remark. */
function isFault(cell: Cell): boolean {
  return isSheetError(cell) || /^(#N\/A|[-+]?[Ii]nf(inity)?)$/.test(String(cell));
}

/**
 * Whether a row without a number is a row of data gone wrong, such as "A, about 120, shock". It then fills the same
 * columns as they do, and shares a name with them or has a number among words where they have numbers.
 */
function resemblesData({ cells }: Row, data: readonly Row[]): boolean {
  const usual = data[0]?.cells ?? [];
  if (widthOf(usual) < 2 || usual.some((cell, i) => isDatum(cell) && (cells[i] ?? "") === "")) return false;
  return cells.some((cell, i) =>
    isDatum(usual[i])
      ? /^[\p{L}.]{2,} +\d[\d.,]*$|^[≈≤≥?]\s*\d/u.test(String(cell))
      : cell !== "" && data.some((row) => row.cells[i] === cell),
  );
}

/** The rows that are no data: words before and after it, comments, totals and copies of the header. */
function nonDataRows(rows: readonly Row[], head?: Row): Row[] {
  const isMarked = ({ cells: [first] }: Row): boolean =>
    typeof first === "string" && /^(#|\/\/)/.test(first) && !isFault(first);
  // A "#" starts a comment, unless it starts most rows, as in unit #1.
  const areComments = rows.filter(isMarked).length < rows.length / 2;
  const isNamed = head !== undefined && !head.cells.every(isDatum);
  const repeatsHeader = (row: Row): boolean => isNamed && head.cells.every((name, i) => name === cellAt(row, i));
  // In a lone column, no neighbour shows that "about 3" was meant as data.
  const isLone = head !== undefined && widthOf(head.cells) === 1;
  const start = isLone ? /^[^\d]{0,10}\d/ : /^[-+.,<>~]?\d/;
  const holdsData = ({ cells }: Row): boolean =>
    cells.some((cell) => start.test(String(cell)) || isFault(cell) || isDatum(cell));
  const [first, last] = [rows.findIndex(holdsData), rows.findLastIndex(holdsData)];
  const isTotal = ({ cells }: Row): boolean => isSummary(cells.find((cell) => cell !== "") ?? "");
  const data = first > 0 || last < rows.length - 1 ? rows.filter(holdsData) : [];
  return rows.filter(
    (row, i) =>
      ((i < first || i > last) && !resemblesData(row, data)) ||
      (areComments && isMarked(row)) ||
      isTotal(row) ||
      repeatsHeader(row),
  );
}

function namesOver(source: Source, head: Row, rows: readonly Row[], cells = head.cells): readonly Cell[] {
  // R writes no name above its row names, and people often write none above their units.
  const mayLackCorner = source.delimiter === " " || cells.every(isDatum);
  const isOneShort =
    rows.every((row) => row.cells.length === cells.length + 1) && rows.some((row) => row.cells.at(-1) !== "");
  if (mayLackCorner && isOneShort && new Set(rows.map((row) => row.cells[0])).size === rows.length)
    return ["", ...cells];
  // A workbook's row ends at its last filled cell, so columns with no title may lie beyond the header.
  if (source.delimiter === undefined) return padded(cells, rows);
  // Tabs that only line the titles up leave gaps among them, and push the last beyond the end of every row.
  const closedUp = cells.filter((cell, i) => i === 0 || cell !== "");
  const fitsClosedUp = (row: Row): boolean =>
    row.cells.length < widthOf(cells) && widthOf(row.cells) <= closedUp.length;
  const isFilledGap = (cell: Cell, i: number): boolean => cell === "" && rows.some((row) => cellAt(row, i) !== "");
  if (rows.every(fitsClosedUp) && cells.slice(1).some((cell, i) => isFilledGap(cell, i + 1))) {
    source.report.push("The gaps in the header were closed up, so that each title stands over a column.");
    return closedUp;
  }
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
