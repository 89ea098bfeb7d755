import { checkModel, type System } from "../model/system";
import { checkTimes } from "../numerics/grid";
import { startProgress } from "../numerics/progress";
import { checkSeed, RandomStream, streamStates } from "../numerics/random";
import { checkKeys, checkNumber, NON_NEGATIVE, reject, wholeNumber } from "../numerics/validate";
import { CAUSES } from "./causes";
import type { Cause } from "./results";
import { SystemRun } from "./system-run";

export interface InspectionOptions {
  /** When each unit is inspected, in rising order. */
  readonly times: ArrayLike<number>;
  /** How many units; default 1. */
  readonly units?: number;
  /** A whole number; default 1. */
  readonly seed?: number;
  /** The deviation of the normal error in each reading; default 0. It blurs readings, and breaks nothing. */
  readonly measurementSd?: number;
}

/** What the inspections of one simulated unit found. The lists stop at the unit's failure. */
export interface InspectionRecord {
  /** The inspections that the unit lived to see. */
  readonly times: number[];
  /** For each component, the wear read at each of `times`. */
  readonly readings: number[][];
  /** For each component, the true wear. */
  readonly levels: number[][];
  /** For each component, its stage, counted from 0. */
  readonly stages: number[][];
  readonly shockTimes: number[];
  /** Infinity if the unit outlived the last inspection. */
  readonly life: number;
  readonly cause: Cause;
}

const MOST_READINGS = 1e7;

/** Simulates units that are inspected at fixed times. The error in the readings does not change the paths drawn. */
export function simulateInspections(model: System, options: InspectionOptions): InspectionRecord[] {
  const owner = "simulateInspections";
  const checked = checkModel(owner, model);
  checkKeys(owner, options, ["times", "units", "seed", "measurementSd"]);
  const stops = checkTimes(owner, options.times);
  if (stops.length === 0 || stops.some((time, i) => time <= stops[i - 1]))
    reject(owner, "times", "a rising list", stops);
  const mostUnits = Math.floor(MOST_READINGS / Math.max(10, stops.length * checked.components.length));
  const units = checkNumber(owner, "units", options.units ?? 1, wholeNumber(1, mostUnits));
  const measurementSd = checkNumber(owner, "measurementSd", options.measurementSd ?? 0, NON_NEGATIVE);

  const states = streamStates(checkSeed(owner, options.seed ?? 1));
  const horizon = stops[stops.length - 1];
  const run = new SystemRun(checked, { criterion: "first-passage", horizon, lastNeeded: horizon }, states.next().value);
  const errors = new RandomStream(states.next().value);
  const report = startProgress("Simulating inspections");
  const records = Array.from({ length: units }, (_, unit) => {
    const record = inspectOne(run, stops, () => measurementSd * errors.normal());
    if (unit % 256 === 0 || unit === units - 1) report((unit + 1) / units);
    return record;
  });
  run.release();
  return records;
}

function inspectOne(run: SystemRun, stops: number[], error: () => number): InspectionRecord {
  const [readings, levels, stages] = [0, 1, 2].map(() => run.components.map((): number[] => []));
  const times: number[] = [];
  run.renew();
  for (const time of stops) {
    if (!run.playUntil(time)) break;
    times.push(time);
    run.components.forEach(({ level, stage }, i) => {
      readings[i].push(level + error());
      levels[i].push(level);
      stages[i].push(stage);
    });
  }
  const shockTimes = run.shocksUpTo(Math.min(run.life, stops[stops.length - 1])).map(({ time }) => time);
  return { times, readings, levels, stages, shockTimes, life: run.life, cause: CAUSES[run.cause] };
}
