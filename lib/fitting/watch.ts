// The stretch of time over which events were watched for. A rate means nothing without it.
import { checkNumber, FINITE, reject } from "../numerics/validate";
import { checkEvents, type EventInput, MILLISECONDS } from "./data";
import { parseIsoDate } from "./reading/dates";

export const OWNER = "fitArrivals";

/** Where the file held dates, a time here may be a date such as "2024-01-31". */
export interface WatchOptions {
  /** When the watch began; default 0. */
  readonly start?: number | string;
  /** When it ended, for all units or for each. By default at the file's "end" rows, or else at the last event. */
  readonly end?: number | string | Readonly<Record<string, number | string>>;
}

export interface Watch {
  readonly start: number;
  /** Times and lengths count from `start`. */
  readonly units: readonly { times: number[]; length: number; isClosedByEvent: boolean }[];
  readonly notes: readonly string[];
}

export function watchOf(input: EventInput, options: WatchOptions): Watch {
  const events = checkEvents(OWNER, "events", input);
  const timeOf = (key: string, value: unknown): number => {
    const { calendar } = events;
    if (typeof value !== "string" || !calendar) return checkNumber(OWNER, key, value, FINITE);
    return (parseIsoDate(OWNER, key, value) - Date.parse(calendar.origin)) / MILLISECONDS[calendar.timeUnit];
  };
  const start = timeOf("start", options.start ?? 0);
  if (options.start === undefined) refuseDistantStart(events.times);
  const end = options.end ?? events.end;
  const ends = typeof end === "object" && end !== null ? new Map(Object.entries(end)) : undefined;
  if (ends && !events.byUnit) reject(OWNER, "end", "one time, since the events name no units", end);

  const lists = new Map(Object.entries(events.byUnit ?? { "": events.times }));
  const units = [...new Set([...lists.keys(), ...(ends?.keys() ?? [])])].map((id) => {
    const all = lists.get(id) ?? [];
    const key = ends ? `end["${id}"]` : "end";
    const last = timeOf(key, ends ? ends.get(id) : (end ?? events.times.at(-1)));
    if (last <= start) reject(OWNER, key, `after start (${start})`, last);
    // With no start given, an event at time 0 is what began the watch, and was not found by it.
    const kept = all.filter((time) => (options.start === undefined ? time > start : time >= start) && time <= last);
    const isClosedByEvent = end === undefined && kept.at(-1) === last;
    return { times: kept.map((time) => time - start), length: last - start, isClosedByEvent };
  });
  if (units.length === 0) reject(OWNER, "events", "a list of times for at least one unit", input);
  const outside = units.reduce((left, { times }) => left - times.length, events.times.length);
  const notes = [
    end === undefined && `No end was given, so the watch is taken to end at the last event, ${events.times.at(-1)}.`,
    outside > 0 && `${outside} of the events began the watch or fell outside it, and were left out.`,
  ];
  return { start, units, notes: notes.filter((note) => note !== false) };
}

/** Calendar years read as ages would add centuries without an event. */
function refuseDistantStart(times: number[]): void {
  const [first, last] = [times[0], times[times.length - 1]];
  if (!(first < 0 || (times.length >= 3 && first > 3 * (last - first)))) return;
  throw new RangeError(
    `${OWNER}: the events run from ${first} to ${last}, so the watch hardly began at time 0. ` +
      `Say when it did, as in { start: ${Math.floor(first)} }, or confirm { start: 0 }.`,
  );
}
