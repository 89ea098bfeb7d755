import { checkChoice, checkKeys } from "../../numerics/validate";
import type { DegradationData, UnitReadings } from "../data";
import { entriesOf, type Layout, LAYOUTS } from "./choose-layout";
import { FILE_KEYS, openFile } from "./file";
import type { Entries, Entry } from "./layouts";
import { checkNamed, type ColumnName, labelOf } from "./names";
import { isMissing } from "./numbers";
import { type FileOptions, shown, type Source } from "./source";
import { readTimes } from "./times";

/** The options of `readDegradation`. Most files need none. A column is given by its name, or counted from 1. */
export interface ReadDegradationOptions extends FileOptions {
  /** The column that names each reading's unit, or several that do so together. */
  readonly unit?: ColumnName | readonly ColumnName[];
  readonly time?: ColumnName;
  /** The column of readings; or a list of columns, a unit each. */
  readonly value?: ColumnName | readonly ColumnName[];
  /** "long" has a reading a row. "unit-per-row" has the times in its first row. */
  readonly layout?: Layout;
}

/**
 * Reads measurements of wear from CSV, TSV, text parted by spaces, or a workbook, in a long or a wide layout. `report`
 * says how the file was read. Where it could be read in two ways, the error names the line and the option to pass.
 * @example readDegradation("lamps.csv", { value: "lumens", where: { celsius: 25 } })
 */
export function readDegradation(path: string, options: ReadDegradationOptions = {}): DegradationData {
  const owner = "readDegradation";
  checkKeys(owner, options, ["unit", "time", "value", "layout", ...FILE_KEYS]);
  const layout = options.layout === undefined ? undefined : checkChoice(owner, "layout", options.layout, LAYOUTS);
  const named = checkNamed(owner, options);
  const { source, rows } = openFile(owner, path, options);
  const found = entriesOf(source, rows, named, layout);
  const entries = wholeEntries(source, found);

  const ids = entries.map(({ unit }) => unit as string);
  const { times, others, calendar } = readTimes(
    source,
    { name: found.timeName, cells: entries.map(({ time }) => time), lines: entries.map(({ timeLine }) => timeLine) },
    [{ name: found.valueName, cells: entries.map(({ value }) => value), lines: entries.map(({ line }) => line) }],
    ids,
  );
  const units = gather(source, { ...found, entries }, times, others[0]);
  const count = units.reduce((total, unit) => total + unit.times.length, 0);
  source.report.push(`Found ${count} readings of ${units.length} ${units.length === 1 ? "unit" : "units"}.`);
  return { units, ...(calendar && { calendar }), report: source.report };
}

function wholeEntries(source: Source, { entries, valueName }: Entries): Entry[] {
  const lacking = { value: [] as number[], time: [] as number[], unit: [] as number[] };
  const whole = entries.filter(({ unit, time, value, line }) => {
    const lack = isMissing(source, value) ? "value" : isMissing(source, time) ? "time" : unit === undefined && "unit";
    if (lack) lacking[lack].push(line);
    return !lack;
  });
  for (const [lack, lines] of Object.entries(lacking))
    source.noteLines(`Left out ${lines.length} with no ${lack}`, lines);
  if (whole.length === 0) source.refuse(`no row holds a unit, a time and a value under ${valueName}.`);
  return whole;
}

/** Units in the natural order of their names, so that the order of the rows changes nothing. */
function gather(source: Source, found: Entries, times: number[], values: number[]): UnitReadings[] {
  const { entries, labels } = found;
  const members = new Map<string, number[]>();
  entries.forEach(({ unit = "" }, k) => members.get(unit)?.push(k) ?? members.set(unit, [k]));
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

function refuseClash(source: Source, { labels }: Entries, first: Entry, second: Entry): never {
  const differing = [...labels].find(([, column]) => first.cells[column] !== second.cells[column])?.[0];
  const remedy = differing
    ? `They differ under ${shown(differing)}: name it in the option unit, along with any column of units, or filter on it with where.`
    : "Keep one, or their mean; or, if they are of two units, name the column of units with the option unit.";
  return source.refuse(
    `unit ${second.unit} reads ${second.value} at time ${second.time}, but ${first.value} at the same time on ` +
      `${source.lineWord} ${first.line}. ${remedy}`,
    second.line,
  );
}
