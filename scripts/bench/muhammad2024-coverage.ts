// How often 90% intervals hold the truth. A correct posterior does so 90% of the time when the truth is drawn from
// the priors. At one fixed truth it need not: where the data say little, the interval is the prior's.
import {
  type Distribution,
  muhammad2024,
  type Muhammad2024StudyParameters,
  type Posterior,
  randomSource,
  withParameter,
} from "../../lib";
import { parameterAt } from "../../lib/analysis/sweep";
import type { Benchmark, Measurement } from "./harness";

/** At 90%, this many data sets give a standard error of 2.1 points. */
const DATA_SETS = 200;
const LEAST_READINGS = 3;
const { parameters, times, priors, estimates } = muhammad2024.study;
const paths = Object.keys(estimates);

function drawnFromPriors(seed: number): Muhammad2024StudyParameters {
  const random = randomSource(seed);
  const priorOf = (path: string): Distribution => priors[path.split("[")[0] as keyof typeof priors] as Distribution;
  return paths.reduce((p, path) => withParameter(p, path, priorOf(path).sample(random)), parameters);
}

function* coverage(label: string, truthOf: (seed: number) => Muhammad2024StudyParameters): Iterable<Measurement> {
  const fits = [] as {
    truth: Muhammad2024StudyParameters;
    ABC: Posterior["estimates"];
    exact: Posterior["estimates"];
  }[];
  for (let seed = 1; fits.length < DATA_SETS; seed++) {
    // A test that leaves a state short is dropped with its truth: choosing by the data alone biases no posterior.
    const truth = truthOf(seed);
    const record = muhammad2024.simulateRecord(truth, { times, seed: seed + 1e6 });
    const edges = [0, ...[0, 1, 2].map((i) => record.shocks[i]?.time ?? Infinity), Infinity];
    const counts = [0, 1, 2, 3].map((s) => times.filter((t) => t >= edges[s] && t < edges[s + 1]).length);
    if (Math.min(...counts) < LEAST_READINGS) continue;
    const options = { states: 4, priors, seed: seed + 2e6 };
    const ABC = muhammad2024.abcPosterior(record, { ...options, iterations: 2000 }).estimates;
    fits.push({
      truth,
      ABC,
      exact: muhammad2024.exactPosterior(record, { ...options, iterations: 600, chains: 2 }).estimates,
    });
  }
  for (const method of ["ABC", "exact"] as const) {
    for (const path of paths) {
      const hits = fits.filter(
        ({
          truth,
          [method]: {
            [path]: { lower, upper },
          },
        }) => {
          const value = parameterAt(truth, path) as number;
          return lower <= value && value <= upper;
        },
      );
      yield {
        name: `${label}, ${method}: ${path}`,
        value: (100 * hits.length) / DATA_SETS,
        unit: "%",
        atLeast: 85,
        atMost: 95,
      };
    }
  }
}

export const benchmark: Benchmark = {
  title: `Muhammad et al. (2024): coverage of 90% intervals over ${DATA_SETS} data sets`,
  *run() {
    yield* coverage("truth from the priors", drawnFromPriors);
    yield* coverage("the paper's truth", () => parameters);
  },
};
