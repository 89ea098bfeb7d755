import { failureProbability, reliability } from "../../exact/reliability";
import { renewal } from "../../model/arrivals";
import { mShock } from "../../model/shock-rules";
import { withParameter } from "../../analysis/sweep";
import { type Lyu2021Parameters, lyu2021 } from "../../papers";
import { erlang } from "../../probability/phase-type/families";
import { type AnswerKey, type AnswerKeys, type AtTime, trendKey } from "../answer-key";

function meanChangeTime({ p, t }: AtTime<Lyu2021Parameters>): AnswerKey {
  return { expected: (i: number) => (t * p.j) / (i + 1), inputs: [p.j, p.j + 1, p.j + 5] };
}

function twoStrikeSurvival({ p, t }: AtTime<Lyu2021Parameters>): AnswerKey {
  const model = withParameter(lyu2021.model(p), "shocks.failure", mShock({ level: p.WL, count: 2 }));
  return { expected: reliability(model, [t], { only: "hard" })[0], relativeTolerance: 1e-4, absoluteTolerance: 1e-10 };
}

/** Only the Poisson weights of R depend on λ, so E[N(t) | alive] = λt + d ln R / d ln λ. */
function meanCountOfSurvivors({ p, t }: AtTime<Lyu2021Parameters>): AnswerKey {
  const step = 0.01;
  const [below, above] = [-step, step].map((shift) =>
    Math.log(reliability(lyu2021.model({ ...p, rule: "extreme", lambda: p.lambda * Math.exp(shift) }), [t])[0]),
  );
  return { expected: p.lambda * t + (above - below) / (2 * step) };
}

function brokenUnderErlangGaps({ p, t }: AtTime<Lyu2021Parameters>): AnswerKey {
  if (p.lambda === 0) return { expected: 0, absoluteTolerance: 1e-10 };
  const arrivals = renewal({ gaps: erlang({ phases: 2, rate: 2 * p.lambda }) });
  const model = withParameter(lyu2021.model({ ...p, rule: "run" }), "shocks.arrivals", arrivals);
  return { expected: failureProbability(model, [t], { only: "hard" })[0], absoluteTolerance: 1e-10 };
}

/** The keys to the exercises of notebook 02. */
export const keys: AnswerKeys = {
  // The tolerance is over four standard errors of the 50,000 lives that the exercise asks for.
  "2A": ({ p, t }: AtTime<Lyu2021Parameters>) => ({
    expected: reliability(lyu2021.model({ ...p, rule: "cumulative" }), [t])[0],
    absoluteTolerance: 0.01,
  }),
  "2B": meanChangeTime,
  "2C": meanCountOfSurvivors,
  "2D": twoStrikeSurvival,
  "2E": brokenUnderErlangGaps,
  "2.1": ({ p, t }: AtTime<Lyu2021Parameters>) => {
    const [now, later] = [p.j, p.j + 1].map((j) => reliability(lyu2021.model({ ...p, j }), [t])[0]);
    return trendKey(now, later, 1e-9);
  },
  "2.2": ({ p, t }: AtTime<Lyu2021Parameters>) => ({
    expected: (time: number) => reliability(lyu2021.model({ ...p, rule: "extreme" }), [time], { only: "hard" })[0],
    inputs: [t / 2, t, 2 * t],
    relativeTolerance: 1e-4,
    absoluteTolerance: 1e-10,
  }),
  "2.3": meanChangeTime,
  "2.4": twoStrikeSurvival,
};
