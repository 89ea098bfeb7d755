// Few stages, of any normal wear: random drifts, no spread at all, renewals and every magnitude rule.
import { limitsOf } from "../../model/shock-rules";
import type { Integral } from "../../numerics/quadrature";
import { arrivalLaw } from "../arrival-laws";
import { INDEPENDENT_SHOCKS, RULES } from "../parts";
import { shockCounts, sumOverShocks } from "../shock-counts";
import { pointByPoint, type Solver } from "../solver";
import { workLimit } from "../work-limit";
import { type Given, StageAverage } from "./stage-average";
import { GAUSSIAN_PARTS, gaussianWear, isGaussian } from "./stages";

/** Evaluations of nested integrands for a curve of up to 100 times: a second or two. */
const EVALUATIONS = 4e6;
/** The absolute error asked of one term, as a share of the tolerance. A single integral is cheap, so it gets more digits. */
const NESTED_SHARE = 1e-3;
const SINGLE_SHARE = 1e-6;
const LOOSEST_TOLERANCE = 0.01;

export function nestedSolver(leastStages: number, mostStages: number): Solver {
  return {
    method: "a sum over the shock count, with quadrature over the times at which the stages begin",
    computes: "level",
    takes: [...GAUSSIAN_PARTS, ...INDEPENDENT_SHOCKS, ...RULES],
    applies: ({ components: [component], shocks }) => {
      if (!isGaussian(component) || limitsOf(shocks?.failure ?? []).minimumGap > 0) return false;
      const { length } = gaussianWear(component).stages;
      return length >= leastStages && length <= mostStages;
    },
    solve: ({ components: [component], shocks }, question) => {
      const wear = gaussianWear(component);
      const law = arrivalLaw(shocks?.arrivals);
      const isNested = wear.stages.length > 2;
      const mostEvaluations = isNested ? EVALUATIONS * Math.max(1, question.times.length / 100) : Infinity;
      const countWork = workLimit(mostEvaluations, "The exact solver would take too long over these stages");
      const share = isNested ? NESTED_SHARE : SINGLE_SHARE;
      const average = (given: Given, tolerance: number): Integral =>
        new StageAverage(wear, law, given, countWork).within(Math.min(share * tolerance, LOOSEST_TOLERANCE));
      // Only under renewals does a shock at t tell anything of the times before it.
      const needsOneMore = question.wantsHardFailures && shocks?.arrivals.kind === "renewal";
      const chanceAt = sumOverShocks(
        shockCounts(shocks),
        ({ count }, time, outcome, tolerance) => average({ time, count, outcome, next: "chance" }, tolerance),
        needsOneMore
          ? ({ count }, time, tolerance) => average({ time, count, outcome: "survival", next: "density" }, tolerance)
          : undefined,
      );
      return pointByPoint(question, chanceAt);
    },
  };
}
