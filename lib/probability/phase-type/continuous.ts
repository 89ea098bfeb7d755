import { sum } from "../../numerics/grid";
import { checkKeys, checkNumber, reject, wholeNumber } from "../../numerics/validate";
import { defineDistribution, type Family, POSITIVE_NUMBERS } from "../distribution";
import { checkInitial, checkSquare, dot, exitsOf, indexSampler, moveSamplers, type Rows, solveFor } from "./chain";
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

/** The time until a Markov process is absorbed, with survival α·exp(Ax)·e. */
export function phaseType(parameters: PhaseTypeParameters): PhaseType {
  const owner = "phaseType";
  checkKeys(owner, parameters, ["initial", "generator"]);
  const initial = checkInitial(owner, parameters.initial);
  const generator = checkSquare(owner, "generator", parameters.generator, initial.length);
  generator.forEach((row, i) =>
    row.forEach((rate, j) => {
      if (i === j && rate >= 0) reject(owner, `generator[${i}][${j}]`, "negative, on the diagonal", rate);
      if (i !== j && rate < 0) reject(owner, `generator[${i}][${j}]`, "0 or more, off the diagonal", rate);
    }),
  );
  const exits = exitsOf(owner, "generator", generator, 0);
  const occupancy = occupancyOf(initial, generator, exits);
  const [first, moves] = [indexSampler(initial), moveSamplers(generator, exits)];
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
      sample: (random) => {
        let time = 0;
        for (let i = first(random); i < moves.length; i = moves[i](random))
          time += random.exponential() / negated[i][i];
        return time;
      },
    },
    { moment },
  );
}
