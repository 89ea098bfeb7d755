import { checkModel, type System } from "../model/system";
import { checkTimes } from "../numerics/grid";
import { startProgress } from "../numerics/progress";
import { checkSeed, PooledRandom, streamStates } from "../numerics/random";
import { checkKeys, checkNumber, NON_NEGATIVE, reject, wholeNumber } from "../numerics/validate";
import type { Cause } from "./results";
import { Simulator } from "./simulator";
import { lifeOf } from "./unit";

export interface InspectionOptions {
  /** When each unit is inspected, in rising order. */
  readonly times: ArrayLike<number>;
  /** How many units; default 1. */
  readonly units?: number;
  /** A whole number; default 1. */
  readonly seed?: number;
  /** The deviation of the normal error in each reading; default 0. It does not affect the unit. */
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
const MOST_UNITS = 1e6;
const UNITS_PER_REPORT = 256;

/**
 * Simulates units that are inspected at fixed times. A reading is the wear plus a normal error, and the size of that
 * error does not change the paths that a seed draws.
 * @param model Made by `system` or a paper's `model`.
 * @param options The `times`, and optionally `units`, `seed` and `measurementSd`.
 * @returns A record for each unit, up to its failure or the last inspection.
 * @throws If an option is unknown or out of range, the times do not rise, or there would be over ten million readings.
 */
export function simulateInspections(model: System, options: InspectionOptions): InspectionRecord[] {
  const owner = "simulateInspections";
  const checked = checkModel(owner, model);
  checkKeys(owner, options, ["times", "units", "seed", "measurementSd"]);
  const stops = checkTimes(owner, options.times);
  if (stops.length === 0 || stops.some((time, i) => i > 0 && time <= stops[i - 1]))
    reject(owner, "times", "a rising list", stops);
  const mostUnits = Math.min(MOST_UNITS, Math.floor(MOST_READINGS / (stops.length * checked.components.length)));
  const units = checkNumber(owner, "units", options.units ?? 1, wholeNumber(1, mostUnits));
  const measurementSd = checkNumber(owner, "measurementSd", options.measurementSd ?? 0, NON_NEGATIVE);

  const states = streamStates(checkSeed(owner, options.seed ?? 1));
  let shockTimes: number[] = [];
  const observer = { onShock: ({ time }: { time: number }) => shockTimes.push(time) };
  const simulator = new Simulator(checked, new PooledRandom(states.next().value), { observer });
  const errors = new PooledRandom(states.next().value);
  const report = startProgress("Simulating inspections");
  return Array.from({ length: units }, (_, done) => {
    shockTimes = [];
    const unit = simulator.newUnit();
    const times: number[] = [];
    const emptyLists = (): number[][] => unit.components.map(() => []);
    const [readings, levels, stages] = [emptyLists(), emptyLists(), emptyLists()];
    for (const time of stops) {
      if (!simulator.advance(unit, time)) break;
      times.push(time);
      unit.components.forEach(({ wear, stage }, i) => {
        readings[i].push(wear.total + measurementSd * errors.normal());
        levels[i].push(wear.total);
        stages[i].push(stage);
      });
    }
    if (done % UNITS_PER_REPORT === 0 || done === units - 1) report((done + 1) / units);
    return { times, readings, levels, stages, shockTimes, life: lifeOf(unit), cause: unit.cause };
  });
}
