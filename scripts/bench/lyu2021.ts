import { life, linspace, lyu2021, reliability } from "../../lib";
import { type Benchmark, requireClose, timed } from "./harness";

export const benchmark: Benchmark = {
  title: "Lyu et al. (2021)",
  *run() {
    for (const rule of ["extreme", "cumulative", "run"] as const) {
      const p = { ...lyu2021.parameters, rule };
      const times = linspace(0, 1.5e5, 100);
      const { ms, result } = timed(() => reliability(lyu2021.model(p), times));
      const repairs = ["change-time", "change-count", "dependence", "shock-chain"] as const;
      requireClose(rule, result, lyu2021.printedReliability(p, times, { repairs }), 1e-8);
      yield { name: `exact curve, 100 times, ${rule} rule`, value: ms, unit: "ms", atMost: 50 };
    }
    const model = lyu2021.model(lyu2021.parameters);
    yield {
      name: "exact curve, 1,000 times",
      value: timed(() => reliability(model, linspace(0, 1.5e5, 1000))).ms,
      unit: "ms",
    };
    yield { name: "life figures", value: timed(() => life(model)).ms, unit: "ms" };
  },
};
