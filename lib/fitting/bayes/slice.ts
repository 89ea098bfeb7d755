// Slice sampling along a line (Neal, 2003), which needs no tuning: a poor width costs time, and biases nothing.
import { Matrix, QrDecomposition } from "ml-matrix";
import type { Random } from "../../numerics/random";

export interface Point {
  readonly position: readonly number[];
  readonly logDensity: number;
}

const MOST_STEPS_OUT = 20;
/** After this many, the interval is as narrow as rounding allows. */
const MOST_SHRINKS = 200;
/** The interval around a point starts this many standard deviations wide. */
export const WIDTH = 3;

/** Draws a level under the density, steps an interval out past it, and shrinks it until a point lies above. */
export function sliceStep(
  logDensityAt: (position: readonly number[]) => number,
  from: Point,
  direction: readonly number[],
  random: Random,
): Point {
  const level = from.logDensity - random.exponential();
  const at = (distance: number): Point => {
    const position = from.position.map((x, j) => x + distance * direction[j]);
    return { position, logDensity: logDensityAt(position) };
  };
  let low = -random.uniform();
  let high = low + 1;
  const stepsDown = Math.floor(MOST_STEPS_OUT * random.uniform());
  for (let k = stepsDown; k > 0 && at(low).logDensity > level; k--) low--;
  for (let k = MOST_STEPS_OUT - 1 - stepsDown; k > 0 && at(high).logDensity > level; k--) high++;
  for (let k = 0; k < MOST_SHRINKS; k++) {
    const distance = low + (high - low) * random.uniform();
    const point = at(distance);
    if (point.logDensity > level) return point;
    if (distance < 0) low = distance;
    else high = distance;
  }
  return from;
}

/**
 * Directions along which these positions are uncorrelated, so that a chain can follow a ridge: the columns of their
 * covariance's Cholesky factor, found by QR decomposition. Undefined if the positions do not fill the space.
 */
export function uncorrelatedDirections(positions: readonly (readonly number[])[]): number[][] | undefined {
  const deviations = new Matrix(positions as number[][]).center("column").div(Math.sqrt(positions.length));
  const factor = new QrDecomposition(deviations).upperTriangularMatrix;
  // A diagonal entry that is tiny beside its column's norm shows that the column depends on the earlier ones.
  const isFullRank = factor.diag().every((entry, j) => Math.abs(entry) > 1e-10 * deviations.getColumnVector(j).norm());
  return isFullRank ? factor.mul(WIDTH).to2DArray() : undefined;
}
