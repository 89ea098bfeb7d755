// npm run screenshot -- NAME OUTDIR: a saved notebook as JupyterLab shows it, in PNG pages.
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Page } from "playwright-core";
import { runCommand } from "../../lib/cli/command";
import { labCommand, withNotebookCopy } from "../browser/lab";
import { findNotebook } from "./notebook";

const OVERLAP_PIXELS = 100;
const SETTLE_MILLISECONDS = 700;

async function photograph(page: Page, folder: string, stem: string): Promise<number> {
  await labCommand(page, "application:toggle-left-area");
  await page.waitForFunction("!document.querySelector('.jp-Cell-Placeholder, .jp-Spinner')");
  await page.waitForTimeout(4 * SETTLE_MILLISECONDS); // MathJax and Plotly load on demand, and signal nothing
  const view = page.locator(".jp-WindowedPanel-outer").first();
  for (let count = 1; ; count++) {
    await page.waitForTimeout(SETTLE_MILLISECONDS);
    await view.screenshot({ path: join(folder, `${stem}-${String(count).padStart(2, "0")}.png`) });
    const more = await view.evaluate((element, overlap) => {
      const last = [...element.querySelectorAll(".jp-Cell")].at(-1);
      const top = element.scrollTop;
      const ended = last!.getBoundingClientRect().bottom <= element.getBoundingClientRect().bottom;
      element.scrollTop += element.clientHeight - overlap;
      return !ended && element.scrollTop > top;
    }, OVERLAP_PIXELS);
    if (!more) return count;
  }
}

runCommand(async () => {
  const [name, target] = process.argv.slice(2);
  if (!target) throw new Error("Usage: npm run screenshot -- NAME OUTDIR");
  const file = findNotebook(name);
  const stem = basename(file, ".ipynb");
  const folder = resolve(process.env.INIT_CWD ?? ".", target);
  mkdirSync(folder, { recursive: true });
  const isOldPage = (entry: string): boolean => entry.startsWith(stem) && /^-\d+\.png$/.test(entry.slice(stem.length));
  for (const entry of readdirSync(folder).filter(isOldPage)) rmSync(join(folder, entry));
  const pages = await withNotebookCopy(file, (page) => photograph(page, folder, stem));
  console.log(`${pages} pages: ${join(folder, stem)}-01.png and on`);
});
