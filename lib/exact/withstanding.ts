import type { ShockLimits } from "../model/shock-rules";
import type { Distribution } from "../probability/distribution";
import { sumOfDraws } from "../probability/sums";
import { type LoadGrid, NO_LOAD, withstandingChances } from "./magnitude-chain";

/** The chance that none of the first n magnitudes trips a rule. */
export interface Withstanding {
  chance(count: number): number;
  /** An estimate of the largest error in the chances given so far. */
  error(): number;
}

/** The closed form tests the sum after the last shock only, so it needs negative magnitudes to be this rare. */
const NEGLIGIBLE_FALL = 1e-8;
const CELLS_PER_DEVIATION = 24;

export function withstanding(magnitude: Distribution | undefined, limits: ShockLimits): Withstanding {
  const { fatalLevel, loadLimit, tallies } = limits;
  const exactly = (chance: (count: number) => number): Withstanding => ({ chance, error: () => 0 });
  if (!magnitude) return exactly(() => 1);
  if (loadLimit === Infinity || magnitude.sd === 0) {
    const mild = magnitude.cdf(fatalLevel);
    const others =
      tallies.length > 0 ? listed(withstandingChances(magnitude, limits, NO_LOAD)) : (n: number) => mild ** n;
    return exactly((count) => (count * magnitude.mean > loadLimit * (1 + 1e-14) ? 0 : others(count)));
  }
  const fallChance = magnitude.cdf(0);
  if (fatalLevel === Infinity && tallies.length === 0 && fallChance < NEGLIGIBLE_FALL && sumOfDraws(magnitude, 2)) {
    const known: number[] = [];
    return {
      chance: (count) => (known[count] ??= (sumOfDraws(magnitude, count) as Distribution).cdf(loadLimit)),
      error: () => fallChance,
    };
  }
  return onLoadGrids(magnitude, limits);
}

/** Rounds the magnitudes to three ever finer grids, and extrapolates the error of order width² away. */
function onLoadGrids(magnitude: Distribution, limits: ShockLimits): Withstanding {
  const { mean, sd } = magnitude;
  // A walk with this drift sinks further than `depth` with a chance near e^(−24); the lowest cell holds what does.
  const depth = magnitude.cdf(0) < 1e-15 ? 0 : mean > 0 ? Math.min((12 * sd ** 2) / mean + 6 * sd, 200 * sd) : 200 * sd;
  const wanted = (CELLS_PER_DEVIATION * limits.loadLimit) / sd;
  const fewest = Math.ceil(Math.min(Math.max(wanted, depth > 0 ? 4 : 200), 4000) / 2);
  const [coarse, middle, fine] = [1, 2, 4].map((factor) => {
    const above = factor * fewest;
    const width = limits.loadLimit / (above - 0.5);
    const origin = Math.min(Math.ceil(depth / width), 5000 * factor);
    const grid: LoadGrid = { cells: origin + above, width, origin };
    return { width, chance: listed(withstandingChances(magnitude, limits, grid)) };
  });
  const extrapolate = (wide: typeof fine, narrow: typeof fine, count: number): number =>
    narrow.chance(count) + (narrow.chance(count) - wide.chance(count)) / ((wide.width / narrow.width) ** 2 - 1);
  let error = 0;
  return {
    chance: (count) => {
      const best = extrapolate(middle, fine, count);
      error = Math.max(error, 2 * Math.abs(best - extrapolate(coarse, middle, count)));
      return Math.min(Math.max(best, 0), 1);
    },
    error: () => error,
  };
}

/** A sequence by index, computed as far as it is asked for, and zero past its end. */
function listed(sequence: Iterator<number>): (index: number) => number {
  const known: number[] = [];
  return (index) => {
    while (known.length <= index) {
      const next = sequence.next();
      if (next.done) return 0;
      known.push(next.value);
    }
    return known[index];
  };
}
