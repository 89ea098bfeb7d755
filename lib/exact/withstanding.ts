import type { ShockLimits } from "../model/shock-rules";
import { cached } from "../numerics/lazy";
import { greatestWithin } from "../numerics/ties";
import type { Distribution } from "../probability/distribution";
import { sumOfDraws } from "../probability/sums";
import { type LoadGrid, NO_LOAD, withstandingChances } from "./magnitude-chain";
import { type Chances, ROUNDING } from "./solver";

/** Whether the magnitudes of some number of shocks trigger a rule. */
export interface Withstanding {
  after(count: number): Chances;
  /** An estimate of the largest error in the chances given so far. */
  error(): number;
}

/** The closed form tests the sum after the last shock only, so it needs negative magnitudes to be this rare. */
const NEGLIGIBLE_FALL = 1e-8;
const CELLS_PER_DEVIATION = 24;
/** The most cells of the coarsest grid, above a load of zero and below it. */
const MOST_CELLS = { above: 2000, below: 5000 };
/** The fewest cells of the middle grid above zero. Loads that can be negative need cells below zero too. */
const FEWEST_CELLS = { positive: 200, signed: 4 };
/** The grid reaches at most this many deviations below zero, and not at all if negative magnitudes are this rare. */
const DEEPEST = 200;
const NEVER_NEGATIVE = 1e-15;
const INTACT: Chances = { survival: 1, failure: 0 };
const BROKEN: Chances = { survival: 0, failure: 1 };

export function withstanding(magnitude: Distribution | undefined, limits: ShockLimits): Withstanding {
  const { fatalLevel, loadLimit, tallies } = limits;
  const exactly = (after: Withstanding["after"]): Withstanding => ({ after, error: () => 0 });
  if (!magnitude) return exactly(() => INTACT);
  if (loadLimit === Infinity || magnitude.sd === 0) {
    const logMild = Math.log1p(-magnitude.survival(fatalLevel));
    const byExtremes = (count: number): Chances =>
      count === 0 ? INTACT : { survival: Math.exp(count * logMild), failure: -Math.expm1(count * logMild) };
    const others = tallies.length > 0 ? byIndex(withstandingChances(magnitude, limits, NO_LOAD)) : byExtremes;
    return exactly((count) => (count * magnitude.mean > greatestWithin(loadLimit) ? BROKEN : others(count)));
  }
  const fallChance = magnitude.cdf(0);
  if (fatalLevel === Infinity && tallies.length === 0 && fallChance < NEGLIGIBLE_FALL && sumOfDraws(magnitude, 2)) {
    const known = new Map<number, Chances>();
    const bySum = (load: Distribution): Chances => ({
      survival: load.cdf(loadLimit),
      failure: load.survival(loadLimit),
    });
    return {
      after: (count) => cached(known, count, () => bySum(sumOfDraws(magnitude, count) as Distribution)),
      error: () => fallChance,
    };
  }
  return onLoadGrids(magnitude, limits);
}

/** Rounds the magnitudes to three ever finer grids, and extrapolates the error of order width² away. */
function onLoadGrids(magnitude: Distribution, limits: ShockLimits): Withstanding {
  const { mean, sd } = magnitude;
  // If mean > 0, the load falls by x with a chance near exp(−2·mean·x / sd²), here e^(−24) with 6 deviations to spare.
  const deepestFall = mean > 0 ? Math.min((12 * sd ** 2) / mean + 6 * sd, DEEPEST * sd) : DEEPEST * sd;
  // A load under −depth is kept in the lowest cell.
  const depth = magnitude.cdf(0) < NEVER_NEGATIVE ? 0 : deepestFall;
  const wanted = (CELLS_PER_DEVIATION * limits.loadLimit) / sd;
  const least = depth > 0 ? FEWEST_CELLS.signed : FEWEST_CELLS.positive;
  const fewest = Math.min(Math.ceil(Math.max(wanted, least) / 2), MOST_CELLS.above);
  const [coarse, middle, fine] = [1, 2, 4].map((factor) => {
    const above = factor * fewest;
    const width = limits.loadLimit / (above - 0.5);
    const origin = Math.min(Math.ceil(depth / width), MOST_CELLS.below * factor);
    const grid: LoadGrid = { cells: origin + above, width, origin };
    const after = byIndex(withstandingChances(magnitude, limits, grid));
    return { width, chance: (count: number) => after(count).survival };
  });
  const extrapolate = (wide: typeof fine, narrow: typeof fine, count: number): number =>
    narrow.chance(count) + (narrow.chance(count) - wide.chance(count)) / ((wide.width / narrow.width) ** 2 - 1);
  let error = ROUNDING;
  return {
    after: (count) => {
      const best = extrapolate(middle, fine, count);
      error = Math.max(error, 2 * Math.abs(best - extrapolate(coarse, middle, count)));
      const survival = Math.min(Math.max(best, 0), 1);
      return { survival, failure: 1 - survival };
    },
    error: () => error,
  };
}

/** A sequence by index, computed as far as it is asked for, and certain failure past its end. */
function byIndex(sequence: Iterator<Chances>): (index: number) => Chances {
  const known: Chances[] = [];
  return (index) => {
    while (known.length <= index) {
      const next = sequence.next();
      if (next.done) return BROKEN;
      known.push(next.value);
    }
    return known[index];
  };
}
