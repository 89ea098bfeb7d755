// Slice sampling along a line (Neal, 2003), which needs no tuning: a poor width costs time, and biases nothing.
import type { Random } from "../../numerics/random";
import { meanOf } from "./diagnostics";

export interface Point {
  readonly position: readonly number[];
  readonly logDensity: number;
}

const MOST_STEPS_OUT = 20;
/** By then the bracket has shrunk to rounding. */
const MOST_SHRINKS = 200;
/** A bracket starts this many deviations wide. */
export const WIDTH = 3;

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
 * covariance's Cholesky factor, by Gram–Schmidt. Undefined if the positions do not fill the space.
 */
export function uncorrelatedDirections(positions: readonly (readonly number[])[]): number[][] | undefined {
  const columns = positions[0].map((_, j) => {
    const column = positions.map((position) => position[j]);
    const mean = meanOf(column);
    return column.map((x) => x - mean);
  });
  const product = (a: number[], b: number[]): number => meanOf(a.map((x, i) => x * b[i]));
  const variances = columns.map((column) => product(column, column));
  const directions: number[][] = [];
  for (let j = 0; j < columns.length; j++) {
    const variance = product(columns[j], columns[j]);
    if (!(variance > 1e-20 * variances[j])) return undefined;
    const unit = columns[j].map((x) => x / Math.sqrt(variance));
    const loadings = columns.map((column, k) => (k < j ? 0 : product(column, unit)));
    loadings.forEach((loading, k) => (columns[k] = columns[k].map((x, i) => x - loading * unit[i])));
    directions.push(loadings.map((loading) => WIDTH * loading));
  }
  return directions;
}
