import { checkCriterion, checkModelOrLaw, type Criterion, isSystem, type System } from "../model/system";
import { checkTimes, largest } from "../numerics/grid";
import { checkChoice, checkKeys, checkNumber, INSIDE_UNIT, reject } from "../numerics/validate";
import type { Distribution } from "../probability/distribution";
import { wantsRelativeErrors, withError } from "./error-tracking";
import { hardFailuresAlone, softFailuresAlone } from "./simplify";
import { solve, type SolvedPoint } from "./solve";
import { type Question, ROUNDING } from "./solver";

/** The options of `reliability` and `exactCurve`. */
export interface ReliabilityOptions {
  /** Default "first-passage". */
  readonly criterion?: Criterion;
  /** The estimated absolute error above which to refuse; default 1e-4. Most solvers do far better. */
  readonly tolerance?: number;
  /** Count one kind of failure alone: "soft" (wear) or "hard" (shock rules). */
  readonly only?: "soft" | "hard";
}

/** An exact curve, with how it was found. */
export interface ExactCurve {
  readonly reliability: number[];
  /** An estimate of the largest absolute error. */
  readonly error: number;
  readonly method: string;
}

export const DEFAULT_TOLERANCE = 1e-4;
/** A relative error is asked of no chance that would then need an absolute error under this. */
export const ERROR_FLOOR = 1e-15;
/** The relative error of a curve that is to be differenced. */
export const TIGHT_RELATIVE_ERROR = 1e-3;
/** What `failureProbability` promises. */
const RARE = { relativeError: 0.01, leastChance: 1e-12 };

/**
 * The exact reliability R(t) = P(life > t), by analysis and quadrature. It never simulates.
 * @param model A model, or a life distribution such as `weibull({ shape, scale })`.
 * @param times Finite and 0 or more, in any order.
 * @param options `tolerance` is the absolute error allowed, 1e-4 by default.
 * @returns R at each time.
 * @throws `NoExactAnswer`, with the reason, if no solver takes the model or meets the tolerance.
 */
export function reliability(
  model: System | Distribution,
  times: ArrayLike<number>,
  options: ReliabilityOptions = {},
): number[] {
  return curveFor("reliability", model, times, options).reliability;
}

/**
 * The exact reliability R(t), with an estimate of its error and the name of the method.
 * @param model A model, or a life distribution.
 * @param times Finite and 0 or more, in any order.
 * @param options As for `reliability`.
 * @returns R at each time, the largest absolute error among them, and the method in words.
 * @throws `NoExactAnswer`, as `reliability` does.
 */
export function exactCurve(
  model: System | Distribution,
  times: ArrayLike<number>,
  options: ReliabilityOptions = {},
): ExactCurve {
  return curveFor("exactCurve", model, times, options);
}

/**
 * The exact chance of failure by each time, F(t) = 1 − R(t). It is summed from the ways to fail and never found by
 * subtraction, so a small chance keeps its digits.
 * @param model A model, or a life distribution.
 * @param times Finite and 0 or more, in any order.
 * @param options As for `reliability`.
 * @returns F at each time: within 1% of itself down to 1e-12, within 1e-14 below that, and within `tolerance`.
 * @throws `NoExactAnswer`, with the reason, if no solver takes the model or gets that close.
 */
export function failureProbability(
  model: System | Distribution,
  times: ArrayLike<number>,
  options: ReliabilityOptions = {},
): number[] {
  const errorAt = (chance: number): number => RARE.relativeError * Math.max(chance, RARE.leastChance);
  const points = pointsFor("failureProbability", model, times, options, errorAt);
  return points.map(({ failure, error }) => withError(failure, error));
}

function curveFor(owner: string, model: unknown, times: ArrayLike<number>, options: ReliabilityOptions): ExactCurve {
  const points = pointsFor(owner, model, times, options, () => Infinity);
  // R is near 1 where the failure is the smaller chance, and is then rounded.
  const errors = points.map(({ survival, error }) => error + (survival * Number.EPSILON) / 2);
  return {
    reliability: points.map(({ survival }, i) => withError(survival, errors[i])),
    error: largest(errors),
    method: [...new Set(points.map(({ method }) => method))].join("; and at other times, "),
  };
}

/** @param errorAt The error allowed in the smaller of R and 1 − R, where that is under the tolerance. */
function pointsFor(
  owner: string,
  model: unknown,
  times: ArrayLike<number>,
  options: ReliabilityOptions,
  errorAt: (chance: number) => number,
): SolvedPoint[] {
  const source = checkModelOrLaw(owner, model);
  checkKeys(owner, options, ["criterion", "tolerance", "only"]);
  const tolerance = checkNumber(owner, "tolerance", options.tolerance ?? DEFAULT_TOLERANCE, INSIDE_UNIT);
  const limit = wantsRelativeErrors() ? tightError : errorAt;
  return pointsOf(failuresAlone(owner, source, options.only), {
    times: checkTimes(owner, times),
    criterion: checkCriterion(owner, options.criterion),
    allowedError: (_, chance) => Math.min(tolerance, limit(chance)),
  });
}

function failuresAlone(owner: string, source: System | Distribution, only: unknown): System | Distribution {
  if (only === undefined) return source;
  if (!isSystem(source)) reject(owner, "only", "left out, since a life distribution has no causes of failure", only);
  const kind = checkChoice(owner, "only", only, ["soft", "hard"]);
  return kind === "hard" ? hardFailuresAlone(source) : softFailuresAlone(source);
}

/** The error allowed in a chance that is to be differenced. */
export function tightError(chance: number): number {
  return Math.max(TIGHT_RELATIVE_ERROR * chance, ERROR_FLOOR);
}

/** The points of a model by the solvers, or of a life distribution by its own formulas. */
function pointsOf(source: System | Distribution, question: Question): SolvedPoint[] {
  if (isSystem(source)) return solve(source, question);
  return question.times.map((time) => {
    const [survival, failure] = [source.survival(time), source.cdf(time)];
    // A custom law may give its survival as 1 − cdf.
    const error = ROUNDING * Math.min(survival, failure) + (source.kind === "custom" ? Number.EPSILON : 0);
    return { survival, failure, error, hardFailureDensity: 0, method: "the distribution's survival function" };
  });
}
