import { reliability } from "../../exact/reliability";
import { expectedShocks, poisson } from "../../model/arrivals";
import { type System, system } from "../../model/system";
import { zhang2018, type Zhang2018Parameters } from "../../papers";
import { claytonCopula, type CopulaSample, fitCopula } from "../../probability/copulas";
import { normal } from "../../probability/distributions/normal";
import { type AnswerKey, type AnswerKeys, type AtTime, trendKey } from "../answer-key";

/** A change smaller than this counts as none; the exercise says so. */
const NO_CHANGE = 1e-6;

function neverFatal({ p }: AtTime<Zhang2018Parameters>): AnswerKey {
  // By this time a falling intensity has spent all but e^−50 of its shocks.
  const shocks = expectedShocks(poisson({ rate: p.r, growth: -0.05 }), 1000);
  return {
    expected: Math.exp(-shocks * normal({ mean: p.muW, sd: p.sigmaW }).survival(p.WU)),
    relativeTolerance: 1e-3,
  };
}

function lowerTail(): AnswerKey {
  return {
    expected: (theta: number) => claytonCopula({ theta }).cdf(1e-30, 1e-30) / 1e-30,
    inputs: [0.5, 1, 2, 8],
    relativeTolerance: 1e-3,
  };
}

function frechetBounds({ p, t }: AtTime<Zhang2018Parameters>): AnswerKey {
  const [first, second] = zhang2018.exactMarginals(p, [t]).map(([value]) => value);
  return {
    expected: [Math.max(0, first + second - 1), Math.min(first, second)],
    relativeTolerance: 1e-4,
    absoluteTolerance: 1e-6,
  };
}

/** The keys to the exercises of notebook 04. */
export const keys: AnswerKeys = {
  "4A": neverFatal,
  // The tolerance is over four standard errors of the 50,000 lives that the exercise asks for.
  "4B": ({ model, t }: { model: System; t: number }) => ({
    expected: reliability(model, [t])[0],
    absoluteTolerance: 0.01,
  }),
  "4C": lowerTail,
  "4D": frechetBounds,
  "4E": (sample: CopulaSample) => ({
    expected: fitCopula(sample, { family: "gaussian" }).parameters.correlation,
    relativeTolerance: 0,
    absoluteTolerance: 0.002,
  }),
  "4.1": ({ p, t }: AtTime<Zhang2018Parameters>) => {
    const [before, after] = [p, { ...p, WU: p.WU + 1 }].map((q) => zhang2018.exactMarginals(q, [t])[1][0]);
    return trendKey(before, after, NO_CHANGE);
  },
  "4.2": neverFatal,
  "4.3": lowerTail,
  "4.4": frechetBounds,
  "4.5": ({ p, t }: AtTime<Zhang2018Parameters>) => {
    const { shocks, components } = zhang2018.softModel(p);
    const [one, both] = [1, 2].map(
      (count) => reliability(system({ shocks, components: Array(count).fill(components[1]) }), [t])[0],
    );
    return { expected: both - one * one, absoluteTolerance: 1e-6 };
  },
};
