import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../package";

/** How a notebook's metadata names the kernel. */
export const KERNELSPEC = { name: "shockwear", display_name: "TypeScript (shockwear)", language: "typescript" };

/** Tells an editor how to highlight cells. */
export const LANGUAGE_INFO = {
  name: "typescript",
  mimetype: "application/typescript",
  file_extension: ".ts",
  codemirror_mode: "typescript",
  pygments_lexer: "typescript",
};

/** Registers this package's kernel in one of Jupyter's data folders, and returns the kernel's folder. */
export function writeKernelSpec(dataFolder: string): string {
  const { name, ...description } = KERNELSPEC;
  const folder = join(dataFolder, "kernels", name);
  const argv = [process.execPath, join(packageRoot, "dist", "cli", "kernel", "main.js"), "{connection_file}"];
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "kernel.json"), `${JSON.stringify({ argv, ...description }, null, 2)}\n`);
  return folder;
}
