import { checkFields, checkKeys, FINITE, NON_NEGATIVE, reject } from "../numerics/validate";
import type { Distribution } from "../probability/distribution";
import { type Makers, toDistribution } from "../probability/revive";

export interface PoissonArrivals {
  readonly kind: "poisson";
  readonly rate: number;
  readonly growth: number;
}

export interface RenewalArrivals {
  readonly kind: "renewal";
  readonly gaps: Distribution;
}

/** When shocks come. */
export type Arrivals = PoissonArrivals | RenewalArrivals;

/** Shocks that come at random, with intensity rate·exp(growth·t). `growth` may have any sign, and defaults to 0. */
export function poisson(parameters: { rate: number; growth?: number }): PoissonArrivals {
  checkKeys("poisson", parameters, ["rate", "growth"]);
  const { rate, growth = 0 } = parameters;
  checkFields("poisson", { rate, growth }, { rate: NON_NEGATIVE, growth: FINITE });
  return Object.freeze({ kind: "poisson", rate, growth });
}

/** Shocks parted by independent gaps; the first gap starts at time 0. Exact solvers need phase-type gaps. */
export function renewal(parameters: { gaps: Distribution | number }): RenewalArrivals {
  checkKeys("renewal", parameters, ["gaps"]);
  const gaps = toDistribution("renewal", "gaps", parameters.gaps);
  if (gaps.cdf(0) > 0) reject("renewal", "gaps", "a distribution of positive numbers", gaps);
  return Object.freeze({ kind: "renewal", gaps });
}

export const ARRIVAL_MAKERS: Makers<Arrivals> = { poisson, renewal };

/** The intensity at a time; for renewals, its long-run average. */
export function shockRate(arrivals: Arrivals, time: number): number {
  if (arrivals.kind === "renewal") return 1 / arrivals.gaps.mean;
  return arrivals.rate && arrivals.rate * Math.exp(arrivals.growth * time);
}

/** The expected number of shocks up to a time; for renewals, its long-run form. */
export function expectedShocks(arrivals: Arrivals, time: number): number {
  if (arrivals.kind === "renewal") return time / arrivals.gaps.mean;
  const { rate, growth } = arrivals;
  return rate && rate * (growth === 0 ? time : Math.expm1(growth * time) / growth);
}
