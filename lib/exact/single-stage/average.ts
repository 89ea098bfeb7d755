import { type Integral, integrate } from "../../numerics/quadrature";
import { findPositiveRoot } from "../../numerics/roots";
import type { Distribution } from "../../probability/distribution";

/** A law as quadrature needs it. All but a negligible chance lies between `from` and `to`, which meet for a constant. */
export interface Density {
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

/** A function from 0 to 1 to be averaged. */
export interface Integrand {
  /** True if it never rises. */
  readonly isFalling?: boolean;
  at(x: number): number;
  /** Where it bends or changes steeply, between two points. */
  breakpoints(from: number, to: number): number[];
}

/** A law whose deviation is under this share of its mean is a constant, to rounding. */
const LEAST_VARIATION = 1e-13;

/** @param tail The chance to leave out at each end. */
export function densityOf(law: Distribution, tail = 1e-19): Density {
  const { mean, sd, density } = law;
  if (sd <= LEAST_VARIATION * Math.abs(mean))
    return { from: mean, to: mean, mean, sd: 0, corners: [], error: 0, density };
  // Some quantiles are found by search, so take the support's end where it is within 8 deviations of the mean.
  const least = law.quantile(0);
  const from = least > mean - 8 * sd ? least : law.quantile(tail);
  // The upper end is found from the survival function, since 1 − tail rounds to 1.
  const to =
    law.kind === "normal" ? 2 * mean - from : from + findPositiveRoot((x) => tail - law.survival(from + x), sd);
  return { from, to, mean, sd, corners: [], error: 2 * tail, density };
}

/** Points that part the bulk of a law from its tails: 2.5 deviations from the mean, and then `growth` times as far. */
export function landmarks({ from, to, mean, sd }: Omit<Density, "density">, growth = 4): number[] {
  const points: number[] = [];
  for (let step = 2.5 * sd; step > 0 && (mean - step > from || mean + step < to); step *= growth) {
    points.push(mean - step, mean + step);
  }
  return points.filter((x) => x > from && x < to);
}

/** E[f(X)], to an absolute tolerance. */
export function average(law: Density, f: Integrand, tolerance: number): Integral {
  const { from, to, mean, sd, density } = law;
  if (from === to) return { value: f.at(from), error: 0 };
  // A skewed law piles up at its lower end, perhaps without bound. Taking out f's value there removes the peak.
  const base = sd > mean - from ? f.at(from) : 0;
  const weighted = (x: number): number => {
    const excess = f.at(x) - base;
    return excess === 0 ? 0 : excess * density(x);
  };
  const bends = f.breakpoints(from, to).filter((x) => x > from && x < to);
  const end = base === 0 && f.isFalling ? (bends.sort((a, b) => a - b).find((x) => f.at(x) === 0) ?? to) : to;
  const breakpoints = [...landmarks(law), ...law.corners, ...bends];
  const { value, error } = integrate(weighted, from, end, { tolerance, breakpoints });
  return { value: base + value, error: error + law.error + Number.EPSILON * base };
}
