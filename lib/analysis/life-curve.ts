import { solve } from "../exact/reliability";
import type { Question } from "../exact/solver";
import type { System } from "../model/system";
import { ChebyshevPiece } from "../numerics/chebyshev";
import { sum } from "../numerics/grid";
import { startProgress } from "../numerics/progress";
import { lifeSpan } from "./life-span";

/** A model's whole reliability curve, solved once and then cheap to read and integrate. */
export interface LifeCurve {
  /** Past this time the curve is flat. */
  readonly end: number;
  /** Infinity if the unit may never fail, or its life's tail is too heavy. */
  readonly mean: number;
  /** The chance that a life never ends. */
  readonly neverFails: number;
  /** The chance that a life ends by a hard failure. */
  readonly hardShare: number;
  /** An estimate of the largest absolute error in `survival`. */
  readonly error: number;
  survival(time: number): number;
  /** The integral of R from 0 to a time: the mean of the life cut off there. */
  meanUpTo(time: number): number;
}

interface Piece {
  readonly survival: ChebyshevPiece;
  readonly hardFailures: ChebyshevPiece;
}

/** A step in R, as a rate with no spread gives, is narrowed down to 2^−24 of its time. */
const MOST_ROUNDS = 24;
const MOST_PIECES = 400;

export function lifeCurve(model: System, settings: Pick<Question, "criterion" | "tolerance">): LifeCurve {
  const report = startProgress("Solving for the life");
  const { edges, remainder } = lifeSpan(model, settings);
  const pieces: Piece[] = [];
  let spans = edges.slice(1).map((to, i) => [edges[i], to]);
  let error = 0;

  for (let round = 1; spans.length > 0; round++) {
    report(round / (round + 2));
    // The ends are read too, since a step may hide between an end and its nearest node.
    const nodes = spans.map(([from, to]) => [from, to, ...ChebyshevPiece.nodes(from, to)]);
    const answer = solve(model, { ...settings, times: nodes.flat(), wantsHardFailures: true });
    error = Math.max(error, answer.error);
    const canSplit = round < MOST_ROUNDS && pieces.length + 2 * spans.length <= MOST_PIECES;
    spans = spans.flatMap(([from, to], i) => {
      const own = (values: number[]): number[] => values.slice(i * nodes[i].length, (i + 1) * nodes[i].length);
      const [atFrom, atTo, ...inside] = own(answer.reliability);
      const survival = new ChebyshevPiece(from, to, inside);
      const hardFailures = new ChebyshevPiece(from, to, own(answer.hardFailureDensity ?? []).slice(2));
      const missAtEnds = Math.max(Math.abs(survival.at(from) - atFrom), Math.abs(survival.at(to) - atTo));
      const roughness = Math.max(survival.error, hardFailures.error * (to - from), missAtEnds / 10);
      const middle = (from + to) / 2;
      if (canSplit && roughness > Math.max(1e-9, answer.error / 10)) {
        return [
          [from, middle],
          [middle, to],
        ];
      }
      pieces.push({ survival, hardFailures });
      return [];
    });
  }
  report(1);
  return joined(pieces, remainder, error);
}

function joined(pieces: Piece[], remainder: number | undefined, error: number): LifeCurve {
  const parts = pieces.map(({ survival }) => survival).sort((a, b) => a.from - b.from);
  const end = parts[parts.length - 1].to;
  let area = 0;
  const areaBefore = parts.map((part) => [area, (area += part.integralTo(part.to))][0]);
  const neverFails = remainder ?? 0;
  const indexAt = (time: number): number => parts.findIndex(({ to }) => time <= to);
  return {
    end,
    mean: remainder === undefined ? area : Infinity,
    neverFails,
    hardShare: sum(pieces.map(({ hardFailures }) => hardFailures.integralTo(hardFailures.to))),
    error,
    survival: (time) => (time > end ? neverFails : Math.min(Math.max(parts[indexAt(time)].at(time), 0), 1)),
    meanUpTo: (time) => {
      if (time > end) return area + (neverFails && neverFails * (time - end));
      const index = indexAt(time);
      return areaBefore[index] + parts[index].integralTo(time);
    },
  };
}
