import { checkChoice, checkKeys } from "../../numerics/validate";
import type { DegradationData, UnitReadings } from "../data";
import { groupIndexes } from "../lists";
import { inspectPaths } from "../path-warnings";
import { entriesOf, type Layout, LAYOUTS } from "./choose-layout";
import { FILE_KEYS, type FileInput, readFile } from "./file";
import type { Entries, Entry } from "./layouts";
import { type ColumnName, labelOf } from "./names";
import { isMissing } from "./numbers";
import { type FileOptions, listed, type Row, shown, type Source } from "./source";
import { readTimes } from "./times";

/** The options of `readDegradation`. Most files need none. A column is given by its name, or counted from 1. */
export interface ReadDegradationOptions extends FileOptions {
  /** The column of readings; or a list of columns, a unit each. */
  readonly value?: ColumnName | readonly ColumnName[];
  /** "long" has a reading a row. "unit-per-row" has the times in its first row. "destructive" has a specimen a row. */
  readonly layout?: Layout;
}

/**
 * Reads measurements of wear from CSV, TSV, text parted by spaces, or a workbook, in a long or a wide layout.
 * @param path The file's path, its bytes, or its text (a string with a line break in it).
 * @param options Whatever cannot be told from the file itself.
 * @returns The `units`, each with its `times` and `values`. `report` says how the file was read, and `warnings` what
 *   may make a fit wrong.
 * @throws RangeError with the line and the cause. If options are needed, it gives the whole call to paste.
 * @example readDegradation("lamps.csv", { value: "lumens", where: { celsius: 25 } })
 */
export function readDegradation(path: FileInput, options: ReadDegradationOptions = {}): DegradationData {
  const owner = "readDegradation";
  checkKeys(owner, options, ["unit", "time", "value", "layout", ...FILE_KEYS]);
  if (options.layout !== undefined) checkChoice(owner, "layout", options.layout, LAYOUTS);
  return readFile(owner, path, options, readingsIn);
}

function readingsIn(source: Source<ReadDegradationOptions>, rows: Row[]): DegradationData {
  const found = entriesOf(source, rows);
  const entries = wholeEntries(source, found);

  const ids = entries.map(({ unit }) => unit as string);
  const { times, others, calendar } = readTimes(
    source,
    { name: found.timeName, cells: entries.map(({ time }) => time), lines: entries.map(({ timeLine }) => timeLine) },
    [{ name: found.valueName, cells: entries.map(({ value }) => value), lines: entries.map(({ line }) => line) }],
    ids,
  );
  const units = gather(source, { ...found, entries }, times, others[0]);
  if (found.betterUnit) {
    const doubt = `The units seem to be mixtures of several, which ${listed(found.betterUnit)} would tell apart.`;
    if (source.options.unit === undefined) source.ask(doubt, { unit: found.betterUnit });
    source.warn(`${doubt} If so, use ${source.call({ unit: found.betterUnit })}`);
  }
  const count = units.reduce((total, unit) => total + unit.times.length, 0);
  source.report.push(`Found ${count} readings of ${units.length} ${units.length === 1 ? "unit" : "units"}.`);
  source.warnings.push(...inspectPaths(units).warnings);
  return { units, ...(calendar && { calendar }), ...source.findings() };
}

function wholeEntries(source: Source, { entries, valueName }: Entries): Entry[] {
  const lacking = { value: [] as number[], time: [] as number[], unit: [] as number[] };
  const whole = entries.filter(({ unit, time, value, line }) => {
    const lack = isMissing(source, value) ? "value" : isMissing(source, time) ? "time" : unit === undefined && "unit";
    if (lack) lacking[lack].push(line);
    return !lack;
  });
  source.noteLines(`Left out ${lacking.value.length} with no value`, lacking.value);
  for (const lack of ["time", "unit"] as const) {
    const lines = lacking[lack];
    if (lines.length > 0) source.warn(`Left out ${lines.length} with no ${lack}: ${source.lines(lines)}.`);
  }
  if (whole.length === 0) source.refuse(`no row holds a unit, a time and a value under ${valueName}.`);
  return whole;
}

/** Units in the natural order of their names, so that the order of the rows changes nothing. */
function gather(source: Source, found: Entries, times: number[], values: number[]): UnitReadings[] {
  const { entries, labels } = found;
  const members = groupIndexes(entries.map(({ unit }) => unit as string));
  const copies: number[] = [];
  const units = [...members].map(([id, all]) => {
    const kept = all
      .sort((a, b) => times[a] - times[b])
      .filter((k, j) => {
        const before = all[j - 1];
        if (j === 0 || times[k] !== times[before]) return true;
        if (values[k] !== values[before]) refuseClash(source, found, entries[before], entries[k]);
        copies.push(entries[k].line);
        return false;
      });
    const steady = [...labels].flatMap(([name, column]) => {
      const seen = new Set(kept.map((k) => entries[k].cells[column] ?? ""));
      const texts = new Set([...seen].filter((cell) => cell !== "").map(labelOf));
      return texts.size === 1 ? [[name, [...texts][0]] as const] : [];
    });
    return {
      id,
      times: kept.map((k) => times[k]),
      values: kept.map((k) => values[k]),
      labels: Object.fromEntries(steady),
    };
  });
  source.noteLines("Left out as exact copies of other readings", copies);
  const { compare } = new Intl.Collator("en", { numeric: true });
  return units.sort((a, b) => compare(a.id, b.id));
}

/** Two values for one unit and time: merged units, a destructive test, or a reading that was taken twice. */
function refuseClash(source: Source, found: Entries, first: Entry, second: Entry): never {
  const { entries, labels, hasUnits, betterUnit } = found;
  const clash =
    `${hasUnits || betterUnit ? `unit ${second.unit}` : "the file"} reads ${second.value} at time ${second.time}, but ${first.value} ` +
    `at the same time on ${source.lineWord} ${first.line}.`;
  const differing = [...labels].find(([, column]) => first.cells[column] !== second.cells[column])?.[0];
  const difference = differing === undefined ? "" : ` They differ under ${shown(differing)}.`;
  if (betterUnit) source.ask(clash + difference, { unit: betterUnit }, second.line);
  const repeatsMostTimes = new Set(entries.map(({ unit, time }) => `${unit}\t${time}`)).size <= entries.length / 2;
  const destructive =
    "a destructive test, in which each specimen is measured once. Such readings can be plotted, but no law of wear " +
    "can be fitted to them here, since a fit needs each unit's change from one reading to the next.";
  if (repeatsMostTimes && !hasUnits) {
    source.ask(
      `${clash} Most times have several readings, and no column follows a unit through them, so this seems to be ${destructive}`,
      { layout: "destructive" },
      second.line,
    );
  }
  return source.refuse(
    `${clash}${difference} If they are of two units, name the columns that tell them apart in the option unit, or ` +
      "filter with where. If one unit was measured twice, keep one reading, or their mean." +
      (repeatsMostTimes ? ` If each row is a new specimen, this is ${destructive}` : ""),
    second.line,
  );
}
