import { checkTimes } from "../../numerics/grid";
import { checkChoice, checkKeys, checkNumber, INSIDE_UNIT, reject } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { checkConfidence, scaledBy } from "../confidence";
import { pooledGroups, remarksOf } from "../data";
import type { ReliabilityBand } from "../degradation/band";
import { asFit, CannotFit, type Estimate, type Estimates, type IntervalEstimate, summaryOf } from "../inference";
import { byName } from "../lists";
import { rankByAic, type Ranking } from "../ranking";
import { type FittedStress, fittedStress, nameAtUse, stressOf, type StressOptions } from "../stress";
import { checkLives, type LifeInput, type Lives, tally } from "./data";
import { FAMILIES, type LifeLawName, PAPERS } from "./families";
import {
  heightAt,
  intervalOf,
  type IntervalOptions,
  logParameter,
  logTimeAt,
  METHODS,
  STRESS_EFFECT,
} from "./intervals";
import { type LifeMle, maximumLikelihood } from "./maximum";
import { causeOfNoMaximum, supportedBound } from "./no-maximum";

/** The options of `fitLife`. */
export interface LifeFitOptions extends IntervalOptions {
  readonly distribution: LifeLawName;
  /** The one failure mode to fit. Failures of the other modes count as units that were still running. */
  readonly mode?: string;
  /** For units tested at several stresses, each of which divides the life by its own factor. */
  readonly stress?: StressOptions;
}

/** A life law fitted to lives. If stress was fitted, everything in it holds at the stress of use. */
export interface LifeFit extends Estimates, Required<IntervalOptions> {
  readonly name: string;
  /** The fitted law, for `life`, `reliability`, the policies, `renewal` and a component of a `system`. */
  readonly distribution: Distribution;
  /** The age by which a tenth of the units fail, and the ends of its interval. */
  readonly b10: number;
  readonly b10Interval: readonly [number, number];
  /** How many units counted as failed, and as still running. */
  readonly failed: number;
  readonly running: number;
  readonly mode?: string;
  readonly stress?: FittedStress;
  /** The age by which a share p of the units fail, with its interval. */
  quantile(p: number, options?: IntervalOptions): IntervalEstimate;
  /** R(t), with a pointwise confidence band. */
  reliabilityBand(times: ArrayLike<number>, options?: IntervalOptions): ReliabilityBand;
}

const SETTING_KEYS = ["mode", "stress", "method", "confidence"];
const LAWS = Object.keys(FAMILIES) as LifeLawName[];
/** With fewer failures than this, Wald's intervals hold the truth clearly less often than they claim. */
const FEW_FAILURES = 20;
/** A normal law is refused if it makes a tenth of the lives negative, and gets a note if it makes this share so. */
const NOTABLE_NEGATIVE_SHARE = 1e-3;

/**
 * Fits a life law by maximum likelihood. A unit adds ln f(t) if it failed at t, ln R(t) if it was still running, and
 * ln(F(b) − F(a)) if it failed between a and b. With `stress`, a life is divided by
 * exp(activationEnergy·(1/T_use − 1/T) / k) or by (stress / use)^stressExponent.
 * @param lives The result of `readLives`, `{ failures, survivors }`, or a list of failure times.
 * @param options The `distribution`; optionally a failure `mode`, a `stress`, and the intervals' `method` and `confidence`.
 * @returns The `parameters`, named as in the law's constructor, their errors and intervals, `b10`, and the `distribution`.
 * @throws CannotFit, with the bound that the data do support, if the likelihood has no finite maximum, as when no unit
 *   failed. RangeError or TypeError for bad data or options.
 * @example fitLife(readLives("fans.csv"), { distribution: "weibull" }).b10Interval
 */
export function fitLife(lives: LifeInput, options: LifeFitOptions): LifeFit {
  const owner = "fitLife";
  checkKeys(owner, options, ["distribution", ...SETTING_KEYS]);
  const law = checkChoice(owner, "distribution", options.distribution, LAWS);
  return fitterOf(owner, lives, options)(law);
}

/**
 * Fits several life laws, by default all that `fitLife` knows, and ranks them by AIC = 2·(number of parameters −
 * log-likelihood). The least is the best. Laws within about 2 of each other fit about equally well.
 * @param lives As for `fitLife`.
 * @param options The `distributions` to try, and the other options of `fitLife`.
 * @returns The `best` fit, all the `fits` in order, a `table` of them, and the laws that `failed`, with the reasons.
 * @throws CannotFit if no law can be fitted; RangeError or TypeError for bad data or options.
 */
export function rankLifeFits(
  lives: LifeInput,
  options: Omit<LifeFitOptions, "distribution"> & { readonly distributions?: readonly LifeLawName[] } = {},
): Ranking<LifeFit> {
  const owner = "rankLifeFits";
  checkKeys(owner, options, ["distributions", ...SETTING_KEYS]);
  const given = options.distributions ?? LAWS;
  if (!Array.isArray(given) || given.length === 0) reject(owner, "distributions", "a list of names of laws", given);
  const laws = given.map((law, i) => checkChoice(owner, `distributions[${i}]`, law, LAWS));
  return rankByAic(owner, laws, (law) => FAMILIES[law].name, fitterOf(owner, lives, options));
}

/** Checks the data and the settings once, for any number of laws. */
function fitterOf(
  owner: string,
  input: LifeInput,
  options: Omit<LifeFitOptions, "distribution">,
): (law: LifeLawName) => LifeFit {
  const settings = checkIntervals(owner, options);
  const lives = checkLives(owner, input, options.mode);
  const { rows } = lives;
  const stress = options.stress === undefined ? undefined : stressOf(owner, options.stress, rows);
  if (rows.some(({ time, status }) => time === 0 && (status === "failed" || status === "left"))) {
    throw new CannotFit(
      "a unit failed at age 0, which no life law allows. If it was dead on arrival, leave it out and count it apart. " +
        'If it failed before a first check, give it the time of that check and the status "left".',
      owner,
    );
  }
  return (law) => {
    const family = FAMILIES[law];
    const cause = causeOfNoMaximum(family, rows, stress);
    const mle = cause ? undefined : maximumLikelihood(family, rows, stress);
    if (mle) return resultOf(owner, mle, lives, settings);
    const reason = cause ?? "these lives do not settle all of its parameters";
    const bound = supportedBound(rows, settings.confidence, stress);
    throw new CannotFit(`the ${family.name} likelihood has no finite maximum: ${reason}. ${bound}`.trim(), owner);
  };
}

function checkIntervals(
  owner: string,
  options: IntervalOptions,
  defaults?: IntervalOptions,
): Required<IntervalOptions> {
  return {
    method: checkChoice(owner, "method", options.method ?? defaults?.method ?? "wald", METHODS),
    confidence: checkConfidence(owner, options.confidence ?? defaults?.confidence),
  };
}

function resultOf(owner: string, mle: LifeMle, lives: Lives, settings: Required<IntervalOptions>): LifeFit {
  const { family, stress, maximum } = mle;
  const names = Object.keys(family.parameters);
  const estimates = byName(names, (name) => parameterEstimate(mle, name, settings));
  const parameters = byName(names, (name) => estimates[name].estimate);
  if (names.some((name) => !Number.isFinite(parameters[name]) || (parameters[name] === 0 && name !== "logMean"))) {
    throw new CannotFit(
      "the parameters are too large or too small to hold. Check the times and the stress of use.",
      owner,
    );
  }
  const distribution = family.make(parameters as never);
  if (!(distribution.quantile(0.1) > 0)) {
    throw new CannotFit(
      `the best ${family.name} law puts a tenth of the lives at 0 or less. Choose another law.`,
      owner,
    );
  }
  const effect = stress && intervalOf(mle, STRESS_EFFECT, settings);
  if (effect) estimates[stress.parameter] = scaledBy(effect, 1 / stress.span);
  const methods = predictions(mle, settings);
  const b10 = methods.quantile(0.1);
  const counts = tally(lives.rows);
  const warnings = [...lives.warnings, ...(stress?.warnings ?? [])];
  const figures = {
    name: nameAtUse(family.name, stress),
    distribution,
    ...summaryOf({ estimates, logLikelihood: maximum }, settings.confidence),
    method: settings.method,
    b10: b10.estimate,
    b10Interval: [b10.lower, b10.upper] as const,
    ...counts,
    ...(lives.mode !== undefined && { mode: lives.mode }),
    ...(effect && { stress: fittedStress(stress, effect) }),
    ...remarksOf(warnings, [
      ...lives.notes,
      ...pooledGroups(lives.rows, stress?.column).map(
        (note) => `${note} See the options where (of readLives) and stress.`,
      ),
      ...(stress?.notes ?? []),
      distribution.cdf(0) > NOTABLE_NEGATIVE_SHARE &&
        `This law makes a life negative with chance ${distribution.cdf(0).toPrecision(2)}.`,
      settings.method === "wald" &&
        counts.failed < FEW_FAILURES &&
        `With only ${counts.failed} failed, Wald's intervals are rough. Prefer method: "likelihood-ratio".`,
    ]),
  };
  return asFit(figures, methods);
}

function parameterEstimate(mle: LifeMle, name: string, settings: Required<IntervalOptions>): Estimate {
  const logarithm = intervalOf(mle, logParameter(mle, mle.family.parameters[name]), settings);
  if (name === "logMean") return logarithm;
  return { ...exponentiated(logarithm), standardError: logarithm.standardError * Math.exp(logarithm.estimate) };
}

function exponentiated({ estimate, lower, upper }: IntervalEstimate): IntervalEstimate {
  return { estimate: Math.exp(estimate), lower: Math.exp(lower), upper: Math.exp(upper) };
}

function predictions(mle: LifeMle, defaults: Required<IntervalOptions>): Pick<LifeFit, "quantile" | "reliabilityBand"> {
  const paper = PAPERS[mle.family.paper];
  const settingsOf = (owner: string, options: IntervalOptions): Required<IntervalOptions> => {
    checkKeys(owner, options, ["method", "confidence"]);
    return checkIntervals(owner, options, defaults);
  };
  return {
    quantile(p, options = {}) {
      const owner = "fit.quantile";
      const logTime = logTimeAt(mle, paper.heightOf(checkNumber(owner, "p", p, INSIDE_UNIT)));
      if (!Number.isFinite(logTime.valueAt(mle.best)))
        reject(owner, "p", "a share that fails after age 0 under this law", p);
      return exponentiated(intervalOf(mle, logTime, settingsOf(owner, options)));
    },
    reliabilityBand(given, options = {}) {
      const [times, settings] = [checkTimes("reliabilityBand", given), settingsOf("reliabilityBand", options)];
      // No location holds R(0) at a value, so there the likelihood cannot be profiled.
      const heights = times.map((time) =>
        intervalOf(mle, heightAt(mle, time), time > 0 ? settings : { ...settings, method: "wald" }),
      );
      const curve = (end: keyof IntervalEstimate): number[] =>
        heights.map((height) => Math.exp(paper.logSurvival(height[end])));
      return {
        times,
        reliability: curve("estimate"),
        lower: curve("upper"),
        upper: curve("lower"),
        confidence: settings.confidence,
      };
    },
  };
}
