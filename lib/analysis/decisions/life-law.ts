// One view of a life, whether it comes from a distribution, an exact solver or a simulation.
import { DEFAULT_TOLERANCE } from "../../exact/reliability";
import { NoExactAnswer } from "../../exact/solver";
import { system, type System } from "../../model/system";
import { integrate } from "../../numerics/quadrature";
import { checkSeed } from "../../numerics/random";
import { findPositiveRoot, findRoot } from "../../numerics/roots";
import { checkNumber, reject, wholeNumber } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { toDistribution } from "../../probability/revive";
import { lifeCurve } from "../life-curve";
import { type Sampling, simulatedLaw } from "./sampled-law";

export interface LifeLaw {
  readonly method: "exact" | "simulated";
  /** What the user should be told of how it was found. */
  readonly notes: readonly string[];
  readonly mean: number;
  /** The chance that a life never ends; in a simulation, that it outlasts the horizon. */
  readonly neverFails: number;
  /** The least chance of survival that is still known well enough to divide by. */
  readonly resolution: number;
  /** The sample behind a simulated law. */
  readonly lives?: Float64Array;
  /** How long those lives were followed. */
  readonly horizon?: number;
  survival(time: number): number;
  failure(time: number): number;
  /** The integral of the survival function; `to` may be Infinity. */
  area(from: number, to: number): number;
  /** The first time at which the survival is down to a chance; Infinity if it never is. */
  timeAt(chance: number): number;
}

/** Options of whatever may have to simulate. */
export interface SamplingOptions {
  /** How many units to simulate, where simulation is needed. */
  readonly runs?: number;
  /** A whole number; default 1. */
  readonly seed?: number;
}

export function checkSampling(owner: string, options: SamplingOptions, usualRuns: number, mostRuns: number): Sampling {
  return {
    runs: checkNumber(owner, "runs", options.runs ?? usualRuns, wholeNumber(1000, mostRuns)),
    seed: checkSeed(owner, options.seed ?? 1),
  };
}

export function checkSource(owner: string, source: unknown): System | Distribution {
  const isObject = typeof source === "object" && source !== null;
  if (isObject && "components" in source) return system(source as System);
  if (isObject && "kind" in source) return toDistribution(owner, "model", source);
  return reject(owner, "model", "made by system() or a model(), or a life distribution such as weibull()", source);
}

export function isSystem(source: System | Distribution): source is System {
  return "components" in source;
}

/** Exact where it can be; otherwise simulated, with a note of why. */
export function lifeLaw(source: System | Distribution, sampling: Sampling): LifeLaw {
  if (!isSystem(source)) return lawOfDistribution(source);
  try {
    return lawOfSolver(source);
  } catch (error) {
    if (!(error instanceof NoExactAnswer)) throw error;
    const cause = error.reason.split(". ")[0];
    const note = `${cause}. The figures come from ${sampling.runs} simulated lives.`;
    return simulatedLaw(source, sampling, [note]);
  }
}

function lawOfSolver(model: System): LifeLaw {
  const curve = lifeCurve(model, { criterion: "first-passage", tolerance: DEFAULT_TOLERANCE });
  return {
    method: "exact",
    notes: [],
    mean: curve.mean,
    neverFails: curve.neverFails,
    resolution: 100 * Math.max(curve.error, 1e-8),
    survival: curve.survival,
    failure: (time) => 1 - curve.survival(time),
    area: (from, to) => (to === Infinity ? curve.mean : curve.meanUpTo(to)) - curve.meanUpTo(from),
    timeAt: (chance) =>
      curve.neverFails > chance ? Infinity : findRoot((time) => chance - curve.survival(time), 0, curve.end),
  };
}

const LANDMARKS = [1e-9, 1e-4, 0.01, 0.1, 0.5, 0.9, 0.99, 1 - 1e-4, 1 - 1e-7, 1 - 1e-10];

function lawOfDistribution(law: Distribution): LifeLaw {
  const breakpoints = LANDMARKS.map((p) => law.quantile(p));
  const timeAt = (chance: number): number =>
    findPositiveRoot((time) => chance - law.survival(time), Math.abs(law.mean) || 1);
  const area = (from: number, to: number): number => {
    const start = law.survival(from);
    if (start === 0) return 0;
    const end = to < Infinity ? to : timeAt(start * 1e-20);
    return integrate(law.survival, from, end, { breakpoints }).value;
  };
  const negative = law.cdf(0);
  const mean = negative > 0 ? area(0, Infinity) : law.mean;
  return {
    method: "exact",
    notes: negative > 1e-6 ? [`A life is negative with chance ${negative.toPrecision(2)}, and then counts as 0.`] : [],
    mean,
    neverFails: 0,
    resolution: law.kind === "custom" ? 1e-9 : 1e-250,
    survival: law.survival,
    failure: law.cdf,
    area: (from, to) => (from === 0 && to === Infinity ? mean : area(from, to)),
    timeAt,
  };
}
