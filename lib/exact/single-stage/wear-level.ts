import { coefficientOf, type Wear } from "../../model/wear";
import { gammaLower } from "../../numerics/gamma";
import { normalBelow } from "../../numerics/normal";
import type { Distribution } from "../../probability/distribution";
import { inverseGaussianTails } from "../../probability/distributions/inverse-gaussian";
import { isNormal } from "../../probability/sums";
import { average, spreadOf } from "./average";
import type { Effort } from "./effort";

/** The law of the wear that has accrued when its clock shows a reading. */
export interface WearLevel {
  /** P(wear < room). */
  below(room: number, reading: number): number;
  mean(reading: number): number;
  sd(reading: number): number;
  readonly isNormal: boolean;
  /** The largest error of `below` so far. */
  error(): number;
}

const MIXTURE_TOLERANCE = 1e-11;

export function wearLevel(wear: Wear, spend: Effort): WearLevel {
  const coefficient = coefficientOf(wear);
  const noise = varianceRate(wear);
  const mean = (reading: number): number => coefficient.mean * reading;
  const sd = (reading: number): number => Math.hypot(coefficient.sd * reading, Math.sqrt(noise * Math.abs(reading)));
  const level = (below: WearLevel["below"], isNormal = false, error = (): number => 0): WearLevel => ({
    below: (room, reading) => (reading === 0 ? +(room > 0) : below(room, reading)),
    mean,
    sd,
    isNormal,
    error,
  });

  if (wear.kind === "gamma-process") {
    return level((room, reading) => gammaLower(wear.shapeRate * reading, room / wear.scale));
  }
  if (wear.kind === "inverse-gaussian-process") {
    // In units of the mean, so that the square of a reading neither overflows nor underflows.
    const shapeOverMean = wear.shape / wear.meanRate;
    return level((room, reading) => {
      const x = room / mean(reading);
      return x === Infinity ? 1 : inverseGaussianTails(1, shapeOverMean * reading, x).below;
    });
  }
  if (isNormal(coefficient)) {
    return level((room, reading) => normalBelow(room - mean(reading), sd(reading) ** 2), true);
  }
  if (noise === 0) {
    return level((room, reading) => (reading > 0 ? coefficient.cdf : coefficient.survival)(room / reading));
  }
  const { below, error } = mixedOverDrift(coefficient, noise, spend);
  return level(below, false, error);
}

/** The variance that one unit's wear gains for each unit of its clock. */
function varianceRate(wear: Wear): number {
  if (wear.kind === "wiener") return wear.diffusion ** 2;
  if (wear.kind === "gamma-process") return wear.shapeRate * wear.scale ** 2;
  return wear.kind === "inverse-gaussian-process" ? wear.meanRate ** 3 / wear.shape : 0;
}

/** A Wiener process whose drift is random, but not normal. */
function mixedOverDrift(drift: Distribution, noise: number, spend: Effort): Pick<WearLevel, "below" | "error"> {
  const drifts = spreadOf(drift);
  let worst = 0;
  const below = (room: number, reading: number): number => {
    const at = (rate: number): number => (spend(1), normalBelow(room - rate * reading, noise * reading));
    const breakpoints = (): number[] => [-8, 0, 8].map((z) => room / reading + z * Math.sqrt(noise / reading));
    const { value, error } = average(drifts, { at, breakpoints, mostRise: 0 }, MIXTURE_TOLERANCE);
    worst = Math.max(worst, error);
    return value;
  };
  return { below, error: () => worst };
}
