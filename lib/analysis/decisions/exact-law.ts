import { DEFAULT_TOLERANCE } from "../../exact/reliability";
import { NoExactAnswer, orRefusal } from "../../exact/solver";
import { isSystem, type System } from "../../model/system";
import { integrate } from "../../numerics/quadrature";
import { findPositiveRoot } from "../../numerics/roots";
import type { Distribution } from "../../probability/distribution";
import { knownMean, lifeCurve } from "../life/curve";
import { lifeQuantile } from "../life/quantile";
import { fromDistribution } from "../life/source";
import type { LifeLaw } from "./life-law";
import { type Sampling, simulatedLaw } from "./sampled-law";

/** A chance is known well enough once it is this many times its error. */
const ERRORS_IN_RESOLUTION = 100;
/** A decision is simulated where the general solver would take more than a few seconds. */
const WORK_SHARE = 0.0125;

/**
 * Exact where it can be; otherwise simulated, with a note of why.
 * @param earlyTolerance The absolute error that small chances of an early failure need.
 */
export function lifeLaw(source: System | Distribution, sampling: Sampling, earlyTolerance?: number): LifeLaw {
  if (!isSystem(source)) return lawOfDistribution(source);
  const law = orRefusal(() => lawOfSolver(source, earlyTolerance));
  if (!(law instanceof NoExactAnswer)) return law;
  const cause = law.reason.split(". ")[0];
  return simulatedLaw(source, sampling, [`${cause}. The figures come from ${sampling.runs} simulated lives.`]);
}

function lawOfSolver(model: System, earlyTolerance?: number): LifeLaw {
  const curve = lifeCurve(model, { tolerance: DEFAULT_TOLERANCE, earlyTolerance, workShare: WORK_SHARE });
  const [mean, neverFails] = [knownMean(curve).value, curve.neverFails.value];
  return {
    method: "exact",
    notes: [],
    mean,
    neverFails,
    survival: (time) => curve.at(time).survival,
    failure: (time) => curve.at(time).failure,
    resolution: (time) => ERRORS_IN_RESOLUTION * curve.at(time).error,
    area: (from, to) => (to === Infinity ? mean : curve.meanUpTo(to)) - curve.meanUpTo(from),
    timeAt: (chance) =>
      neverFails > chance ? Infinity : findPositiveRoot((time) => chance - curve.at(time).survival, curve.scale),
    quantileAfter: (age, p) => lifeQuantile(model, curve, p, age).value,
  };
}

/** Quantiles at which the integral of a survival function is cut into panels. */
const LANDMARKS = [1e-9, 1e-4, 0.01, 0.1, 0.5, 0.9, 0.99, 1 - 1e-4, 1 - 1e-7, 1 - 1e-10];

function lawOfDistribution(law: Distribution): LifeLaw {
  const breakpoints = LANDMARKS.map((p) => law.quantile(p));
  const figures = fromDistribution(law);
  const mean = figures.mean().value;
  // The search starts from the mean, or from 1 if that is 0.
  const timeAt = (chance: number): number =>
    findPositiveRoot((time) => chance - law.survival(time), Math.abs(law.mean) || 1);
  const area = (from: number, to: number): number => {
    if (to < Infinity) return integrate(law.survival, from, to, { breakpoints }).value;
    // A long tail holds most of the mean, and is then found as what the rest leaves.
    const rest = mean - area(0, from);
    const start = law.survival(from);
    // A small difference has lost its digits, so a short tail is integrated, until R has fallen far below rounding.
    return rest > mean / 1000 ? rest : start === 0 ? 0 : area(from, timeAt(start * 1e-20));
  };
  return {
    method: "exact",
    notes: figures.notes,
    mean,
    neverFails: 0,
    survival: law.survival,
    failure: law.cdf,
    // A custom law may give its survival as 1 − cdf, which rounds off small chances. Others underflow near 1e-308.
    resolution: () => (law.kind === "custom" ? 1e-9 : 1e-250),
    area,
    timeAt,
  };
}
