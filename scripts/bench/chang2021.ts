import { agreement, chang2021, type Chang2021Parameters, life, linspace, reliability, simulate } from "../../lib";
import { type Benchmark, requireClose, timed } from "./harness";

const p = chang2021.parameters;
const times = linspace(0, 1.5e5, 50);

/** k levels, evenly spread, across which rates and thresholds go from Table 1's first state to its last. */
function withLevels(k: number): Chang2021Parameters {
  const across = (values: readonly number[]): number[] => linspace(values[0], values[2], k + 1);
  const L = linspace(0, p.H, k + 2).slice(1, -1);
  return { ...p, L, D: across(p.D), muBeta: across(p.muBeta), sigmaBeta: across(p.sigmaBeta) };
}

/** Builds the model each time, since the solver remembers its work on a model. */
function timeExact(q: Chang2021Parameters, at: number[]): number {
  const { ms, result } = timed(() => reliability(chang2021.model(q), at), 3);
  const simulated = simulate(chang2021.model(q), { times: at, runs: 1e6 });
  if (!agreement(result, simulated, { tolerance: 1e-4 }).agrees) throw new Error("Exact and simulated disagree.");
  return ms;
}

export const benchmark: Benchmark = {
  title: "Chang et al. (2021)",
  *run() {
    const model = chang2021.model(p);
    requireClose("k = 2", reliability(model, times), reliability(model, times, { tolerance: 1e-5 }), 1e-4);
    const two = timeExact(p, times);
    yield { name: "exact curve, k = 2, 50 times, to 1e-4", value: two, unit: "ms", atMost: 1000 };
    yield { name: "exact curve, k = 2, 500 times", value: timeExact(p, linspace(0, 1.5e5, 500)), unit: "ms" };
    yield { name: "k = 5 against k = 2", value: timeExact(withLevels(5), times) / two, unit: "×" };
    yield { name: "k = 10 against k = 2", value: timeExact(withLevels(10), times) / two, unit: "×", atMost: 5 };
    yield { name: "k = 20 against k = 2", value: timeExact(withLevels(20), times) / two, unit: "×" };
    yield { name: "life figures, k = 2", value: timed(() => life(chang2021.model(p)), 3).ms, unit: "ms" };
    for (const q of [p, withLevels(3)]) {
      const { ms } = timed(() => chang2021.printedReliability(q, times), 3);
      yield { name: `printed curve, k = ${q.L.length}, 50 times`, value: ms, unit: "ms" };
    }
    const simulating = (runs: number): number => timed(() => simulate(model, { times, runs }), 3).ms;
    yield { name: "a million simulated lives", value: simulating(1e6), unit: "ms", atMost: 1000 };
    yield { name: "ten million simulated lives", value: simulating(1e7), unit: "ms" };
  },
};
