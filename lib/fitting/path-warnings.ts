// Looks for two things in units' readings that the steps between them do not describe: a part that was replaced in
// mid-record, and units that start from different levels.
import { meanOf, varianceOf } from "../numerics/statistics";
import type { UnitReadings } from "./data";
import { median, overSteps, smallest } from "./lists";

/** A normal law's standard deviation, as a multiple of its median absolute deviation. */
const SD_PER_MEDIAN_DEVIATION = 1.4826;
/** A step back is no noise if it exceeds this many standard deviations of a step, and this many typical steps. */
const [RESET_SDS, RESET_STEPS] = [5, 1.5];
/** It matters if it undoes this share of the unit's wear so far. */
const RESET_SHARE = 0.25;
/** Starting levels matter if their deviation exceeds this many of a step's, and this share of a unit's whole change. */
const [START_SDS, START_SHARE] = [1.2, 0.02];
const LEAST_READINGS_FOR_SCATTER = 4;
const MOST_LISTED = 5;

type Starts = { readonly mean: number; readonly sd: number };

const changeAt = ({ values }: UnitReadings, j: number): number => values[j + 1] - values[j];
const durationAt = ({ times }: UnitReadings, j: number): number => times[j + 1] - times[j];
const wholeChange = (list: number[]): number => list[list.length - 1] - list[0];

/** The typical step. Medians are used, so that the resets themselves do not move it. */
interface Trend {
  readonly rate: number;
  readonly sign: number;
  readonly size: number;
  readonly sd: number;
}

/** The warnings, and the mean and deviation of the units' starting levels if those differ by more than noise. */
export function inspectPaths(all: readonly UnitReadings[]): { warnings: string[]; starts?: Starts } {
  const units = all.filter(({ times }) => times.length > 1);
  const trend = trendOf(units);
  if (!trend) return { warnings: [] };
  const starts = differingStarts(units, trend);
  return { warnings: [...resets(units, trend), ...(starts ? [unequalStarts(units)] : [])], starts };
}

/** Undefined if no reading ever changes. */
function trendOf(units: UnitReadings[]): Trend | undefined {
  const changes = overSteps(units, changeAt);
  // Filtering a long list is slow, and few files have a step of exactly 0.
  const moves = changes.includes(0) ? changes.filter((change) => change !== 0) : changes;
  if (moves.length === 0) return undefined;
  const rate = median(overSteps(units, (unit, j) => changeAt(unit, j) / durationAt(unit, j)));
  const sd = scatterAbout(units, () => rate);
  return { rate, sign: Math.sign(median(moves)), size: median(moves.map(Math.abs)), sd };
}

function resets(units: UnitReadings[], { sign, size, sd }: Trend): string[] {
  const found: string[] = [];
  for (const { id, times, values } of units) {
    for (let j = 0; j < values.length - 1; j++) {
      const [back, worn] = [sign * (values[j] - values[j + 1]), sign * (values[j] - values[0])];
      if (back <= Math.max(RESET_SDS * sd, RESET_STEPS * size, RESET_SHARE * worn)) continue;
      found.push(`unit ${id} from ${values[j]} at time ${times[j]} to ${values[j + 1]} at time ${times[j + 1]}`);
    }
  }
  if (found.length === 0) return [];
  const more = found.length > MOST_LISTED ? `; and ${found.length - MOST_LISTED} more` : "";
  return [
    `Readings jump back, as if a part had been replaced, repaired or misread: ${found.slice(0, MOST_LISTED).join("; ")}` +
      `${more}. A fit takes such a jump for wear, and its lives will be wrong. Give a new part a unit name of its own, ` +
      "with times that count from its fitting, or remove a false reading.",
  ];
}

/** The units' levels at the earliest time read, if they differ by more than noise. */
function differingStarts(units: UnitReadings[], trend: Trend): Starts | undefined {
  if (units.length < 2) return undefined;
  // A unit that was first read later has had time to wear, which is no difference in its start.
  const earliest = smallest(units.map(({ times }) => times[0]));
  const asRead = units.map(({ values }) => values[0]);
  const tracedBack = units.map(({ times, values }) => values[0] - trend.rate * (times[0] - earliest));
  const levels = varianceOf(tracedBack) < varianceOf(asRead) ? tracedBack : asRead;
  const sd = Math.sqrt(varianceOf(levels));
  if (sd <= START_SHARE * meanOf(units.map(({ values }) => Math.abs(wholeChange(values))))) return undefined;
  // Errors of measurement also make the first readings differ. The scatter about each unit's own slope bounds their size.
  const long = units.filter(({ times }) => times.length >= LEAST_READINGS_FOR_SCATTER);
  const ownRate = ({ times, values }: UnitReadings): number => wholeChange(values) / wholeChange(times);
  const noise = long.length > 0 ? scatterAbout(long, ownRate) : trend.sd;
  return sd > START_SDS * noise ? { mean: meanOf(levels), sd } : undefined;
}

function unequalStarts(units: UnitReadings[]): string {
  const sorted = units.toSorted((a, b) => a.values[0] - b.values[0]);
  const [lowest, highest] = [sorted[0], sorted[sorted.length - 1]].map(
    ({ id, times, values }) => `${values[0]} (unit ${id} at time ${times[0]})`,
  );
  return (
    `The units start from different levels, from ${lowest} to ${highest}. A fitted model gives them all one threshold, ` +
    "so that a unit which starts nearer to it fails sooner. " +
    "If a unit fails by its change from its own start, subtract each unit's first reading."
  );
}

/** The standard deviation of the steps about a rate of wear, from their median absolute deviation. */
function scatterAbout(units: UnitReadings[], rateOf: (unit: UnitReadings) => number): number {
  const deviations = overSteps(units, (unit, j) => Math.abs(changeAt(unit, j) - rateOf(unit) * durationAt(unit, j)));
  return SD_PER_MEDIAN_DEVIATION * median(deviations);
}
