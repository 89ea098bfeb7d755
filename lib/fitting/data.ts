// The measurements that the readers give and the fits take.
import { checkNumbers, FINITE, quote, reject } from "../numerics/validate";
import { groupIndexes } from "./lists";
import { inspectPaths } from "./path-warnings";

/** One unit's readings, in order of time. */
export interface UnitReadings {
  readonly id: string;
  readonly times: number[];
  readonly values: number[];
  /** The file's other columns that stay the same throughout this unit, such as a test temperature. */
  readonly labels: Record<string, string>;
}

/** What the times count, where a file held dates. */
export interface Calendar {
  /** The date at time 0 in ISO form, or "unit" if each unit counts from its own first reading. */
  readonly origin: string;
  readonly timeUnit: TimeUnit;
}

export const MILLISECONDS = {
  seconds: 1e3,
  minutes: 6e4,
  hours: 3.6e6,
  days: 8.64e7,
  weeks: 7 * 8.64e7,
  years: 365.25 * 8.64e7,
};
export type TimeUnit = keyof typeof MILLISECONDS;

/** What every reader gives beside the data. */
export interface FileReport {
  readonly calendar?: Calendar;
  /** How the file was read, and what was left out, a sentence each. It ends with the warnings. */
  readonly report: string[];
  /** What may make a fit to these data wrong. A reader always gives this list, and every fit repeats it. */
  readonly warnings?: string[];
}

/** Readings of wear on one or more units. */
export interface DegradationData extends FileReport {
  readonly units: UnitReadings[];
}

/** Readings from `readDegradation`, or written by hand. */
export interface DegradationInput {
  readonly units: readonly {
    readonly id?: string | number;
    readonly times: ArrayLike<number>;
    readonly values: ArrayLike<number>;
    readonly labels?: Readonly<Record<string, string>>;
  }[];
  readonly calendar?: Calendar;
  readonly warnings?: readonly string[];
}

/** The times of shocks, repairs or other events. */
export interface EventTimes extends FileReport {
  /** Every event, in order of time. */
  readonly times: number[];
  /** Each unit's own events, if the file names units. */
  readonly byUnit?: Record<string, number[]>;
  /** When the watch began, for all units or for each, if the file has rows marked "start". */
  readonly start?: number | Record<string, number>;
  /** When the watch ended, for all units or for each, if the file has rows marked "end". */
  readonly end?: number | Record<string, number>;
}

/** Events from `readEventTimes`, a list of times, or a list for each unit. */
export type EventInput = EventTimes | ArrayLike<number> | Readonly<Record<string, ArrayLike<number>>>;

/** Warnings as they stand in a report or among a fit's notes. */
export function asNotes(warnings: readonly string[]): string[] {
  return warnings.map((warning) => `Warning: ${warning}`);
}

/** What a result says in words. */
export interface Remarks {
  /** What in the data may make this result wrong. */
  readonly warnings: string[];
  /** The warnings, and then what was assumed or deserves a look, a sentence each. */
  readonly notes: string[];
}

/** A sentence for a result's notes, or false where it does not apply. */
export type Note = string | false;

export function remarksOf(warnings: readonly string[], notes: readonly Note[]): Remarks {
  return { warnings: [...warnings], notes: [...asNotes(warnings), ...notes.filter((note) => note !== false)] };
}

/** Checks readings, and returns a copy with each unit in order of time. */
export function checkUnits(owner: string, data: DegradationInput): UnitReadings[] {
  if (!Array.isArray(data?.units) || data.units.length === 0) {
    reject(owner, "data", "the result of readDegradation(path), or { units: [{ times, values }] }", data);
  }
  return (data.units as DegradationInput["units"]).map((unit, i) => {
    const id = String(unit?.id ?? i + 1);
    let times = checkNumbers(owner, `units[${i}].times`, unit?.times, FINITE);
    let values = checkNumbers(owner, `units[${i}].values`, unit.values, FINITE);
    if (values.length !== times.length) {
      throw new RangeError(`${owner}: unit ${id} has ${times.length} times but ${values.length} values.`);
    }
    if (times.some((time, j) => j > 0 && time < times[j - 1])) {
      const order = times.map((_, j) => j).sort((a, b) => times[a] - times[b]);
      [times, values] = [order.map((j) => times[j]), order.map((j) => values[j])];
    }
    const twice = times.find((time, j) => j > 0 && time === times[j - 1]);
    if (twice !== undefined) throw new RangeError(`${owner}: unit ${id} has two readings at time ${twice}.`);
    return { id, times, values, labels: { ...unit.labels } };
  });
}

/** Checks events in any of their forms, and returns a sorted copy. */
export function checkEvents(owner: string, key: string, events: EventInput): Omit<EventTimes, "report"> {
  const sorted = (name: string, times: unknown): number[] =>
    checkNumbers(owner, name, times, FINITE).sort((a, b) => a - b);
  if (Array.isArray(events) || ArrayBuffer.isView(events)) return { times: sorted(key, events) };
  if (typeof events !== "object" || events === null) {
    reject(owner, key, "the result of readEventTimes(path), a list of times, or a list for each unit", events);
  }
  const given = ("times" in events ? events : { byUnit: events }) as Partial<EventTimes>;
  const { start, end, calendar, warnings } = given;
  if (!given.byUnit) return { times: sorted(`${key}.times`, given.times), start, end, calendar, warnings };
  const lists = Object.entries(given.byUnit).map(([id, times]) => [id, sorted(`${key}["${id}"]`, times)] as const);
  const times = lists.flatMap(([, list]) => list).sort((a, b) => a - b);
  return { times, byUnit: Object.fromEntries(lists), start, end, calendar, warnings };
}

/** A unit, or a row of lives, with the other columns of its file. */
export interface Labelled {
  readonly id?: string;
  readonly labels: Readonly<Record<string, string>>;
}

/** A label's own title, from that title in any letter case. */
export function labelNamed(owner: string, { id, labels }: Labelled, column: string): string {
  const names = Object.keys(labels);
  const name = names.find((other) => other.toLowerCase() === String(column).toLowerCase());
  if (name !== undefined) return name;
  throw new RangeError(
    `${owner}: ${id === undefined ? "a row" : `unit ${id}`} has no single value in a column ${quote(column)}. ` +
      (names.length > 0 ? `Its other columns are ${names.join(", ")}.` : "It has no such columns at all."),
  );
}

/** Tells of each column, but for the stress, that sorts the units into a few groups, as a test temperature does. */
export function pooledGroups(units: readonly Labelled[], stressColumn?: string): string[] {
  return Object.keys(units[0].labels).flatMap((column) => {
    if (column === stressColumn || units.some(({ labels }) => !(column in labels))) return [];
    const levels = new Set(units.map(({ labels }) => labels[column]));
    if (levels.size < 2 || levels.size > units.length / 2) return [];
    return `Units at ${levels.size} levels of "${column}" were fitted as one population.`;
  });
}

/**
 * Parts the units by another column of their file, so that each group can be fitted alone.
 * @param data The result of `readDegradation`.
 * @param column The column's title, in any letter case.
 * @returns A data set for each of the column's values, with the file's warnings and those on its own units.
 * @throws RangeError if a unit has no single value in that column.
 * @example fitDegradation(splitBy(data, "celsius")["25"], { process: "wiener" })
 */
export function splitBy(data: DegradationData, column: string): Record<string, DegradationData> {
  const all = checkUnits("splitBy", data);
  const names = all.map((unit) => labelNamed("splitBy", unit, column));
  const groups = groupIndexes(all.map(({ labels }, i) => labels[names[i]]));
  // Units may start alike within each group though the groups differ, so each group's paths are judged afresh.
  const pooled = inspectPaths(all).warnings;
  const ofFile = (data.warnings ?? []).filter((warning) => !pooled.includes(warning));
  const steps = (data.report ?? []).filter((line) => !asNotes(data.warnings ?? []).includes(line));
  return Object.fromEntries(
    [...groups].map(([label, members]) => {
      const units = members.map((i) => all[i]);
      const warnings = [...ofFile, ...inspectPaths(units).warnings];
      const report = [...steps, `Kept the units whose ${names[members[0]]} is ${label}.`, ...asNotes(warnings)];
      return [label, { ...data, units, report, warnings }];
    }),
  );
}
