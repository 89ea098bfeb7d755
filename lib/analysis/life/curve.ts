// A model's whole reliability curve as Chebyshev series, piece by piece, with a power law for its tail.
import { tightError } from "../../exact/reliability";
import { solve } from "../../exact/solve";
import {
  type AllowedError,
  type Chances,
  NoExactAnswer,
  orRefusal,
  type Point,
  type Question,
} from "../../exact/solver";
import type { System } from "../../model/system";
import { ChebyshevPiece } from "../../numerics/chebyshev";
import { largest, linspace, sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { findPositiveRoot } from "../../numerics/roots";
import { firstIndexWhere } from "../../numerics/search";
import { type LifeSpan, lifeSpan, TAIL_WORK_SHARE } from "./span";
import { tailArea, tailSurvival } from "./tail";

/** Solved once, and then cheap to read and integrate. */
export interface LifeCurve {
  /** About the median life of the units that fail. */
  readonly scale: number;
  /** Infinity if the unit may never fail, or its life's tail is too heavy. Check it with `knownMean`. */
  readonly mean: Estimate;
  readonly neverFails: Estimate;
  /** The chance that a life ends by a hard failure. */
  readonly hardShare: number;
  at(time: number): Chances & { readonly error: number };
  /** The integral of R from 0 to a finite time: the mean of the life cut off there. */
  meanUpTo(time: number): number;
}

interface Piece {
  readonly survival: ChebyshevPiece;
  readonly hardFailures: ChebyshevPiece;
  readonly error: number;
  /** Whether halving it would give a closer fit. */
  readonly isRough: boolean;
}

/** A step in R, as a rate with no spread gives, is narrowed down to 2^−24 of its time. */
const MOST_ROUNDS = 24;
const MOST_PIECES = 1000;
/** A piece is not split for a misfit under this. */
const CLOSE_FIT = 1e-9;
/** A failure is early while its chance is under this. */
const EARLY_CHANCE = 0.1;
/** A mean is refused unless its estimated error is under this share of it. */
const MEAN_ERROR = 0.01;

export interface CurveSettings extends Pick<Question, "workShare"> {
  readonly tolerance: number;
  /** The absolute error that small chances of an early failure need, if less than `tolerance`. */
  readonly earlyTolerance?: number;
}

export function lifeCurve(
  model: System,
  { tolerance, earlyTolerance = tolerance, workShare }: CurveSettings,
): LifeCurve {
  const span = closeEnoughSpan(model, tolerance, workShare);
  const curve = curveWithin(model, span, span.allowedAt, workShare);
  const earlyEnd = findPositiveRoot((time) => curve.at(time).failure - EARLY_CHANCE, span.scale);
  const early = (chance: number): number => Math.max(tightError(chance), earlyTolerance);
  const times = linspace(0, Math.min(earlyEnd, span.tail.end), 100);
  if (earlyTolerance >= tolerance || times.map(curve.at).every(({ failure, error }) => error <= early(failure)))
    return curve;
  // A simulation could not see failures this rare either, so they get the solver's whole limit of work.
  return curveWithin(model, span, (time, chance) =>
    Math.min(span.allowedAt(time), time < earlyEnd ? early(chance) : 1),
  );
}

function curveWithin(model: System, span: LifeSpan, allowedError: AllowedError, workShare?: number): LifeCurve {
  const report = startProgress("Solving for the life");
  const pieces: Piece[] = [];
  let intervals = span.edges.slice(1).map((to, i) => ({ from: span.edges[i], to }));

  for (let round = 1; intervals.length > 0; round++) {
    report(round / (round + 2));
    // The ends are read too, since a step may hide between an end and its nearest node.
    const nodes = intervals.map(({ from, to }) => [from, to, ...ChebyshevPiece.nodes(from, to)]);
    const times = nodes.flat();
    const points = solve(model, {
      times,
      criterion: "first-passage",
      allowedError,
      wantsHardFailures: true,
      workShare,
    });
    const canSplit = round < MOST_ROUNDS && pieces.length + 2 * intervals.length <= MOST_PIECES;
    const halves: typeof intervals = [];
    intervals.forEach(({ from, to }, i) => {
      const piece = fitPiece(from, to, points.slice(i * nodes[i].length, (i + 1) * nodes[i].length), allowedError);
      if (canSplit && piece.isRough) halves.push({ from, to: (from + to) / 2 }, { from: (from + to) / 2, to });
      else pieces.push(piece);
    });
    intervals = halves;
  }
  report(1);
  pieces.sort((a, b) => a.survival.from - b.survival.from);
  return joined(pieces, span);
}

/** @param points Those at the two ends, and then those at the Chebyshev nodes. */
function fitPiece(from: number, to: number, points: readonly Point[], allowedError: AllowedError): Piece {
  const [atFrom, atTo, ...inside] = points;
  const [survival, hardFailures] = (["survival", "hardFailureDensity"] as const).map((key) => {
    const values = inside.map((point) => point[key]);
    return new ChebyshevPiece(from, to, values);
  });
  const missAtEnds = Math.max(Math.abs(survival.at(from) - atFrom.survival), Math.abs(survival.at(to) - atTo.survival));
  const misfit = Math.max(survival.error, missAtEnds / 10);
  const error = largest(points.map((point) => point.error));
  // One error stands for the whole piece, so a piece must not reach from a small allowed error to a far larger one.
  const allowed = Math.max(allowedError(from, Math.max(atFrom.failure, 0)), 100 * Number.EPSILON * atFrom.survival);
  const isRough =
    Math.max(misfit, hardFailures.error * (to - from)) > Math.max(CLOSE_FIT, error / 4) ||
    misfit > allowed ||
    error > 10 * allowed;
  return { survival, hardFailures, error: error + Math.max(misfit, missAtEnds), isRough };
}

/** A long tail magnifies the error in R, so it is tried once more with a hundredth of the tolerance. */
function closeEnoughSpan(model: System, tolerance: number, workShare?: number): LifeSpan {
  const span = lifeSpan(model, tolerance, workShare);
  const { value, error } = span.tail.area;
  if (error <= (MEAN_ERROR / 10) * (span.scale + (value < Infinity ? value : 0))) return span;
  const closer = orRefusal(() => lifeSpan(model, tolerance / 100, Math.min(workShare ?? 1, TAIL_WORK_SHARE)));
  return closer instanceof NoExactAnswer ? span : closer;
}

function joined(pieces: readonly Piece[], { tail, scale }: LifeSpan): LifeCurve {
  const areaBefore = [0];
  pieces.forEach(({ survival }, i) => areaBefore.push(areaBefore[i] + survival.integralTo(survival.to)));
  const area = areaBefore[pieces.length];
  const areaError = sum(pieces.map(({ survival, error }) => error * (survival.to - survival.from)));
  const indexAt = (time: number): number => firstIndexWhere(pieces.length, (i) => time <= pieces[i].survival.to);
  return {
    scale,
    mean: { value: area + tail.area.value, error: tail.area.error + (tail.area.value < Infinity ? areaError : 0) },
    neverFails: tail.limit,
    hardShare: sum(pieces.map(({ hardFailures }) => hardFailures.integralTo(hardFailures.to))),
    at: (time) => {
      const piece = pieces[indexAt(time)] as Piece | undefined;
      const survival = Math.min(Math.max(piece ? piece.survival.at(time) : tailSurvival(tail, time), 0), 1);
      // Past the last piece nothing was solved, so all that is sure is that R does not rise.
      const error = piece?.error ?? pieces[pieces.length - 1].error + tail.atEnd - tail.limit.value;
      return { survival, failure: 1 - survival, error: error + 10 * Number.EPSILON * survival };
    },
    meanUpTo: (time) => {
      const index = indexAt(time);
      return index < pieces.length
        ? areaBefore[index] + pieces[index].survival.integralTo(time)
        : area + tailArea(tail, time);
    },
  };
}

/** The mean life. Throws `NoExactAnswer` where its error is too large, or it cannot be told from an infinite one. */
export function knownMean({ mean }: LifeCurve): Estimate {
  if (mean.error < Infinity && mean.error <= MEAN_ERROR * mean.value) return mean;
  throw new NoExactAnswer(
    "R(t) falls so slowly that the mean life is lost in the error of its tail, and may be infinite",
  );
}
