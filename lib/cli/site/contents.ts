// Chooses what a site publishes of a course's folder. Anyone can read a site, and a lecturer's folder may hold marks or
// students' work, so it takes only the notebooks, the `data` folder, and the files that a notebook names.
import { cpSync, mkdirSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { isFolder } from "../files";
import { writeHandout } from "../handout";
import { type Notebook, notebooksIn, readNotebook, textOf } from "../notebook-file";
import { courseFolder, courseNotebooks, packageRoot } from "../package";
import { filesUnder } from "./folder";

export interface Course {
  /** The lecturer's own course. The shipped one if absent. */
  readonly from?: string;
  /** Leaves the solutions out, as `shockwear handout` does. */
  readonly handout?: boolean;
}

/** A text in quotes, or the target of a Markdown link. */
const NAME = /(?<=["'`(])[^"'`()\n]+(?=["'`)])/g;
/** An import leaves out its file's ending. */
const IMPORT_ENDINGS = ["", ".ts", ".js", "/index.ts"];

/** A hidden file is never published, and nor is one outside the folder, whose path starts with a dot too. */
const isPublic = (path: string): boolean => !/(^|\/)(\.|node_modules\/)|^\/|\\/.test(path);

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false; // most quoted texts are no path at all
  }
}

/** Adds to `found` the files of `folder` that a text names, and those that the code among them names in turn. */
function addNamedFiles(text: string, folder: string, base: string, found: Set<string>): void {
  for (const name of text.match(NAME) ?? []) {
    const candidates = (name.startsWith(".") ? IMPORT_ENDINGS : [""]).map((ending) => posix.join(base, name + ending));
    const path = candidates.find((one) => isPublic(one) && !one.endsWith(".ipynb") && isFile(join(folder, one)));
    if (path === undefined || found.has(path)) continue;
    found.add(path);
    if (/\.[jt]s$/.test(path))
      addNamedFiles(readFileSync(join(folder, path), "utf8"), folder, posix.dirname(path), found);
  }
}

/** JupyterLite keeps no signatures, and would strip the styles of a saved output whose cell is not marked as trusted. */
function trusted(notebook: Notebook): object {
  const cells = notebook.cells.map((cell) =>
    cell.cell_type === "code" ? { ...cell, metadata: { ...cell.metadata, trusted: true } } : cell,
  );
  return { ...notebook, cells };
}

function dataFiles(parent: string): string[] {
  if (!isFolder(join(parent, "data"))) return [];
  const paths = filesUnder(join(parent, "data")).map((path) => `data/${path}`);
  return paths.filter((path) => isPublic(path) && !path.endsWith(".ipynb") && isFile(join(parent, path)));
}

/** What a site publishes, by paths in the course's folder. */
export interface Published {
  notebooks: string[];
  others: string[];
}

/** Copies into `target` what the site publishes. `scratch` is a folder that it may write to. */
export function writeContents({ from, handout }: Course, target: string, scratch: string): Published {
  if (from !== undefined && !isFolder(from)) throw new Error(`--from ${from}: there is no such folder.`);
  const notebooks = from === undefined ? courseNotebooks() : notebooksIn(from);
  if (handout) writeHandout(from ?? courseFolder, scratch, { notebooks });
  const source = handout ? scratch : (from ?? courseFolder);
  const others = new Set(dataFiles(from ?? packageRoot));
  mkdirSync(target, { recursive: true });
  for (const name of notebooks) {
    const notebook = readNotebook(join(source, name));
    writeFileSync(join(target, name), JSON.stringify(trusted(notebook)));
    if (from !== undefined) for (const cell of notebook.cells) addNamedFiles(textOf(cell.source), from, "", others);
  }
  for (const path of others) cpSync(realpathSync(join(from ?? packageRoot, path)), join(target, path));
  return { notebooks, others: [...others].sort() };
}
