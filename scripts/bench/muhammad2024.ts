import { life, linspace, muhammad2024, reliability, sensitivity } from "../../lib";
import cases from "../../test/reference/muhammad2024.json";
import { type Benchmark, requireClose, timed } from "./harness";

function seconds(task: () => void): number {
  const start = performance.now();
  task();
  return (performance.now() - start) / 1000;
}

export const benchmark: Benchmark = {
  title: "Muhammad et al. (2024)",
  *run() {
    for (const { name, parameters, times, exact, tolerance } of [cases[0], cases[2]]) {
      const model = muhammad2024.model(parameters);
      requireClose(name, reliability(model, times), exact, tolerance);
      const curve = (count: number): number => timed(() => reliability(model, linspace(0, 1.5e5, count)), 3).ms;
      yield { name: `exact curve, 100 times, ${name}`, value: curve(100), unit: "ms", atMost: 300 };
      yield { name: `exact curve, 1,000 times, ${name}`, value: curve(1000), unit: "ms" };
    }
    const p = muhammad2024.parameters;
    yield { name: "life figures", value: timed(() => life(muhammad2024.model(p))).ms, unit: "ms" };
    const curveOf = (q: typeof p): number[] => reliability(muhammad2024.model(q), linspace(0, 1.5e5, 31));
    yield { name: "every sensitivity, 31 times", value: seconds(() => sensitivity(p, curveOf)), unit: "s" };

    const { parameters, times, priors } = muhammad2024.study;
    const record = muhammad2024.simulateRecord(parameters, { times, leastReadings: 8 });
    const study = { states: 4, priors, iterations: 1e5 };
    const algorithm1 = { ...study, summaries: "mean", tries: 1, tolerance: 0.005 } as const;
    const abc = (options: Parameters<typeof muhammad2024.abcPosterior>[1]): number =>
      seconds(() => {
        const { warnings } = muhammad2024.abcPosterior(record, options);
        if (warnings.some((warning) => warning.includes("budget"))) throw new Error(warnings[0]);
      });
    yield { name: "Algorithm 1, 100,000 iterations", value: abc(algorithm1), unit: "s", atMost: 60 };
    yield { name: "Algorithm 1, 1,000,000 iterations", value: abc({ ...algorithm1, iterations: 1e6 }), unit: "s" };
    yield { name: "informative ABC-Gibbs, 100,000 iterations", value: abc(study), unit: "s", atMost: 60 };
    const exact = seconds(() => muhammad2024.exactPosterior(record, study));
    yield { name: "exact posterior, 100,000 iterations", value: exact, unit: "s", atMost: 60 };
  },
};
