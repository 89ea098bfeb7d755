// One component with a normal linear path and normal damage, whose rate may change once, at the j-th shock.
import { type Component, entryShocks, isMagnitudeDamage } from "../model/component";
import { limitsOf } from "../model/shock-rules";
import type { System } from "../model/system";
import { coefficientOf } from "../model/wear";
import { normalBelow } from "../numerics/normal";
import { type Integral, integrate } from "../numerics/quadrature";
import type { Distribution } from "../probability/distribution";
import { isNormal } from "../probability/sums";
import { type ArrivalLaw, arrivalLaw } from "./arrival-laws";
import { shockCounts } from "./shock-counts";
import type { Answer, Question, Solver } from "./solver";

/** Given the number of shocks and the time of the j-th, the wear is normal; this averages over both. */
export const rateChangeSolver: Solver = {
  method: "a sum over the shock count, with quadrature over the time of the rate change",
  computes: "level",
  applies: ({ components, shocks }) => {
    const [{ stages, damage, acceleration }] = components;
    const isOneStageOrUnspaced = stages.length === 1 || limitsOf(shocks?.failure ?? []).minimumGap === 0;
    return (
      components.length === 1 &&
      !acceleration &&
      (!damage || (!isMagnitudeDamage(damage) && isNormal(damage))) &&
      (stages.length === 1 || (stages.length === 2 && entryShocks(stages[1]) < Infinity)) &&
      stages.every(({ wear }) => wear?.kind === "linear-path" && isNormal(wear.rate)) &&
      stages.every(({ hardThreshold }) => hardThreshold === undefined) &&
      isOneStageOrUnspaced
    );
  },
  solve,
};

const TERM_TOLERANCE = 1e-10;

function solve(model: System, { times, wantsHardFailures }: Question): Answer {
  const [component] = model.components;
  const counts = shockCounts(model.shocks);
  const law = arrivalLaw(model.shocks?.arrivals);
  const changeAt = entryShocks(component.stages[1]);
  const isRenewal = model.shocks?.arrivals.kind === "renewal";
  let worstError = 0;

  const points = times.map((time) => {
    let [reliability, hardFailureDensity, error] = [0, 0, 0];
    for (const { count, chance, breakDensity } of counts.at(time)) {
      const wear = wearGivenShocks(component, time, count);
      const sound = (next: "chance" | "density"): Integral =>
        count < changeAt
          ? { value: wear.below(time), error: 0 }
          : averageOverChange(wear, law, { time, count, changeAt, next }, TERM_TOLERANCE / chance);
      const given = sound("chance");
      reliability += chance * given.value;
      error += chance * given.error;
      if (!wantsHardFailures || breakDensity === 0) continue;
      // Only under renewals does a shock at t tell anything of the times before it.
      hardFailureDensity += breakDensity * (isRenewal ? sound("density") : given).value;
    }
    worstError = Math.max(worstError, error);
    return { reliability, hardFailureDensity };
  });
  return {
    reliability: points.map((point) => point.reliability),
    hardFailureDensity: points.map((point) => point.hardFailureDensity),
    error: worstError + counts.error(),
  };
}

export interface WearGivenShocks {
  /** P(wear at t is under the threshold), if the rate changed at this time. */
  below(change: number): number;
  /** Times of change between which `below` makes its rise or fall. */
  steepBetween: number[];
  /** Whether `below` is within 1e-16 of 0, or of 1, for every time of change. */
  isCertain: boolean;
}

export function wearGivenShocks(component: Component, time: number, count: number): WearGivenShocks {
  const [early, late = early] = component.stages.flatMap(({ wear }) => (wear ? [coefficientOf(wear)] : []));
  const { mean, sd } = (component.damage as Distribution | undefined) ?? { mean: 0, sd: 0 };
  const room = component.threshold - component.initial - count * mean;
  const margin = (change: number): number => room - early.mean * change - late.mean * (time - change);
  const variance = (change: number): number =>
    (early.sd * change) ** 2 + (late.sd * (time - change)) ** 2 + count * sd ** 2;

  const widest = Math.sqrt(Math.max(variance(0), variance(time)));
  const slope = late.mean - early.mean;
  const crossing = -margin(0) / slope;
  const width = Math.sqrt(variance(Math.min(Math.max(crossing, 0), time))) / Math.abs(slope);
  const isSharp = width < time / 16;
  return {
    below: (change) => normalBelow(margin(change), variance(change)),
    steepBetween: isSharp ? [crossing - 8 * width, crossing, crossing + 8 * width] : [],
    isCertain: Math.min(margin(0), margin(time)) > 8.3 * widest || Math.max(margin(0), margin(time)) < -8.3 * widest,
  };
}

export interface Given {
  readonly time: number;
  readonly count: number;
  readonly changeAt: number;
  /** "density" also takes it as given that one more shock comes at `time`. */
  readonly next: "chance" | "density";
}

/** Averages over T_j given N(t). For Poisson shocks T_j / t is Beta(j, N − j + 1), which places the breakpoints for all. */
export function averageOverChange(wear: WearGivenShocks, law: ArrivalLaw, given: Given, tolerance: number): Integral {
  const { time, count, changeAt, next } = given;
  if (wear.isCertain) return { value: wear.below(time), error: 0 };
  if (tolerance > 1) return { value: wear.below(time / 2), error: 1 };
  const total = count + +(next === "density");
  const normaliser = law[next](total, 0, time);
  const centre = changeAt / (count + 1);
  const spread = Math.sqrt((centre * (1 - centre)) / (count + 2));
  const peak = spread > 0.1 ? [] : [-30, -6, -2, 2, 6, 30].map((z) => Math.min(Math.max(centre + z * spread, 0), 1));
  return integrate(
    (s) => (law.density(changeAt, 0, s) * law[next](total - changeAt, s, time) * wear.below(s)) / normaliser,
    0,
    time,
    { tolerance, breakpoints: [...peak.map((share) => law.timeOfShare(share, time)), ...wear.steepBetween] },
  );
}
