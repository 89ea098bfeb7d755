import type { Locator, Page } from "playwright-core";
import { expect, test } from "vitest";
import { NO_CHROMIUM, findChromium } from "../../scripts/browser/chromium";
import { labCommand, withNotebookCopy } from "../../scripts/browser/lab";
import { findNotebook, readNotebook, textOf } from "../notebooks/run";

const NAME = "02-lyu2021-phase-type-shocks.ipynb";
const skip = !findChromium() && !process.env.CI;
if (skip) process.stderr.write(`Skipped the test of JupyterLab in a browser. ${NO_CHROMIUM}\n`);

const { cells } = readNotebook(NAME);
const parametersCell = cells.findIndex((cell) => cell.metadata.tags?.includes("parameters"));

const isReliabilityFigure = (figure) =>
  figure?.data.some(({ name }) => /^exact/i.test(name)) && /reliability/i.test(figure.layout.yaxis?.title?.text);
const curveCell = cells.findIndex((cell) =>
  cell.outputs?.some(({ data }) => isReliabilityFigure(data?.["application/vnd.plotly.v1+json"])),
);

const cellAt = (page: Page, index: number) => page.locator(".jp-Notebook .jp-Cell").nth(index);

async function expectNoErrors(page: Page) {
  expect(await page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').allTextContents()).toEqual([]);
}

/** The exact curve that Plotly has drawn in this cell. A figure is a picture until the mouse enters it. */
async function drawnCurve(cell: Locator) {
  await cell.locator(".jp-RenderedPlotly").first().hover();
  await cell.locator(".js-plotly-plot .scatterlayer path.js-line").first().waitFor({ state: "attached" });
  return cell
    .locator(".js-plotly-plot")
    .first()
    .evaluate((plot) =>
      plot["calcdata"].find(([{ trace }]) => /^exact/i.test(trace.name)).map(({ x, y }) => ({ x, y })),
    );
}

test.skipIf(skip)("a student opens the notebook, runs it, doubles λ and sees reliability fall, offline", async () => {
  await withNotebookCopy(findNotebook(NAME), async (page, outside) => {
    await page.locator(".jp-MarkdownOutput mjx-container").first().waitFor();
    await cellAt(page, curveCell).locator(".jp-RenderedPlotly").first().waitFor(); // saved, and trusted
    expect(await page.locator(".Toastify__toast").count()).toBe(0);

    await labCommand(page, "notebook:clear-all-cell-outputs");
    expect(await page.locator(".jp-RenderedPlotly").count()).toBe(0);
    await labCommand(page, "notebook:run-all-cells");
    await expectNoErrors(page);
    expect(await page.locator("mjx-merror").count()).toBe(0);
    const before = await drawnCurve(cellAt(page, curveCell));

    const source = textOf(cells[parametersCell].source);
    expect(source).toContain("lambda: 5e-5,");
    await cellAt(page, parametersCell).locator(".cm-content").click();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(source.replace("lambda: 5e-5,", "lambda: 1e-4,"));
    await labCommand(page, "notebook:run-all-below");
    await expectNoErrors(page);
    const after = await drawnCurve(cellAt(page, curveCell));

    // The time grid may follow the parameters, so compare the times by which a tenth of the units have failed.
    const b10 = (curve) => curve.find(({ y }) => y < 0.9).x;
    expect(b10(after)).toBeLessThan(0.9 * b10(before));
    expect(outside).toEqual([]);
  });
});
