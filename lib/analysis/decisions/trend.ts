// Given a simulated unit's shocks, its wear in the current stage is linear in its rate v, with normal noise. A Kalman
// filter therefore sums up what the readings say of v, and lets v be drawn afresh. Without that, resampling would soon
// leave a handful of rates, none of them faster than the fastest first drawn (Storvik, 2002).
import type { Random } from "../../numerics/random";
import type { Distribution } from "../../probability/distribution";

export interface Trend {
  /** Given v, the wear is normal with mean base + slope·v and this variance. */
  base: number;
  slope: number;
  variance: number;
  /** The likelihood of v is exp(score·v − information·v²/2). */
  information: number;
  score: number;
}

export function newTrend(base: number, variance: number = 0): Trend {
  return { base, slope: 0, variance, information: 0, score: 0 };
}

export function updateTrend(trend: Trend, reading: number, errorVariance: number): void {
  const total = trend.variance + errorVariance;
  const kept = errorVariance / total;
  trend.information += trend.slope ** 2 / total;
  trend.score += (trend.slope * (reading - trend.base)) / total;
  trend.base = reading - kept * (reading - trend.base);
  trend.slope *= kept;
  trend.variance *= kept;
}

/**
 * One Metropolis step on the rate and the wear together, which for a normal prior is an exact draw. It keeps well
 * inside the stage's levels, since the filter knows nothing of them.
 */
export function redraw(
  part: { coefficient: number; level: number; trend: Trend },
  { prior, floor, barrier }: { prior: Distribution; floor: number; barrier: number },
  random: Random,
): void {
  const { trend } = part;
  const isNormal = prior.kind === "normal";
  const width = isNormal ? prior.sd : 2 * prior.sd;
  const precision = 1 / width ** 2 + trend.information;
  const rate = (prior.mean / width ** 2 + trend.score) / precision + random.normal() / Math.sqrt(precision);

  const sd = Math.sqrt(trend.variance);
  const isInside = (v: number): boolean => {
    const mean = trend.base + trend.slope * v;
    return mean - 4 * sd >= floor && mean + 4 * sd < barrier;
  };
  if (!isInside(rate) || !isInside(part.coefficient)) return;
  if (!isNormal) {
    const logExcess = (v: number): number => Math.log(prior.density(v)) + 0.5 * ((v - prior.mean) / width) ** 2;
    if (!(logExcess(part.coefficient) - logExcess(rate) < random.exponential())) return;
  }
  part.coefficient = rate;
  part.level = trend.base + trend.slope * rate + sd * random.normal();
}
