import { sum } from "../../numerics/grid";
import { checkNumber, reject, wholeNumber } from "../../numerics/validate";
import { defineDistribution, type Family, POSITIVE_NUMBERS } from "../distribution";
import { absorptionSampler, checkChain, dot, exitsOf, type Rows, solveFor } from "./chain";
import { occupancyOf } from "./uniformisation";

export interface PhaseTypeParameters {
  /** α: the chance of starting in each phase. */
  initial: readonly number[];
  /** A: the rates between phases, with minus each phase's total rate on the diagonal. */
  generator: Rows;
}

export type PhaseType = Family<"phase-type", PhaseTypeParameters> & {
  /** E[X^order]. */
  moment(order: number): number;
};

/**
 * The time until a Markov process is absorbed, with survival α·exp(Ax)·e, where e is a column of ones.
 * @param parameters `initial` is α, the chance of starting in each phase. `generator` is A, the rates between phases.
 * @returns A distribution that also has `moment(order)`.
 * @throws RangeError unless α sums to 1, no row of A sums above 0, and every phase can lead to absorption.
 */
export function phaseType(parameters: PhaseTypeParameters): PhaseType {
  const owner = "phaseType";
  const [initial, generator] = checkChain(owner, parameters, "generator");
  generator.forEach((row, i) =>
    row.forEach((rate, j) => {
      if (i === j && rate >= 0) reject(owner, `generator[${i}][${j}]`, "negative, on the diagonal", rate);
      if (i !== j && rate < 0) reject(owner, `generator[${i}][${j}]`, "0 or more, off the diagonal", rate);
    }),
  );
  const exits = exitsOf(owner, "generator", generator, 0);
  const occupancy = occupancyOf(initial, generator, exits);
  const negated = generator.map((row) => row.map((rate) => -rate));

  // E[X^n] = n!·α·(−A)^(−n)·e
  const moment = (order: number): number => {
    checkNumber("phase-type.moment", "order", order, wholeNumber(0, 100));
    let vector = initial.map(() => 1);
    for (let n = 1; n <= order; n++) vector = solveFor(negated, vector).map((entry) => n * entry);
    return dot(initial, vector);
  };
  const mean = moment(1);
  return defineDistribution(
    "phase-type",
    { initial, generator },
    {
      mean,
      sd: Math.sqrt(moment(2) - mean ** 2),
      support: POSITIVE_NUMBERS,
      density: (x) => dot(exits, occupancy(x)),
      cdf: (x) => Math.min(1, occupancy(x)[initial.length]),
      survival: (x) => Math.min(1, sum(occupancy(x).subarray(0, -1))),
      sample: absorptionSampler(initial, generator, exits, (i, random) => random.exponential() / negated[i][i]),
    },
    { moment },
  );
}
