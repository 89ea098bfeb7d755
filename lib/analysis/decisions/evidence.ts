import { dataScaleOf } from "../../fitting/data-scale";
import { type Component, isRandom } from "../../model/component";
import { diagramOf, structureFunction } from "../../model/structure";
import type { System } from "../../model/system";
import { checkKeys, checkNumber, checkNumbers, FINITE, NON_NEGATIVE, reject } from "../../numerics/validate";

/** One unit's inspections, on the model's own scales of time and wear. */
export interface Readings {
  /** The unit's age at each inspection, rising. */
  readonly times: ArrayLike<number>;
  /** The wear that was read; with several components, a list for each. */
  readonly values: ArrayLike<number> | readonly ArrayLike<number>[];
}

/** What is known of a unit that still works. */
export interface UnitHistory {
  /** How old it is now; by default, as at its last reading. */
  readonly age?: number;
  readonly readings?: Readings;
  /** The deviation of the normal error in each reading; default 0. */
  readonly measurementSd?: number;
  /** Every shock up to its age, if they were logged. Left out, shocks are inferred from the readings. */
  readonly shockTimes?: ArrayLike<number>;
}

/** A checked `UnitHistory`. */
export interface Evidence {
  readonly age: number;
  readonly times: number[];
  /** A list for each component. */
  readonly values: number[][];
  readonly measurementSd: number;
  readonly shockTimes: number[] | undefined;
}

export const OWNER = "remainingLife";
/** A reading this many deviations past the threshold cannot be put down to the error of measurement. */
const CLEAR_SDS = 6;

export function checkEvidence(model: System, history: UnitHistory): Evidence {
  const measurementSd = checkNumber(OWNER, "measurementSd", history.measurementSd ?? 0, NON_NEGATIVE);
  const { times, values } = history.readings ? checkReadings(model, history.readings) : { times: [], values: [] };
  const last = times.at(-1);
  const age = checkNumber(OWNER, "age", history.age ?? last, NON_NEGATIVE);
  if (age < (last ?? 0)) reject(OWNER, "age", `at least the time of the last reading (${last})`, age);

  const works = structureFunction(diagramOf(model));
  for (const [i, time] of times.entries()) {
    const over = model.components.filter(
      (each, j) => values[j][i] - CLEAR_SDS * measurementSd >= highestThreshold(each),
    );
    if (works(model.components.map((each) => (over.includes(each) ? 0 : 1))) === 1) continue;
    const scale = dataScaleOf(model);
    throw new RangeError(
      `${OWNER}: the unit has failed already. At time ${scale.time(time)} its wear reads ` +
        `${scale.reading(values[model.components.indexOf(over[0])][i])}, ` +
        `and the threshold is ${scale.reading(highestThreshold(over[0]))}.`,
    );
  }
  return { age, times, values, measurementSd, shockTimes: checkShockTimes(model, history.shockTimes, age) };
}

function highestThreshold({ threshold }: Component): number {
  return isRandom(threshold) ? threshold.quantile(1) : threshold;
}

function checkReadings(model: System, readings: Readings): Pick<Evidence, "times" | "values"> {
  checkKeys(`${OWNER}: readings`, readings, ["times", "values"]);
  const times = checkNumbers(OWNER, "readings.times", readings.times, NON_NEGATIVE);
  if (times.length === 0 || times.some((time, i) => time <= times[i - 1])) {
    reject(OWNER, "readings.times", "a rising list of one time or more", times);
  }
  const count = model.components.length;
  const lists = (typeof readings.values?.[0] === "object" ? readings.values : [readings.values]) as unknown[];
  if (lists.length !== count) reject(OWNER, "readings.values", `${count} lists, one a component`, readings.values);
  const values = lists.map((list) => checkNumbers(OWNER, "readings.values", list, FINITE));
  const odd = values.find((list) => list.length !== times.length);
  if (odd) reject(OWNER, "readings.values", `${times.length} numbers, one for each time`, odd);
  return { times, values };
}

function checkShockTimes(model: System, given: unknown, age: number): number[] | undefined {
  if (given === undefined) return undefined;
  const times = checkNumbers(OWNER, "shockTimes", given, NON_NEGATIVE).sort((a, b) => a - b);
  if (times.length > 0 && !model.shocks) reject(OWNER, "shockTimes", "left out, since the model has no shocks", given);
  if (times.some((time) => time > age)) reject(OWNER, "shockTimes", `no later than the age (${age})`, given);
  return times;
}
