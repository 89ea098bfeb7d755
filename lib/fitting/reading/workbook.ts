// Spreadsheets, opened by SheetJS.
import type * as Sheets from "@e965/xlsx";
import { sheetDate } from "./dates";
import { looksLikeNumber } from "./numbers";
import { type Cell, listed, type Row, shown, type Source } from "./source";

const MOST_UNPACKED_BYTES = 60e6;
const ZIP = Buffer.from("PK\x03\x04", "latin1");
const ZIP_ENTRY = Buffer.from("PK\x01\x02", "latin1");
const COMPOUND_FILE = Buffer.from([0xd0, 0xcf, 0x11, 0xe0]);

export function isWorkbook(bytes: Buffer): boolean {
  return [ZIP, COMPOUND_FILE].some((magic) => magic.equals(bytes.subarray(0, 4)));
}

export function workbookRows(source: Source, bytes: Buffer): Row[] {
  const size = unpackedSize(bytes);
  if (size > MOST_UNPACKED_BYTES) {
    const limit = MOST_UNPACKED_BYTES / 1e6;
    source.refuse(
      `the workbook unpacks to ${Math.ceil(size / 1e6)} MB, over the limit of ${limit} MB. Save the sheet as CSV.`,
    );
  }
  const library = require("@e965/xlsx") as typeof Sheets;
  let book: Sheets.WorkBook;
  try {
    book = library.read(bytes, { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true });
  } catch (error) {
    return source.refuse(`the workbook cannot be opened (${(error as Error).message}). Save it again as xlsx or CSV.`);
  }
  const name = chooseSheet(source, book);
  source.report.push(`Read the sheet "${name}" of a workbook.`);
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);

  function valueOf(cell: Sheets.CellObject | undefined, line: number): Cell {
    if (cell?.f && (cell.t === "z" || cell.v === undefined)) {
      source.refuse(
        `the formula =${cell.f} has no saved result. Open the workbook in a spreadsheet, and save it.`,
        line,
      );
    }
    if (cell?.v === undefined || cell.t === "z") return "";
    if (cell.t === "e") return library.utils.format_cell(cell) || "#VALUE!";
    if (cell.v instanceof Date) return cell.v.toISOString();
    if (typeof cell.v !== "number") return String(cell.v).trim();
    if (typeof cell.z !== "string" || !library.SSF.is_date(cell.z)) return cell.v;
    // A duration or a time of day has no date, and is left as the sheet shows it.
    if (!/[dy]/i.test(cell.z.replace(/\[.*?\]|".*?"/g, ""))) return library.SSF.format(cell.z, cell.v) as string;
    return sheetDate(cell.v, from1904);
  }

  // flatMap passes over the holes that empty rows leave.
  return cellsOf(book, name).flatMap((cells, i) => ({
    line: i + 1,
    cells: Array.from(cells ?? [], (cell) => valueOf(cell, i + 1)),
  }));
}

function cellsOf(book: Sheets.WorkBook, name: string): (Sheets.CellObject | undefined)[][] {
  return book.Sheets[name]?.["!data"] ?? [];
}

function chooseSheet(source: Source, book: Sheets.WorkBook): string {
  const [names, wanted] = [book.SheetNames, source.options.sheet];
  if (wanted !== undefined) {
    const name = typeof wanted === "number" ? names[wanted - 1] : names.find((name) => name === wanted);
    return name ?? source.refuse(`there is no sheet ${shown(wanted)}. The sheets are ${listed(names)}.`);
  }
  const isNumber = (cell?: Sheets.CellObject): boolean =>
    cell?.t === "n" || cell?.t === "d" || looksLikeNumber(String(cell?.v));
  const visible = names.filter((_, i) => !book.Workbook?.Sheets?.[i]?.Hidden);
  const filled = visible.filter((name) => cellsOf(book, name).filter((cells) => cells?.some(isNumber)).length >= 2);
  if (filled.length > 1) {
    source.refuse(`the sheets ${listed(filled)} all hold numbers. Choose one, as in { sheet: ${shown(filled[0])} }.`);
  }
  return filled[0] ?? visible.find((name) => cellsOf(book, name).length > 0) ?? names[0];
}

/** The total that a zip file's directory declares, read without unpacking anything. */
function unpackedSize(bytes: Buffer): number {
  const end = bytes.lastIndexOf(Buffer.from("PK\x05\x06", "latin1"));
  if (end < 0 || end + 20 > bytes.length) return bytes.length;
  let total = 0;
  let at = bytes.indexOf(ZIP_ENTRY, bytes.readUInt32LE(end + 16));
  for (; at >= 0 && at + 28 <= end; at = bytes.indexOf(ZIP_ENTRY, at + 46)) total += bytes.readUInt32LE(at + 24);
  return total;
}
