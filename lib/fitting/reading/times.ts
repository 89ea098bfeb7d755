import { type Calendar, MILLISECONDS } from "../data";
import { smallest } from "../lists";
import { CLOCK_TIME, looksLikeDate, parseIsoDate, readDates, roughDates, sheetDate } from "./dates";
import { type Column, readNumbers, roughNumber } from "./numbers";
import { type Cell, shown, type Source } from "./source";

const COMPACT_DATE = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;

/**
 * Reads a column of times or dates, and any columns of numbers along with it, since they share a decimal mark.
 * `units` names each time's unit, for the origin "unit".
 */
export function readTimes(
  source: Source,
  given: Column,
  others: readonly Column[] = [],
  units?: readonly string[],
): { times: number[]; others: number[][]; calendar?: Calendar } {
  const column = withNumberedDates(source, given);
  const [first] = column.cells;
  if (CLOCK_TIME.test(String(first))) {
    source.refuse(
      `${shown(first)} under ${column.name} may be a duration or a time of day. Write it as a number, or with its date.`,
      column.lines[0],
    );
  }
  if (column.cells.slice(0, 3).some(looksLikeDate)) {
    return { ...sinceOrigin(source, readDates(source, column), units), others: readNumbers(source, others) };
  }
  const { origin, timeUnit } = source.options;
  if ((origin ?? timeUnit) !== undefined) {
    source.refuse(`the options origin and timeUnit are for dates, but ${shown(first)} is not a date.`, column.lines[0]);
  }
  const [times, ...rest] = readNumbers(source, [column, ...others]);
  return { times, others: rest };
}

/** A column's likeliest numbers or moments, or NaN: good enough to tell what it holds, but not to read it. */
export function roughTimes(cells: readonly Cell[]): number[] {
  if (cells.slice(0, 3).some(looksLikeDate)) return roughDates(cells);
  // Beside 500, the time 1.000 is a thousand.
  const hasThousands =
    cells.every((cell) => /^\d{1,3}(\.\d{3})*$/.test(String(cell))) &&
    cells.some((cell) => /^\d{3}$/.test(String(cell)));
  return cells.map((cell) => roughNumber(hasThousands && typeof cell === "string" ? cell.replaceAll(".", "") : cell));
}

/** Under a heading such as "date", 20240131 is a date, and so is 45322, as a spreadsheet counts its days. */
function withNumberedDates(source: Source, column: Column): Column {
  const { name, cells } = column;
  if (!/date|datum|fecha/i.test(name)) return column;
  if (cells.every((cell) => COMPACT_DATE.test(String(cell)))) {
    return { ...column, cells: cells.map((cell) => String(cell).replace(COMPACT_DATE, "$1-$2-$3")) };
  }
  if (!cells.every((cell) => /^[2-6]\d{4}([.,]\d+)?$/.test(String(cell)))) return column;
  const dates = cells.map((cell) => sheetDate(Number(String(cell).replace(",", ".")), false));
  source.report.push(`Under ${name}, ${cells[0]} is read as a spreadsheet's number for ${dates[0]}.`);
  return { ...column, cells: dates };
}

function sinceOrigin(
  source: Source,
  moments: number[],
  units?: readonly string[],
): { times: number[]; calendar: Calendar } {
  const { origin, timeUnit = "days" } = source.options;
  const starts = new Map<string | undefined, number>();
  moments.forEach((moment, k) => starts.set(units?.[k], Math.min(moment, starts.get(units?.[k]) ?? Infinity)));
  if (origin === "unit") {
    if (!units) source.refuse('origin: "unit" is for readings of wear. Give a date.');
    source.report.push(`Dates became ${timeUnit} since each unit's first reading.`);
    const times = moments.map((moment, k) => (moment - (starts.get(units[k]) as number)) / MILLISECONDS[timeUnit]);
    return { times, calendar: { origin, timeUnit } };
  }
  const zero = origin === undefined ? smallest(moments) : parseIsoDate(source.owner, "origin", origin);
  const date = new Date(zero).toISOString().replace("T00:00:00.000Z", "");
  source.report.push(`Dates became ${timeUnit} since ${date}.`);
  if (new Set(starts.values()).size > 1) {
    source.warn(
      `The units were first read on different dates. If each was new then, use ${source.call({ origin: "unit" })}`,
    );
  }
  return {
    times: moments.map((moment) => (moment - zero) / MILLISECONDS[timeUnit]),
    calendar: { origin: date, timeUnit },
  };
}
