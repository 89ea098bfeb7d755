import { type ArrivalFit, fitLife, type LifeData, type LifeFitOptions, type LifeRow } from "../../fitting";
import { type StressOptions, stressValues } from "../../fitting/stress";
import { betainc } from "../../numerics/beta";
import { largest, sum } from "../../numerics/grid";
import type { Distribution } from "../../probability/distribution";
import { lognormal } from "../../probability/distributions/lognormal";
import { weibull } from "../../probability/distributions/weibull";
import type { AnswerKeys } from "../answer-key";

interface AcceleratedTest {
  readonly test: LifeData;
  readonly stress: StressOptions;
  readonly testLaw: LifeFitOptions["distribution"];
}

function contribution(law: Distribution, { status, time, upper = Infinity }: LifeRow): number {
  if (status === "failed") return law.density(time);
  if (status === "left") return law.cdf(time);
  return law.survival(time) - (status === "interval" ? law.survival(upper) : 0);
}

/** The keys to the exercises of notebook 08. */
export const keys: AnswerKeys = {
  "8A": ({ rows }: LifeData) => {
    const dropped = rows.filter(({ status }) => status !== "running");
    const marked = rows.map((row): LifeRow => (row.status === "running" ? { ...row, status: "failed" } : row));
    return { expected: [dropped, marked].map((kept) => fitLife({ rows: kept }, { distribution: "weibull" }).b10) };
  },

  "8B": () => ({
    expected: (failures: number[], survivors: number[]) =>
      fitLife({ failures, survivors }, { distribution: "exponential" }).parameters.rate,
    inputs: [
      [
        [10, 25],
        [40, 40, 60],
      ],
      [[3, 4, 8], [1]],
    ],
  }),

  "8C": (lives: LifeData) => {
    const best = fitLife(lives, { distribution: "lognormal" }).parameters;
    return {
      expected: (logMean: number, logSd: number) =>
        sum(lives.rows.map((row) => row.count * Math.log(contribution(lognormal({ logMean, logSd }), row)))),
      inputs: [
        [best.logMean, best.logSd],
        [best.logMean - best.logSd, 2 * best.logSd],
      ],
      relativeTolerance: 1e-5,
    };
  },

  "8D": () => ({ expected: (units: number) => 0.05 ** (1 / units), inputs: [1, 5, 29] }),

  // The number of failures is binomial. From 20,000 tests a share has a standard error of at most 0.0036.
  "8E": () => ({
    expected: (units: number, duration: number) =>
      betainc(weibull({ shape: 2, scale: 1000 }).cdf(duration), 10, units - 9),
    inputs: [
      [40, 500],
      [20, 1000],
    ],
    absoluteTolerance: 0.015,
  }),

  "8F": ({ test: { rows }, stress, testLaw }: AcceleratedTest) => {
    const { values } = stressValues("checkAnswer", stress.column, rows);
    const highest = largest(values, -Infinity);
    const cooler = rows.filter((_, i) => values[i] < highest);
    return { expected: fitLife({ rows: cooler }, { distribution: testLaw, stress }).b10 };
  },

  "8G": ({ parameters: { shape, scale }, start, end }: ArrivalFit) => ({
    expected: (1.5 ** shape - 1) * ((end - start) / scale) ** shape,
  }),
};
