import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { writeFile } from "../../notebook/file";
import { ENDINGS, exportNotebook, type Form } from "../export";
import { isFolder } from "../files";
import { ensureJupyter, readyPython } from "../jupyter";
import { hasTag, readNotebook } from "../notebook-file";

export interface ExportFlags {
  readonly to: Form;
  readonly output?: string;
  readonly solutions?: boolean;
  readonly sanitize?: boolean;
}

/** Runs `shockwear export`, with the Jupyter of the first of `projectFolders` that has one, or else a new one here. */
export async function runExport(file: string, flags: ExportFlags, projectFolders: string[]): Promise<void> {
  const { to, output, solutions, sanitize } = flags;
  if (!existsSync(file)) throw new Error(`${file}: there is no such notebook.`);
  const target = resolve(output ?? file.replace(/\.ipynb$/i, "") + ENDINGS[to]);
  const ending = to === "pdf" ? ".pdf" : ".html";
  if (!target.toLowerCase().endsWith(ending) || isFolder(target)) {
    throw new Error(`--output must name a file that ends in ${ending}, and ${target} is not one.`);
  }
  const leftOut = solutions ? 0 : readNotebook(file).cells.filter((cell) => hasTag(cell, "solution")).length;
  const python = readyPython(projectFolders) ?? ensureJupyter(resolve(".")).python;
  const warn = (message: string): void => console.warn(`Warning: ${message}`);
  writeFile("export", target, await exportNotebook(file, to, { python, solutions, sanitize, warn }));
  console.log(`Wrote ${target}${leftOut > 0 ? ", without its solutions (--solutions keeps them)" : ""}.`);
}
