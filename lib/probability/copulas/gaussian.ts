import { normalCdf, normalQuantile } from "../../numerics/normal";
import { checkFields } from "../../numerics/validate";
import { type CopulaOf, defineCopula } from "./copula";
import {
  CORRELATION,
  correlatedNormals,
  ellipticalCdf,
  ellipticalTau,
  logDeterminant,
  squaredDistance,
} from "./elliptical";

/** The copula of two normal variables, which ties neither tail. A correlation of 0 is independence. */
export function gaussianCopula(parameters: { correlation: number }): CopulaOf<"gaussian", { correlation: number }> {
  checkFields("gaussianCopula", parameters, { correlation: CORRELATION });
  const { correlation } = parameters;
  return defineCopula("gaussian", parameters, {
    kendallTau: ellipticalTau(correlation),
    nests: false,
    cdf: (u, v) => ellipticalCdf([u, v], [normalQuantile(u), normalQuantile(v)], correlation, (q) => Math.exp(-q / 2)),
    logDensity: (u, v) => gaussianLogDensity(u, v)(correlation),
    sample: (random) => {
      const [x, y] = correlatedNormals(random, correlation);
      return [normalCdf(x), normalCdf(y)];
    },
  });
}

/** The log density at a point as a function of the correlation, so that a fit finds the quantiles once. */
export function gaussianLogDensity(u: number, v: number): (correlation: number) => number {
  const [x, y] = [normalQuantile(u), normalQuantile(v)];
  return (correlation) => (x * x + y * y - squaredDistance(x, y, correlation) - logDeterminant(correlation)) / 2;
}
