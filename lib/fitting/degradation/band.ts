// Confidence intervals on what a fitted model predicts, by the delta method.
import { life } from "../../analysis/life";
import { reliability } from "../../exact/reliability";
import type { System } from "../../model/system";
import { normalCdf, normalQuantile } from "../../numerics/normal";
import { logWald } from "../confidence";
import type { IntervalEstimate } from "../inference";
import { byName } from "../lists";
import type { ParameterValues } from "../mle";
import { type FitModelOptions, modelOf, type Perturbation } from "./to-model";
import { inDataUnits, SIGNED, type WearMle } from "./uncertainty";

/** A fitted R(t), with the ends of a confidence interval at each time. */
export interface ReliabilityBand {
  readonly times: number[];
  readonly reliability: number[];
  readonly lower: number[];
  readonly upper: number[];
  /** The chance that the interval at one time holds the true R(t). */
  readonly confidence: number;
}

/** The step of each difference, in standard errors: long enough that the solver's own error is small beside the change. */
const STEP = 0.25;

/** Nearer than this to 0 or 1, a solver's R(t) has too few digits for a slope. */
const EDGE = 1e-12;

/** A pointwise band on the scale Φ⁻¹(R), where R is nearly linear in the parameters and no end can leave [0, 1]. */
export function bandOf(
  mle: WearMle,
  times: number[],
  options: FitModelOptions,
  factor: number,
): Omit<ReliabilityBand, "confidence"> {
  const elapsed = times.map((time) => Math.max(0, time - mle.steps.origin.time));
  const { centre, pairs } = perturbed("reliabilityBand", mle, options, (model) => reliability(model, elapsed));
  const probit = (chance: number): number => normalQuantile(Math.min(Math.max(chance, EDGE), 1 - EDGE));
  const errors = times.map((_, i) => Math.hypot(...pairs.map(([a, b]) => probit(a[i]) - probit(b[i]))) / (2 * STEP));
  const end = (side: number, outer: (a: number, b: number) => number): number[] =>
    centre.map((value, i) =>
      errors[i] === 0 ? value : outer(value, normalCdf(probit(value) + side * factor * errors[i])),
    );
  return { times, reliability: centre, lower: end(-1, Math.min), upper: end(1, Math.max) };
}

/** The time by which a share p of the units have failed, with an interval on the logarithm of the model's time. */
export function lifeQuantileOf(mle: WearMle, p: number, options: FitModelOptions, factor: number): IntervalEstimate {
  const { centre, pairs } = perturbed("fit.quantile", mle, options, (model) => life(model).quantile(p));
  const error = Math.hypot(...pairs.map(([a, b]) => Math.log(a / b))) / (2 * STEP);
  // Where a slight change of the parameters makes the time 0 or infinite, the data do not bound it.
  const { lower, upper } = Number.isFinite(error) ? logWald(centre, error, factor) : { lower: 0, upper: Infinity };
  const start = mle.steps.origin.time;
  return { estimate: start + centre, lower: start + lower, upper: start + upper };
}

/** A figure of the fitted model, and of the two models that lie a step away along each independent source of error. */
function perturbed<Figure>(
  owner: string,
  { steps, best, axes }: WearMle,
  options: FitModelOptions,
  figureOf: (model: System) => Figure,
): { centre: Figure; pairs: Figure[][] } {
  const at = (values: ParameterValues, moves?: Perturbation): Figure =>
    figureOf(modelOf(owner, steps, inDataUnits(values, steps), options, moves));
  const centre = at(best);
  const pairs = axes.map((axis) => [-STEP, STEP].map((step) => at(movedInRange(best, axis, step))));
  const others: (keyof Perturbation)[] = steps.starts ? ["startMean", "startSd"] : [];
  if (steps.shocks && !options.shocks?.arrivals) others.push("shockRate");
  for (const name of others) pairs.push([-STEP, STEP].map((step) => at(best, { [name]: step })));
  return { centre, pairs };
}

/** Means and variances move by addition, and the other parameters by a factor. */
function movedInRange(best: ParameterValues, axis: ParameterValues, step: number): ParameterValues {
  return byName(Object.keys(best), (name) => {
    const [value, move] = [best[name], step * (axis[name] ?? 0)];
    if (SIGNED.includes(name)) return value + move;
    if (name === "sigma" || name.endsWith("Sd")) return Math.sqrt(Math.max(0, value * (value + 2 * move)));
    return value * Math.exp(move / value);
  });
}
