import { integrate } from "../../numerics/quadrature";
import { checkFunction, checkKeys, checkNumber, FINITE, PROBABILITY, reject } from "../../numerics/validate";
import { defineDistribution, type Family } from "../distribution";

export interface CustomDistributionSpec {
  /** What messages call it. */
  name: string;
  /** P(X ≤ x), for any x. */
  cdf: (x: number) => number;
  /** The inverse of `cdf`, for p from 0 to 1. Draws are made through it. */
  quantile: (p: number) => number;
  /** Default: a difference quotient of `cdf`. */
  density?: (x: number) => number;
  /** Default: 1 − cdf, which loses the far upper tail. */
  survival?: (x: number) => number;
}

export type CustomDistribution = Family<"custom", { name: string }>;

/**
 * A continuous distribution of your own, usable wherever the library's are.
 * @param spec Its `name`, `cdf` and `quantile`, and optionally its `density` and `survival`.
 * @returns A distribution whose mean and sd, which must be finite, come by quadrature. A model that holds it can't be
 * stored as JSON or sent to worker threads.
 * @throws RangeError if a function is missing, or `quantile` is not the inverse of `cdf`.
 */
export function customDistribution(spec: CustomDistributionSpec): CustomDistribution {
  const owner = "customDistribution";
  checkKeys(owner, spec, ["name", "cdf", "quantile", "density", "survival"]);
  if (typeof spec.name !== "string") reject(owner, "name", "a string", spec.name);
  for (const key of ["cdf", "quantile"] as const) checkFunction(owner, key, spec[key]);
  for (const key of ["density", "survival"] as const) if (spec[key] !== undefined) checkFunction(owner, key, spec[key]);
  const cdf = (x: number): number => checkNumber(spec.name, "cdf(x)", spec.cdf(x), PROBABILITY);
  const quantile = (p: number): number => checkNumber(spec.name, "quantile(p)", spec.quantile(p), FINITE);
  // A spot check that the two are inverses, loose enough to pass a quantile that is found numerically.
  for (const p of [0.01, 0.25, 0.5, 0.75, 0.99]) {
    const back = cdf(quantile(p));
    if (Math.abs(back - p) > 1e-6) reject(spec.name, `cdf(quantile(${p}))`, String(p), back);
  }
  const width = quantile(0.75) - quantile(0.25);
  // The density's central difference balances truncation against rounding at a step near ∛ε, or 1e-5, of the width.
  const [median, step] = [quantile(0.5), 1e-5 * width];
  // E f(Z) for the standardised Z = (X − median) / width. The ends are left out, where a quantile may be infinite.
  const expectation = (f: (z: number) => number): number =>
    integrate((p) => f((quantile(p) - median) / width), 1e-15, 1 - 1e-15, { tolerance: 1e-10 }).value;
  const centre = expectation((z) => z);
  const [least, most] = [spec.quantile(0), spec.quantile(1)];
  return defineDistribution(
    "custom",
    { name: spec.name },
    {
      mean: median + width * centre,
      sd: width * Math.sqrt(expectation((z) => (z - centre) ** 2)),
      support: [least < median ? least : -Infinity, most > median ? most : Infinity],
      density: spec.density ?? ((x) => (cdf(x + step) - cdf(x - step)) / (2 * step)),
      cdf,
      survival: spec.survival ?? ((x) => 1 - cdf(x)),
      quantile,
      sample: (random) => quantile(random.uniform()),
    },
  );
}
