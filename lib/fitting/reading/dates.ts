// Dates as people write them. Date.parse will not do: it takes 01/02/2024 for January, and uses the local time zone.
import { reject } from "../../numerics/validate";
import { MILLISECONDS } from "../data";
import type { Column } from "./numbers";
import { type Cell, shown, type Source } from "./source";

const CLOCK = String.raw`(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|([+-])(\d\d):?(\d\d)?)?`;
export const CLOCK_TIME = new RegExp(`^${CLOCK}$`, "i");
const DATE = new RegExp(
  String.raw`^(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d{1,2}|[a-z]{3,9})(?:\2|[.,] ) ?(\d{1,4})(?:(?:t|,? +)${CLOCK})?$`,
  "i",
);
const MONTHS = "january february march april may june july august september october november december".split(" ");
/** A cell of this many characters is taken for text, without trying the pattern. */
const TOO_LONG = 50;

const ORDERS = ["day-first", "month-first"] as const;
type Order = (typeof ORDERS)[number];

/** Milliseconds since 1970, or NaN. A date with no zone is taken as UTC, so that every day has 24 hours. */
function read(cell: Cell, order: Order): number {
  const match = typeof cell === "string" && cell.length < TOO_LONG && DATE.exec(cell);
  if (!match) return NaN;
  const [, a, separator, b, c, hour = "0", minute = "0", second = "0", half, sign, zoneHours, zoneMinutes = "0"] =
    match;
  const isNamed = (part: string): boolean => !/^\d/.test(part);
  if (separator === " " && !isNamed(a) && !isNamed(b)) return NaN;
  const isMonthFirst = isNamed(a) || (!isNamed(b) && order === "month-first");
  const [yearText, monthText, day] = /^\d{4}$/.test(a) ? [a, b, +c] : isMonthFirst ? [c, a, +b] : [c, b, +a];
  const month = isNamed(monthText)
    ? MONTHS.findIndex((name) => name.startsWith(monthText.toLowerCase()))
    : +monthText - 1;
  // Two-digit years follow POSIX: 69 is 1969, and 68 is 2068.
  const year =
    yearText.length === 4 ? +yearText : yearText.length === 2 ? +yearText + (+yearText < 69 ? 2000 : 1900) : NaN;
  const midnight = new Date(Date.UTC(year, month, day));
  const seconds = Number(second.replace(",", "."));
  // A day that the month lacks spills into another month. Second 60 is a leap second.
  if (midnight.getUTCMonth() !== month || +hour > (half ? 12 : 24) || +minute > 59 || seconds >= 61) return NaN;
  const hours = half ? (+hour % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : +hour;
  const zone = sign ? Number(`${sign}1`) * (60 * +zoneHours + +zoneMinutes) : 0;
  return midnight.getTime() + Math.round(1000 * (60 * (60 * hours + +minute - zone) + seconds));
}

export function looksLikeDate(cell: Cell): boolean {
  return !Number.isNaN(read(cell, "day-first")) || !Number.isNaN(read(cell, "month-first"));
}

/** The dates of a column in whichever order of day and month reads more of them; NaN for other cells. */
export function roughDates(cells: readonly Cell[]): number[] {
  const [dayFirst, monthFirst] = ORDERS.map((order) => cells.map((cell) => read(cell, order)));
  return monthFirst.filter(Number.isNaN).length < dayFirst.filter(Number.isNaN).length ? monthFirst : dayFirst;
}

/** The date that a spreadsheet means by a number of days. Workbooks from old Macs count from 1904. */
export function sheetDate(days: number, from1904: boolean): string {
  // Others count from 30 December 1899, which makes up for the 29 February 1900 that Excel wrongly includes.
  const dayZero = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const date = new Date(dayZero + Math.round(days * MILLISECONDS.days));
  return Number.isNaN(date.getTime()) ? `day ${days}` : date.toISOString().replace(/(T00:00:00)?\.000Z$/, "");
}

/** A date that an option gives. */
export function parseIsoDate(owner: string, key: string, value: unknown): number {
  const moment = typeof value === "string" && /^\d{4}-/.test(value) ? read(value, "day-first") : NaN;
  return Number.isNaN(moment) ? reject(owner, key, 'a date such as "2024-01-31" or "2024-01-31 08:30"', value) : moment;
}

/** The dates of a column, in the one order of day and month that suits them all. */
export function readDates(source: Source, { name, cells, lines }: Column): number[] {
  const given = source.options.dateOrder;
  const orders = given ? [given] : ORDERS;
  const trials = orders.map((order) => ({ order, moments: cells.map((cell) => read(cell, order)) }));
  const [first, second] = trials.filter(({ moments }) => !moments.some(Number.isNaN));
  if (!first) {
    const k = Math.max(...trials.map(({ moments }) => moments.findIndex(Number.isNaN)));
    const kind = given ? `a ${given} date` : "a date like the others";
    source.refuse(`${shown(cells[k])} under ${name} is not ${kind}. Write dates as 2024-01-31.`, lines[k]);
  }
  const k = second?.moments.findIndex((moment, i) => moment !== first.moments[i]) ?? -1;
  // Nobody who parts a date with points puts the month first.
  if (k >= 0 && !/^\d+\./.test(String(cells[k]))) {
    const span = ({ moments }: typeof first): number => Math.abs(moments[moments.length - 1] - moments[0]);
    source.ask(
      `the date ${shown(cells[k])} may have its day or its month first, and no other date settles it. ` +
        'Pass { dateOrder: "day-first" } or { dateOrder: "month-first" }.',
      // Read the wrong way round, successive days become successive months. Semicolons suggest Europe, and the day first.
      { dateOrder: span(second) < span(first) && source.delimiter !== ";" ? second.order : first.order },
      lines[k],
    );
  }
  if (!/^\d{4}/.test(String(cells[0]))) {
    source.report.push(
      `The date ${shown(cells[0])} is read as ${new Date(first.moments[0]).toISOString().slice(0, 10)}.`,
    );
  }
  return first.moments;
}
