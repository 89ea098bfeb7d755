// Standard errors and intervals of a wear law's parameters, and the way back from scaled units to the data's own.
import { intervalFactor, logWald, profileFactor, scaledBy, wald } from "../confidence";
import type { Estimate } from "../inference";
import { byName } from "../lists";
import { covarianceFactors, type Mle, type ParameterValues, standardErrorOf } from "../mle";
import { type Profile, profileLimit } from "../profile";
import { type Family, notIdentifiable } from "./family";
import type { Steps } from "./steps";

/** A parameter's unit is wear^first / clock^second. */
const DIMENSIONS: Readonly<Record<string, readonly [number, number]>> = {
  mu: [1, 1],
  sigma: [1, 0.5],
  driftSd: [1, 1],
  measurementSd: [1, 0],
  shapeRate: [0, 1],
  scale: [1, 0],
  meanRate: [1, 1],
  shape: [1, 2],
  b: [0, 0],
  damageMean: [1, 0],
  damageSd: [1, 0],
  stressEffect: [0, 0],
};

/** The parameters that may be negative. */
export const SIGNED = ["mu", "damageMean", "stressEffect"];

/** Whether a parameter is estimated as exactly 0, at the edge of its range. */
export function isOnBoundary(name: string, best: ParameterValues): boolean {
  return best[name] === 0 && name !== "mu" && name !== "stressEffect";
}

/** The sources of noise, any of which may be absent. */
const DEVIATIONS = ["sigma", "driftSd", "measurementSd", "damageSd"];

/** A deviation whose standard error exceeds this share of it gets a profile likelihood interval, not Wald's. */
const MOST_WALD_ERROR = 0.1;

/** Such an interval is found to this many standard errors, and is infinite if it is this many first steps long. */
const [PROFILE_TOLERANCE, MOST_WIDTHS] = [0.005, 1e9];

/** From a scaled parameter to its value in the data's units, at the stress of use. */
function unitOf(name: string, steps: Steps, { b = 1, stressEffect = 0 }: ParameterValues): number {
  const { gainScale, timeScale, stress } = steps;
  if (stress && name === "stressEffect") return 1 / stress.span;
  const [wear, clock] = DIMENSIONS[name];
  return (gainScale ** wear * Math.exp(clock * stressEffect * (stress?.atUse ?? 0))) / timeScale ** (b * clock);
}

export function inDataUnits(scaled: ParameterValues, steps: Steps): ParameterValues {
  return byName(Object.keys(scaled), (name) => scaled[name] * unitOf(name, steps, scaled));
}

/** The maximum likelihood estimate, in scaled units. Its `axes` leave out any parameter that is estimated as 0. */
export interface WearMle extends Mle {
  readonly steps: Steps;
}

export function maximumLikelihood(family: Family, steps: Steps): WearMle {
  const { names, logLikelihood } = family;
  const estimate = family.estimate();
  const best = byName(names, (name) => estimate[name]);
  const free = names.filter((name) => !isOnBoundary(name, best));
  const axes = covarianceFactors(logLikelihood, best, free);
  if (!axes) throw notIdentifiable();
  return { steps, names, best, maximum: logLikelihood(best), axes, logLikelihood };
}

/** A parameter with its standard error and interval in the data's units, from a sample of `count`. */
export function parameterEstimate(mle: WearMle, name: string, confidence: number, count: number): Estimate {
  const { steps, best, axes } = mle;
  const [estimate, unit] = [best[name], unitOf(name, steps, best)];
  const [factor, rootDeviance] = [intervalFactor(confidence, count), profileFactor(confidence, count)];
  if (isOnBoundary(name, best)) {
    const upper = deviationLimit(mle, name, rootDeviance, +1);
    return scaledBy({ estimate, standardError: upper / rootDeviance, lower: 0, upper }, unit);
  }
  // A parameter's unit depends on b and on the effect of stress, and so shares in their errors.
  const logUnitMove = ({ b = 0, stressEffect = 0 }: ParameterValues): number =>
    DIMENSIONS[name][1] * (stressEffect * (steps.stress?.atUse ?? 0) - b * Math.log(steps.timeScale));
  const error = Math.hypot(...axes.map((axis) => axis[name] + estimate * logUnitMove(axis)));
  const scaledError = standardErrorOf(axes, name);
  const isClockFitted = "b" in best || "stressEffect" in best;
  let { lower, upper } = logWald(estimate, error / estimate, factor);
  if (SIGNED.includes(name) && !(name === "mu" && isClockFitted && Math.abs(estimate) > factor * scaledError)) {
    ({ lower, upper } = wald(estimate, error, factor));
    if (name === "damageMean" && !("mu" in best)) lower = Math.max(lower, 0);
  } else if (DEVIATIONS.includes(name) && scaledError > MOST_WALD_ERROR * estimate) {
    [lower, upper] = [-1, 1].map((side) => deviationLimit(mle, name, rootDeviance, side));
  }
  return scaledBy({ estimate, standardError: error, lower, upper }, unit);
}

/**
 * Where the profile likelihood of a parameter that cannot be negative has fallen by factor² / 2, on one side of the
 * estimate. Near zero the likelihood is far from quadratic, and an interval from the standard error would mislead.
 */
function deviationLimit(mle: WearMle, name: string, factor: number, side: number): number {
  const { steps, best, maximum, axes, logLikelihood } = mle;
  let width = Math.min(standardErrorOf(axes, name), best[name]);
  if (width === 0) {
    // An estimate of 0 has no standard error, so the first step is widened until the likelihood falls noticeably.
    // A fall of 0.045 = 0.3² / 2 is that of a normal likelihood at 0.3 standard errors.
    const [leastWidth, mostWidth, noticeable] = [1e-9, 1e6, 0.045];
    width = leastWidth;
    while (width < mostWidth && maximum - logLikelihood({ ...best, [name]: width }) < noticeable) width *= 4;
  }
  const profile: Profile = {
    held: name,
    logLikelihood: (value, others) =>
      logLikelihood({ ...others, [name]: (value * unitOf(name, steps, best)) / unitOf(name, steps, others) }),
    estimate: best[name],
    width,
    range: [0, MOST_WIDTHS * width],
    tolerance: PROFILE_TOLERANCE,
  };
  return Math.max(0, profileLimit(mle, profile, factor, side));
}
