import { constants, copyFileSync, cpSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkTargetFolder } from "./files";
import { courseFolder, courseNotebooks, packageRoot } from "./package";

/**
 * Copies the notebooks and data that a folder lacks, and never replaces a file. Returns the notebooks that it copied,
 * and those that it kept although they differ from the course's.
 */
export function copyCourse(folder: string): { copied: string[]; kept: string[] } {
  checkTargetFolder(folder);
  mkdirSync(folder, { recursive: true });
  const copied: string[] = [];
  const kept: string[] = [];
  for (const name of courseNotebooks()) {
    const [source, target] = [join(courseFolder, name), join(folder, name)];
    if (!existsSync(target)) {
      copyFileSync(source, target, constants.COPYFILE_EXCL);
      copied.push(name);
    } else if (!readFileSync(source).equals(readFileSync(target))) {
      kept.push(name);
    }
  }
  const data = join(folder, "data");
  if (!existsSync(data)) cpSync(join(packageRoot, "data"), data, { recursive: true });
  return { copied, kept };
}
