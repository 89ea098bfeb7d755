import { life } from "../../analysis/life";
import { stateProbabilities } from "../../exact/level-stages/state-probabilities";
import { sum } from "../../numerics/grid";
import { normalCdf, normalDensity } from "../../numerics/normal";
import { chang2021, type Chang2021Parameters } from "../../papers";
import { normal } from "../../probability/distributions/normal";
import { type AnswerKey, type AnswerKeys, type AtTime, TRENDS } from "../answer-key";

/** E max(Y − gap, 0) for the normal damage Y. */
function meanExcess({ muY, sigmaY }: Chang2021Parameters, gap: number): number {
  if (sigmaY === 0) return Math.max(muY - gap, 0);
  const z = (muY - gap) / sigmaY;
  return sigmaY * (normalDensity(z) + z * normalCdf(z));
}

function lifeGained(p: Chang2021Parameters): AnswerKey {
  return {
    expected: life(chang2021.model({ ...p, keepRate: true })).mean - life(chang2021.model(p)).mean,
    relativeTolerance: 0.02,
    absoluteTolerance: 1e-9,
  };
}

function hardHazard({ p, t }: AtTime<Chang2021Parameters>): AnswerKey {
  const chances = stateProbabilities(chang2021.model(p), [t]).probabilities.flat();
  const magnitude = normal({ mean: p.muW, sd: p.sigmaW });
  return { expected: sum(chances.map((chance, j) => p.lambda * magnitude.survival(p.D[j]) * chance)) / sum(chances) };
}

function driftShare(p: Chang2021Parameters): AnswerKey {
  return {
    expected: (beta: number, lambda: number, muY: number) => beta / (beta + lambda * muY),
    inputs: [
      [p.muBeta[0] || 1, p.lambda, p.muY],
      [2, 3, 0.5],
      [1, 0, 4],
    ],
  };
}

function skipChance(p: Chang2021Parameters): AnswerKey {
  return { expected: (p.lambda * meanExcess(p, p.L[1] - p.L[0])) / (p.muBeta[0] + p.lambda * p.muY) };
}

/** The keys to the exercises of notebook 03. */
export const keys: AnswerKeys = {
  "3A": lifeGained,
  "3B": hardHazard,
  "3C": driftShare,
  "3D": (p: Chang2021Parameters) => ({
    expected: (overshoot: number) => normal({ mean: p.muY, sd: p.sigmaY }).survival(overshoot) / p.muY,
    inputs: [p.muY / 4, p.muY, p.muY + p.sigmaY],
  }),
  "3E": skipChance,
  "3F": ({ p, t }: AtTime<Chang2021Parameters>) => ({
    expected: chang2021.printedReliability(chang2021.firstLevels(p, 1), [t])[0],
    // Five standard errors of a share of 100,000 lives, at their largest.
    absoluteTolerance: 0.008,
  }),
  "3.1": (p: Chang2021Parameters) => ({
    expected: p.lambda * p.muY > 0 ? "falls" : "stays",
    choices: TRENDS,
  }),
  "3.2": lifeGained,
  "3.3": hardHazard,
  "3.4": driftShare,
  "3.5": skipChance,
};
