import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { packageRoot } from "./package";

const REQUIREMENTS = join(packageRoot, "requirements.txt");
/** An installation's copy of its requirements. It is written last, so an interrupted one is never taken for whole. */
export const INSTALLED = "installed-requirements.txt";
export const PIP_INSTALL = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];
const OLDEST_MINOR_VERSION = 10;
/** How many characters the longest path inside the environment adds to the environment's own. */
const DEEPEST_FILE = 156;
const WINDOWS_LONGEST_PATH = 259;

/** A Python interpreter on this machine. */
export interface Python {
  executable: string;
  version: string;
}

function probe([command, ...options]: string[]): Python | undefined {
  const code = "import sys, json; print(json.dumps([sys.executable, *sys.version_info[:3]]))";
  const { status, stdout } = spawnSync(command, [...options, "-c", code], { encoding: "utf8" });
  const answer = status === 0 && /^\[.*\]/m.exec(stdout);
  if (!answer) return undefined;
  const [executable, ...version] = JSON.parse(answer[0]) as [string, ...number[]];
  return { executable, version: version.join(".") };
}

/** Finds Python 3.10 or later with its venv module, or throws an error that says how to get it. */
export function findPython(): Python {
  const chosen = process.env.SHOCKWEAR_PYTHON;
  const versioned = [14, 13, 12, 11, 10].map((minor) => [`python3.${minor}`]);
  const tooOld: string[] = [];
  for (const command of chosen ? [[chosen]] : [["python3"], ["python"], ["py", "-3"], ...versioned]) {
    const python = probe(command);
    if (!python) continue;
    const [major, minor] = python.version.split(".").map(Number);
    if (major === 3 && minor >= OLDEST_MINOR_VERSION) return requireVenv(python);
    tooOld.push(python.version);
  }
  const place = chosen ? `at SHOCKWEAR_PYTHON (${chosen})` : "on the PATH";
  throw new Error(
    `JupyterLab needs Python 3.${OLDEST_MINOR_VERSION} or later, and ${tooOld[0] ? `only ${tooOld[0]}` : "none"} was found ${place}.\n` +
      "Install it from https://www.python.org/downloads/ (on Debian or Ubuntu: sudo apt install python3 python3-venv), " +
      "or set SHOCKWEAR_PYTHON to its path. Then run this command again.",
  );
}

function canImport(executable: string, modules: string): boolean {
  return spawnSync(executable, ["-c", `import ${modules}`]).status === 0;
}

/** Throws unless this Python can make an environment. Debian and Ubuntu ship that part separately. */
function requireVenv({ executable, version }: Python): Python {
  if (canImport(executable, "venv, ensurepip")) return { executable, version };
  throw new Error(
    `Python ${version} (${executable}) lacks its venv module.\n` +
      "On Debian or Ubuntu: sudo apt install python3-venv. Then run this command again.",
  );
}

function interpreterOf(environment: string): string {
  const places = process.platform === "win32" ? ["Scripts/python.exe", "python.exe"] : ["bin/python"];
  return places.map((place) => join(environment, place)).find(existsSync) ?? join(environment, places[0]);
}

/** Whether a folder holds a finished installation of these very requirements. */
export function isInstalled(folder: string, requirements: string): boolean {
  const copy = join(folder, INSTALLED);
  return existsSync(copy) && readFileSync(copy).equals(readFileSync(requirements));
}

/** The interpreter of a finished, current environment, if there is one. SHOCKWEAR_PYTHON_ENV overrides the folder. */
export function readyEnvironment(environment: string): string | undefined {
  const given = process.env.SHOCKWEAR_PYTHON_ENV;
  const python = interpreterOf(given ? resolve(given) : environment);
  if (given) {
    if (canImport(python, "jupyterlab_server")) return python;
    throw new Error(
      `SHOCKWEAR_PYTHON_ENV (${given}) is not a Python environment with JupyterLab.\n` +
        `Unset it, or install into it with: pip install -r "${REQUIREMENTS}"`,
    );
  }
  return isInstalled(environment, REQUIREMENTS) && canImport(python, "jupyter_core") ? python : undefined;
}

/** Runs one step of an installation, and throws if it fails. */
export function install(step: string, command: string, args: string[], advice: string = ""): void {
  console.log(`${step} ...`);
  if (spawnSync(command, args, { stdio: "inherit" }).status === 0) return;
  throw new Error(
    `${step} did not finish. Check any message above, the network and the free disk space, ` +
      `then run this command again: it starts afresh.${advice}`,
  );
}

/** What to do if the environment's deepest file would pass Windows's limit on a path's length. Else nothing. */
function longPathAdvice(environment: string): string {
  const excess = environment.length + DEEPEST_FILE - WINDOWS_LONGEST_PATH;
  if (process.platform !== "win32" || excess <= 0) return "";
  return (
    `\nThe likely cause is that Windows limits a path to ${WINDOWS_LONGEST_PATH} characters. Move the folder to a path ` +
    `that is ${excess} characters shorter, such as C:\\shockwear, or enable long paths in Windows.`
  );
}

/** Makes the Python environment in this folder unless it is ready, and returns its interpreter. */
export function ensureEnvironment(environment: string): string {
  const ready = readyEnvironment(environment);
  if (ready) return ready;
  const python = findPython();
  if (existsSync(environment)) console.log("The Python environment is unfinished or out of date: making it again.");
  rmSync(environment, { recursive: true, force: true });
  const venv = ["-m", "venv", environment];
  install(`Making a Python ${python.version} environment in ${environment}`, python.executable, venv);
  const interpreter = interpreterOf(environment);
  // A package's newest version may have no wheel for this machine, and building it would need a compiler.
  const pip = [...PIP_INSTALL, "--prefer-binary", "-r", REQUIREMENTS];
  install("Installing JupyterLab (once; a minute or two)", interpreter, pip, longPathAdvice(environment));
  writeFileSync(join(environment, INSTALLED), readFileSync(REQUIREMENTS));
  return interpreter;
}
