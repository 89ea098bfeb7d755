import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolders } from "../cli/scratch";
import { faultsOf, notebookOf, outputText, runNotebook } from "./run";

const scratch = scratchFolders();

function fileOf(...sources: string[]) {
  const file = join(scratch(), "trial.ipynb");
  writeFileSync(file, JSON.stringify(notebookOf(...sources)));
  return file;
}

const save = (file: string) =>
  spawnSync(process.execPath, ["-r", "ts-node/register", "scripts/notebooks/save.ts", file], { encoding: "utf8" });

test("saving drops progress bars, and a second save changes no byte", () => {
  const file = fileOf(`
    const { show } = (globalThis as any)[Symbol.for("shockwear.display")];
    console.log("a");
    show({ "application/vnd.shockwear.progress+json": {} });
    console.log("b");
    void show({ "text/plain": "kept" });`);
  expect(save(file)).toMatchObject({ status: 0, stdout: expect.stringContaining("Run All in") });
  const first = readFileSync(file, "utf8");
  expect(JSON.parse(first).cells[0].outputs).toMatchObject([
    { text: ["a\n", "b\n"] },
    { data: { "text/plain": ["kept"] } },
  ]);
  expect(save(file).status).toBe(0);
  expect(readFileSync(file, "utf8")).toBe(first);
});

test("output on stderr fails the save, names the cell and leaves the file alone", () => {
  const file = fileOf("1", `console.warn("careful")`);
  const before = readFileSync(file, "utf8");
  expect(save(file)).toMatchObject({ status: 1, stderr: expect.stringMatching(/cell 2 \(console\.warn.*\ncareful/) });
  expect(readFileSync(file, "utf8")).toBe(before);
});

test("an error fails a run, unless errors are allowed", async () => {
  const notebook = notebookOf(`throw new Error("broken")`, "1 + 1");
  await expect(runNotebook(notebook)).rejects.toThrow(/cell 1 .*\nError: broken/);
  const executed = await runNotebook(notebook, { allowErrors: true });
  expect(faultsOf(executed)).toHaveLength(1);
  expect(outputText(executed.cells[1])).toBe("2");
});
