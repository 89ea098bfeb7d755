import { Matrix } from "ml-matrix";
import { withHidden } from "../../numerics/hidden";
import { sum } from "../../numerics/grid";
import type { Random } from "../../numerics/random";
import { checkNumber, checkNumbers, PROBABILITY, wholeNumber } from "../../numerics/validate";
import { absorptionSampler, checkChain, dot, exitsOf, type Rows, solveFor, SparseMatrix } from "./chain";

export interface DiscretePhaseTypeParameters {
  /** a: the chance of starting in each phase. */
  initial: readonly number[];
  /** Q: the chances of a step between phases. What a row lacks of 1 is the chance of absorption. */
  transitions: Rows;
}

/** The law of a count N = 1, 2, … of steps to absorption. */
export interface DiscretePhaseType extends Readonly<DiscretePhaseTypeParameters> {
  readonly kind: "discrete-phase-type";
  readonly mean: number;
  readonly sd: number;
  /** P(N = n) = a·Q^(n−1)·(I − Q)·e. */
  pmf(n: number): number;
  /** P(N > n) = a·Q^n·e. */
  survival(n: number): number;
  /** E[N^order]. */
  moment(order: number): number;
  sample(random: Random): number;
}

/**
 * The number of steps N until a Markov chain is absorbed, with P(N > n) = a·Qⁿ·e, where e is a column of ones.
 * @param parameters `initial` is a, the chance of starting in each phase. `transitions` is Q, the chances of a step.
 * @returns The distribution of N, with its `pmf`, `survival`, moments and `sample`.
 * @throws RangeError unless a sums to 1, no row of Q sums above 1, and every phase can lead to absorption.
 */
export function discretePhaseType(parameters: DiscretePhaseTypeParameters): DiscretePhaseType {
  const owner = "discretePhaseType";
  const [initial, transitions] = checkChain(owner, parameters, "transitions");
  transitions.forEach((row, i) => checkNumbers(owner, `transitions[${i}]`, row, PROBABILITY));
  const exits = exitsOf(owner, "transitions", transitions, 1);
  // The number of steps spent in one phase is geometric, so it is drawn at once.
  const stay = (i: number, random: Random): number =>
    1 + Math.floor(random.exponential() / -Math.log(transitions[i][i]));
  const occupancy = occupancyAfter(initial, transitions);
  const moment = (order: number): number =>
    dot(initial, momentsByPhase(transitions, checkNumber(`${owner}.moment`, "order", order, wholeNumber(0, 100))));
  const checkCount = (name: string, n: number): number => checkNumber(`${owner}.${name}`, "n", n, wholeNumber(0));
  const mean = moment(1);

  return withHidden(
    { kind: "discrete-phase-type" as const, initial, transitions },
    {
      mean,
      sd: Math.sqrt(Math.max(0, moment(2) - mean ** 2)),
      pmf: (n: number) => (checkCount("pmf", n) === 0 ? 0 : dot(exits, occupancy(n - 1))),
      survival: (n: number) => sum(occupancy(checkCount("survival", n))),
      moment,
      sample: absorptionSampler(initial, transitions, exits, stay),
    },
  );
}

/** a·Q^n: step by step, or by squaring where that is cheaper. */
function occupancyAfter(initial: number[], transitions: number[][]): (n: number) => ArrayLike<number> {
  const step = new SparseMatrix(transitions);
  return (n) => {
    // Up to 1,000 steps are always taken one by one. Past that, rough counts of operations decide.
    const isSquaringCheaper = n > 1000 && n * step.size > Math.log2(n) * initial.length ** 3;
    if (isSquaringCheaper) return Matrix.rowVector(initial).mmul(new Matrix(transitions).mpow(n)).getRow(0);
    let vector: ArrayLike<number> = initial;
    for (let i = 0; i < n; i++) vector = step.after(vector);
    return vector;
  };
}

/** E[N^n] from each phase, m_n. Conditioning on the first step gives (I − Q)·m_n = e + Σ C(n, k)·Q·m_k, 0 < k < n. */
function momentsByPhase(transitions: Rows, order: number): number[] {
  const complement = transitions.map((row, i) => row.map((chance, j) => Number(i === j) - chance));
  const moments = [transitions.map(() => 1)];
  for (let n = 1; n <= order; n++) {
    const known = transitions.map(() => 1);
    for (let k = 1, binomial = n; k < n; k++) {
      for (const [i, row] of transitions.entries()) known[i] += binomial * dot(row, moments[k]);
      binomial *= (n - k) / (k + 1);
    }
    moments.push(solveFor(complement, known));
  }
  return moments[order];
}
