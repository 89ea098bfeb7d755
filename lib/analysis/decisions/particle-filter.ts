// Remaining life for any model. Simulated units are played from reading to reading, and at each are kept, copied or
// dropped by how well they match it (Gordon, Salmond and Smith, 1993). The survivors are then played to their end.
import type { System } from "../../model/system";
import { sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import { type Random, randomSource } from "../../numerics/random";
import { type Evidence, OWNER } from "./evidence";
import type { LifeLaw } from "./life-law";
import type { PartRun } from "./part-run";
import { horizonOf, sampledLaw, type Sampling } from "./sampled-law";
import { newTrend, redraw, updateTrend } from "./trend";
import { copyUnit, type Unit } from "./unit";
import { UnitRun } from "./unit-run";

/**
 * No simulated unit matches an exact reading, so a reading is blurred just enough for this share of them to lie within
 * `MATCH` deviations, and by at least `LEAST_BLUR` of the way from new to failed. The units are then moved onto it.
 */
const MATCHING_SHARE = 0.02;
const MATCH = 4;
const LEAST_BLUR = 1e-4;
const FEWEST_SURVIVORS = 20;
/** About a minute's work. */
const MOST_STEPS = 5e7;

/** The law of the life that is left after `evidence.age`. */
export function filteredLaw(model: System, evidence: Evidence, { runs, seed }: Sampling): LifeLaw {
  const { age, times, values, measurementSd, shockTimes } = evidence;
  if (runs * times.length * model.components.length > MOST_STEPS) {
    throw new RangeError(
      `${OWNER}: runs × readings must be at most ${MOST_STEPS}, but is ${runs} × ${values.flat().length}. ` +
        "Give fewer runs, or thin the readings.",
    );
  }
  const random = randomSource(seed);
  const run = new UnitRun(model, random);
  const report = startProgress("Weighing simulated units");
  const survivorsAt = (units: Unit[], time: number): Unit[] => {
    const survivors = units.filter((unit) => run.play(unit, time, shockTimes) === Infinity);
    if (survivors.length >= FEWEST_SURVIVORS) return survivors;
    throw new RangeError(
      `${OWNER}: only ${survivors.length} of ${runs} simulated units like this one live to age ${time}. ` +
        "Check that the model and the unit use the same scales of time and wear, or raise runs.",
    );
  };

  const strays: number[] = [];
  let [units, spares] = [0, 1].map(() => Array.from({ length: runs }, () => run.newUnit()));
  for (const [i, time] of times.entries()) {
    report(i / (times.length + 1));
    const reading: Reading = { parts: run.parts, values: values.map((list) => list[i]), sd: measurementSd };
    if (time === 0 && run.parts.every(({ stages }) => stages[0].clock.at(0) === 0)) {
      for (const unit of units) startAt(unit, reading, random);
      continue;
    }
    const candidates = survivorsAt(units, time);
    const { weights, blur, isStray } = weigh(candidates, reading);
    if (isStray) strays.push(time);
    resample(candidates, weights, spares, random);
    [units, spares] = [spares, units];
    for (const unit of units) moveOnto(unit, reading, blur, random);
  }

  const working = survivorsAt(units, age);
  const horizon = age + horizonOf(model, { runs, seed });
  resample(working, new Float64Array(working.length).fill(1), spares, random);
  const lives = Float64Array.from(spares, (unit) => run.play(unit, horizon) - age);
  report(1);
  const notes = [`The figures come from ${runs} simulated units, weighted by how well they match this one.`];
  if (strays.length > 0) {
    notes.push(
      `${strays.length} of the readings, the first at time ${strays[0]}, lay beyond every simulated unit. The model ` +
        "fits this unit badly, or measurementSd is too small, so the interval may be too narrow.",
    );
  }
  return sampledLaw(lives, notes);
}

interface Reading {
  readonly parts: PartRun[];
  /** One for each component. */
  readonly values: number[];
  readonly sd: number;
}

/** A reading at age 0 gives the unit's own starting wear, in place of the model's. */
function startAt(unit: Unit, { values, sd }: Reading, random: Random): void {
  unit.parts.forEach((part, j) => {
    part.level = values[j] + sd * random.normal();
    Object.assign(part.trend, newTrend(values[j], sd * sd));
  });
}

/** `blur` is a share of each component's way from new to failed. */
function weigh(units: Unit[], reading: Reading): { weights: Float64Array; blur: number; isStray: boolean } {
  const { values, sd } = reading;
  const components = reading.parts.map(({ component }) => component);
  const ranges = components.map(({ initial, threshold }) => threshold - initial);
  // A failed component may read anything from its threshold up.
  const gaps = components.map(({ threshold }, j) =>
    new Float64Array(units.length).map((_, i) => {
      const { level, life } = units[i].parts[j];
      return life === Infinity ? values[j] - level : Math.min(values[j], threshold) - Math.min(level, threshold);
    }),
  );
  const squaredDistances = (scales: number[]): Float64Array => {
    const squares = new Float64Array(units.length);
    gaps.forEach((list, j) => list.forEach((gap, i) => (squares[i] += (gap / scales[j]) ** 2)));
    return squares;
  };
  const nearEnough = squaredDistances(ranges).sort()[Math.floor(MATCHING_SHARE * units.length)];
  const blur = Math.max(Math.sqrt(nearEnough) / MATCH, LEAST_BLUR);
  const isStray = gaps.some((list, j) => {
    const margin = MATCH * sd + 10 * LEAST_BLUR * ranges[j];
    return list.every((gap) => gap > margin) || list.every((gap) => gap < -margin);
  });
  const squares = squaredDistances(ranges.map((range) => Math.max(sd, blur * range)));
  return { weights: squares.map((square) => Math.exp(-square / 2)), blur, isStray };
}

/** Systematic resampling. */
function resample(units: Unit[], weights: Float64Array, copies: Unit[], random: Random): void {
  const step = sum(weights) / copies.length;
  const offset = random.uniform();
  let [index, reached] = [0, weights[0]];
  for (let i = 0; i < copies.length; i++) {
    while (reached < (i + offset) * step && index < units.length - 1) reached += weights[++index];
    copyUnit(units[index], copies[i]);
  }
}

/** Any blur beyond the reading's own error counts as a jolt to the wear just before it, which is now drawn. */
function moveOnto(unit: Unit, { parts, values, sd }: Reading, blur: number, random: Random): void {
  for (let j = 0; j < values.length; j++) {
    const part = unit.parts[j];
    if (part.life < Infinity) continue;
    const { initial, threshold } = parts[j].component;
    const jolt = Math.max(0, (blur * (threshold - initial)) ** 2 - sd * sd);
    const pull = jolt / (jolt + sd * sd);
    part.level = values[j] - (1 - pull) * (values[j] - part.level) + Math.sqrt(pull) * sd * random.normal();

    const stage = parts[j].stages[part.stage];
    if (stage.prior.sd === 0) continue;
    part.trend.variance += jolt;
    updateTrend(part.trend, values[j], sd * sd);
    redraw(part, stage, random);
  }
}
