// From the transforms back to P(wear < threshold), by the trapezoid rule on Bromwich's integral.
import { divided } from "../../numerics/complex";
import { largest } from "../../numerics/grid";
import { type Contour, contourNode, contourWeight, taper } from "../../numerics/laplace";
import type { ProgressReport } from "../../numerics/progress";
import { ALIASING, type CountChain, TransformMarch } from "./transform";

const TERMS_PER_REPORT = 64;

/** A Fourier series, and whether its terms are known to have died away by its end. */
export interface Series extends Contour {
  readonly terms: number;
  readonly isComplete: boolean;
}

/** What units that have had a shock contribute, at each time. */
export interface Inverse {
  /** P(alive, and under the threshold). */
  readonly working: number[];
  /** The same, weighted by the chance that the next shock is fatal. */
  readonly exposed: number[];
  /** An estimate of the error from ending the series. */
  readonly error: number;
  readonly work: number;
}

/** How many terms it takes for the normal spread, which every shocked unit has by `time`, to damp the rest away. */
export function termsNeeded({ room, damage, states }: CountChain, { period, damping }: Contour, time: number): number {
  // Whichever stages a unit passes through, one of them holds it for a share of the time.
  const stages = [...new Set(states.map(({ stage }) => stage))];
  const share = time / stages.length;
  const leastSpread = stages.map(
    ({ clock, diffusion }) => diffusion ** 2 * Math.min(clock.at(share), clock.at(time) - clock.at(time - share)),
  );
  const variance = damage.sd ** 2 + Math.min(...leastSpread);
  return Math.ceil((Math.sqrt((2 * (ALIASING + damping * room)) / variance) * period) / (2 * Math.PI));
}

/** Sums the series at the times `grid[stop]`, or gives up once it has done `budget` multiplications. */
export function invert(
  chain: CountChain,
  series: Series,
  { grid, stops }: { grid: readonly number[]; stops: readonly number[] },
  { budget, report }: { budget: number; report: ProgressReport },
): Inverse | undefined {
  const { terms, isComplete } = series;
  const march = new TransformMarch(chain, grid);
  const { flow } = march;
  const fatal = Float64Array.from(chain.states, ({ survival }) => 1 - survival);
  const [working, exposed, half, quarter] = [0, 1, 2, 3].map(() => new Float64Array(grid.length));

  for (let k = 0; k <= terms; k++) {
    const s = contourNode(series, k);
    const [inWhole, inHalf, inQuarter] = [1, 2, 4].map((cut) => (isComplete ? 1 : taper(k, terms / cut)));
    // Dividing by s turns the transform of the density into that of the cdf.
    march.run(s, divided(contourWeight(series, k, chain.room), s), (index) => {
      for (let n = 1; n < flow.size; n++) {
        const term = flow.re[n];
        working[index] += inWhole * term;
        exposed[index] += inWhole * term * fatal[n];
        half[index] += inHalf * term;
        quarter[index] += inQuarter * term;
      }
    });
    if (flow.work > budget) return undefined;
    if ((k + 1) % TERMS_PER_REPORT === 0) report(flow.work / budget);
  }
  const changes = stops.map((i) => Math.max(2 * Math.abs(working[i] - half[i]), Math.abs(half[i] - quarter[i]) / 2));
  return {
    working: stops.map((i) => working[i]),
    exposed: stops.map((i) => exposed[i]),
    error: largest(changes),
    work: flow.work,
  };
}
