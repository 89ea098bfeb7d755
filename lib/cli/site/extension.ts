// Bundles the site's kernel as a prebuilt extension of JupyterLab.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix, relative, sep } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { writeJson } from "../files";
import { COMPILER_FILE, NODE_TYPES } from "../kernel/tslab";
import { packageRoot } from "../package";
import { filesUnder } from "./folder";
import { EXTENSION, LAZY_PACKAGES, LOADED_PACKAGE, type Manifest, PACKAGE_FOLDER } from "./protocol";

const DIST = join(packageRoot, "dist");
const COMPILER = "@tslab/typescript-for-tslab";
const worker = (name: string): string => join(DIST, "cli", "site", "worker", name);

/** What the bundles hold in place of Node's modules. */
const STAND_INS: Record<string, string> = {
  "node:buffer": require.resolve("buffer/"),
  "node:fs": worker("fs.js"),
  "node:path": require.resolve("path-browserify"),
  "node:util": require.resolve("node-inspect-extracted"),
};

const COMMON: BuildOptions = { bundle: true, minify: true, target: "es2022", logLevel: "error", legalComments: "eof" };

/** Gives the bundle its stand-ins for Node, and leaves the lazy packages out of it. */
const inBrowser: Plugin = {
  name: "in-browser",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /./ }, ({ path, importer }) => {
      const isTslab = importer.includes(join(sep, "tslab", "dist", sep));
      if (isTslab && path === COMPILER) return { path: worker("tslab-compiler.js") };
      if (isTslab && path === "path") return { path: STAND_INS["node:path"] };
      if (Object.hasOwn(LAZY_PACKAGES, path)) return { path, namespace: "lazy" };
      if (Object.hasOwn(STAND_INS, path)) return { path: STAND_INS[path] };
      const isLibrarysNode = join(dirname(importer), path) === join(DIST, "numerics", "node");
      return isLibrarysNode ? { path: worker("node.js") } : undefined;
    });
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: `module.exports = require("./assets.js").loadPackage(${JSON.stringify(path)});`,
      resolveDir: worker(""),
    }));
    // The library finds its data and its accelerator from `__dirname`, which must be its place in the worker's files.
    onLoad({ filter: /\.js$/, namespace: "file" }, ({ path }) => {
      const text = readFileSync(path, "utf8");
      if (!/\b__dirname\b/.test(text)) return undefined;
      const inPackage = path.startsWith(DIST + sep) ? relative(packageRoot, dirname(path)) : "node_modules";
      const folder = posix.join(PACKAGE_FOLDER, ...inPackage.split(sep));
      return { contents: `"use strict"; const __dirname = ${JSON.stringify(folder)}; ${text}` };
    });
  },
};

/** The folder of a package, as Node finds it from another folder. Some packages do not export their package.json. */
function folderOf(name: string, from: string): string {
  const places = createRequire(join(from, "index.js")).resolve.paths(name)!;
  const folder = places.map((place) => join(place, name)).find((place) => existsSync(join(place, "package.json")));
  if (!folder) throw new Error(`The package ${name} is missing. Run npm install, then this command again.`);
  return folder;
}

/** The texts of a folder's files that match, each under its path in the worker. */
function texts(folder: string, inWorker: string, wanted: RegExp): [string, string][] {
  const names = filesUnder(folder).filter((name) => wanted.test(name) && !name.includes("node_modules/"));
  return names.map((name) => [posix.join(inWorker, name), readFileSync(join(folder, name), "utf8")]);
}

/** Declarations, in archives by when a cell needs them: always, for Node's globals, or for mathjs. */
function typeArchives(): Record<string, [string, string][]> {
  const typesOf = (name: string, from: string): [string, string][] =>
    texts(folderOf(name, from), `node_modules/${name}`, /^package\.json$|\.d\.ts$/);
  const mathjs = folderOf("mathjs", packageRoot);
  return {
    "types.json": [
      ...texts(dirname(COMPILER_FILE), "node_modules/typescript/lib", /^lib\.(es|decorators).*\.d\.ts$/),
      ...texts(DIST, "dist", /^(?!cli\/).*\.d\.ts$/),
      ...texts(join(packageRoot, "types"), "types", /\.d\.ts$/),
    ],
    "types-node.json": [...typesOf("@types/node", NODE_TYPES), ...typesOf("undici-types", NODE_TYPES)],
    "types-mathjs.json": ["mathjs", "decimal.js", "fraction.js"].flatMap((name) => typesOf(name, mathjs)),
  };
}

/** Writes the files that the worker reads as this package's, and returns their list. */
function writePackageFiles(folder: string): Manifest {
  const data = filesUnder(join(packageRoot, "data")).map((name) => `data/${name}`);
  const manifest: Manifest = { archives: {}, files: [...data, "dist/simulation/accelerator.wasm"] };
  for (const path of manifest.files) cpSync(join(packageRoot, path), join(folder, "package", path));
  for (const [archive, entries] of Object.entries(typeArchives())) {
    writeFileSync(join(folder, archive), JSON.stringify(Object.fromEntries(entries)));
    manifest.archives[archive] = entries.map(([path]) => path);
  }
  return manifest;
}

/** Writes the extension into a folder. `built` is the build's time in milliseconds, by which caches tell builds apart. */
export async function writeExtension(folder: string, built: number): Promise<void> {
  const assets = join(folder, "static");
  const _build = { load: `static/remoteEntry.js?v=${built}`, extension: "./extension" };
  const { version } = require("../../../package.json") as { version: string };
  writeJson(join(folder, "package.json"), { name: EXTENSION, version, jupyterlab: { extension: true, _build } });
  const style = readFileSync(join(packageRoot, "jupyter", "custom", "custom.css"), "utf8");
  await build({
    ...COMMON,
    entryPoints: [join(DIST, "cli", "site", "page", "main.js")],
    outfile: join(assets, "remoteEntry.js"),
    plugins: [inBrowser],
    define: { BUILT: String(built), STYLE: JSON.stringify(style) },
  });
  await build({
    ...COMMON,
    // A printed object shows its class's name, so names stay.
    ...{ minify: false, minifyWhitespace: true, minifySyntax: true },
    entryPoints: [worker("main.js")],
    outfile: join(assets, "worker.js"),
    plugins: [inBrowser],
    define: { MANIFEST: JSON.stringify(writePackageFiles(assets)) },
  });
  for (const [name, script] of Object.entries(LAZY_PACKAGES)) {
    const contents = `module.exports = require(${JSON.stringify(name === COMPILER ? COMPILER_FILE : name)});`;
    const stdin = { contents, resolveDir: packageRoot };
    await build({ ...COMMON, stdin, globalName: LOADED_PACKAGE, outfile: join(assets, script) });
  }
}
