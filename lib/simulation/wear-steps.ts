// How each wear law moves over a stretch of its clock, and where in that stretch it first reaches a barrier.
import { isGeneralPath, type Wear } from "../model/wear";
import type { Random } from "../numerics/random";
import { gammaVariate, inverseGaussianVariate, logGammaVariate } from "../numerics/variates";

/** One stretch of wear. A law reads the first three fields and writes the last two. */
export interface Step {
  /** The unit's own rate, coefficient or drift. */
  coefficient: number;
  /** The length of the stretch on the law's clock; may be Infinity. */
  span: number;
  /** The wear still to go to the barrier. */
  room: number;
  /** How much of the span passed. */
  elapsed: number;
  gain: number;
}

/** Moves the wear to the end of the span and returns false, or to its first passage and returns true. */
export type Stepper = (step: Step) => boolean;

export function stepperOf(wear: Wear, random: Random): Stepper {
  if (isGeneralPath(wear)) return stepPath;
  if (wear.kind === "wiener") {
    return wear.diffusion === 0 ? stepPath : (step) => stepWiener(step, wear.diffusion ** 2, random);
  }
  if (wear.kind === "gamma-process") {
    const { shapeRate, scale } = wear;
    const logPart = (span: number): number => logGammaVariate(random, shapeRate * span);
    return risingStepper({
      gain: (span) => scale * gammaVariate(random, shapeRate * span),
      // Beta(a, a), from two gamma variates.
      firstHalfShare: (half) => 1 / (1 + Math.exp(logPart(half) - logPart(half))),
    });
  }
  const { meanRate, shape } = wear;
  return risingStepper({
    gain: (span) => inverseGaussianVariate(random, meanRate * span, shape * span * span),
    // The midpoint of a stable-1/2 bridge, which does not depend on the mean rate.
    firstHalfShare: (half, gain) => {
      const z = random.normal();
      return 0.5 + (0.5 * z) / Math.sqrt((4 * shape * half * half) / gain + z * z);
    },
  });
}

function finish(step: Step, elapsed: number, gain: number, hasPassed: boolean): boolean {
  step.elapsed = elapsed;
  step.gain = gain;
  return hasPassed;
}

function stepPath(step: Step): boolean {
  const { coefficient, span, room } = step;
  const gain = coefficient && coefficient * span;
  return gain >= room ? finish(step, room / coefficient, room, true) : finish(step, span, gain, false);
}

/** Exact: draws the end point, then whether the Brownian bridge to it touched the barrier, then when. */
function stepWiener(step: Step, varianceRate: number, random: Random): boolean {
  const { coefficient: drift, span, room } = step;
  const shape = (room * room) / varianceRate;
  if (span === Infinity) {
    if (drift < 0 && random.exponential() < (-2 * drift * room) / varianceRate) return finish(step, span, 0, false);
    return finish(step, inverseGaussianVariate(random, room / Math.abs(drift), shape), room, true);
  }
  const gain = drift * span + Math.sqrt(varianceRate * span) * random.normal();
  if (gain < room && random.exponential() < (2 * room * (room - gain)) / (varianceRate * span)) {
    return finish(step, span, gain, false);
  }
  // For a bridge, τ / (span − τ) is inverse Gaussian.
  const odds = inverseGaussianVariate(random, room / Math.abs(room - gain), shape / span);
  return finish(step, span / (1 + 1 / odds), room, true);
}

interface RisingProcess {
  gain(span: number): number;
  /** Given the gain over two equal halves, the share that fell in the first. */
  firstHalfShare(half: number, gain: number): number;
}

const PASSAGE_PRECISION = 1e-9;

/** A process that only rises has passed if its end point has; halving its bridge then finds the passing jump. */
function risingStepper(process: RisingProcess): Stepper {
  return (step) => {
    const { span, room } = step;
    let start = 0;
    let before = 0;
    let width = span === Infinity ? room / step.coefficient : span;
    let gain = process.gain(width);
    while (before + gain < room) {
      if (span < Infinity) return finish(step, span, gain, false);
      start += width;
      before += gain;
      gain = process.gain((width *= 2));
    }
    while (width > PASSAGE_PRECISION * start && width > 1e-300) {
      const first = gain * process.firstHalfShare((width /= 2), gain);
      if (before + first >= room) gain = first;
      else {
        start += width;
        before += first;
        gain -= first;
      }
    }
    return finish(step, start + width / 2, Math.max(room, before + gain), true);
  };
}
