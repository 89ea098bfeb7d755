import {
  bestConditionPolicy,
  bestInspectionInterval,
  bestReplacementAge,
  linspace,
  lyu2021,
  normal,
  remainingLife,
  simulateInspections,
  system,
  type System,
  wienerProcess,
} from "../../lib";
import { type Benchmark, type Measurement, requireClose, timed } from "./harness";

const engine = lyu2021.model(lyu2021.parameters);
const drifting = system({
  components: [{ threshold: 10, wear: wienerProcess({ drift: normal({ mean: 1, sd: 0.25 }), diffusion: 0.4 }) }],
});
const costs = { preventiveCost: 1, failureCost: 5 };

export const benchmark: Benchmark = {
  title: "Remaining life and maintenance policies",
  *run() {
    const age = timed(() => bestReplacementAge(engine, costs));
    requireClose("replacement age", [age.result.age], [61352], 1);
    yield { name: "replacement age, micro-engine", value: age.ms, unit: "ms" };

    const hidden = { inspectionCost: 1, downtimeCostPerUnitTime: 1e-3, replacementCost: 10 };
    const interval = timed(() => bestInspectionInterval(engine, hidden));
    requireClose("inspection interval", [interval.result.interval], [14878], 2);
    yield { name: "inspection interval, micro-engine", value: interval.ms, unit: "ms" };

    for (const runs of [2e4, 2e5]) {
      const { ms } = timed(() => bestConditionPolicy(engine, { ...costs, inspectionCost: 0.02, runs }), 1);
      yield { name: `condition-based policy, ${runs} units`, value: ms, unit: "ms" };
    }
    for (const count of [20, 200]) {
      const [unit] = simulateInspections(drifting, { times: linspace(0, 4, count), measurementSd: 0.1 });
      const readings = { times: unit.times, values: unit.readings };
      const { ms } = timed(() => remainingLife(drifting, { readings, measurementSd: 0.1 }), 1);
      yield { name: `remaining life, ${count} noisy readings`, value: ms, unit: "ms" };
    }

    yield coverage("random drift, exact readings", drifting, linspace(1, 5, 5), 0);
    yield coverage("random drift, noisy readings", drifting, linspace(1, 5, 5), 0.3);
    yield coverage("micro-engine, exact readings", engine, linspace(1e4, 5e4, 5), 0);
    yield coverage("micro-engine, noisy readings", engine, linspace(1e4, 5e4, 5), 3e-5);
  },
};

/** How often the 90% interval holds the life that a simulated unit went on to have. The bounds are 3 standard errors. */
function coverage(name: string, model: System, times: number[], measurementSd: number): Measurement {
  const units = simulateInspections(model, { times: [...times, 1e4 * times[0]], units: 1000, measurementSd }).filter(
    (unit) => unit.times.length === times.length,
  );
  const held = units.filter(({ readings: values, life }, seed) => {
    const left = remainingLife(model, {
      readings: { times, values },
      measurementSd,
      confidence: 0.9,
      runs: 4000,
      seed,
    });
    return left.lower <= life - left.age && life - left.age <= left.upper;
  });
  const margin = Number((90 / Math.sqrt(units.length)).toFixed(1));
  return {
    name: `90% interval's coverage in ${units.length} units: ${name}`,
    value: (100 * held.length) / units.length,
    unit: "%",
    atLeast: 90 - margin,
    atMost: 90 + margin,
  };
}
