// Maths is typeset here, with the MathJax that JupyterLab has, so that a page needs no script or network to show it.
import { readFileSync } from "node:fs";
import { type Cell, textOf } from "../notebook-file";

/** The part of MathJax's interface that is used. Its package has no types. */
interface MathJax {
  startup: {
    adaptor: { outerHTML(node: unknown): string };
    getDocument(html: string): { render(): { document: { root: unknown } } };
  };
}

const FONTS = "mathjax/es5/output/chtml/fonts/woff-v2";

/** The faults in the page that is being typeset. */
const faults: string[] = [];

const SETTINGS = {
  loader: { load: ["input/tex-full", "output/chtml", "ui/safe"] },
  startup: { typeset: false },
  tex: {
    inlineMath: [
      ["$", "$"],
      ["\\(", "\\)"],
    ],
    // These would load code, change what plain commands mean, or hide a mistake.
    packages: { "[-]": ["require", "autoload", "bussproofs", "noundefined"] },
    formatError(tex: { latex: string; formatError(error: Error): unknown }, error: Error): unknown {
      faults.push(`The formula ${tex.latex.trim()} is shown as typed: ${error.message}.`);
      return tex.formatError(error);
    },
  },
  // MathJax's letters are small beside the text, and without a browser it can't measure by how much.
  chtml: { fontURL: FONTS, scale: 1.13 },
};

let loaded: Promise<MathJax> | undefined;

function embedFonts(html: string): string {
  return html.replace(new RegExp(`url\\("(${FONTS}/[\\w-]+\\.woff)"\\)`, "g"), (_, file: string) => {
    return `url("data:font/woff;base64,${readFileSync(require.resolve(file), "base64")}")`;
  });
}

/** Markdown's code and maths, in which a backslash has its own meaning. */
const CODE_OR_MATHS = /(`+|~{3,})[^]*?\1|\$\$[^]*?\$\$|\$(?:\\[^]|[^$\\])+\$/;

/** nbconvert drops the backslash of `\$`, so that two prices would enclose a formula. No formula crosses a span. */
export function withPlainDollars(cell: Cell): Cell {
  if (cell.cell_type !== "markdown") return cell;
  const pattern = new RegExp(`${CODE_OR_MATHS.source}|\\\\{1,2}\\$`, "g");
  const source = textOf(cell.source).replace(pattern, (found) => (found[0] === "\\" ? "<span>&#36;</span>" : found));
  return { ...cell, source };
}

/** A whole page with its TeX typeset, and the fonts for that inside it. */
export async function typeset(html: string, warn: (message: string) => void): Promise<string> {
  loaded ??= require("mathjax").init(SETTINGS) as Promise<MathJax>;
  const { startup } = await loaded;
  const { root } = startup.getDocument(html).render().document;
  faults.splice(0).forEach((fault) => warn(fault));
  return `<!DOCTYPE html>\n${embedFonts(startup.adaptor.outerHTML(root))}\n`;
}
