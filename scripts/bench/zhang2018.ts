import {
  agreement,
  linspace,
  randomSource,
  rankCopulas,
  reliability,
  simulate,
  type Structure,
  type System,
  system,
  tCopula,
  zhang2018,
} from "../../lib";
import { type Benchmark, timed } from "./harness";

const p = zhang2018.parameters;

/** The paper's two components in turn, each with a threshold of its own. */
function manyComponents(count: number, structure: Structure): System {
  const { shocks, components } = zhang2018.model(p);
  const all = Array.from({ length: count }, (_, i) => {
    const component = components[i % 2];
    return { ...component, threshold: component.threshold * (1 + i / 20) };
  });
  return system({ shocks, components: all, structure });
}

/** Builds the model anew each time, so that no convolution is reused, and checks the curve against the simulator. */
function curveTime(build: () => System, points: number): number {
  const times = linspace(0, 80, points);
  const { ms, result } = timed(() => reliability(build(), times));
  const simulated = simulate(build(), { times, horizon: 80, runs: 5e4 });
  if (!agreement(result, simulated, { falseAlarmRate: 1e-5 }).agrees) throw new Error("The exact curve is wrong.");
  return ms;
}

export const benchmark: Benchmark = {
  title: "Zhang et al. (2018)",
  *run() {
    for (const structure of ["series", "parallel"] as const) {
      const value = curveTime(() => zhang2018.model({ ...p, structure }), 100);
      yield { name: `exact curve, 100 times, ${structure}`, value, unit: "ms", atMost: 200 };
    }
    yield { name: "exact curve, 1,000 times", value: curveTime(() => zhang2018.model(p), 1000), unit: "ms" };

    const structures: Record<string, (count: number) => Structure> = {
      series: () => "series",
      parallel: () => "parallel",
      "half needed": (count) => ({ atLeast: count / 2 }),
    };
    for (const [name, structureOf] of Object.entries(structures)) {
      const [two, twenty] = [2, 20].map((count) => curveTime(() => manyComponents(count, structureOf(count)), 100));
      yield {
        name: `20 components over 2, ${name} (quadratic growth is 100)`,
        value: twenty / two,
        unit: "×",
        atMost: 100,
      };
    }

    for (const count of [1000, 10000]) {
      const [copula, random] = [tCopula({ correlation: 0.5, degreesOfFreedom: 3 }), randomSource(1)];
      const pairs = Array.from({ length: count }, () => copula.sample(random));
      const { ms, result } = timed(() => rankCopulas({ u: pairs.map(([u]) => u), v: pairs.map(([, v]) => v) }), 1);
      if (result[0].copula.family !== "t") throw new Error("The ranking missed the family that made the sample.");
      yield { name: `five copulas fitted to ${count.toLocaleString("en")} pairs`, value: ms, unit: "ms" };
    }
  },
};
