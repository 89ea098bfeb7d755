import { join } from "node:path";
import { htmlText } from "../../notebook/text";
import { type Notebook, readNotebook, textOf } from "../notebook-file";

const STYLE = `
  :root { color-scheme: light dark; }
  body { font: 1.05rem/1.55 system-ui, sans-serif; max-width: 44rem; margin: 0 auto; padding: 1rem 1.2rem 3rem; }
  h1 { line-height: 1.2; }
  ul { list-style: none; padding: 0; }
  li { display: flex; gap: 1.2rem; justify-content: space-between; border-top: 1px solid #8885; }
  li a { padding: 0.65rem 0; }
  li a:first-child { font-weight: 600; }`;

/** A notebook's first top-level heading, or else its file's name. */
function titleOf(name: string, { cells }: Notebook): string {
  const headings = cells.map((cell) => cell.cell_type === "markdown" && /^# +(.*\S)/m.exec(textOf(cell.source))?.[1]);
  return headings.find(Boolean) || name.replace(/\.ipynb$/, "");
}

/** Where the site has a notebook as a page for reading. */
export function readingPath(name: string): string {
  return `read/${name.replace(/\.ipynb$/, ".html")}`;
}

function row(name: string, notebook: Notebook): string {
  const title = htmlText(titleOf(name, notebook));
  const link = (address: string, text: string): string => `<a href="${htmlText(address)}">${text}</a>`;
  const run = link(`lab/index.html?path=${encodeURIComponent(name)}`, title);
  return `<li>${run} ${link(readingPath(encodeURIComponent(name)), "Read")}</li>`;
}

/** The site's index.html, for the notebooks of these names in a folder. */
export function frontPage(folder: string, names: string[]): string {
  // JupyterLite looks for settings in the index.html of every folder above its page, and fails if the script is missing.
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Wear and shocks: a course on reliability</title>
<link rel="icon" href="lab/favicon.ico">
<script id="jupyter-config-data" type="application/json" data-jupyter-lite-root=".">{}</script>
<style>${STYLE}
</style>
</head>
<body>
<main>
<h1>Wear and shocks: a course on reliability</h1>
<p>How long does a thing last if it both wears out and takes random shocks? These notebooks derive the equations, check them
against simulation, and use them on measurements. You need basic probability and a little programming. The code is TypeScript.</p>
<p>A title opens its notebook, which runs in your browser with nothing to install. “Read” gives the same notebook as a plain
page, which suits a phone.</p>
<ul>
${names.map((name) => row(name, readNotebook(join(folder, name)))).join("\n")}
</ul>
<p>The <a href="reference/index.html">API reference</a> describes every function of shockwear, the library that the notebooks use.</p>
<h2>Your work</h2>
<p>Your edits and uploaded files are saved in this browser only, and are sent nowhere. A private window, or clearing the
browser's data, loses them. To keep a notebook or hand it in, choose File &gt; Download.</p>
<p>To get a fresh copy of a notebook, rename yours in the file browser and reload the page.</p>
</main>
</body>
</html>
`;
}
