// From counts of survivors to a reliability curve with its uncertainty.
import { normalQuantile } from "../numerics/normal";
import { gamma } from "../probability/distributions/gamma";
import type { SimulatedCurve } from "./results";

/** With fewer events than this, a count is far from normal, and a standard error is a poor guide. */
export const FEW_EVENTS = 10;

export function estimateCurve(times: number[], survivors: number[], runs: number, confidence: number): SimulatedCurve {
  const lowerBound = lowerBoundFor(runs, confidence);
  return {
    times,
    reliability: survivors.map((alive) => alive / runs),
    standardError: survivors.map((alive) => standardError(alive, runs)),
    lower: survivors.map(lowerBound),
    upper: survivors.map((alive) => 1 - lowerBound(runs - alive)),
    runs,
  };
}

/** √(p·(1 − p) / n). Where every run or none survives, that would claim certainty, so p is Laplace's 1 / (n + 2). */
function standardError(count: number, runs: number): number {
  const share = count === 0 || count === runs ? 1 / (runs + 2) : count / runs;
  return Math.sqrt((share * (1 - share)) / runs);
}

/**
 * The least chance that could plausibly give a count: the lower end of Wilson's (1927) interval. It is too high after
 * only a few events, so there the exact Poisson bound stands in, as Brown, Cai and DasGupta (2001) advise.
 * With the share p and s = z² / 2n, Wilson's end is p² / (p + s + √(s·(2p·(1 − p) + s))), a form that subtracts nothing.
 * The Poisson bound after k events is the lower tail's quantile of a gamma law of shape k, over n.
 */
function lowerBoundFor(runs: number, confidence: number): (count: number) => number {
  const tail = (1 - confidence) / 2;
  const shift = normalQuantile(tail) ** 2 / (2 * runs);
  const poissonBounds = [0];
  return (count) => {
    if (count < FEW_EVENTS) return (poissonBounds[count] ??= gamma({ shape: count, scale: 1 / runs }).quantile(tail));
    const share = count / runs;
    return share ** 2 / (share + shift + Math.sqrt(shift * (2 * share * (1 - share) + shift)));
  };
}

/** A warning for the times at which few runs have failed or few survive, if there are any. */
export function fewEventsNotes(times: number[], survivors: number[], runs: number): string[] {
  const doubtful = times.filter((_, i) => Math.min(survivors[i], runs - survivors[i]) < FEW_EVENTS);
  if (doubtful.length === 0) return [];
  return [
    `At ${doubtful.length} of the times, such as ${doubtful.at(-1)}, fewer than ${FEW_EVENTS} runs have failed or fewer ` +
      `than ${FEW_EVENTS} survive. There, go by lower and upper rather than by standardError, or raise runs.`,
  ];
}
