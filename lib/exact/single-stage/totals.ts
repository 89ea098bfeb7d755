import { cached } from "../../numerics/lazy";
import { integrate } from "../../numerics/quadrature";
import type { Distribution } from "../../probability/distribution";
import { constant } from "../../probability/distributions/constant";
import { chanceBetween, sumOfDraws } from "../../probability/sums";
import { NoExactAnswer } from "../solver";
import { landmarks, type Density, densityOf } from "./average";
import { ConvolvedSums, fitPieces, TAIL } from "./convolution";
import type { CountWork } from "../work-limit";

/** The total of some number of independent draws from one law. */
export interface Totals {
  /** Where the total lies, and the negligible chance that it does not. This costs less than the law itself. */
  range(count: number): [least: number, most: number, outside: number];
  of(count: number): Density;
}

const ZERO = densityOf(constant({ value: 0 }));
/** Convolutions outlive a call, since `life` and the like ask about one model many times. */
const convolved = new WeakMap<Distribution, { zone: string; sums: ConvolvedSums }>();

/** In closed form where the family has one. */
export function totalsOf(law: Distribution, countWork: CountWork): Totals {
  if (!sumOfDraws(law, 2)) return byConvolution(law, "all", () => densityOf(law, TAIL), countWork);
  const known = new Map<number, Density>();
  const of = (count: number): Density => cached(known, count, () => densityOf(sumOfDraws(law, count) as Distribution));
  return { of, range: (count) => [of(count).from, of(count).to, of(count).error] };
}

/** The totals of W − low, over magnitudes W between `low` and `high`. */
export function excessTotals(magnitude: Distribution, low: number, high: number, countWork: CountWork): Totals {
  const whole = densityOf(magnitude, TAIL);
  const [from, to] = [Math.max(whole.from, low) - low, Math.min(whole.to, high) - low];
  if (from >= to) return totalsOf(constant({ value: from }), countWork);
  const excess = (): Density => {
    const chance = chanceBetween(magnitude, low, high);
    const density = (x: number): number => magnitude.density(x + low) / chance;
    const breakpoints = landmarks(whole).map((x) => x - low);
    const moment = (f: (x: number) => number): number =>
      integrate((x) => f(x) * density(x), from, to, { breakpoints }).value;
    const mean = from + moment((x) => x - from);
    return { from, to, mean, sd: Math.sqrt(moment((x) => (x - mean) ** 2)), corners: [], error: 0, density };
  };
  return byConvolution(magnitude, `${low} to ${high}`, excess, countWork);
}

function byConvolution(law: Distribution, zone: string, one: () => Density, countWork: CountWork): Totals {
  let kept = convolved.get(law);
  if (kept?.zone !== zone) {
    const single = one();
    if (!Number.isFinite(single.sd + single.to - single.from)) {
      throw new NoExactAnswer("The tail of a shock's damage is too long to add up");
    }
    kept = { zone, sums: new ConvolvedSums(fitPieces(single)) };
    convolved.set(law, kept);
  }
  const { sums } = kept;
  return {
    range: (count) => (count === 0 ? [0, 0, 0] : [...sums.range(count), 2 * count * TAIL]),
    of: (count) => (count === 0 ? ZERO : sums.of(count, countWork)),
  };
}
