import { type Integral, integrate } from "../../numerics/quadrature";
import type { Distribution } from "../../probability/distribution";

/** A law as quadrature needs it. All but a negligible chance lies between `from` and `to`, which meet for a constant. */
export interface Spread {
  readonly from: number;
  readonly to: number;
  readonly mean: number;
  readonly sd: number;
  /** Where the density bends. */
  readonly corners: readonly number[];
  /** An estimate of the integral of the density's absolute error. */
  readonly error: number;
  density(x: number): number;
}

/** The chance left out of each tail. */
export const TAIL = 1e-15;

/** A function from 0 to 1 to be averaged. */
export interface Averaged {
  /** The most by which it can rise; 0 if it only falls. */
  readonly mostRise: number;
  at(x: number): number;
  /** Where it bends or falls steeply, between two points. */
  breakpoints(from: number, to: number): number[];
}

export function spreadOf(law: Distribution): Spread {
  const { mean, sd, density } = law;
  if (sd <= 1e-13 * Math.abs(mean)) return { from: mean, to: mean, mean, sd: 0, corners: [], error: 0, density };
  // Some quantiles are found by search, so take the support's end where it is near enough.
  const least = law.quantile(0);
  const from = least > mean - 8 * sd ? least : law.quantile(TAIL);
  return { from, to: law.quantile(1 - TAIL), mean, sd, corners: [], error: 2 * TAIL, density };
}

/** Points that part the bulk of a law from its tails, and a long tail into stretches of growing length. */
export function landmarks({ from, to, mean, sd }: Omit<Spread, "density">, first: number, growth: number): number[] {
  const points: number[] = [];
  for (let step = first * sd; step > 0 && (mean - step > from || mean + step < to); step *= growth) {
    points.push(mean - step, mean + step);
  }
  return points.filter((x) => x > from && x < to);
}

/** E[f(X)], to an absolute tolerance. */
export function average(law: Spread, f: Averaged, tolerance: number): Integral {
  const { from, to, mean, sd, density } = law;
  if (from === to) return { value: f.at(from), error: 0 };
  // A skewed law piles up at its lower end, perhaps without bound. Taking out f's value there removes the peak.
  const base = sd > mean - from ? f.at(from) : 0;
  const weighted = (x: number): number => {
    const excess = f.at(x) - base;
    return excess && excess * density(x);
  };
  const bends = f.breakpoints(from, to).filter((x) => x > from && x < to);
  const end = base === 0 && f.mostRise === 0 ? (bends.sort((a, b) => a - b).find((x) => f.at(x) === 0) ?? to) : to;
  const breakpoints = [...landmarks(law, 2.5, 4), ...law.corners, ...bends];
  const { value, error } = integrate(weighted, from, end, { tolerance, breakpoints });
  return { value: base + value, error: error + law.error };
}
