// The data of the simulation study: one unit's readings and shocks.
import { poisson } from "../../model/arrivals";
import { system } from "../../model/system";
import { checkTimes, largest, sum } from "../../numerics/grid";
import { checkSeed, type Random, randomSource } from "../../numerics/random";
import {
  checkFields,
  checkKeys,
  checkNumber,
  checkNumbers,
  FINITE,
  NON_NEGATIVE,
  reject,
  wholeNumber,
} from "../../numerics/validate";
import { simulateInspections } from "../../simulation/inspections";
import { stagesOf } from "./model";
import { type EitherParameters, measurementErrors, OWNER } from "./parameters";

/** One unit on test, from time 0 to its last reading. */
export interface Muhammad2024Record {
  /** When the wear was read, in rising order. */
  readonly times: number[];
  readonly readings: number[];
  /** Every shock of the test, in time order, with its magnitude W and the jump h that it caused. */
  readonly shocks: { readonly time: number; readonly magnitude: number; readonly jump: number }[];
}

/** The options of `muhammad2024.simulateRecord`. */
export interface Muhammad2024RecordOptions {
  /** When the wear is read, in rising order. */
  readonly times: ArrayLike<number>;
  /** Tests are repeated until each state holds this many readings; default 0. */
  readonly leastReadings?: number;
  /** A whole number; default 1. */
  readonly seed?: number;
}

/** One state's readings, less the jumps so far. */
export interface Segment {
  readonly times: number[];
  readonly readings: number[];
}

const NEVER_REACHED = 1e300;
const MOST_ATTEMPTS = 2e4;
const MOST_EVENTS = 2e7;
const MOST_SHOCKS_IN_A_TEST = 1e4;

/**
 * Simulates one unit on test, by (22). As in the paper's study, neither threshold ends the test.
 * @param p The parameters, like `muhammad2024.parameters`.
 * @param options The `times` of the readings, the `leastReadings` that each state must get, and a `seed`.
 * @returns The `times`, the noisy `readings`, and each shock with its magnitude and jump.
 * @throws RangeError if a value is out of range, or no test gives every state enough readings.
 */
export function simulateRecord(p: EitherParameters, options: Muhammad2024RecordOptions): Muhammad2024Record {
  const errors = measurementErrors(p);
  checkKeys(OWNER, options, ["times", "leastReadings", "seed"]);
  const times = checkRising("times", options.times);
  const least = checkNumber(OWNER, "leastReadings", options.leastReadings ?? 0, wholeNumber(0));
  const random = randomSource(checkSeed(OWNER, options.seed ?? 1));
  const expected = p.lambda * largest(times);
  if (expected > MOST_SHOCKS_IN_A_TEST)
    reject(OWNER, "lambda", `low enough for at most ${MOST_SHOCKS_IN_A_TEST} shocks a test`, p.lambda);
  // The record must hold each jump and each state's own error, so they are added to the simulator's wear here.
  const unbreakable = system({
    shocks: { arrivals: poisson({ rate: p.lambda }) },
    components: [{ threshold: NEVER_REACHED, stages: stagesOf(p) }],
  });

  const attempts = Math.min(MOST_ATTEMPTS, Math.ceil(MOST_EVENTS / (times.length + expected)));
  const shortfalls = p.mu.map(() => 0);
  for (let attempt = 0; attempt < attempts; attempt++) {
    const [unit] = simulateInspections(unbreakable, { times, seed: drawSeed(random) });
    if (unit.times.length < times.length) reject(OWNER, "b", "small enough for the wear to stay finite", p.b);
    const [[levels], [states]] = [unit.levels, unit.stages];
    const isShort = p.mu.map((_, s) => states.filter((state) => state === s).length < least);
    for (const s of isShort.keys()) if (isShort[s]) shortfalls[s]++;
    if (isShort.includes(true)) continue;
    const shocks = unit.shockTimes.map((time) => ({
      time,
      magnitude: p.muW + p.sigmaW * random.normal(),
      jump: p.muH + p.sigmaH * random.normal(),
    }));
    const readings = times.map((time, j) => levels[j] + jumpsBy(shocks, time) + errors[states[j]] * random.normal());
    return { times, readings, shocks };
  }
  throw new RangeError(
    `${OWNER}: none of ${attempts} simulated tests gave each state ${least} readings, and state ` +
      `${shortfalls.lastIndexOf(largest(shortfalls))} fell short most often. A test has ${times.length} readings and ` +
      `${expected.toPrecision(3)} shocks on average: change lambda, or read the wear more often.`,
  );
}

/** A seed for another simulation, from so wide a range that two are practically never equal. */
export function drawSeed(random: Random): number {
  return Math.floor(random.uniform() * 2 ** 48);
}

/** Checks a record, and splits its readings by state. The last state lasts through any further shocks. */
export function segmentsOf(record: Muhammad2024Record, states: number): Segment[] {
  checkKeys(`${OWNER}: record`, record, ["times", "readings", "shocks"]);
  const times = checkRising("record.times", record.times);
  const readings = checkNumbers(OWNER, "record.readings", record.readings, FINITE);
  if (readings.length !== times.length)
    reject(OWNER, "record.readings", `a list of ${times.length}, like times`, readings);
  const { shocks } = record;
  if (!Array.isArray(shocks)) reject(OWNER, "record.shocks", "a list of { time, magnitude, jump }", shocks);
  shocks.forEach((shock, i) => {
    const owner = `${OWNER}: record.shocks[${i}]`;
    checkFields(owner, shock, { time: NON_NEGATIVE, magnitude: FINITE, jump: FINITE });
    if (shock.time < shocks[i - 1]?.time || shock.time > times[times.length - 1]) {
      reject(owner, "time", "between the shock before it and the last reading", shock.time);
    }
  });
  const segments = Array.from({ length: states }, (): Segment => ({ times: [], readings: [] }));
  times.forEach((time, j) => {
    const segment = segments[Math.min(shocks.filter((shock) => shock.time <= time).length, states - 1)];
    segment.times.push(time);
    segment.readings.push(readings[j] - jumpsBy(shocks, time));
  });
  return segments;
}

/** Equation (5). */
function jumpsBy(shocks: Muhammad2024Record["shocks"], time: number): number {
  return sum(shocks.map((shock) => (shock.time <= time ? shock.jump : 0)));
}

function checkRising(key: string, given: unknown): number[] {
  const times = checkTimes(OWNER, given);
  const isRising = times.length > 0 && times.every((time, j) => j === 0 || time > times[j - 1]);
  return isRising ? times : reject(OWNER, key, "a rising list", times);
}
