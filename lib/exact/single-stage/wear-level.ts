import { coefficientOf, type Wear, WEAR } from "../../model/wear";
import { gammaLower, gammaUpper } from "../../numerics/gamma";
import type { Distribution } from "../../probability/distribution";
import { inverseGaussianTails } from "../../probability/distributions/inverse-gaussian";
import { isNormal } from "../../probability/sums";
import { normalChance, type Outcome } from "../solver";
import type { CountWork } from "../work-limit";
import { average, type Density, densityOf } from "./average";

const MIXTURE_TOLERANCE = 1e-11;

/** The law of the wear that has accrued when its clock shows a reading. */
export class WearLevel {
  readonly isNormal: boolean;
  private readonly coefficient: Distribution;
  private readonly noise: number;
  private drifts: Density | undefined;
  private largestError = 0;

  constructor(
    private readonly wear: Wear,
    private readonly countWork: CountWork,
  ) {
    this.coefficient = coefficientOf(wear);
    this.noise = varianceRate(wear);
    // A gamma or inverse Gaussian process states no diffusion.
    this.isNormal = isNormal(this.coefficient) && WEAR.lawOf(wear).diffusion !== undefined;
  }

  mean(reading: number): number {
    return this.coefficient.mean * reading;
  }

  sd(reading: number): number {
    return Math.hypot(this.coefficient.sd * reading, Math.sqrt(this.noise * Math.abs(reading)));
  }

  /** P(wear < room) for "survival", and P(wear ≥ room) for "failure". */
  chance(outcome: Outcome, room: number, reading: number): number {
    const { wear, coefficient } = this;
    const isSurvival = outcome === "survival";
    if (reading === 0) return normalChance(outcome, room, 0);
    if (wear.kind === "gamma-process") {
      return (isSurvival ? gammaLower : gammaUpper)(wear.shapeRate * reading, room / wear.scale);
    }
    if (wear.kind === "inverse-gaussian-process") {
      // In units of the mean, so that the square of a reading neither overflows nor underflows.
      const x = Math.min(room / this.mean(reading), Number.MAX_VALUE);
      const { below, above } = inverseGaussianTails(1, (wear.shape / wear.meanRate) * reading, x);
      return isSurvival ? below : above;
    }
    if (this.isNormal) return normalChance(outcome, room - this.mean(reading), this.sd(reading) ** 2);
    if (this.noise > 0) return this.averageOverDrift(outcome, room, reading);
    // A logarithmic clock can read less than 0, and then a larger coefficient gives less wear.
    const isLowerTail = isSurvival ? reading > 0 : reading < 0;
    return isLowerTail ? coefficient.cdf(room / reading) : coefficient.survival(room / reading);
  }

  /** The largest error of `chance` since this was last called. */
  takeError(): number {
    const error = this.largestError;
    this.largestError = 0;
    return error;
  }

  /** For a Wiener process whose drift is random, but not normal. */
  private averageOverDrift(outcome: Outcome, room: number, reading: number): number {
    const at = (drift: number): number => {
      this.countWork(1);
      return normalChance(outcome, room - drift * reading, this.noise * reading);
    };
    // The chance turns as the drift passes room / reading, within 8 deviations of the noise to each side.
    const breakpoints = (): number[] => [-8, 0, 8].map((z) => room / reading + z * Math.sqrt(this.noise / reading));
    const isFalling = outcome === "survival";
    this.drifts ??= densityOf(this.coefficient);
    const { value, error } = average(this.drifts, { at, breakpoints, isFalling }, MIXTURE_TOLERANCE);
    this.largestError = Math.max(this.largestError, error);
    return value;
  }
}

/** The variance that one unit's wear gains for each unit of its clock. */
export function varianceRate(wear: Wear): number {
  if (wear.kind === "wiener") return wear.diffusion ** 2;
  if (wear.kind === "gamma-process") return wear.shapeRate * wear.scale ** 2;
  return wear.kind === "inverse-gaussian-process" ? wear.meanRate ** 3 / wear.shape : 0;
}
