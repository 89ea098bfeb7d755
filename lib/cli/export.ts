// A saved notebook as one file that needs no network. nbconvert lays it out with the templates in jupyter/export/.
import { spawnSync } from "node:child_process";
import { basename, dirname, join, resolve } from "node:path";
import { withFiguresDrawn } from "./export/figures";
import { typeset, withPlainDollars } from "./export/maths";
import { finishPage } from "./export/page";
import { printPdf, requireBrowser } from "./export/pdf";
import { withSlideBreaks } from "./export/slides";
import { LANGUAGE_INFO } from "./kernel/spec";
import { type Notebook, readNotebook, withoutSolutions } from "./notebook-file";
import { packageRoot } from "./package";

/** The forms of an export, and how their files' names end. */
export const ENDINGS = { pdf: ".pdf", html: ".html", slides: ".slides.html" };

export type Form = keyof typeof ENDINGS;

export interface ExportOptions {
  /** The interpreter of an environment that has nbconvert. */
  readonly python: string;
  /** Keeps the cells tagged "solution". */
  readonly solutions?: boolean;
  /** Makes a page that runs no script and fetches nothing. A PDF never does either, and slides need scripts. */
  readonly sanitize?: boolean;
  /** Hears of anything that the export lacks. */
  readonly warn: (message: string) => void;
}

const EXPORT_FOLDER = join(packageRoot, "jupyter", "export");

function nbconvert(notebook: Notebook, file: string, form: Form, { python }: ExportOptions): string {
  const exporter = {
    template_name: form === "slides" ? "shockwear-slides" : "shockwear",
    extra_template_basedirs: [join(EXPORT_FOLDER, "templates")],
    extra_template_paths: [join(EXPORT_FOLDER, "templates"), dirname(require.resolve("reveal.js"))],
    embed_images: true,
    exclude_input_prompt: true,
    exclude_output_prompt: true,
  };
  const metadata = { name: basename(file, ".ipynb"), path: dirname(resolve(file)) };
  const { status, stdout, stderr, error } = spawnSync(
    python,
    [join(EXPORT_FOLDER, "convert.py"), JSON.stringify({ exporter, metadata })],
    {
      input: JSON.stringify(notebook),
      env: { ...process.env, PYTHONUTF8: "1" },
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  if (status === 0) return stdout;
  // A traceback's own lines are indented, and what follows the last of them is the error.
  const cause = stderr?.trim().replace(/^[^]*\n {2}File .*(\n {2}.*)*\n/, "") || error?.message;
  throw new Error(`nbconvert could not convert ${file}: ${cause}`);
}

async function layOut(file: string, form: Form, options: ExportOptions): Promise<string> {
  if (options.sanitize && form === "slides") throw new Error("Slides need scripts, so --sanitize is for html only.");
  const notebook = readNotebook(file);
  const kept = options.solutions ? notebook.cells : withoutSolutions(notebook.cells);
  if (kept.length === 0) throw new Error(`${file} has no cells to export.`);
  const code = kept.filter(({ cell_type }) => cell_type === "code");
  if (code.length > 0 && !code.some(({ execution_count, outputs }) => execution_count || outputs?.length)) {
    options.warn("The notebook has not been run, so the export has no results. Run it and save it first.");
  }
  const drawn = await withFiguresDrawn(kept.map(withPlainDollars), options.warn);
  const cells = form === "slides" ? withSlideBreaks(drawn) : drawn;
  // Without their saved state, nbconvert shows widgets as text, and fetches no script for them.
  const metadata = { language_info: LANGUAGE_INFO, ...notebook.metadata, widgets: undefined };
  const html = nbconvert({ ...notebook, cells, metadata }, file, form, options);
  return typeset(finishPage(html, { ...options, ending: ENDINGS[form] }), options.warn);
}

/** The contents of the file that holds a notebook in this form. Its links to other notebooks point to theirs. */
export async function exportNotebook(file: string, form: Form, options: ExportOptions): Promise<string | Buffer> {
  if (form !== "pdf") return layOut(file, form, options);
  const browser = requireBrowser();
  return printPdf(browser, await layOut(file, form, options), options.warn);
}
