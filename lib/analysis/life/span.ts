// Finds the stretch of time over which a model's lives end, by doubling the time until the rest can be foreseen.
import { solveAt } from "../../exact/solve";
import { NoExactAnswer, orRefusal } from "../../exact/solver";
import { dueTimes, typicalLife } from "../../exact/time-scales";
import type { System } from "../../model/system";
import { largest } from "../../numerics/grid";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { fitTail, type Tail, vanishedTail } from "./tail";

export interface LifeSpan {
  /** From 0 by doublings, to where the tail begins. */
  readonly edges: number[];
  readonly tail: Tail;
  /** The first edge by which half of the units that ever fail have done so. */
  readonly scale: number;
  /** The error allowed in R at each time. It falls far out, where a small error would add much to the mean. */
  allowedAt(time: number): number;
}

/** Up to about 1e120 typical lives, whose square is still a finite number. */
const MOST_DOUBLINGS = 400;
const MOST_QUARTERINGS = 60;
/** The search ends once the tail is known to this share of the mean, or as well as the errors in R allow. */
const TARGET = 1e-9;
/** The chance of never failing is extrapolated from R, so it is allowed this many times the error of R. */
const LIMIT_ERROR_FACTOR = 1000;
/** Up to this many mean lives, R is allowed the whole tolerance. */
const NEAR_LIVES = 8;
/** The far tail seldom matters, so tightening it gets only this share of the general solver's limit of work. */
export const TAIL_WORK_SHARE = 0.005;

export function lifeSpan(model: System, tolerance: number, workShare?: number): LifeSpan {
  const edges = [0];
  const values: Estimate[] = [];
  let area = Infinity;
  // From this time on the solvers could not do better than the tolerance. The tail's error then shows what that costs.
  let roughFrom = Infinity;
  const allowedAt = (time: number): number =>
    time > roughFrom ? tolerance : tolerance * Math.min(1, (NEAR_LIVES * area) / time);
  const at = (time: number): Estimate => {
    const isTightened = allowedAt(time) < tolerance;
    const share = isTightened ? Math.min(workShare ?? 1, TAIL_WORK_SHARE) : workShare;
    const point = orRefusal(() => solveAt(model, time, allowedAt, share));
    if (!(point instanceof NoExactAnswer)) return { value: point.survival, error: point.error };
    if (!isTightened) throw point;
    roughFrom = time / 2;
    return at(time);
  };
  const start = at(0).value;
  let time = typicalLife(model) / 2;
  for (let i = 0; i < MOST_QUARTERINGS && at(time).value < start / 2; i++) time /= 4;

  const due = largest(dueTimes(model).filter(Number.isFinite));
  let tail: Tail | undefined;
  for (let sum = time * start; edges.length <= MOST_DOUBLINGS; time *= 2) {
    const next = orRefusal(() => at(time));
    if (next instanceof NoExactAnswer) {
      // The tail may be known well enough by now. The caller judges that from its error.
      if (tail && tail.area.error < Infinity) break;
      throw next;
    }
    edges.push(time);
    values.push(next);
    area = sum;
    sum += time * next.value;
    if (time * next.value <= TARGET * area || next.value <= next.error) {
      tail = vanishedTail(next, time);
      break;
    }
    if (values.length < 4) continue;
    tail = fitTail(values.slice(-4), time, due);
    const withoutErrors = values.slice(-4).map(({ value }) => ({ value, error: 0 }));
    const errorFromCurve = tail.area.error - fitTail(withoutErrors, time, due).area.error;
    const isKnown =
      tail.area.value < Infinity
        ? tail.area.error <= Math.max(TARGET * area, 2 * errorFromCurve)
        : tail.area.error === 0 && tail.limit.error <= Math.max(TARGET, LIMIT_ERROR_FACTOR * next.error);
    if (isKnown) break;
  }
  // The allowed error is tightened only for the sake of the mean, so not at all if that is infinite.
  if (tail?.area.value === Infinity) roughFrom = 0;
  const half = (start + (tail as Tail).limit.value) / 2;
  const scale = edges[1 + values.findIndex(({ value }) => value <= half)] || edges[1];
  return { edges, tail: tail as Tail, scale, allowedAt };
}
