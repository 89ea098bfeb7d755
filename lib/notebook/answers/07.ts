import { withParameter } from "../../analysis/sweep";
import { failureProbability, reliability } from "../../exact/reliability";
import { deltaShock, mShock } from "../../model/shock-rules";
import type { Shocks, System } from "../../model/system";
import { findPositiveRoot } from "../../numerics/roots";
import type { Distribution } from "../../probability/distribution";
import { customDistribution } from "../../probability/distributions/custom";
import { type AnswerKey, type AnswerKeys, trendKey } from "../answer-key";

interface Given {
  readonly station: System & { readonly shocks: Shocks & { readonly magnitude: Distribution } };
  readonly t: number;
}

interface GivenPump {
  readonly p: Record<"lambda" | "perWear" | "perShock" | "shapeRate" | "shapeY" | "scale", number>;
  readonly model: System;
  readonly t: number;
  readonly lastTime: number;
  readonly runs: number;
}

const CLOSE = { relativeTolerance: 1e-3, absoluteTolerance: 1e-9 };

function reliabilityWith({ station, t }: Given, path: string, part: unknown): AnswerKey {
  return { expected: reliability(withParameter(station, path, part), [t])[0], ...CLOSE };
}

function logisticLike({ mean, sd }: Distribution): Distribution {
  const width = (sd * Math.sqrt(3)) / Math.PI;
  return customDistribution({
    name: "logistic",
    cdf: (x) => (1 + Math.tanh((x - mean) / (2 * width))) / 2,
    quantile: (p) => mean + width * (Math.log(p) - Math.log1p(-p)),
  });
}

function calmStation({ station, t }: Given): AnswerKey {
  const calm = withParameter(station, "shocks.arrivals.rate", 0);
  return { expected: (time: number) => reliability(calm, [time])[0], inputs: [t, 1.5 * t, 2 * t], ...CLOSE };
}

/** The integral of exp(growth·s) from 0 to `time`. */
function integralOfExp(growth: number, time: number): number {
  return growth === 0 ? time : Math.expm1(growth * time) / growth;
}

function meanSurges({ p, t, runs }: GivenPump): AnswerKey {
  // The count is negative binomial. Four standard errors of its mean are allowed.
  const mean = p.lambda * integralOfExp(p.perShock, t);
  const variance = mean * Math.exp(p.perShock * t);
  return { expected: mean, relativeTolerance: 0, absoluteTolerance: 4 * Math.sqrt(variance / runs) };
}

function meanIntensity({ p, t }: GivenPump): AnswerKey {
  const growth = p.perWear * p.shapeY * p.scale + p.perShock;
  const firstSlope = p.perWear * p.shapeRate * p.scale + growth * p.lambda;
  return {
    expected: (time: number) => p.lambda + firstSlope * integralOfExp(growth, time),
    inputs: [t, t / 2, t / 10],
  };
}

function overhaulAge({ model, lastTime }: GivenPump): AnswerKey {
  const excess = (age: number): number => failureProbability(model, [age])[0] - 1e-6;
  return { expected: findPositiveRoot(excess, lastTime / 10), relativeTolerance: 0.02 };
}

function crackedFailure({ model }: GivenPump): AnswerKey {
  const stages = [...model.components[0].stages, { from: mShock({ level: 12, count: 2 }), hardThreshold: 13 }];
  const [expected] = failureProbability(withParameter(model, "components[0].stages", stages), [3]);
  return { expected, relativeTolerance: 0.02 };
}

/** The keys to the exercises of notebook 07. */
export const keys: AnswerKeys = {
  "7A": calmStation,
  "7B": meanSurges,
  "7C": meanIntensity,
  "7D": overhaulAge,
  "7E": crackedFailure,
  "7.1": ({ station, t }: Given) => {
    const withSpare = withParameter(station, "components", [...station.components, station.components[0]]);
    const [before, after] = [station, withSpare].map((model) => reliability(model, [t], { only: "hard" })[0]);
    return trendKey(before, after, 1e-9);
  },
  "7.2": (given: Given) =>
    reliabilityWith(given, "shocks.failure", [...given.station.shocks.failure, deltaShock({ minimumGap: 0.05 })]),
  "7.3": (given: Given) => reliabilityWith(given, "shocks.magnitude", logisticLike(given.station.shocks.magnitude)),
  "7.4": calmStation,
};
