// In binary, 0.1 + 0.1 + 0.1 is above 0.3, and 0.3 + 0.3 + 0.3 is below 0.9. To judge such a sum as decimal arithmetic
// would, a total that agrees with a level to 13 significant digits counts as equal to it.

/** Several hundred rounding errors: room for a short calculation, or for a compensated sum of any length. */
const RELATIVE_ROUNDING = 1e-13;

/** The least total that reaches `level`, for a sum that began at `start`. Test `total >= leastReaching(level)`. */
export function leastReaching(level: number, start = 0): number {
  return level - rounding(level, start);
}

/** The greatest total that does not exceed `level`. Test `total > greatestWithin(level)`. */
export function greatestWithin(level: number): number {
  return level + rounding(level, 0);
}

/** The most digits that `nearestDecimal` takes for a number that someone typed. */
const TYPED_DIGITS = 9;

/** The short decimal that a positive result stands for, such as 0.3 for 3 × 0.1; the result itself if there is none. */
export function nearestDecimal(value: number, error = 0): number {
  const scale = 10 ** (TYPED_DIGITS - Math.ceil(Math.log10(value)));
  const decimal = Math.round(value * scale) / scale;
  return Math.abs(decimal - value) <= error + rounding(value, 0) ? decimal : value;
}

/** A sum that stays accurate over any number of terms (Kahan, 1965). */
export interface CompensatedSum {
  total: number;
  /** The rounding error of the last addition, which is taken off the next term. */
  rounding: number;
}

export function newSum(): CompensatedSum {
  return { total: 0, rounding: 0 };
}

export function setSum(sum: CompensatedSum, total: number, rounding = 0): void {
  sum.total = total;
  sum.rounding = rounding;
}

export function addTo(sum: CompensatedSum, term: number): void {
  const corrected = term - sum.rounding;
  const total = sum.total + corrected;
  sum.rounding = total - sum.total - corrected;
  sum.total = total;
}

function rounding(level: number, start: number): number {
  return Number.isFinite(level) ? RELATIVE_ROUNDING * Math.max(Math.abs(level), Math.abs(start)) : 0;
}
