// The folder that a site is built into. A manifest lists what the last build wrote, and nothing else there is ever touched.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkTargetFolder } from "../files";

const MANIFEST_FILE = ".shockwear-site.json";

/** The files under a folder, by relative paths with forward slashes. Links to folders are not followed. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name)).map((path) => `${entry.name}/${path}`) : [entry.name],
  );
}

function readManifest(folder: string): string[] | undefined {
  try {
    const { files } = JSON.parse(readFileSync(join(folder, MANIFEST_FILE), "utf8")) as { files?: unknown };
    return Array.isArray(files) ? files : undefined;
  } catch {
    return undefined;
  }
}

/** Throws unless the folder is missing, empty or an earlier build's. Returns the files that such a build wrote. */
export function checkSiteFolder(folder: string): string[] {
  if (!existsSync(folder)) return [];
  checkTargetFolder(folder);
  const written = readdirSync(folder).length === 0 ? [] : readManifest(folder);
  if (written) return written;
  throw new Error(
    `${folder} is not empty, and shockwear site did not build it. Name a new or empty folder. Nothing was written.`,
  );
}

/** Replaces the last build in a folder with the one in `built`. Files of the user's, such as CNAME or .git, stay. */
export function replaceSite(folder: string, built: string): void {
  const written = new Set(checkSiteFolder(folder));
  mkdirSync(folder, { recursive: true });
  const [present, fresh] = [filesUnder(folder), filesUnder(built)];
  const inTheWay = fresh.filter((path) => !written.has(path) && existsSync(join(folder, path)));
  if (inTheWay.length > 0) {
    throw new Error(
      `${folder} holds ${inTheWay.join(", ")}, which shockwear site did not write and would replace. ` +
        "Move that away. Nothing was written.",
    );
  }
  const old = present.filter((path) => written.has(path));
  const writeManifest = (files: string[]): void =>
    writeFileSync(join(folder, MANIFEST_FILE), JSON.stringify({ files }));
  writeManifest([...old, ...fresh]); // so that a build that is cut short can be replaced too
  for (const path of old) {
    rmSync(join(folder, path));
    for (let above = dirname(join(folder, path)); readdirSync(above).length === 0; above = dirname(above))
      rmdirSync(above);
  }
  cpSync(built, folder, { recursive: true });
  writeManifest(fresh);
}
