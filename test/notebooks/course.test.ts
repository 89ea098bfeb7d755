import { statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { courseNotebooks } from "../../lib/cli/package";
import { type Notebook, faultsOf, findNotebook, readNotebook, runNotebook } from "./run";

const codeCells = (notebook: Notebook) => notebook.cells.filter((cell) => cell.cell_type === "code");
const figures = (notebook: Notebook) =>
  codeCells(notebook)
    .flatMap((cell) => cell.outputs)
    .filter((output) => output.data?.["application/vnd.plotly.v1+json"]);

describe.each(courseNotebooks())("%s", (name) => {
  const saved = readNotebook(name);

  test("is saved after one clean run from top to bottom", () => {
    expect(saved.metadata.kernelspec).toMatchObject({ name: "shockwear" });
    expect(codeCells(saved).map((cell) => cell.execution_count)).toEqual(codeCells(saved).map((_, i) => i + 1));
    expect(faultsOf(saved)).toEqual([]);
  });

  test("is under 1.5 MB, with a picture for each figure", () => {
    expect(statSync(findNotebook(name)).size).toBeLessThan(1.5e6);
    expect(figures(saved).filter((output) => !output.data["image/png"])).toHaveLength(0);
  });

  test("runs in a student's own folder, and draws the saved number of figures", async () => {
    expect(figures(await runNotebook(saved))).toHaveLength(figures(saved).length);
  });
});
