import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findChromium, NO_CHROMIUM } from "./chromium";
import { readyPython } from "./jupyter";
import { userDataFolder } from "./kernel/install";
import { KERNELSPEC } from "./kernel/spec";
import { tslabRequire } from "./kernel/tslab";
import { courseFolder, courseNotebooks } from "./package";
import { findPython } from "./python";

/** Returns what it found, or throws an error that says what is missing and how to get it. */
type Check = () => string;

function checkNode(): string {
  if (parseInt(process.versions.node) >= 20) return process.version;
  throw new Error(`${process.version} is too old. Get Node 20 or later from https://nodejs.org/.`);
}

function checkPython(): string {
  const python = findPython();
  return `${python.version} with venv (${python.executable})`;
}

function checkPackages(load: NodeJS.Require, names: string[]): string {
  for (const name of names) {
    try {
      load(name);
    } catch (error) {
      throw new Error(
        `${name} does not load: ${(error as Error).message.split("\n")[0]}\n` +
          "Delete node_modules and install again on this machine, without --omit=optional.",
      );
    }
  }
  return `${names.join(" and ")} load`;
}

function checkSimulator(): string {
  const { linearPath, simulate, system } = require("..") as typeof import("..");
  const model = system({ components: [{ threshold: 1, wear: linearPath({ rate: 1 }) }] });
  simulate(model, { times: [1], runs: 1 });
  const { loadAccelerator } = require("../simulation/accelerator") as typeof import("../simulation/accelerator");
  if (loadAccelerator()) return "runs, with its accelerator";
  return "runs without its accelerator. If `ulimit -v` is set, lift it or set NODE_OPTIONS=--disable-wasm-trap-handler";
}

function checkCourse(): string {
  const { length } = courseNotebooks();
  if (length > 0) return `${length} notebooks in ${courseFolder}`;
  throw new Error(`${courseFolder} holds no notebooks. Install shockwear again.`);
}

function checkJupyter(folders: string[]): string {
  const python = readyPython(folders);
  return python ? `ready (${python})` : "not set up yet: `shockwear lab` or `npm start` will download it";
}

function checkUserKernel(): string {
  const file = join(userDataFolder(), "kernels", KERNELSPEC.name, "kernel.json");
  if (!existsSync(file)) return "none; only VS Code or a Jupyter of your own needs `shockwear kernel install`";
  const { argv } = JSON.parse(readFileSync(file, "utf8")) as { argv: string[] };
  const lost = argv.slice(0, 2).find((path) => !existsSync(path));
  if (lost) throw new Error(`${file} points to ${lost}, which is gone. Run: shockwear kernel install`);
  return file;
}

/** Prints a line for each thing that the course needs, and returns whether nothing is missing. */
export function doctor(projectFolders: string[]): boolean {
  const checks: Record<string, Check> = {
    Node: checkNode,
    Python: checkPython,
    Kernel: () => checkPackages(tslabRequire, ["zeromq", "@tslab/typescript-for-tslab"]),
    Figures: () => checkPackages(require, ["@napi-rs/canvas", "@resvg/resvg-js"]),
    Simulator: checkSimulator,
    Course: checkCourse,
    JupyterLab: () => checkJupyter(projectFolders),
    "PDF export": () => findChromium() ?? `not possible yet. ${NO_CHROMIUM}`,
    "User kernel": checkUserKernel,
  };
  let healthy = true;
  for (const [name, check] of Object.entries(checks)) {
    try {
      console.log(`ok       ${name}: ${check()}`);
    } catch (error) {
      healthy = false;
      console.log(`MISSING  ${name}: ${(error as Error).message.replaceAll("\n", "\n         ")}`);
    }
  }
  return healthy;
}
