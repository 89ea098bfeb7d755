/// <reference lib="dom" />
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { messageOf } from "../../notebook/text";
import { findChromium, NO_CHROMIUM } from "../chromium";
import { packageRoot } from "../package";

const FIT_SCRIPT = join(packageRoot, "jupyter", "export", "templates", "shockwear", "static", "fit.js");
const PAGE_NUMBER = '<div class="pageNumber" style="width:100%;text-align:center;font:9px sans-serif"></div>';

/** The path of a browser that can print, or an error that says what to do. */
export function requireBrowser(): string {
  const browser = findChromium();
  if (browser) return browser;
  throw new Error(
    `A PDF needs a browser. ${NO_CHROMIUM}\nOr export with --to html, and print that page from any browser.`,
  );
}

/** The package's fonts have Greek letters, subscripts and signs that the machine's may lack. */
function fontStyle(): string {
  const face = (family: string, weight: string, file: string): string => {
    const font = readFileSync(require.resolve(`dejavu-fonts-ttf/ttf/${file}.ttf`), "base64");
    return `@font-face { font-family: "${family}"; font-weight: ${weight}; src: url("data:font/ttf;base64,${font}") }`;
  };
  return `<style>
    ${face("DejaVu Sans", "normal", "DejaVuSans")} ${face("DejaVu Sans", "bold", "DejaVuSans-Bold")}
    ${face("DejaVu Sans Mono", "normal", "DejaVuSansMono")} ${face("DejaVu Sans Mono", "bold", "DejaVuSansMono-Bold")}
    body { font: 14px/1.45 "DejaVu Sans" }
    pre, code { font-family: "DejaVu Sans Mono", "DejaVu Sans" }
  </style>`;
}

async function launch(executablePath: string): Promise<Browser> {
  const { chromium } = require("playwright-core") as typeof import("playwright-core");
  // The browser's sandbox can't start for root, or in most containers.
  return chromium
    .launch({ executablePath, chromiumSandbox: true })
    .catch(() => chromium.launch({ executablePath }))
    .catch((error: unknown) => {
      throw new Error(
        `${executablePath} did not start. ${messageOf(error)}\nSHOCKWEAR_CHROMIUM can name another browser.`,
      );
    });
}

/** Runs in the page. Paper can't be unfolded, and a link to a neighbouring file would lead nowhere. */
async function prepareForPaper(): Promise<void> {
  document.querySelectorAll("details").forEach((details) => (details.open = true));
  document.querySelectorAll('a[href]:not([href*=":"], [href^="#"])').forEach((link) => link.removeAttribute("href"));
  await Promise.all(Array.from(document.fonts, (font) => font.load().catch(() => undefined)));
}

/** Runs in the page. Finds the characters that are drawn just as one that no font has. */
function charactersWithoutFont(): string[] {
  const context = document.createElement("canvas").getContext("2d")!;
  context.font = '20px "DejaVu Sans"';
  // Each is drawn well inside a square of twice the font's size.
  const drawing = (character: string): string => {
    context.clearRect(0, 0, 40, 40);
    context.fillText(character, 5, 30);
    return context.getImageData(0, 0, 40, 40).data.join();
  };
  const missing = drawing("\u{10FFFF}");
  return [...new Set(document.body.innerText.match(/[^\s!-~]/gu))].filter((one) => drawing(one) === missing);
}

/** Prints a page on A4. The notebook may be anyone's, so its scripts do not run, and it can fetch nothing. */
export async function printPdf(executable: string, html: string, warn: (message: string) => void): Promise<Buffer> {
  const browser = await launch(executable);
  try {
    const page = await browser.newPage({ javaScriptEnabled: false, offline: true });
    await page.route("**", (route) => route.abort());
    await page.setContent(html.replace("</head>", `${fontStyle()}</head>`), { timeout: 0 });
    await page.evaluate(prepareForPaper);
    await page.evaluate(`${readFileSync(FIT_SCRIPT, "utf8")}; fitWidths(document.body)`);
    const lost = await page.evaluate(charactersWithoutFont);
    if (lost.length > 0) warn(`No font here has ${lost.join(" ")}, so the PDF shows boxes. Install one, such as Noto.`);
    const margins = { displayHeaderFooter: true, headerTemplate: "<div></div>", footerTemplate: PAGE_NUMBER };
    return await page.pdf({ format: "A4", printBackground: true, tagged: true, outline: true, ...margins });
  } finally {
    await browser.close();
  }
}
