// Gamma and inverse Gaussian wear. A shock's damage comes from the wear's own family, so that a step's gain stays in
// it: each shock is worth a fixed stretch of the clock, and a step's "exposure" is ΔΛ plus those stretches.
import { gammaLower, gammaUpper, logPoissonTerm } from "../../numerics/gamma";
import { sum } from "../../numerics/grid";
import { lazyFunction } from "../../numerics/lazy";
import { LOG_ROOT_TWO_PI, normalQuantile } from "../../numerics/normal";
import { inverseGaussianTails } from "../../probability/distributions/inverse-gaussian";
import { digamma } from "../confidence";
import { CannotFit } from "../inference";
import type { ParameterValues } from "../mle";
import { checkClock, clockSearch, type Family, maximiseProfile } from "./family";
import type { WearCandidate } from "./options";
import type { Steps } from "./steps";

const trigamma = lazyFunction<(x: number) => number>(() => require("@stdlib/math-base-special-trigamma"));

/** The law of a gain, given its exposure. */
interface GainLaw {
  readonly names: readonly string[];
  meanRate(values: ParameterValues): number;
  estimate(exposures: Float64Array): ParameterValues;
  logLikelihood(values: ParameterValues, exposures: Float64Array): number;
  tails(values: ParameterValues, exposure: number, gain: number): { below: number; above: number };
}

/** The share of all exposure that is due to shocks is sin² of an angle. */
const ANGLE_GRID = [0, 0.1, 0.4, 0.8, 1.2, 1.47, 1.57];

/** At a smaller angle the damage is reported as exactly 0. */
const ZERO_ANGLE = 1e-5;
/** A smaller variance of the gains, relative to their squared mean, is only rounding. */
const LEAST_RELATIVE_VARIANCE = 1e-12;
/** Keeps the normal score of an extreme step finite. */
const LEAST_TAIL = 1e-300;
/** Newton's method doubles the digits each time, so a relative step this small leaves an error near 1e-8. */
const [LAST_NEWTON_STEP, MOST_NEWTON_STEPS] = [1e-4, 20];

export function monotoneFamily(steps: Steps, { process, timeScale }: WearCandidate): Family {
  refuseBackwardSteps(steps, process === "gamma" ? "a gamma" : "an inverse Gaussian");
  const law = process === "gamma" ? gammaLaw(steps.gains) : inverseGaussianLaw(steps.gains);
  const [clock, counts] = [clockSearch(timeScale === "power", steps.stress !== undefined), steps.shocks?.counts];
  const exposuresAt = (clockGains: Float64Array, shockExposure: number): Float64Array =>
    counts ? clockGains.map((gain, k) => gain + shockExposure * counts[k]) : clockGains;
  const exposuresOf = (values: ParameterValues): Float64Array =>
    exposuresAt(steps.clockGains(values), (values.damageMean ?? 0) / law.meanRate(values));
  const logLikelihood = (values: ParameterValues): number => law.logLikelihood(values, exposuresOf(values));

  function bestAt(x: number[]): ParameterValues {
    const clockGains = steps.clockGains(clock.valuesAt(x));
    const shockExposure = counts ? (Math.tan(x[0]) ** 2 * sum(clockGains)) / sum(counts) : 0;
    const values = law.estimate(exposuresAt(clockGains, shockExposure));
    return { ...values, ...clock.valuesAt(x), ...(counts && { damageMean: shockExposure * law.meanRate(values) }) };
  }

  function estimate(): ParameterValues {
    const grids = [...(counts ? [ANGLE_GRID] : []), ...clock.grids];
    const x = maximiseProfile((point) => logLikelihood(bestAt(point)), grids);
    const best = bestAt(counts && Math.abs(Math.sin(x[0])) < ZERO_ANGLE ? x.with(0, 0) : x);
    checkClock(best);
    return best;
  }

  return {
    names: [...law.names, ...clock.names, ...(counts ? ["damageMean"] : [])],
    estimate,
    logLikelihood,
    scores: (values) =>
      exposuresOf(values).map((exposure, k) => {
        const { below, above } = law.tails(values, exposure, steps.gains[k]);
        const score = normalQuantile(Math.max(Math.min(below, above), LEAST_TAIL));
        return below < above ? score : -score;
      }),
  };
}

function refuseBackwardSteps({ gains, offsets, units, sign }: Steps, law: string): void {
  const backward = gains.findIndex((gain) => gain < 0);
  const k = backward >= 0 ? backward : gains.indexOf(0);
  if (k < 0) return;
  const i = offsets.findLastIndex((offset) => offset <= k);
  const [{ id, times, values }, j] = [units[i], k - offsets[i]];
  const move = backward >= 0 ? `steps back from ${values[j]}` : `stands still, from ${values[j]}`;
  const others = gains.filter((gain) => gain <= 0).length - 1;
  throw new CannotFit(
    `unit ${id} ${move} at time ${times[j]} to ${values[j + 1]} at time ${times[j + 1]}, but ${law} process ` +
      `${sign > 0 ? "rises" : "falls"} in every step${others > 0 ? ` (${others} more steps do not)` : ""}. ` +
      'A Wiener process allows this: use { process: "wiener" }, with measurementError: true if the readings are noisy.',
  );
}

function refuseNoScatter(relativeVariance: number): void {
  if (relativeVariance > LEAST_RELATIVE_VARIANCE) return;
  throw new CannotFit("the readings follow one path without any scatter, so the likelihood has no maximum.");
}

function gammaLaw(gains: Float64Array): GainLaw {
  const total = sum(gains);
  // A search asks for many roots, each near the last, so Newton's method starts from the last one's place in its bracket.
  let placeInBracket = 1;
  return {
    names: ["shapeRate", "scale"],
    meanRate: ({ shapeRate, scale }) => shapeRate * scale,
    estimate(exposures) {
      // With the scale profiled out, the shape rate a solves Σ e·(ln(a·e) − ψ(a·e)) = spread, over the exposures e.
      const meanRate = total / sum(exposures);
      let spread = 0;
      for (let k = 0; k < gains.length; k++) spread += exposures[k] * Math.log((meanRate * exposures[k]) / gains[k]);
      refuseNoScatter(spread / sum(exposures));
      // As 1/2x < ln x − ψ(x) < 1/x, the root is from 1 to 2 times `least`. Newton's method runs on 1/a.
      const least = gains.length / (2 * spread);
      let shapeRate = least * placeInBracket;
      for (let change = 1, round = 0; Math.abs(change) > LAST_NEWTON_STEP && round < MOST_NEWTON_STEPS; round++) {
        let [excess, slope] = [-spread, 0];
        for (let k = 0; k < gains.length; k++) {
          const shape = shapeRate * exposures[k];
          excess += exposures[k] * (Math.log(shape) - digamma(shape));
          slope += exposures[k] * (shape * trigamma(shape) - 1);
        }
        change = excess / slope;
        shapeRate /= 1 - change;
      }
      placeInBracket = shapeRate > 0 ? Math.min(shapeRate / least, 2) : 1;
      return { shapeRate, scale: meanRate / shapeRate };
    },
    logLikelihood({ shapeRate, scale }, exposures) {
      let value = 0;
      for (let k = 0; k < gains.length; k++) {
        const shape = shapeRate * exposures[k];
        if (!(shape > 0)) return -Infinity;
        value += Math.log(shape / gains[k]) + logPoissonTerm(shape, gains[k] / scale);
      }
      return value;
    },
    tails: ({ shapeRate, scale }, exposure, gain) => ({
      below: gammaLower(shapeRate * exposure, gain / scale),
      above: gammaUpper(shapeRate * exposure, gain / scale),
    }),
  };
}

function inverseGaussianLaw(gains: Float64Array): GainLaw {
  // The density of a gain x has the factor x^(−3/2) / √(2π), which no parameter changes.
  const constant = -1.5 * sum(gains.map(Math.log)) - gains.length * LOG_ROOT_TWO_PI;
  const sumOfSquares = (meanRate: number, exposures: Float64Array): number =>
    gains.reduce((total, gain, k) => total + (gain / meanRate - exposures[k]) ** 2 / gain, 0);
  return {
    names: ["meanRate", "shape"],
    meanRate: ({ meanRate }) => meanRate,
    estimate(exposures) {
      const meanRate = sum(gains) / sum(exposures);
      const squares = sumOfSquares(meanRate, exposures);
      refuseNoScatter((squares * meanRate) / sum(exposures));
      return { meanRate, shape: gains.length / squares };
    },
    logLikelihood: ({ meanRate, shape }, exposures) =>
      constant +
      sum(exposures.map(Math.log)) +
      (gains.length * Math.log(shape) - shape * sumOfSquares(meanRate, exposures)) / 2,
    tails: ({ meanRate, shape }, exposure, gain) =>
      inverseGaussianTails(meanRate * exposure, shape * exposure ** 2, gain),
  };
}
