// exp(At) for a generator, by uniformisation. It uses sums of non-negative terms only, so that tiny probabilities keep their digits.
// mathjs's `expm` gets them wrong, and throws from rate × time = 1e7.
import { Matrix } from "ml-matrix";
import { poissonPmf } from "../../numerics/gamma";
import { largest } from "../../numerics/grid";
import { type Rows, SparseMatrix, unitVector } from "./chain";

/** The chance of each phase at a time, followed by the chance of having been absorbed. */
export type Occupancy = (time: number) => Float64Array;

export function occupancyOf(initial: readonly number[], generator: Rows, exits: readonly number[]): Occupancy {
  const order = initial.length;
  const rate = largest(generator.map((row, i) => -row[i]));
  const absorbing = unitVector(order + 1, order);
  const rows = generator.map((row, i) => [...row, exits[i]].map((entry, j) => Number(i === j) + entry / rate));
  const step = new SparseMatrix([...rows, absorbing]);
  const start = [...initial, 0];

  return (time) => {
    const steps = Math.min(rate * time, Number.MAX_VALUE);
    const squarings = Math.ceil(Math.log2(Math.max(steps, 1)));
    // Rough counts of operations decide between one long series and a short one that is then squared.
    // They allow 50 for a step's fixed work, and order + 20 terms for a short series.
    const stepCost = step.size + 2 * order + 50;
    const isStepwiseCheaper = steps * stepCost < order * (order + 20) * stepCost + squarings * order ** 3;
    if (isStepwiseCheaper) return poissonMixture(step, start, steps);
    const shortSteps = steps * 2 ** -squarings;
    let matrix = new Matrix([
      ...initial.map((_, i) => poissonMixture(step, unitVector(order + 1, i), shortSteps)),
      absorbing,
    ]);
    for (let i = 0; i < squarings; i++) {
      matrix = matrix.mmul(matrix);
      // The rounding error in a row's sum would double with each squaring, and swamp a slow phase's decay.
      matrix.divColumnVector(matrix.sum("row"));
    }
    return Float64Array.from(Matrix.rowVector(start).mmul(matrix).getRow(0));
  };
}

/** Σ Poisson(k; steps)·start·step^k, until the rest is negligible even beside the chance of absorption. */
function poissonMixture(step: SparseMatrix, start: readonly number[], steps: number): Float64Array {
  const total = new Float64Array(start.length);
  let vector: ArrayLike<number> = start;
  for (let k = 0; ; k++, vector = step.after(vector)) {
    const weight = poissonPmf(k, steps);
    for (let i = 0; i < total.length; i++) total[i] += weight * vector[i];
    if (k >= steps && weight <= 1e-18 * total[total.length - 1]) return total;
  }
}
