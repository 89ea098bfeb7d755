// The general solver, for any model of one component. The method is in march.ts, and refinement.ts controls its error.
import { clockOf } from "../../model/clock";
import type { System } from "../../model/system";
import { coefficientOf } from "../../model/wear";
import { sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { INDEPENDENT_SHOCKS, PATHS, PROCESSES, RULES } from "../parts";
import {
  type AllowedError,
  allowedErrorAt,
  NoExactAnswer,
  type Point,
  pointOf,
  type Question,
  type Solver,
} from "../solver";
import { typicalLife } from "../time-scales";
import { type Curve, readCurve, snapshotNear } from "./curves";
import { lawOf } from "./grid";
import type { Snapshot } from "./march";
import { atomsOf } from "./projection";
import { extrapolate, fromLogarithm, type Goal, LOSS_SHARE, refine, SMALL_CHANCE } from "./refinement";

export const generalSolver: Solver = {
  method: "a march of the survivors' probability through time, on a grid of wear",
  computes: "first-passage",
  takes: [
    ...[PATHS, PROCESSES, INDEPENDENT_SHOCKS, RULES].flat(),
    ...["stages by shocks", "stages by level", "stages by rule", "hardThreshold", "damage", "damage by magnitude"],
    ...["perWear", "perShock", "random threshold", "random initial wear"],
  ],
  solve: (model, question) => {
    const report = startProgress("Exact reliability");
    const life = typicalLife(model, Infinity);
    const points = new Map<number, Point>();
    // The latest time goes first, since its marches serve the earlier ones. After a failure the rest are of no use.
    for (const time of [...question.times].sort((a, b) => b - a)) {
      const point = time === 0 ? pointAtStart(model) : pointAt(model, question, time, life);
      points.set(time, point);
      report(points.size / question.times.length);
      if (point.error > allowedErrorAt(question, time, point)) {
        throw new NoExactAnswer(
          `At time ${Number(time.toPrecision(6))} the exact solver's finest grid leaves an estimated error of ` +
            `${point.error.toPrecision(3)}, against the ${Number(allowedErrorAt(question, time, point).toPrecision(2))} allowed`,
        );
      }
    }
    return question.times.map((time) => points.get(time) as Point);
  },
};

/** The error that is allowed in a first look at whether R has vanished. */
const ROUGH_ERROR = 1e-3;
const UNKNOWN: Point = pointOf("survival", { value: 0.5, error: 1 });

function pointAt(model: System, question: Question, time: number, life: number): Point {
  const pointWithin = (at: number, allowedError: AllowedError): Point =>
    refine(model, chanceGoal({ ...question, allowedError }, at), life) ?? UNKNOWN;
  // R never rises, so once it has vanished nothing later need be solved.
  const allowed = question.allowedError(time, 0);
  for (let earlier = 2 * life; earlier < time; earlier *= 2) {
    if (pointWithin(earlier, () => Math.max(allowed / 2, ROUGH_ERROR)).survival > ROUGH_ERROR) continue;
    const { survival, error } = pointWithin(earlier, (_, chance) => Math.max(allowed, chance) / 2);
    if (survival + error <= allowed) return pointOf("survival", { value: 0, error: survival + error });
  }
  return pointWithin(time, question.allowedError);
}

function chanceGoal(question: Question, time: number): Goal<Point> {
  return {
    time,
    workShare: question.workShare,
    read: (curves) => pointFrom(curves, time),
    allowedError: (point) => allowedErrorAt(question, time, point),
    allowedLoss: (coarsest, last) => {
      const { survival, failure } = last ?? snapshotNear(coarsest, time);
      return LOSS_SHARE * question.allowedError(time, Math.max(0, Math.min(survival, failure)));
    },
  };
}

function pointFrom(curves: readonly Curve[], time: number): Point {
  const { failure, dropped } = snapshotNear(curves[curves.length - 1], time);
  const outcome = failure < 0.5 ? "failure" : "survival";
  const estimate = (figure: (snapshot: Snapshot) => number): Estimate =>
    extrapolate(curves, time, (curve, at) => readCurve(curve, at, figure));
  const plain = estimate((snapshot) => snapshot[outcome]);
  const small = fromLogarithm(estimate((snapshot) => Math.log(snapshot[outcome])));
  const { value, error } = small.value < SMALL_CHANCE && small.error < plain.error ? small : plain;
  const density = extrapolate(
    curves,
    time,
    (curve, at) => readCurve(curve, at + curve.step / 2, (snapshot) => snapshot.hardFailure) / curve.step,
  );
  return pointOf(outcome, { value, error: error + dropped }, density.value);
}

/** The relative error of a sum over quadrature points. */
const QUADRATURE_ERROR = 1e-5;

/** A new unit has failed already if its initial wear reaches its threshold. A logarithmic clock may add to that wear. */
function pointAtStart({ components: [component] }: System): Point {
  const { wear } = component.stages[0];
  const [threshold, initial, reading] = [lawOf(component.threshold), lawOf(component.initial), clockOf(wear).at(0)];
  const tail = 1e-19;
  const starts = atomsOf(initial, {
    tail,
    cuts: [threshold.quantile(0), threshold.mean],
    spacing: threshold.sd > initial.sd / 100 ? threshold.sd : undefined,
  });
  const gains =
    reading === 0
      ? [{ value: 0, chance: 1 }]
      : atomsOf(coefficientOf(wear), { tail, cuts: [(threshold.mean - initial.mean) / reading] });
  const failing = (gain: number): number =>
    sum(starts.map(({ value, chance }) => chance * threshold.cdf(value + gain)));
  const value = sum(gains.map(({ value, chance }) => chance * failing(value * reading)));
  return pointOf("failure", { value, error: QUADRATURE_ERROR * value });
}
