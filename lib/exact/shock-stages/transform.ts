// The transforms φ_n(s, t) = E[exp(−s·wear); n shocks, all survived] obey
//   φ_n′ = (−s·μ_n·Λ_n′ + s²·σ_n²·Λ_n′ / 2 − λ)·φ_n + λ·q_(n−1)·ψ(s)·φ_(n−1),
// where ψ is the transform of one damage, and the last n stands for all counts from there on.
import { type Arrivals, expectedShocks } from "../../model/arrivals";
import type { Complex } from "../../numerics/complex";
import type { Contour } from "../../numerics/laplace";
import { BidiagonalFlow } from "./bidiagonal";
import type { GaussianStage, GaussianWear } from "./stages";

/** The stage in force after each number of shocks, and the chance of surviving the next. */
export interface CountChain extends Omit<GaussianWear, "stages"> {
  readonly arrivals: Arrivals;
  readonly states: readonly { readonly stage: GaussianStage; readonly survival: number }[];
}

/** The series folds in the chance of wear one period higher, weighted by exp(−ALIASING). */
export const ALIASING = 23;
/** Past this exponent a state empties at once, to 12 digits. */
const FASTEST_DECAY = 1e12;

/** Lengthens the period by 25% at a time, until Chernoff's bound shows that wear one period lower is negligible too. */
export function chooseContour({ room, damage, arrivals, states }: CountChain, horizon: number): Contour {
  for (let period = 3 * room; period < Infinity; period *= 1.25) {
    const damping = ALIASING / period;
    const tilt = 4 * damping;
    const logGrowth = (mean: number, sd: number): number => Math.max(0, -tilt * mean + (tilt * sd) ** 2 / 2);
    let logBound = ALIASING + tilt * (room - period);
    // The exponent is capped because exp overflows a little above 700.
    logBound += expectedShocks(arrivals, horizon) * Math.expm1(Math.min(logGrowth(damage.mean, damage.sd), 700));
    for (const { drift, diffusion, clock } of new Set(states.map(({ stage }) => stage))) {
      logBound += logGrowth(drift, diffusion) * clock.at(horizon);
    }
    if (logBound < -ALIASING) return { period, damping };
  }
  return { period: Infinity, damping: 0 };
}

/** Steps the transforms through a grid of times, between which every clock and the shock rate are taken as steady. */
export class TransformMarch {
  readonly flow: BidiagonalFlow;
  private readonly shocks: Float64Array;
  /** The mean and the variance that each state gains in each step, a row a step. */
  private readonly means: Float64Array;
  private readonly variances: Float64Array;
  private readonly survivals: Float64Array;

  constructor(
    private readonly chain: CountChain,
    grid: readonly number[],
  ) {
    const { states, arrivals } = chain;
    const gains = (at: (time: number) => number): number[] => grid.slice(1).map((time, i) => at(time) - at(grid[i]));
    this.flow = new BidiagonalFlow(states.length);
    this.shocks = Float64Array.from(gains((time) => expectedShocks(arrivals, time)));
    this.survivals = Float64Array.from(states, ({ survival }) => survival);
    this.means = new Float64Array(this.shocks.length * states.length);
    this.variances = new Float64Array(this.means.length);
    states.forEach(({ stage }, n) =>
      gains(stage.clock.at).forEach((span, step) => {
        this.means[step * states.length + n] = stage.drift * span;
        this.variances[step * states.length + n] = stage.diffusion ** 2 * span;
      }),
    );
  }

  /** Starts from `weight` in state 0, and calls `visit` with the index of each time reached; `flow` holds the φ_n. */
  run({ re: sRe, im: sIm }: Complex, weight: Complex, visit: (index: number) => void): void {
    const { flow, shocks, means, variances, survivals } = this;
    const { size, diagonalRe, diagonalIm, belowRe, belowIm } = flow;
    const { mean, sd } = this.chain.damage;
    const [halfSquareRe, halfSquareIm] = [(sRe * sRe - sIm * sIm) / 2, sRe * sIm];
    const jumpSize = Math.exp(halfSquareRe * sd * sd - sRe * mean);
    const jumpAngle = halfSquareIm * sd * sd - sIm * mean;
    const [jumpRe, jumpIm] = [jumpSize * Math.cos(jumpAngle), jumpSize * Math.sin(jumpAngle)];
    flow.re.fill(0);
    flow.im.fill(0);
    flow.re[0] = weight.re;
    flow.im[0] = weight.im;
    for (let step = 0; step < shocks.length; step++) {
      for (let n = 0; n < size; n++) {
        const re = halfSquareRe * variances[step * size + n] - sRe * means[step * size + n] - shocks[step];
        const isInstant = !(re > -FASTEST_DECAY);
        diagonalRe[n] = isInstant ? -FASTEST_DECAY : re;
        diagonalIm[n] = isInstant ? 0 : halfSquareIm * variances[step * size + n] - sIm * means[step * size + n];
        const onward = shocks[step] * survivals[n];
        if (n + 1 < size) {
          belowRe[n + 1] = onward * jumpRe;
          belowIm[n + 1] = onward * jumpIm;
        } else {
          diagonalRe[n] += onward * jumpRe;
          diagonalIm[n] += onward * jumpIm;
        }
      }
      flow.advance();
      visit(step + 1);
    }
  }
}
