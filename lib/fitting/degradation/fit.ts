import { type Life, life } from "../../analysis/life";
import type { System } from "../../model/system";
import { checkTimes } from "../../numerics/grid";
import { checkKeys, checkNumber, FINITE, INSIDE_UNIT } from "../../numerics/validate";
import { checkConfidence, intervalFactor, wald } from "../confidence";
import { checkUnits, type DegradationInput, type Note, remarksOf } from "../data";
import { asFit, CannotFit, type Estimate, type Estimates, type IntervalEstimate, summaryOf } from "../inference";
import { type FittedStress, fittedStress, nameAtUse, type Stress } from "../stress";
import { bandOf, lifeQuantileOf, type ReliabilityBand } from "./band";
import type { Family } from "./family";
import { gaussianFamily } from "./gaussian";
import { monotoneFamily } from "./monotone";
import { checkCandidate, checkSettings, type FitOptions, nameOf, SETTING_KEYS, type WearCandidate } from "./options";
import { panelsOf, type ResidualPanels, type Residuals, residualsOf } from "./residuals";
import { type Steps, stepsOf } from "./steps";
import { type FitModelOptions, MODEL_KEYS, modelOf, toWear } from "./to-model";
import { inDataUnits, isOnBoundary, maximumLikelihood, parameterEstimate, type WearMle } from "./uncertainty";

/** A law of wear fitted to readings. */
export interface DegradationFit extends Estimates, Required<WearCandidate> {
  /** The law in words, such as "gamma, power clock". */
  readonly name: string;
  readonly direction: "rising" | "falling";
  /** The time of the first reading, which is time 0 of `model`, and the mean reading then. */
  readonly origin: { readonly time: number; readonly value: number };
  /** How many units, and how many steps between readings, the fit rests on. */
  readonly units: number;
  readonly increments: number;
  /** If stress was fitted: the stress of use, at which the parameters and the model hold, and the acceleration factors. */
  readonly stress?: FittedStress;
  /** A model for `reliability`, `simulate`, `life` and the decisions. Its time counts from `origin.time`. */
  model(options: FitModelOptions): System;
  /** The life figures of `model`, on the data's own clock. */
  life(options: FitModelOptions): Pick<Life, "mean" | "median" | "b10">;
  /** The time on the data's own clock by which a share p of the units fail (0.1 for B10), with its interval. */
  quantile(p: number, options: FitModelOptions & { confidence?: number }): IntervalEstimate;
  /** R(t) on the data's own clock, with a pointwise confidence band for the error in the parameters. */
  reliabilityBand(times: ArrayLike<number>, options: FitModelOptions & { confidence?: number }): ReliabilityBand;
  /** A residual for each step between readings. */
  residuals(): Residuals;
  /** The residual plots: `plotPanels(fit.residualPanels())`. */
  residualPanels(): ResidualPanels;
  /** A reading as the model's wear. */
  toWear(value: number): number;
  /** The model's wear as a reading. */
  fromWear(level: number): number;
  /** One unit's readings on the model's scales: `remainingLife(model, fit.history(unit))`. */
  history(unit: DegradationInput["units"][number]): {
    readings: { times: number[]; values: number[] };
    measurementSd: number;
  };
}

/**
 * Fits a law of wear by maximum likelihood to the steps between each unit's successive readings. The parameters are
 * `mu` and `sigma` (Wiener), `shapeRate` and `scale` (gamma), or `meanRate` and `shape` (inverse Gaussian), with `b`,
 * `driftSd`, `measurementSd`, `damageMean` and `damageSd` as the options call for them. `mu`, `sigma` and `b` are
 * also named `drift`, `diffusion` and `exponent`.
 *
 * While the clock Λ = t^b gains ΔΛ, a step is normal(mu·ΔΛ, variance sigma²·ΔΛ), gamma(shapeRate·ΔΛ, scale), or inverse
 * Gaussian(meanRate·ΔΛ, shape·ΔΛ²). With `stress`, Λ is multiplied by exp(activationEnergy·(1/T_use − 1/T) / k) or by
 * (stress / use)^stressExponent, and the other parameters hold at the stress of use.
 * @param data The result of `readDegradation`, or `{ units: [{ times, values }] }`.
 * @param options The `process`, and whatever else the law includes.
 * @returns The estimates with their errors and intervals, the data's `warnings`, and the way to a `model`.
 * @throws CannotFit if this law cannot describe the data; RangeError or TypeError for bad data or options.
 * @example fitDegradation(readDegradation("laser.csv"), { process: "gamma" }).model({ threshold: 10 })
 */
export function fitDegradation(data: DegradationInput, options: FitOptions): DegradationFit {
  const owner = "fitDegradation";
  const candidate = checkCandidate(owner, options, SETTING_KEYS);
  const confidence = checkSettings(owner, options);
  return fitSteps(stepsOf(owner, data, options), candidate, confidence);
}

export function fitSteps(steps: Steps, candidate: Required<WearCandidate>, confidence: number): DegradationFit {
  const family = familyFor(steps, candidate);
  const mle = maximumLikelihood(family, steps);
  const parameters = inDataUnits(mle.best, steps);
  const underflows = (name: string): boolean => parameters[name] === 0 && mle.best[name] !== 0;
  if (family.names.some((name) => !Number.isFinite(parameters[name]) || underflows(name))) {
    throw new CannotFit("the parameters are too large or too small to hold in these units. Rescale the times.");
  }
  const increments = steps.gains.length;
  // Each unit has one drift, so the sample size for the drifts' mean and deviation is the number of units.
  const sampleFor = (name: string): number =>
    candidate.randomDrift && ["mu", "driftSd", "stressEffect"].includes(name) ? steps.units.length : increments;
  const estimates: Record<string, Estimate> = {};
  for (const name of family.names) {
    const parameter = steps.stress && name === "stressEffect" ? steps.stress.parameter : name;
    estimates[parameter] = parameterEstimate(mle, name, confidence, sampleFor(name));
  }
  const logLikelihood = mle.maximum - increments * Math.log(steps.gainScale);
  const figures = {
    name: nameAtUse(nameOf(candidate), steps.stress),
    ...candidate,
    ...summaryOf({ estimates, logLikelihood }, confidence, constructorNames(candidate)),
    direction: steps.sign > 0 ? ("rising" as const) : ("falling" as const),
    origin: steps.origin,
    units: steps.units.length,
    increments,
    ...(steps.stress && { stress: accelerationOf(mle, steps.stress, intervalFactor(confidence, sampleFor("mu"))) }),
    ...remarksOf(steps.warnings, notesOn(mle)),
  };
  const residuals = (): Residuals => residualsOf(steps, family.scores(mle.best));
  return asFit(figures, {
    residuals,
    residualPanels: () => panelsOf(figures.name, residuals()),
    ...predictions(mle, confidence, steps.starts?.count ?? sampleFor("mu")),
    ...conversions(steps, parameters.measurementSd ?? 0),
  });
}

/** The names that `wienerProcess`, `linearPath`, `powerPath` and the others give the fitted parameters. */
function constructorNames({ process, timeScale }: Required<WearCandidate>): Record<string, string> {
  const slope = timeScale === "power" ? "coefficient" : "rate";
  return { drift: "mu", diffusion: "sigma", exponent: "b", ...(process === "linear-path" && { [slope]: "mu" }) };
}

function familyFor(steps: Steps, candidate: Required<WearCandidate>): Family {
  if (candidate.timeScale === "power" && steps.origin.time < 0) {
    throw new CannotFit(`a power clock needs times of 0 or more, but the first reading is at ${steps.origin.time}.`);
  }
  if (candidate.randomDrift && steps.units.length < 2) {
    throw new CannotFit("a rate that differs from unit to unit needs at least two units, but there is one.");
  }
  const isNormal = candidate.process === "wiener" || candidate.process === "linear-path";
  const family = isNormal ? gaussianFamily(steps, candidate) : monotoneFamily(steps, candidate);
  if (steps.gains.length < family.names.length) {
    throw new CannotFit(
      `${family.names.length} parameters need at least as many steps between readings, but there are ${steps.gains.length}.`,
    );
  }
  return family;
}

/** Stress multiplies the clock t^b, so it divides a life by that factor to the power 1 / b. */
function accelerationOf(
  { best: { stressEffect, b = 1 }, axes }: WearMle,
  stress: Stress,
  factor: number,
): FittedStress {
  const estimate = stressEffect / b;
  const error = Math.hypot(...axes.map((axis) => (axis.stressEffect - estimate * (axis.b ?? 0)) / b));
  return fittedStress(stress, wald(estimate, error, factor));
}

function notesOn({ steps, best }: WearMle): Note[] {
  const absent = Object.keys(best).filter((name) => isOnBoundary(name, best));
  const start = steps.startsExact ? "exact" : "as noisy as the others";
  return [
    ...steps.notes,
    ...(steps.shocks?.notes ?? []),
    "measurementSd" in best && `Each unit's first reading is taken to be ${start}; see the option exactStart.`,
    ...absent.map((name) => `The estimate of ${name} is 0: the law fits as well without it. Go by its interval.`),
  ];
}

function predictions(
  mle: WearMle,
  fitConfidence: number,
  sample: number,
): Pick<DegradationFit, "model" | "life" | "quantile" | "reliabilityBand"> {
  const { steps, best } = mle;
  const model = (owner: string, options: FitModelOptions): System => {
    checkKeys(owner, options, MODEL_KEYS);
    return modelOf(owner, steps, inDataUnits(best, steps), options);
  };
  const confidenceIn = (owner: string, options: { confidence?: number }): number => {
    checkKeys(owner, options, [...MODEL_KEYS, "confidence"]);
    return checkConfidence(owner, options.confidence ?? fitConfidence);
  };
  return {
    model: (options) => model("fit.model", options),
    life(options) {
      const [{ mean, median, b10 }, start] = [life(model("fit.life", options)), steps.origin.time];
      return { mean: start + mean, median: start + median, b10: start + b10 };
    },
    quantile(p, options) {
      const factor = intervalFactor(confidenceIn("fit.quantile", options), sample);
      return lifeQuantileOf(mle, checkNumber("fit.quantile", "p", p, INSIDE_UNIT), options, factor);
    },
    reliabilityBand(times, options) {
      const owner = "reliabilityBand";
      const confidence = confidenceIn(owner, options);
      return { ...bandOf(mle, checkTimes(owner, times), options, intervalFactor(confidence, sample)), confidence };
    },
  };
}

function conversions(steps: Steps, measurementSd: number): Pick<DegradationFit, "toWear" | "fromWear" | "history"> {
  return {
    toWear: (value) => toWear(steps, checkNumber("fit.toWear", "value", value, FINITE)),
    // The map is its own inverse.
    fromWear: (level) => toWear(steps, checkNumber("fit.fromWear", "level", level, FINITE)),
    history(unit) {
      const [{ times, values }] = checkUnits("fit.history", { units: [unit] });
      const readings = {
        times: times.map((time) => time - steps.origin.time),
        values: values.map((value) => toWear(steps, value)),
      };
      return { readings, measurementSd };
    },
  };
}
