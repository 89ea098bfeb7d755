import { tmpdir } from "node:os";
import { courseNotebooks } from "../../lib/cli/package";
import { execute } from "../notebooks/execute";
import { faultsOf, type Notebook, readNotebook } from "../notebooks/notebook";
import type { Benchmark } from "./harness";

const AIMS_IN_SECONDS: Record<string, number> = { "02": 60, "03": 90, "04": 60, "05": 120 };

export const benchmark: Benchmark = {
  title: "Run All, with the kernel's start",
  async *run() {
    for (const name of courseNotebooks()) {
      const start = performance.now();
      const [fault] = faultsOf(JSON.parse(await execute(readNotebook(name), { folder: tmpdir() })) as Notebook);
      if (fault) throw new Error(fault);
      yield { name, value: (performance.now() - start) / 1000, unit: "s", atMost: AIMS_IN_SECONDS[name.slice(0, 2)] };
    }
  },
};
