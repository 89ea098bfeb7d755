// The observation period, or "watch": the stretch of time over which events were recorded. A rate means nothing without it.
import { sum } from "../numerics/grid";
import { checkNumber, FINITE, reject } from "../numerics/validate";
import { checkEvents, type EventInput, MILLISECONDS, type Note } from "./data";
import { smallest } from "./lists";
import { parseIsoDate } from "./reading/dates";

/** Where the file held dates, a time here may be a date such as "2024-01-31". */
export interface WatchOptions {
  /** When the watch began; default 0. A unit whose "start" row in the file is later begins then. */
  readonly start?: number | string;
  /**
   * When it ended, for all units or for each. One time for all never outlasts a unit's "end" row in the file. By default
   * the watch ends at those rows, or else at the last event.
   */
  readonly end?: number | string | Readonly<Record<string, number | string>>;
}

/** The time over which one unit was watched, and the events in it, on the data's own clock. */
export interface UnitWatch {
  readonly id: string;
  readonly start: number;
  readonly end: number;
  readonly times: number[];
  /** Whether no end was given, so that this unit's last event ended the watch. */
  readonly endsAtEvent: boolean;
}

export interface Watch {
  /** The earliest start and the latest end of any unit, and the number of events in all the watches. */
  readonly start: number;
  readonly end: number;
  readonly count: number;
  readonly units: UnitWatch[];
  readonly notes: readonly Note[];
  readonly warnings: readonly string[];
}

export function watchOf(owner: string, input: EventInput, options: WatchOptions): Watch {
  const events = checkEvents(owner, "events", input);
  const timeOf = (key: string, value: unknown): number => {
    const { calendar } = events;
    if (typeof value !== "string" || !calendar) return checkNumber(owner, key, value, FINITE);
    return (parseIsoDate(owner, key, value) - Date.parse(calendar.origin)) / MILLISECONDS[calendar.timeUnit];
  };
  /** One unit's time, from a time for all or from a time for each. */
  const timeFor = (id: string, key: string, given: unknown): number | undefined => {
    if (!isPerUnit(given)) return given === undefined ? undefined : timeOf(key, given);
    return Object.hasOwn(given, id) ? timeOf(`${key}["${id}"]`, given[id]) : undefined;
  };
  if (isPerUnit(options.end) && !events.byUnit)
    reject(owner, "end", "one time, since the events name no units", options.end);
  const givenStart = options.start === undefined ? undefined : timeOf("start", options.start);
  const hasEnds = options.end !== undefined || events.end !== undefined;

  const lists = new Map(Object.entries(events.byUnit ?? { "": events.times }));
  const idsWithEnds = [options.end, events.end].flatMap((ends) => (isPerUnit(ends) ? Object.keys(ends) : []));
  let endedSooner = 0;
  const all = [...new Set([...lists.keys(), ...idsWithEnds])].map((id): UnitWatch => {
    const starts = [givenStart, timeFor(id, "events.start", events.start)].filter((time) => time !== undefined);
    const start = starts.length > 0 ? Math.max(...starts) : 0;
    const [givenEnd, ownEnd] = [timeFor(id, "end", options.end), timeFor(id, "events.end", events.end)];
    let end =
      givenEnd ??
      ownEnd ??
      (hasEnds ? refuseEndless(owner, id, options, events.times) : timeOf("end", events.times.at(-1)));
    if (ownEnd !== undefined && ownEnd < end && !isPerUnit(options.end)) {
      end = ownEnd;
      endedSooner++;
    }
    if (end <= start && isPerUnit(options.end)) reject(owner, `end["${id}"]`, `after start (${start})`, end);
    // With no start given, an event at time 0 is what began the watch, and was not found by it.
    const times = (lists.get(id) ?? []).filter(
      (time) => (starts.length > 0 ? time >= start : time > start) && time <= end,
    );
    return { id, start, end, times, endsAtEvent: !hasEnds && times.at(-1) === end };
  });
  if (all.length === 0) reject(owner, "events", "a list of times for at least one unit", input);
  if (givenStart === undefined && all.some(({ id }) => timeFor(id, "events.start", events.start) === undefined)) {
    refuseDistantStart(owner, events.times);
  }
  const units = all.filter(({ start, end }) => end > start);
  if (units.length === 0) reject(owner, "end", `after start (${all[0].start})`, all[0].end);

  const count = sum(units.map(({ times }) => times.length));
  const outside = events.times.length - count;
  const notes = [
    !hasEnds && `No end was given, so the watch is taken to end at the last event, ${events.times.at(-1)}.`,
    endedSooner > 0 && `The file ends ${endedSooner} of the watches before ${options.end}, and its own ends were kept.`,
    units.length < all.length &&
      `${all.length - units.length} of the units were not watched in this time, and were left out.`,
    outside > 0 && `${outside} of the events began the watch or fell outside it, and were left out.`,
  ];
  const start = smallest(units.map((unit) => unit.start));
  const end = units.reduce((latest, unit) => Math.max(latest, unit.end), start);
  return { start, end, count, units, notes, warnings: events.warnings ?? [] };
}

function isPerUnit(times: unknown): times is Record<string, unknown> {
  return typeof times === "object" && times !== null;
}

function refuseEndless(owner: string, id: string, options: WatchOptions, times: number[]): never {
  if (options.end !== undefined) reject(owner, `end["${id}"]`, "given, like those of the other units", undefined);
  throw new RangeError(
    `${owner}: unit ${id} has no end row, though other units have. Add one to the file, or say when its watch ended, ` +
      `as in { end: { ${JSON.stringify(id)}: ${times.at(-1)} } }.`,
  );
}

/** A wait for the first event of more than this many times the span of all the events is not believed. */
const MOST_QUIET_SPANS = 3;

/** Calendar years read as ages would add centuries without an event. */
function refuseDistantStart(owner: string, times: number[]): void {
  const [first, last] = [times[0], times[times.length - 1]];
  if (!(first < 0 || (times.length >= 3 && first > MOST_QUIET_SPANS * (last - first)))) return;
  throw new RangeError(
    `${owner}: the events run from ${first} to ${last}, so the watch hardly began at time 0. ` +
      `Say when it did, as in { start: ${Math.floor(first)} }, or confirm { start: 0 }.`,
  );
}
