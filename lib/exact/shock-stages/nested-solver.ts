// Few stages, of any normal wear: random drifts, no spread at all, renewals and every magnitude rule.
import { limitsOf } from "../../model/shock-rules";
import type { System } from "../../model/system";
import { startProgress } from "../../numerics/progress";
import type { Integral } from "../../numerics/quadrature";
import { arrivalLaw } from "../arrival-laws";
import { shockCounts } from "../shock-counts";
import type { Answer, Question, Solver } from "../solver";
import { type Given, StageAverage } from "./stage-average";
import { gaussianWear, hasGaussianShockStages } from "./stages";

/** Evaluations of the integrand for a curve of up to 100 times: a second or two. */
const EVALUATIONS = 4e6;

export function nestedSolver(leastStages: number, mostStages: number): Solver {
  return {
    method: "a sum over the shock count, with nested quadrature over the times at which the stages begin",
    computes: "level",
    applies: (model) => {
      if (!hasGaussianShockStages(model)) return false;
      const [component] = model.components;
      const { length } = gaussianWear(component).stages;
      return (
        length >= leastStages &&
        length <= mostStages &&
        limitsOf(model.shocks?.failure ?? []).minimumGap === 0 &&
        component.stages.every(({ hardThreshold }) => hardThreshold === undefined)
      );
    },
    solve,
  };
}

function solve(model: System, { times, tolerance, wantsHardFailures }: Question): Answer {
  const wear = gaussianWear(model.components[0]);
  const counts = shockCounts(model.shocks);
  const law = arrivalLaw(model.shocks?.arrivals);
  const isRenewal = model.shocks?.arrivals.kind === "renewal";
  const budget = { left: EVALUATIONS * Math.max(1, times.length / 100) };
  const report = startProgress("Averaging over the stages");
  let worstError = 0;

  const points = times.map((time, i) => {
    let [reliability, hardFailureDensity, error] = [0, 0, 0];
    for (const { count, chance, breakDensity } of counts.at(time)) {
      const sound = (next: Given["next"]): Integral =>
        new StageAverage(wear, law, { time, count, next }, budget).within(Math.min(tolerance / 1000 / chance, 0.01));
      const given = sound("chance");
      reliability += chance * given.value;
      error += chance * given.error;
      // Only under renewals does a shock at t tell anything of the times before it.
      const needsOwn = wantsHardFailures && isRenewal && breakDensity > 0;
      hardFailureDensity += breakDensity * (needsOwn ? sound("density") : given).value;
    }
    worstError = Math.max(worstError, error);
    report((i + 1) / times.length);
    return { reliability, hardFailureDensity };
  });
  return {
    reliability: points.map((point) => point.reliability),
    hardFailureDensity: points.map((point) => point.hardFailureDensity),
    error: worstError + counts.error(),
  };
}
