// Marches on ever finer grids, and extrapolates a figure read from them to a grid of width zero.
import type { System } from "../../model/system";
import { largest } from "../../numerics/grid";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { type Curve, curveOf, snapshotNear } from "./curves";

/** A figure that is wanted at one time, such as the chance of failure or the hazard. */
export interface Goal<Result extends { readonly error: number }> {
  readonly time: number;
  /** The share of the usual limit of work that may be used. */
  readonly workShare?: number;
  /** The figure from four grids in a row, the coarsest first. */
  read(curves: readonly Curve[]): Result;
  allowedError(result: Result): number;
  /** The mass that a march may drop, judged from the last result or, before there is one, from the coarsest grid. */
  allowedLoss(coarsest: Curve, last: Result | undefined): number;
}

/** Each grid is this much finer than the last, and an estimate takes this many in a row. */
const REFINEMENT = Math.SQRT2;
const GRIDS = 4;
/** The products in one march. Each grid takes at least `LEAST_GROWTH` times those of the one before. */
const MOST_WORK = 6e10;
const LEAST_GROWTH = 2.3;
/** The factor by which a refinement is expected to cut the error lies between these. A cheap one is tried regardless. */
const LEAST_PACE = 2;
const MOST_PACE = 8;
const CHEAP_WORK = 1e8;
/** How many times the four grids may be refined: those for a time's own octave, and those that it shares. */
const MOST_REFINEMENTS = 12;
const SHARED_REFINEMENTS = 1;
/** A smaller chance may be interpolated and extrapolated by its logarithm, which is far smoother. */
export const SMALL_CHANCE = 1e-3;
/** The share of a figure's allowed error that may come from the mass that is dropped. */
export const LOSS_SHARE = 1 / 3;
/** Interpolation needs a time to lie this many steps from 0. */
const FEWEST_STEPS = 3;
/**
 * The error is estimated from the changes between three extrapolations. If it falls only in proportion to the width, as
 * a small part of it does, it is 1 / (√2 − 1) times the last change. The change before guards against a chance agreement.
 */
const LAST_CHANGE_SAFETY = 1 / (REFINEMENT - 1);
const EARLIER_CHANGE_SHARE = 1 / 3;
/**
 * While a cell is about as wide as a shock's damage, all three extrapolations may be off alike. So the error is taken as
 * at least this share of what the last one adds to the finest grid's value.
 */
const CORRECTION_SHARE = 1 / 3;
/** The mass that is dropped at first. It is cut by a factor whenever what was dropped begins to matter. */
const NEGLIGIBLE = { first: 3e-9, factor: 100, least: 1e-24 };

/** Uses the coarsest grids that suffice. They end at `life` times a power of 2, whatever other times are asked for. */
export function refine<Result extends { readonly error: number }>(
  model: System,
  goal: Goal<Result>,
  life: number,
): Result | undefined {
  const end = life * 2 ** Math.ceil(Math.log2(goal.time / life));
  // The grids for two typical lives serve earlier times too, down to an eighth of a life, which saves marching again.
  const shared =
    end < 2 * life && goal.time > life / 8 ? refineUpTo(model, goal, 2 * life, SHARED_REFINEMENTS) : undefined;
  return shared && shared.error <= goal.allowedError(shared) ? shared : refineUpTo(model, goal, end, MOST_REFINEMENTS);
}

/** The last result on grids that stop at `end`; none if the time lies too near 0 on all of them. */
function refineUpTo<Result extends { readonly error: number }>(
  model: System,
  goal: Goal<Result>,
  end: number,
  mostRefinements: number,
): Result | undefined {
  const { time, workShare = 1 } = goal;
  const mostWork = MOST_WORK * workShare;
  let result: Result | undefined;
  for (let level = 0, negligible = NEGLIGIBLE.first; level <= mostRefinements;) {
    const curveAt = (i: number): Curve =>
      curveOf(
        model,
        time,
        { end, fineness: REFINEMENT ** (level + i), negligible },
        mostWork / LEAST_GROWTH ** (GRIDS - 1 - i),
      );
    const coarsest = curveAt(0);
    if (time < FEWEST_STEPS * coarsest.step) {
      level++;
      continue;
    }
    // The coarsest grid shows cheaply whether too much is being dropped.
    const tooMuch = snapshotNear(coarsest, time).dropped / goal.allowedLoss(coarsest, result);
    if (tooMuch > 1 && negligible > NEGLIGIBLE.least) {
      // If the wanted chance was itself dropped, `tooMuch` overstates the need. So cut by at most two factors at once.
      negligible /= tooMuch > NEGLIGIBLE.factor ? NEGLIGIBLE.factor ** 2 : NEGLIGIBLE.factor;
      continue;
    }
    const curves = Array.from({ length: GRIDS }, (_, i) => curveAt(i));
    const errorBefore = result?.error ?? 1;
    result = goal.read(curves);
    const excess = result.error / goal.allowedError(result);
    if (excess <= 1) break;
    // It is better to refuse now than later, if even at this pace the allowed error would take too much work.
    const [coarser, finest] = curves.slice(-2).map(({ work }) => work);
    const pace = finest < CHEAP_WORK ? Infinity : Math.min(Math.max(errorBefore / result.error, LEAST_PACE), MOST_PACE);
    const refinements = Math.max(1, Math.ceil(Math.log(excess) / Math.log(pace)));
    if (!(finest * (finest / coarser) ** refinements <= mostWork)) break;
    level++;
  }
  return result;
}

/** A figure of the curves at a time, on a grid of width zero. */
export function extrapolate(
  curves: readonly Curve[],
  time: number,
  figure: (curve: Curve, time: number) => number,
): Estimate {
  // Two extrapolations may agree by chance at one time, so its neighbours are read too.
  const probes = [0, -1, 1].map((steps) => time + steps * curves[GRIDS - 1].step);
  const readings = probes.map((at) => curves.map((curve) => figure(curve, at)));
  const sequences = readings.map(richardson);
  const changes = sequences.flatMap(([first, second, third]) => [
    EARLIER_CHANGE_SHARE * Math.abs(second - first),
    LAST_CHANGE_SAFETY * Math.abs(third - second),
  ]);
  const value = sequences[0][2];
  return { value, error: largest(changes, CORRECTION_SHARE * Math.abs(value - readings[0][GRIDS - 1])) };
}

/** The estimate of a figure from that of its logarithm. */
export function fromLogarithm({ value, error }: Estimate): Estimate {
  return { value: Math.exp(value), error: Math.exp(value) * Math.expm1(error) };
}

/** Richardson's extrapolation from each pair of neighbouring grids, for an error in the square of their width. */
function richardson(values: readonly number[]): number[] {
  return values.slice(1).map((finer, i) => finer + (finer - values[i]) / (REFINEMENT ** 2 - 1));
}
