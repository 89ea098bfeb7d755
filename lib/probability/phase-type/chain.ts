import { Matrix, solve } from "ml-matrix";
import { sum } from "../../numerics/grid";
import type { Random } from "../../numerics/random";
import { checkKeys, checkNumbers, FINITE, PROBABILITY, reject } from "../../numerics/validate";

export type Rows = readonly (readonly number[])[];

export const MOST_PHASES = 500;

/** A row's sum may miss its bound by this share of the row, which rounding can cause. */
const ROUNDING = 1e-14;
/** How far from 1 the initial probabilities may sum. */
const SUM_TOLERANCE = 1e-9;

export function checkOrder(owner: string, order: number): void {
  if (order < 1 || order > MOST_PHASES) reject(owner, "the number of phases", `from 1 to ${MOST_PHASES}`, order);
}

/** Checks the `initial` probabilities, and the shape of the matrix that goes with them under `key`. */
export function checkChain(owner: string, parameters: object, key: string): [number[], number[][]] {
  checkKeys(owner, parameters, ["initial", key]);
  const { initial, [key]: matrix } = parameters as Record<string, unknown>;
  const checked = checkNumbers(owner, "initial", initial, PROBABILITY);
  const order = checked.length;
  checkOrder(owner, order);
  if (Math.abs(sum(checked) - 1) > SUM_TOLERANCE) reject(owner, "the sum of initial", "1", sum(checked));
  const isSquare = Array.isArray(matrix) && matrix.length === order && matrix.every((row) => row?.length === order);
  if (!isSquare) reject(owner, key, `${order} rows of ${order} numbers, to match initial`, matrix);
  return [checked, matrix.map((row, i) => checkNumbers(owner, `${key}[${i}]`, row, FINITE))];
}

/** What each row lacks of `total`: the rate, or the chance, of absorption from that phase. */
export function exitsOf(owner: string, key: string, matrix: Rows, total: number): number[] {
  const exits = matrix.map((row, i) => {
    const [exit, slack] = [total - sum(row), ROUNDING * sum(row.map(Math.abs))];
    if (exit < -slack) reject(owner, `the sum of ${key}[${i}]`, `at most ${total}`, sum(row));
    return exit > slack ? exit : 0;
  });
  // The set grows while it is looped over, until it holds every phase that can lead to absorption.
  const escaping = new Set(exits.flatMap((exit, i) => (exit > 0 ? [i] : [])));
  for (const j of escaping) for (const [i, row] of matrix.entries()) if (row[j] > 0) escaping.add(i);
  const trapped = exits.findIndex((_, i) => !escaping.has(i));
  if (trapped >= 0) reject(owner, `${key}[${trapped}]`, "a phase that can lead to absorption", matrix[trapped]);
  return exits;
}

/** The positive entries of a matrix as parallel lists, for products that skip the zeros. */
export class SparseMatrix {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];

  constructor(matrix: Rows) {
    matrix.forEach((row, i) =>
      row.forEach((value, j) => {
        if (value <= 0) return;
        this.rows.push(i);
        this.columns.push(j);
        this.values.push(value);
      }),
    );
  }

  get size(): number {
    return this.values.length;
  }

  /** The row vector times this matrix. */
  after(vector: ArrayLike<number>): Float64Array {
    const product = new Float64Array(vector.length);
    for (let k = 0; k < this.values.length; k++) product[this.columns[k]] += vector[this.rows[k]] * this.values[k];
    return product;
  }
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The x with matrix·x = vector. mathjs's `lusolve` zeroes values under 1e-15, and takes over a second to load. */
export function solveFor(matrix: Rows, vector: readonly number[]): number[] {
  return solve(new Matrix(matrix as number[][]), Matrix.columnVector([...vector])).getColumn(0);
}

/** The row vector that is 1 at `index` and 0 elsewhere. */
export function unitVector(length: number, index: number): number[] {
  return Array<number>(length).fill(0).with(index, 1);
}

/** Draws an index in proportion to the positive weights. */
function indexSampler(weights: readonly number[]): (random: Random) => number {
  const indices = weights.flatMap((weight, i) => (weight > 0 ? [i] : []));
  if (indices.length === 1) return () => indices[0];
  const running = indices.map((i) => weights[i]);
  for (let k = 1; k < running.length; k++) running[k] += running[k - 1];
  const total = running.at(-1) ?? 0;
  return (random) => {
    const target = random.uniform() * total;
    return indices[running.findIndex((upTo) => upTo >= target)];
  };
}

/** Draws the time to absorption, by walking from phase to phase and adding up the `stay` in each. */
export function absorptionSampler(
  initial: readonly number[],
  matrix: Rows,
  exits: readonly number[],
  stay: (phase: number, random: Random) => number,
): (random: Random) => number {
  const first = indexSampler(initial);
  // A move leads to another phase, or to absorption, whose index is one past the last phase.
  const moves = matrix.map((row, i) => indexSampler([...row.with(i, 0), exits[i]]));
  return (random) => {
    let time = 0;
    for (let phase = first(random); phase < moves.length; phase = moves[phase](random)) time += stay(phase, random);
    return time;
  };
}
