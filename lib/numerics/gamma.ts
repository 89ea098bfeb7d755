import { lazyFunction } from "./lazy";
import { LOG_ROOT_TWO_PI } from "./normal";

type IncompleteGamma = (x: number, shape: number, regularised: boolean, upper: boolean) => number;
const gammainc = lazyFunction<IncompleteGamma>(() => require("@stdlib/math-base-special-gammainc"));

export const logGamma = lazyFunction<(x: number) => number>(() => require("@stdlib/math-base-special-gammaln"));

/** From this argument on, Stirling's series is exact to rounding. */
const LARGE_SHAPE = 30;

/** log(x^a e^(−x) / a!), in Loader's (2000) form for large a, where the plain sum of logs cancels. */
export function logPoissonTerm(a: number, x: number): number {
  if (x === 0) return a === 0 ? 0 : -Infinity;
  if (x === Infinity) return -Infinity;
  if (a < LARGE_SHAPE) return a * Math.log(x) - x - logFactorial(a);
  const excess = (x - a) / a;
  const deviance = excess - (excess > -0.5 ? Math.log1p(excess) : Math.log(x / a));
  return -a * deviance - 0.5 * Math.log(a) - LOG_ROOT_TWO_PI - stirlingRemainder(a);
}

const smallLogFactorials = [0];
for (let n = 1; n < LARGE_SHAPE; n++) smallLogFactorials.push(smallLogFactorials[n - 1] + Math.log(n));

export function logFactorial(n: number): number {
  if (n >= LARGE_SHAPE) return (n + 0.5) * Math.log(n) - n + LOG_ROOT_TWO_PI + stirlingRemainder(n);
  return Number.isInteger(n) ? smallLogFactorials[n] : logGamma(n + 1);
}

/** log(a!) less Stirling's formula: the first four terms of DLMF 5.11.1. */
function stirlingRemainder(a: number): number {
  const r = 1 / (a * a);
  return (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r / 1680))) / a;
}

/** P(N = count) for a Poisson count. jstat's overflows from a mean near 150. */
export function poissonPmf(count: number, mean: number): number {
  return Math.exp(logPoissonTerm(count, mean));
}

/** The first and last counts outside which a Poisson distribution has a probability under 1e-16, by Bernstein's inequality. */
export function poissonRange(mean: number): [number, number] {
  if (mean === 0) return [0, 0];
  const exponent = 38; // each tail holds at most e^−38
  const below = Math.sqrt(2 * exponent * mean);
  const above = exponent / 3 + Math.sqrt((exponent / 3) ** 2 + below ** 2);
  return [Math.max(0, Math.floor(mean - below)), Math.ceil(mean + above)];
}

/** P(X ≤ x) for a gamma law of scale 1. */
export function gammaLower(shape: number, x: number): number {
  return incompleteGamma(shape, x, false);
}

/** P(X > x) for a gamma law of scale 1. */
export function gammaUpper(shape: number, x: number): number {
  return incompleteGamma(shape, x, true);
}

// Large shapes are computed here: @stdlib gives P(2000, 1990) as 0.4026 for 0.4143, and jstat has no upper tail.
function incompleteGamma(shape: number, x: number, upper: boolean): number {
  if (x <= 0) return upper ? 1 : 0;
  if (x === Infinity || shape === 0) return upper ? 0 : 1;
  if (shape < LARGE_SHAPE) return gammainc(x, shape, true, upper);
  const term = Math.exp(logPoissonTerm(shape, x));
  const isLeft = x < shape + 1;
  const smallTail = term === 0 ? 0 : term * (isLeft ? lowerSeries(shape, x) : shape * upperFraction(shape, x));
  return isLeft === upper ? 1 - smallTail : smallTail;
}

/** DLMF 8.7.1, summed until a term is lost in rounding. */
function lowerSeries(shape: number, x: number): number {
  let sum = 1;
  for (let n = 1, term = 1; term > 1e-17 * sum; n++) {
    term *= x / (shape + n);
    sum += term;
  }
  return sum;
}

/** Legendre's continued fraction, by Lentz's method, until a step changes it only by rounding. */
function upperFraction(shape: number, x: number): number {
  let b = x + 1 - shape;
  let c = Infinity;
  let d = 1 / b;
  let value = d;
  for (let n = 1, change = 0; Math.abs(change - 1) > 1e-15; n++) {
    const a = n * (shape - n);
    b += 2;
    d = 1 / (b + a * d);
    c = b + a / c;
    change = c * d;
    value *= change;
  }
  return value;
}
