import { reject } from "../numerics/validate";

export function escapeMarkup(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** Text as HTML. MathJax pairs no delimiters across elements, so a span keeps `$` and `\` from starting maths. */
export function htmlText(text: string): string {
  return escapeMarkup(text).replace(/[$\\]/g, "<span>$&</span>").replaceAll("\n", "<br>");
}

/** Text for Plotly, which would otherwise read tags, `$…$` as maths and `%{…}` as a template. */
export function plotlyText(text: string): string {
  return escapeMarkup(text).replaceAll("$", "&#36;").replaceAll("%{", "&#37;{").replaceAll("\n", "<br>");
}

export function checkText(owner: string, key: string, value: unknown): string {
  return typeof value === "string" ? value : reject(owner, key, "text", value);
}

export function optionalText(owner: string, key: string, value: unknown): string | undefined {
  return value === undefined ? undefined : checkText(owner, key, value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function checkList<T>(owner: string, key: string, list: readonly T[] | undefined, most: number): readonly T[] {
  if (!Array.isArray(list) || list.length === 0) reject(owner, key, "a list with at least one entry", list);
  if (list.length > most) throw new RangeError(`${owner}: ${key} has ${list.length} entries; the limit is ${most}.`);
  return list;
}

/** The sizes that are written without a power of ten. */
const PLAIN = { from: 1e-3, below: 1e7, wholeBelow: 1e9 };

/** A number to so many significant digits. Trailing zeros stay only if it was rounded: "1.000" is not "1". */
export function formatNumber(value: number, digits: number = 4): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < PLAIN.wholeBelow) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const isExact = Math.abs(rounded - value) <= 1e-14 * size; // but for floating-point error, as in 0.1 + 0.2
  if (size < PLAIN.from || size >= PLAIN.below) {
    return (isExact ? rounded.toExponential() : value.toExponential(digits - 1)).replace("e+", "e");
  }
  if (Math.abs(rounded) >= 10 ** digits) return value.toFixed(0);
  return isExact ? String(rounded) : value.toPrecision(digits);
}

/** Breaks text at spaces into lines of about `width` characters. */
export function wrap(text: string, width: number): string {
  const wrapLine = (line: string): string => {
    const lines: string[] = [];
    for (const word of line.split(" ")) {
      const last = lines.at(-1);
      if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
      else lines.push(word);
    }
    return lines.join("\n");
  };
  return text.split("\n").map(wrapLine).join("\n");
}

export function messageOf(error: unknown): string {
  return (error as Partial<Error> | null)?.message ?? String(error);
}
