import { checkCriterion, checkModel, type Criterion, type System } from "../model/system";
import { checkTimes, largest } from "../numerics/grid";
import { IS_NODE } from "../numerics/node";
import { checkSeed } from "../numerics/random";
import { checkBoolean, checkKeys, checkNumber, INSIDE_UNIT, NOT_NAN, reject, wholeNumber } from "../numerics/validate";
import type { Plan } from "./blocks";

export interface SimulationOptions {
  /** Where to estimate R(t), in any order. */
  readonly times: ArrayLike<number>;
  /** How many lives to simulate; default 100,000, at most 1e9. */
  readonly runs?: number;
  /** A whole number; default 1. */
  readonly seed?: number;
  /** The level of the intervals `lower` to `upper`; default 0.95. */
  readonly confidence?: number;
  /** How many further lives to record in full, up to the last of `times` or their first passage; default 0. */
  readonly histories?: number;
  /** Default "first-passage". Under "level" wear ends no life, so the result holds no lives and no soft causes. */
  readonly criterion?: Criterion;
  /** Stop each life at this time, which saves work; by default lives run to their end. */
  readonly horizon?: number;
  /** Whether to return each life and its cause; by default, up to 10 million runs. */
  readonly keepLives?: boolean;
  /** How many threads share the runs; default 1. The result does not depend on it, and a browser uses one. */
  readonly threads?: number;
}

/** A checked request for a simulation. */
export interface Request {
  readonly model: System;
  readonly plan: Plan;
  /** As the caller gave them. */
  readonly times: number[];
  readonly lastTime: number;
  readonly confidence: number;
  readonly histories: number;
  readonly keepLives: boolean;
  readonly threads: number;
}

const MOST_RUNS = 1e9;
const MOST_KEPT_BY_DEFAULT = 1e7;
const MOST_KEPT = 3e7;
const MOST_HISTORIES = 1e5;
const KEYS = ["times", "runs", "seed", "confidence", "histories", "criterion", "horizon", "keepLives", "threads"];
const MOST_THREADS = 64;

export function checkRequest(owner: string, model: System, options: SimulationOptions): Request {
  const checkedModel = checkModel(owner, model);
  checkKeys(owner, options, KEYS);
  const times = checkTimes(owner, options.times);
  const runs = checkNumber(owner, "runs", options.runs ?? 1e5, wholeNumber(1, MOST_RUNS));
  const criterion = checkCriterion(owner, options.criterion);
  const lastTime = largest(times);
  const horizon = checkNumber(owner, "horizon", options.horizon ?? Infinity, NOT_NAN);
  if (horizon < lastTime) reject(owner, "horizon", `at least the last of times (${lastTime})`, horizon);
  const keepLives = checkBoolean(owner, "keepLives", options.keepLives ?? runs <= MOST_KEPT_BY_DEFAULT);
  if (keepLives && runs > MOST_KEPT) reject(owner, "runs", `at most ${MOST_KEPT} when keepLives is true`, runs);
  const threads = checkNumber(owner, "threads", options.threads ?? 1, wholeNumber(1, MOST_THREADS));
  if (threads > 1 && JSON.stringify(checkedModel).includes('"kind":"custom"')) {
    reject(
      owner,
      "threads",
      "1 for a model with a custom distribution, whose functions can't be sent to a thread",
      threads,
    );
  }
  return {
    threads: IS_NODE ? threads : 1,
    model: checkedModel,
    plan: {
      times: [...new Set(times)].sort((a, b) => a - b),
      runs,
      seed: checkSeed(owner, options.seed ?? 1),
      criterion,
      horizon: criterion === "level" ? lastTime : horizon,
    },
    times,
    lastTime,
    confidence: checkNumber(owner, "confidence", options.confidence ?? 0.95, INSIDE_UNIT),
    histories: checkNumber(owner, "histories", options.histories ?? 0, wholeNumber(0, MOST_HISTORIES)),
    keepLives: keepLives && criterion !== "level",
  };
}
