// The course as static files: JupyterLite with the browser's kernel, a front page, pages for reading and the API reference.
import { existsSync, mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { exportNotebook } from "../export";
import { ensureJupyter, environmentFolder } from "../jupyter";
import { type Course, type Published, writeContents } from "./contents";
import { writeExtension } from "./extension";
import { checkSiteFolder, replaceSite } from "./folder";
import { frontPage, readingPath } from "./front-page";
import { buildJupyterLite } from "./jupyterlite";
import { writeReference } from "./reference";

async function writePages(notebooks: string[], files: string, output: string, python: string): Promise<void> {
  mkdirSync(join(output, "read"));
  for (const name of notebooks) {
    const warn = (message: string): void => console.warn(`Warning: ${name}: ${message}`);
    // A handout's solutions are gone already.
    const page = await exportNotebook(join(files, name), "html", { python, solutions: true, warn });
    writeFileSync(join(output, readingPath(name)), page);
  }
  writeFileSync(join(output, "index.html"), frontPage(files, notebooks));
  writeFileSync(join(output, ".nojekyll"), ""); // or GitHub Pages would drop the files whose names start with _
}

/**
 * Builds the site in a scratch folder, and only then replaces the one in `folder`. It uses the Jupyter of the first of
 * `projectFolders` that has one, or else a new one in the working folder. Returns what it published of the course.
 */
async function buildSite(folder: string, course: Course, projectFolders: string[]): Promise<Published> {
  const work = mkdtempSync(join(tmpdir(), "shockwear-site-"));
  try {
    const [lite, extension, output] = ["lite", "extension", "output"].map((name) => join(work, name));
    const files = join(lite, "files");
    const published = writeContents(course, files, join(work, "handout"));
    // Every shipped file gets the build's time, in whole seconds, by which the page tells it from a student's own.
    const built = new Date(new Date().setMilliseconds(0));
    for (const path of published.others) utimesSync(join(files, path), built, built);

    const project = projectFolders.find((candidate) => existsSync(environmentFolder(candidate))) ?? resolve(".");
    const { python, stateFolder } = ensureJupyter(project);
    console.log("Building the site ...");
    await writeExtension(extension, built.getTime());
    buildJupyterLite({ python, packages: join(stateFolder, "jupyterlite"), work: lite, extension, output });
    await writeReference(join(output, "reference"), join(work, "typedoc"));
    await writePages(published.notebooks, files, output, python);
    replaceSite(folder, output);
    return published;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** Runs `shockwear site`. It lists a lecturer's own files, since anyone will be able to read them. */
export async function runSite(dir: string, course: Course, projectFolders: string[]): Promise<void> {
  const folder = resolve(dir);
  checkSiteFolder(folder);
  if (folder === resolve(".")) throw new Error("The site needs a folder of its own: name one, such as site.");
  const { notebooks, others } = await buildSite(folder, course, projectFolders);
  const solutions = course.handout ? "without solutions" : "with any solutions (--handout leaves them out)";
  console.log(`Built the site in ${folder}, ${solutions}.`);
  console.log(`Notebooks: ${notebooks.join(", ")}`);
  if (course.from !== undefined) console.log(`Other files: ${others.join(", ") || "none"}`);
  console.log(`To try it, run this and open http://127.0.0.1:8000/`);
  console.log(`  python3 -m http.server --bind 127.0.0.1 --directory "${folder}"`);
}
