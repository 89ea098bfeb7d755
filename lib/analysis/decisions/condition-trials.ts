// Tries many condition-based policies on the same simulated units, so that noise does not hide their differences.
import { meanOf } from "../../model/component";
import { diagramOf, dualOf, structureFunction } from "../../model/structure";
import type { System } from "../../model/system";
import { sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import { PooledRandom } from "../../numerics/random";
import { leastReaching } from "../../numerics/ties";
import { Simulator } from "../../simulation/simulator";
import { lifeOf, type Unit } from "../../simulation/unit";
import type { Cycles } from "./cost-rate";

export interface Trial {
  readonly model: System;
  readonly inspectionCost: number;
  readonly preventiveCost: number;
  readonly failureCost: number;
  readonly measurementSd: number;
  /** A unit that is this old is retired. */
  readonly lastAge: number;
  readonly runs: number;
  /** Fresh random streams, so that no two trials share a unit. */
  readonly streams: Generator<Int32Array, never>;
}

/** Is told how a unit's cycle ends under one interval, for the limits numbered `from` up to, but not including, `to`. */
type OnCycleEnd = (interval: number, from: number, to: number, cost: number, length: number) => void;

const MOST_INSPECTION_TIMES = 2e6;
const UNITS_PER_REPORT = 256;

/** The cost rate of each pair, a row a limit. A limit is a share of the way from new to failed; they must rise. */
export function costRates(trial: Trial, intervals: readonly number[], limits: readonly number[]): number[][] {
  // Each cycle adds to a range of limits, so only the changes from one limit to the next are stored.
  const [costs, lengths] = [0, 1].map(() => intervals.map(() => new Float64Array(limits.length + 1)));
  simulateUnits(trial, intervals, limits, (i, from, to, cost, length) => {
    costs[i][from] += cost;
    costs[i][to] -= cost;
    lengths[i][from] += length;
    lengths[i][to] -= length;
  });
  return limits.map((_, j) =>
    intervals.map((_, i) => sum(costs[i].subarray(0, j + 1)) / sum(lengths[i].subarray(0, j + 1))),
  );
}

/** Each unit's cycle under one policy, and its life if left alone. */
export function cyclesUnder(trial: Trial, interval: number, limit: number): { cycles: Cycles; lives: Float64Array } {
  const cycles = { costs: new Float64Array(trial.runs), lengths: new Float64Array(trial.runs) };
  let unit = 0;
  const lives = simulateUnits(trial, [interval], [limit], (_i, _from, _to, cost, length) => {
    cycles.costs[unit] = cost;
    cycles.lengths[unit] = length;
    unit++;
  });
  return { cycles, lives };
}

function simulateUnits(
  trial: Trial,
  intervals: readonly number[],
  limits: readonly number[],
  end: OnCycleEnd,
): Float64Array {
  const { model, inspectionCost, preventiveCost, failureCost, lastAge, runs, streams } = trial;
  const simulator = new Simulator(model, new PooledRandom(streams.next().value));
  const readWear = wearReader(trial);
  const schedule = scheduleOf(intervals, lastAge);
  // For each interval: the inspections so far, and how many of the limits they have found passed.
  const [visits, passed] = [0, 1].map(() => new Int32Array(intervals.length));
  const inspect = (unit: Unit, time: number, i: number): void => {
    const wear = readWear(unit);
    const from = passed[i];
    visits[i]++;
    while (passed[i] < limits.length && wear >= limits[passed[i]]) passed[i]++;
    if (passed[i] > from) end(i, from, passed[i], visits[i] * inspectionCost + preventiveCost, time);
  };

  const report = startProgress("Trying policies");
  const lives = new Float64Array(runs);
  for (let run = 0; run < runs; run++) {
    if (run % UNITS_PER_REPORT === 0) report(run / runs);
    visits.fill(0);
    passed.fill(0);
    const unit = simulator.newUnit();
    for (const { time, interval } of schedule) {
      if (!simulator.advance(unit, time)) break;
      inspect(unit, time, interval);
    }
    simulator.advance(unit, lastAge);
    lives[run] = lifeOf(unit);
    const lastCost = unit.cause === "none" ? preventiveCost : failureCost;
    for (let i = 0; i < intervals.length; i++) {
      if (passed[i] === limits.length) continue;
      end(i, passed[i], limits.length, visits[i] * inspectionCost + lastCost, Math.min(lives[run], lastAge));
    }
  }
  report(1);
  return lives;
}

/** The inspections of all the intervals, in time order. */
function scheduleOf(intervals: readonly number[], lastAge: number): { time: number; interval: number }[] {
  const counts = intervals.map((interval) => Math.ceil(leastReaching(lastAge) / interval) - 1);
  if (sum(counts) > MOST_INSPECTION_TIMES) {
    throw new RangeError(
      `bestConditionPolicy: these intervals make over ${MOST_INSPECTION_TIMES} inspections by age ${lastAge}. ` +
        "Give longer or fewer intervals, or an earlier retirementAge.",
    );
  }
  return counts
    .flatMap((length, interval) =>
      Array.from({ length }, (_, k) => ({ time: (k + 1) * intervals[interval], interval })),
    )
    .sort((a, b) => a.time - b.time);
}

/** Reads the share of the way from new to failed, for the component whose failure would be one too many. */
function wearReader({ model, measurementSd, streams }: Trial): (unit: Unit) => number {
  const errors = new PooledRandom(streams.next().value);
  // An inspector does not know a unit's own threshold or initial wear, so the way is measured between their means.
  const initials = model.components.map(({ initial }) => meanOf(initial));
  const thresholds = model.components.map(({ threshold }) => meanOf(threshold));
  // Each reading is raised by a rounding error, so that one that lands on a policy's level reaches it.
  const roundings = thresholds.map((threshold, i) => threshold - leastReaching(threshold, initials[i]));
  const shareOf = (unit: Unit, i: number): number => {
    const { wear, cause } = unit.components[i];
    if (cause !== "none") return Infinity;
    const reading = measurementSd === 0 ? wear.total : wear.total + measurementSd * errors.normal();
    return (reading + roundings[i] - initials[i]) / (thresholds[i] - initials[i]);
  };
  if (model.components.length === 1) return (unit) => shareOf(unit, 0);
  const shares = new Float64Array(model.components.length);
  const decidingShare = structureFunction(dualOf(diagramOf(model)));
  return (unit) => {
    for (let i = 0; i < shares.length; i++) shares[i] = shareOf(unit, i);
    return decidingShare(shares);
  };
}
