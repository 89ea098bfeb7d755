import { tmpdir } from "node:os";
import { courseNotebooks } from "../../lib/cli/package";
import { execute } from "../notebooks/execute";
import { faultsOf, type Notebook, readNotebook, textOf } from "../notebooks/notebook";
import type { Benchmark } from "./harness";

const AIMS_IN_SECONDS: Record<string, number> = { "02": 60, "03": 90, "04": 60, "05": 120 };

async function secondsToRun(notebook: Notebook): Promise<number> {
  const start = performance.now();
  const [fault] = faultsOf(JSON.parse(await execute(notebook, { folder: tmpdir() })) as Notebook);
  if (fault) throw new Error(fault);
  return (performance.now() - start) / 1000;
}

function withTenTimesTheRuns(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) => {
    if (!cell.metadata.tags?.includes("parameters")) return cell;
    const source = textOf(cell.source).replace(/\bruns(:| =) /, "$&10 * ");
    if (source === textOf(cell.source)) throw new Error("A parameters cell sets no runs.");
    return { ...cell, source };
  });
  return { ...notebook, cells };
}

export const benchmark: Benchmark = {
  title: "Run All, with the kernel's start",
  async *run() {
    for (const name of courseNotebooks()) {
      const notebook = readNotebook(name);
      yield { name, value: await secondsToRun(notebook), unit: "s", atMost: AIMS_IN_SECONDS[name.slice(0, 2)] };
      yield { name: "  with ten times the runs", value: await secondsToRun(withTenTimesTheRuns(notebook)), unit: "s" };
    }
  },
};
