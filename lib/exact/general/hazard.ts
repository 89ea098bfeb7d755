// The hazard from the marches. It is the slope of the cumulative hazard H = −log R, taken on each grid and then
// extrapolated. A grid errs alike at neighbouring times, so the slope is about as accurate as the chances themselves.
import type { System } from "../../model/system";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { inPlainestForm } from "../simplify";
import { cumulativeHazard } from "../solver";
import { typicalLife } from "../time-scales";
import { type Curve, readCurve, snapshotNear } from "./curves";
import type { Snapshot } from "./march";
import { extrapolate, fromLogarithm, type Goal, LOSS_SHARE, refine, SMALL_CHANCE } from "./refinement";

/** For a model that the general solver takes, at a time above 0. The error may exceed the allowed one. */
export function marchedHazard(
  given: System,
  time: number,
  allowedError: (hazard: Estimate) => number,
): Estimate | undefined {
  const model = inPlainestForm(given);
  const goal: Goal<Estimate> = {
    time,
    read: (curves) => hazardFrom(curves, time),
    allowedError,
    allowedLoss: (coarsest, last) => {
      // Where the coarsest grid's slope is NaN, the hazard is taken as 0.
      const rough = last ?? { value: slope(coarsest, time, cumulativeHazard) || 0, error: 0 };
      return LOSS_SHARE * allowedError(rough) * exposure(coarsest, time);
    },
  };
  return refine(model, goal, typicalLife(model, Infinity));
}

function hazardFrom(curves: readonly Curve[], time: number): Estimate {
  const { failure, dropped } = snapshotNear(curves[curves.length - 1], time);
  const plain = extrapolate(curves, time, (curve, at) => slope(curve, at, cumulativeHazard));
  // h = H·(log H)′.
  const logOfH = (snapshot: Snapshot): number => Math.log(cumulativeHazard(snapshot));
  const small = fromLogarithm(
    extrapolate(curves, time, (curve, at) => readCurve(curve, at, logOfH) + Math.log(slope(curve, at, logOfH))),
  );
  const { value, error } = failure < SMALL_CHANCE && small.error < plain.error ? small : plain;
  const total = error + dropped / exposure(curves[0], time);
  return Number.isFinite(value) && total >= 0 ? { value, error: total } : { value: 0, error: Infinity };
}

/** A central difference over one step. Its error falls with the square of the step, as the march's own does. */
function slope(curve: Curve, time: number, figure: (snapshot: Snapshot) => number): number {
  const half = curve.step / 2;
  return (readCurve(curve, time + half, figure) - readCurve(curve, time - half, figure)) / curve.step;
}

/** The survivors' time at risk in one step. At worst all the dropped mass would have failed in that step. */
function exposure(curve: Curve, time: number): number {
  return Math.max(snapshotNear(curve, time).survival, 0) * curve.step;
}
