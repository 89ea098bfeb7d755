import type { Criterion, System } from "../model/system";

/** What a solver is asked. */
export interface Question {
  /** Finite and not negative, in any order; never empty. */
  readonly times: readonly number[];
  readonly criterion: Criterion;
  /** The absolute error above which the answer will be refused. A solver does much better where that is cheap. */
  readonly tolerance: number;
  readonly wantsHardFailures: boolean;
}

export interface Answer {
  readonly reliability: number[];
  /** An estimate of the largest absolute error in `reliability`. */
  readonly error: number;
  /**
   * If asked for: the density of lives that end by a hard failure, at each time. A shock that both breaks a unit and
   * wears it out counts as hard.
   */
  readonly hardFailureDensity?: number[];
}

/** One way from a model to R(t) by analysis. It is chosen by the model's shape. */
export interface Solver {
  /** The method, as a noun phrase. */
  readonly method: string;
  /**
   * What it computes. A "level" solver also answers for first passage, where `fall-back.ts` finds the two close enough.
   * A "first-passage" solver is asked for nothing else.
   */
  readonly computes: Criterion;
  applies(model: System): boolean;
  /** May throw `NoExactAnswer`, where a limit or an assumption fails at these values. */
  solve(model: System, question: Question): Answer;
}

/** Raised in place of a number that could be wrong. */
export class NoExactAnswer extends Error {
  override readonly name = "NoExactAnswer";

  /** @param reason A clause without a full stop. */
  constructor(readonly reason: string) {
    super(`${reason}. Use simulate(model, { times }), which serves every model.`);
  }
}
