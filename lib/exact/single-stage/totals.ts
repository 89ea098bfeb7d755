import { integrate } from "../../numerics/quadrature";
import type { Distribution } from "../../probability/distribution";
import { constant } from "../../probability/distributions/constant";
import { sumOfDraws } from "../../probability/sums";
import { NoExactAnswer } from "../solver";
import { landmarks, type Spread, spreadOf } from "./average";
import { ConvolvedSums, fitPieces } from "./convolution";
import type { Effort } from "./effort";

/** The total of some number of independent draws from one law. */
export interface Totals {
  /** Where the total lies, but for a negligible chance. It costs less than the law itself. */
  range(count: number): [number, number];
  of(count: number): Spread;
}

const ZERO = spreadOf(constant({ value: 0 }));
/** Convolutions outlive a call, since `life` and the like ask about one model many times. */
const convolved = new WeakMap<Distribution, { zone: string; sums: ConvolvedSums }>();

/** In closed form where the family has one. */
export function totalsOf(law: Distribution, spend: Effort): Totals {
  if (!sumOfDraws(law, 2)) return byConvolution(law, "all", () => spreadOf(law), spend);
  const known = new Map<number, Spread>();
  const of = (count: number): Spread => {
    if (!known.has(count)) known.set(count, spreadOf(sumOfDraws(law, count) as Distribution));
    return known.get(count) as Spread;
  };
  return { of, range: (count) => [of(count).from, of(count).to] };
}

/** The totals of W − low, over magnitudes W between `low` and `high`. */
export function excessTotals(magnitude: Distribution, low: number, high: number, spend: Effort): Totals {
  const whole = spreadOf(magnitude);
  const [from, to] = [Math.max(whole.from, low) - low, Math.min(whole.to, high) - low];
  if (from >= to) return totalsOf(constant({ value: from }), spend);
  const excess = (): Spread => {
    const chance = chanceBetween(magnitude, low, high);
    const density = (x: number): number => magnitude.density(x + low) / chance;
    const breakpoints = landmarks(whole, 2.5, 4).map((x) => x - low);
    const moment = (f: (x: number) => number): number =>
      integrate((x) => f(x) * density(x), from, to, { breakpoints }).value;
    const mean = from + moment((x) => x - from);
    return { from, to, mean, sd: Math.sqrt(moment((x) => (x - mean) ** 2)), corners: [], error: 0, density };
  };
  return byConvolution(magnitude, `${low} to ${high}`, excess, spend);
}

/** P(low < X ≤ high), from whichever tail is the smaller. */
export function chanceBetween(law: Distribution, low: number, high: number): number {
  return Math.max(0, low > law.mean ? law.survival(low) - law.survival(high) : law.cdf(high) - law.cdf(low));
}

function byConvolution(law: Distribution, zone: string, one: () => Spread, spend: Effort): Totals {
  let kept = convolved.get(law);
  if (kept?.zone !== zone) {
    const spread = one();
    if (!Number.isFinite(spread.sd + spread.to - spread.from)) {
      throw new NoExactAnswer("The tail of a shock's damage is too long to add up");
    }
    convolved.set(law, (kept = { zone, sums: new ConvolvedSums(fitPieces(spread)) }));
  }
  const { sums } = kept;
  return {
    range: (count) => (count === 0 ? [0, 0] : sums.range(count)),
    of: (count) => (count === 0 ? ZERO : sums.of(count, spend)),
  };
}
