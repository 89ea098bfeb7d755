// The result of marching a model on one grid.
import { entryLevel } from "../../model/component";
import type { System } from "../../model/system";
import { sum } from "../../numerics/grid";
import { cached } from "../../numerics/lazy";
import { constant } from "../../probability/distributions/constant";
import { partsOf } from "../parts";
import { workLimit } from "../work-limit";
import { type Grid, gridOf, lawOf, SPARE_STEPS, TAIL_MASSES } from "./grid";
import { March, type Snapshot } from "./march";
import { drawnValues, lagrangeWeights, nodesNear } from "./projection";

/** The snapshots at the times 0, step, 2·step, … */
export interface Curve {
  readonly step: number;
  readonly snapshots: readonly Snapshot[];
  /** The products that it took. */
  readonly work: number;
}

/** What sets a grid. */
export interface Resolution {
  readonly end: number;
  readonly fineness: number;
  readonly negligible: number;
}

/** About so many tails of laws are cut off in the course of a life. */
const TAILS = 20;

/** Marches are remembered, since `life` and the hazard ask about one model many times. */
const knownCurves = new WeakMap<System, Map<string, Curve>>();

/** The first march on a grid stops at `time`. If a later time is asked for, a second covers the whole grid. */
export function curveOf(
  model: System,
  time: number,
  { end, fineness, negligible }: Resolution,
  mostWork: number,
): Curve {
  const known = cached(knownCurves, model, () => new Map<string, Curve>());
  const key = `${end} ${fineness} ${negligible.toPrecision(3)}`;
  let curve = known.get(key);
  if (curve && curve.snapshots.length > time / curve.step + SPARE_STEPS) return curve;
  const grid = gridOf(model, end, fineness, negligible);
  curve = marched(model, grid, curve ? grid.steps : Math.ceil(time / grid.step) + SPARE_STEPS, mostWork);
  known.set(key, curve);
  return curve;
}

function marched(model: System, grid: Grid, steps: number, mostWork: number): Curve {
  const [component] = model.components;
  const [threshold, initial] = [lawOf(component.threshold), lawOf(component.initial)];
  const countWork = workLimit(mostWork, "The exact solver would take too long over this model");
  // Where only the distance to the threshold matters, a threshold that is higher by d is a start that is lower by d.
  // Otherwise each value of the threshold needs a march of its own.
  const readsWear =
    component.stages.some((stage) => entryLevel(stage) < Infinity) || partsOf(model).includes("perWear");
  const thresholds = drawnValues(
    readsWear ? threshold : constant({ value: threshold.mean }),
    Math.min(2 * grid.cell, threshold.sd / grid.fineness),
    0,
    grid.negligible,
  );
  const deviations = [{ law: initial, sign: 1 }, ...(readsWear ? [] : [{ law: threshold, sign: -1 }])];
  const runs = thresholds.map(({ value }) =>
    new March(component, value, model.shocks, grid, countWork).run(initial.mean, deviations, steps),
  );
  const snapshots = runs[0].map((_, step) => {
    const mean = (key: keyof Snapshot): number => sum(runs.map((run, i) => thresholds[i].chance * run[step][key]));
    const dropped = mean("dropped") + TAILS * TAIL_MASSES * grid.negligible;
    return { survival: mean("survival"), failure: mean("failure"), hardFailure: mean("hardFailure"), dropped };
  });
  return { snapshots, step: grid.step, work: countWork(0) };
}

/** A figure of the snapshots at any time, by interpolation. */
export function readCurve({ snapshots, step }: Curve, time: number, figure: (snapshot: Snapshot) => number): number {
  const nodes = nodesNear(time / step, 1);
  return sum(lagrangeWeights(nodes, time / step).map((weight, i) => weight * figure(snapshots[nodes[i]])));
}

export function snapshotNear({ snapshots, step }: Curve, time: number): Snapshot {
  return snapshots[Math.round(time / step)];
}
