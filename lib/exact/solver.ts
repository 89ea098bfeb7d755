import type { Component } from "../model/component";
import type { Criterion, System } from "../model/system";
import { WEAR } from "../model/wear";
import { normalBelow } from "../numerics/normal";
import { startProgress } from "../numerics/progress";
import type { Integral } from "../numerics/quadrature";
import { leastReaching } from "../numerics/ties";

/**
 * The absolute error above which a point is refused. `chance` is the smaller of R and 1 − R there, so a question may
 * ask for a relative error. A solver does much better where that is cheap.
 */
export type AllowedError = (time: number, chance: number) => number;

/** What a solver is asked. */
export interface Question {
  /** Finite and not negative, in any order; never empty. */
  readonly times: readonly number[];
  readonly criterion: Criterion;
  readonly wantsHardFailures?: boolean;
  /** The share of its usual limit of work that the general solver may use, for a caller that has another way. */
  readonly workShare?: number;
  readonly allowedError: AllowedError;
}

export type Outcome = "survival" | "failure";

/** Both chances are kept, since a chance near 1 has no digits left for its complement. */
export type Chances = Readonly<Record<Outcome, number>>;

/** The answer at one time. */
export interface Point extends Chances {
  /** An estimate of the absolute error in the smaller of the two chances. The other is 1 minus it. */
  readonly error: number;
  /** If asked for: the density of hard failures. A shock that both breaks a unit and wears it out counts as hard. */
  readonly hardFailureDensity: number;
}

/** One way from a model to R(t) by analysis. */
export interface Solver {
  /** The method, as a noun phrase. */
  readonly method: string;
  /** What it computes. It also answers for the other criterion, where `fall-back.ts` finds the two close enough. */
  readonly computes: Criterion;
  /** The parts that it knows, as `partsOf` names them. A model with any other part never reaches it. */
  readonly takes: readonly string[];
  /** Any further condition, such as on the parts' distributions. */
  applies?(model: System): boolean;
  /** A point for each time. May throw `NoExactAnswer`, where a limit or an assumption fails at these values. */
  solve(model: System, question: Question): Point[];
}

/** Thrown in place of a number that could be wrong. Its message gives the reason. */
export class NoExactAnswer extends Error {
  override readonly name = "NoExactAnswer";

  /** @param reason A sentence without its full stop. */
  constructor(readonly reason: string) {
    super(`${reason}. Use simulate(model, { times }), which serves every model.`);
  }
}

/** The result of a computation, or its refusal. Any other error is a fault, and is thrown. */
export function orRefusal<Result>(compute: () => Result): Result | NoExactAnswer {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NoExactAnswer) return error;
    throw error;
  }
}

/** The relative error of a special function, or of a short sum of them. */
export const ROUNDING = 1e-14;

/** The wear that a new unit must gain to reach its threshold, less the rounding that `ties.ts` forgives. */
export function roomOf({ threshold, initial, stages }: Component): number {
  const { coefficient, diffusion } = WEAR.lawOf(stages[0].wear);
  // Wear with a density never lands on the threshold, and a steep curve would show even so small a shift.
  // A gamma or inverse Gaussian process states no diffusion, and has a density too.
  const hasDensity = coefficient.sd > 0 || diffusion !== 0;
  return (hasDensity ? threshold : leastReaching(threshold, initial)) - initial;
}

/** The chance of an outcome, for normal wear whose mean lies `margin` under the threshold. */
export function normalChance(outcome: Outcome, margin: number, variance: number): number {
  if (outcome === "survival") return normalBelow(margin, variance);
  return variance === 0 && margin === 0 ? 1 : normalBelow(-margin, variance);
}

/** The point at which one outcome has a given chance. */
export function pointOf(outcome: Outcome, { value, error }: Integral, hardFailureDensity = 0): Point {
  const chance = Math.min(Math.max(value, 0), 1);
  const [survival, failure] = outcome === "survival" ? [chance, 1 - chance] : [1 - chance, chance];
  return { survival, failure, error: Number.isFinite(value + error) ? error : Infinity, hardFailureDensity };
}

/** −log R, from whichever chance has the more digits. */
export function cumulativeHazard({ survival, failure }: Chances): number {
  return failure < survival ? -Math.log1p(-failure) : -Math.log(survival);
}

export function allowedErrorAt(question: Question, time: number, { survival, failure }: Point): number {
  return question.allowedError(time, Math.min(survival, failure));
}

/** The chance of an outcome at a time, to an absolute tolerance. The density is read for the outcome "survival" only. */
export type ChanceAt = (time: number, outcome: Outcome, tolerance: number) => Integral & { hardFailureDensity: number };

const MOST_TIGHTENINGS = 3;
const RARE = 1e-6;

/** Solves each time by itself. A point that is too rough is solved again, for its rarer outcome and more tightly. */
export function pointByPoint(question: Question, chanceAt: ChanceAt): Point[] {
  const report = startProgress("Exact reliability");
  return question.times.map((time, i) => {
    const first = chanceAt(time, "survival", question.allowedError(time, 1));
    let point = pointOf("survival", first, first.hardFailureDensity);
    // A small chance of failure that is wanted to a relative error is always summed directly.
    const isRare = point.failure < RARE && allowedErrorAt(question, time, point) < question.allowedError(time, 1);
    for (let n = 0; n < MOST_TIGHTENINGS; n++) {
      if (point.error <= allowedErrorAt(question, time, point) && !(isRare && n === 0)) break;
      const outcome = point.failure < point.survival ? "failure" : "survival";
      const closer = chanceAt(time, outcome, allowedErrorAt(question, time, point));
      if (!(closer.error < point.error / 2)) break;
      point = pointOf(outcome, closer, first.hardFailureDensity);
    }
    report((i + 1) / question.times.length);
    return point;
  });
}
