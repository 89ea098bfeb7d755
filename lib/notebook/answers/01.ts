import { life } from "../../analysis/life";
import { withParameter } from "../../analysis/sweep";
import { reliability } from "../../exact/reliability";
import { poisson } from "../../model/arrivals";
import { extremeShock } from "../../model/shock-rules";
import { type System, system } from "../../model/system";
import { linearPath } from "../../model/wear";
import { normal } from "../../probability/distributions/normal";
import { type AnswerKey, type AnswerKeys, type AtTime, TRENDS } from "../answer-key";

type Tyre = Record<"H" | "D" | "lambda" | "muBeta" | "sigmaBeta" | "muY" | "sigmaY" | "muW" | "sigmaW", number>;

function tyres(p: Tyre, count: number): System {
  const tyre = {
    threshold: p.H,
    wear: linearPath({ rate: normal({ mean: p.muBeta, sd: p.sigmaBeta }) }),
    damage: normal({ mean: p.muY, sd: p.sigmaY }),
  };
  return system({
    shocks: {
      arrivals: poisson({ rate: p.lambda }),
      magnitude: normal({ mean: p.muW, sd: p.sigmaW }),
      failure: extremeShock({ threshold: p.D }),
    },
    components: Array.from({ length: count }, () => tyre),
  });
}

function burstRate(p: Tyre): number {
  return p.lambda * normal({ mean: p.muW, sd: p.sigmaW }).survival(p.D);
}

function warranty({ p }: AtTime<Tyre>): AnswerKey {
  return { expected: -Math.log(0.99) / burstRate(p) };
}

function runsNeeded({ p, t }: AtTime<Tyre>): AnswerKey {
  const [chance] = reliability(tyres(p, 1), [t]);
  return { expected: (chance * (1 - chance)) / 1e-8, relativeTolerance: 0.005, absoluteTolerance: 1 };
}

function hazard({ p, t }: AtTime<Tyre>): AnswerKey {
  return {
    expected: (time: number) => life(tyres(p, 1)).hazard([time])[0],
    inputs: [t, t / 2, 0.8 * t],
    relativeTolerance: 0.03,
    absoluteTolerance: 1e-9,
  };
}

function meanCountIfUnburst({ p, t }: AtTime<Tyre>): AnswerKey {
  return {
    expected: (time: number) => (p.lambda - burstRate(p)) * time,
    inputs: [t, t / 2, 2 * t],
    relativeTolerance: 1e-4,
    absoluteTolerance: 1e-9,
  };
}

function bothLast({ p, t }: AtTime<Tyre>): AnswerKey {
  return {
    expected: (time: number) => reliability(tyres(p, 2), [time], { criterion: "level" })[0],
    inputs: [t, t / 2, 1.2 * t],
    relativeTolerance: 1e-3,
    absoluteTolerance: 1e-9,
  };
}

function thinTyreEstimate({ p, t, runs }: AtTime<Tyre> & { readonly runs: number }): AnswerKey {
  const tyre = tyres(p, 1);
  const stages = [...tyre.components[0].stages, { from: { level: p.H / 2 }, hardThreshold: 0.8 * p.D }];
  const [chance] = reliability(withParameter(tyre, "components[0].stages", stages), [t]);
  // Four standard errors, and one run for a chance near 0 or 1.
  const absoluteTolerance = 4 * Math.sqrt((chance * (1 - chance)) / runs) + 1 / runs;
  return { expected: chance, relativeTolerance: 0, absoluteTolerance };
}

/** The keys to the exercises of notebook 01. */
export const keys: AnswerKeys = {
  "1A": warranty,
  "1B": runsNeeded,
  "1C": hazard,
  "1D": meanCountIfUnburst,
  "1E": bothLast,
  "1F": thinTyreEstimate,
  "1.1": ({ p, t }: AtTime<Tyre>) => ({
    expected: p.lambda * t * (p.muY ** 2 + p.sigmaY ** 2) > 0 ? "falls" : "stays",
    choices: TRENDS,
  }),
  "1.2": warranty,
  "1.3": runsNeeded,
  "1.4": meanCountIfUnburst,
  "1.5": bothLast,
};
