import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** Throws if a file stands where a command is to write a folder. */
export function checkTargetFolder(path: string): void {
  if (existsSync(path) && !isFolder(path)) throw new Error(`${path} is a file: name a folder.`);
}

/** Writes or replaces a file, and makes its folder if that is missing. */
export function writeJson(file: string, value: object): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify(value, null, 2)}\n`);
}
