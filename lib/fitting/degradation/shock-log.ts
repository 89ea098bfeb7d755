// Counts the logged shocks that fall in each step between a unit's readings.
import { sum } from "../../numerics/grid";
import { countUpTo } from "../../numerics/search";
import { type Calendar, checkEvents, type EventInput, MILLISECONDS, type Note, type UnitReadings } from "../data";
import { differences } from "../lists";

export interface ShockLog {
  /** The shocks in each step. One at the very time of an inspection counts as before it. */
  readonly counts: Float64Array;
  /** The distinct shocks that fell between inspections, and the time over which they were watched for. */
  readonly events: number;
  readonly exposure: number;
  readonly notes: readonly Note[];
  readonly warnings: readonly string[];
}

export function matchShocks(owner: string, log: EventInput, units: UnitReadings[], calendar?: Calendar): ShockLog {
  const { times: shared, byUnit, calendar: logCalendar, warnings = [] } = checkEvents(owner, "shocks", log);
  const onReadingsClock = clockChange(owner, logCalendar, calendar);
  const lists = byUnit && new Map(Object.entries(byUnit));
  const ids = new Set(units.map(({ id }) => id));
  const unknownId = [...(lists?.keys() ?? [])].find((id) => !ids.has(id));
  if (unknownId !== undefined) {
    throw new RangeError(
      `${owner}: the log has shocks for unit "${unknownId}", which has no readings. ` +
        `The readings are of units ${[...ids].slice(0, 8).join(", ")}${ids.size > 8 ? " and others" : ""}.`,
    );
  }
  const read = units.filter(({ times }) => times.length > 1);
  const common = shared.map(onReadingsClock);
  const counts = Float64Array.from(
    read.flatMap(({ id, times }) => {
      const shocks = lists ? (lists.get(id) ?? []).map(onReadingsClock) : common;
      return differences(times.map((time) => countUpTo(shocks, time)));
    }),
  );
  if (sum(counts) === 0) {
    throw new RangeError(
      `${owner}: no shock in the log falls between two readings of a unit, so damage cannot be estimated. ` +
        "Check that the log and the readings use the same clock.",
    );
  }
  const spans = read.map(({ times }) => [times[0], times[times.length - 1]]);
  const watched = lists ? spans : joined(spans);
  const events = lists
    ? sum(counts)
    : sum(watched.map(([from, to]) => countUpTo(common, to) - countUpTo(common, from)));
  const unseen = shared.length - events;
  return {
    counts,
    events,
    warnings,
    exposure: sum(watched.map(([from, to]) => to - from)),
    notes: [
      !lists && read.length > 1 && "The log names no units, so every unit is taken to have felt every shock.",
      unseen > 0 && `${unseen} of the shocks fell outside the inspections, and were left out.`,
    ],
  };
}

/** The stretches of time that at least one span covers. */
function joined(spans: number[][]): number[][] {
  const stretches: number[][] = [];
  for (const [from, to] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = stretches.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else stretches.push([from, to]);
  }
  return stretches;
}

/** Two files of dates each count from their own earliest date, so the log's times must be moved. */
function clockChange(owner: string, from?: Calendar, to?: Calendar): (time: number) => number {
  if (!from) return (time) => time;
  if (!to || to.origin === "unit") {
    throw new RangeError(
      `${owner}: the log of shocks holds dates, but the readings do not count from one date. ` +
        "Give both as dates, or both as times on one clock.",
    );
  }
  const shift = Date.parse(from.origin) - Date.parse(to.origin);
  return (time) => (Math.round(time * MILLISECONDS[from.timeUnit]) + shift) / MILLISECONDS[to.timeUnit];
}
