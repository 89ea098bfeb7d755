// From a path to rows of cells. The kind of file is told from its bytes, never from its name.
import { isUtf8 } from "node:buffer";
import { readFileSync, type Stats, statSync } from "node:fs";
import { checkChoice, reject } from "../../numerics/validate";
import { MILLISECONDS } from "../data";
import { parseIsoDate } from "./dates";
import { type FileOptions, type Row, Source } from "./source";
import { textRows } from "./text";
import { isWorkbook, workbookRows } from "./workbook";

const MOST_BYTES = 50e6;

export const FILE_KEYS = [
  "where",
  "sheet",
  "delimiter",
  "decimal",
  "encoding",
  "missing",
  "dateOrder",
  "timeUnit",
  "origin",
];

/** The rows that hold anything. */
export function openFile(owner: string, path: string, options: FileOptions): { source: Source; rows: Row[] } {
  if (typeof path !== "string" || path === "") reject(owner, "path", "the name of a file", path);
  checkFileOptions(owner, options);
  const source: Source = new Source(owner, path, options);
  const bytes = bytesOf(source);
  const all = isWorkbook(bytes) ? workbookRows(source, bytes) : textRows(source, decoded(source, bytes));
  const rows = all.filter(({ cells }) => cells.some((cell) => cell !== ""));
  if (rows.length === 0) source.refuse("the file is empty.");
  return { source, rows };
}

function checkFileOptions(owner: string, options: FileOptions): void {
  const { decimal, dateOrder, timeUnit, origin, delimiter, missing, where } = options;
  if (decimal !== undefined) checkChoice(owner, "decimal", decimal, [".", ","]);
  if (dateOrder !== undefined) checkChoice(owner, "dateOrder", dateOrder, ["day-first", "month-first"]);
  if (timeUnit !== undefined) checkChoice(owner, "timeUnit", timeUnit, Object.keys(MILLISECONDS));
  if (origin !== undefined && origin !== "unit") parseIsoDate(owner, "origin", origin);
  if (delimiter !== undefined && !(typeof delimiter === "string" && /^[^\r\n"]$/.test(delimiter))) {
    reject(owner, "delimiter", "one character", delimiter);
  }
  if (missing !== undefined && !Array.isArray(missing)) reject(owner, "missing", "a list of marks", missing);
  if (where !== undefined && (typeof where !== "object" || where === null || Array.isArray(where))) {
    reject(owner, "where", "an object such as { celsius: 25 }", where);
  }
}

function bytesOf(source: Source): Buffer {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      return source.refuse(
        code === "ENOENT" ? `there is no such file (the working folder is ${process.cwd()}).` : message,
      );
    }
  };
  const stats: Stats = attempt(() => statSync(source.path));
  if (!stats.isFile()) source.refuse(`this is ${stats.isDirectory() ? "a folder" : "a pipe or a device"}, not a file.`);
  if (stats.size > MOST_BYTES) {
    source.refuse(
      `the file has ${Math.ceil(stats.size / 1e6)} MB, over the limit of ${MOST_BYTES / 1e6} MB. Thin it, or split it.`,
    );
  }
  return attempt(() => readFileSync(source.path));
}

function decoded(source: Source, bytes: Buffer): string {
  const encoding = source.options.encoding ?? wideEncoding(bytes) ?? (isUtf8(bytes) ? "UTF-8" : "Windows-1252");
  let text: string;
  try {
    // Streaming, because Node's short cut for whole buffers reads Windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true });
    text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return source.refuse(`the file cannot be read as ${encoding} text. Save it as CSV in UTF-8, or as xlsx.`);
  }
  const lineAt = (within: string, index: number): number => within.slice(0, index).split(/\r\n?|\n/).length;
  if (text.includes("\0")) {
    const line = lineAt(text, text.indexOf("\0"));
    source.refuse(
      `line ${line} holds a zero byte, so this is neither text nor a workbook. Save it as CSV, or as xlsx.`,
    );
  }
  // Read as Windows-1252, a unit "Müller" in the UTF-8 part of a file would become a second unit.
  const lenient = encoding === "Windows-1252" && !source.options.encoding ? bytes.toString("utf8") : "";
  if (/[\u00A0-\u017F\u0370-\u04FF\u2000-\u22FF\u3000-\uD7FF\uFEFF]/.test(lenient)) {
    source.refuse(
      `line ${lineAt(lenient, lenient.indexOf("\uFFFD"))} is not UTF-8, though other parts of the file are. ` +
        'Retype it, or name the encoding, as in { encoding: "shift_jis" }.',
    );
  }
  source.report.push(`Read as ${encoding} text.`);
  return text;
}

/** UTF-16 shows by its byte-order mark, or by the zero byte in each digit. */
function wideEncoding(bytes: Buffer): string | undefined {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[1] === 0 && bytes[3] === 0)) return "UTF-16LE";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[2] === 0)) return "UTF-16BE";
  return undefined;
}
