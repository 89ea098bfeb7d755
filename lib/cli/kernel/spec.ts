import { join } from "node:path";
import { writeJson } from "../files";
import { packageRoot } from "../package";
import { KERNELSPEC } from "./portable/identity";

export { KERNELSPEC, LANGUAGE_INFO } from "./portable/identity";

/** Registers this package's kernel in one of Jupyter's data folders, and returns the kernel's folder. */
export function writeKernelSpec(dataFolder: string): string {
  const { name, ...description } = KERNELSPEC;
  const folder = join(dataFolder, "kernels", name);
  const argv = [process.execPath, join(packageRoot, "dist", "cli", "kernel", "main.js"), "{connection_file}"];
  writeJson(join(folder, "kernel.json"), { argv, ...description });
  return folder;
}
