// Runs JupyterLite's own build, which unpacks its pages and indexes the files and the extensions.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeJson } from "../files";
import { KERNELSPEC } from "../kernel/spec";
import { packageRoot } from "../package";
import { install, INSTALLED, isInstalled, PIP_INSTALL } from "../python";

const REQUIREMENTS = join(packageRoot, "requirements-site.txt");

/** Of the extensions in Jupyter's environment, those that show figures and live controls. */
const EXTENSIONS = ["jupyterlab-plotly", "@jupyter-widgets/jupyterlab-manager"];

const PAGE_CONFIG = {
  defaultKernelName: KERNELSPEC.name,
  // It lets the tests run JupyterLab's commands, and gives a script in the page nothing that it could not do anyway.
  exposeAppInBrowser: true,
  // The kernel needs no service worker, and one can keep serving an older build.
  disabledExtensions: ["@jupyterlite/application-extension:service-worker-manager"],
};

const SETTINGS = {
  // The default, two minutes, would lose edits to a reload.
  "@jupyterlab/docmanager-extension:plugin": { autosaveInterval: 3 },
};

/** JupyterLite goes in a folder of its own, so that `npm start` never waits for it, and the environment stays as it is. */
function ensureJupyterLite(python: string, folder: string): void {
  if (isInstalled(folder, REQUIREMENTS)) return;
  rmSync(folder, { recursive: true, force: true });
  const pip = [...PIP_INSTALL, "--no-deps", "--target", folder, "-r", REQUIREMENTS];
  install("Installing JupyterLite (once)", python, pip);
  writeFileSync(join(folder, INSTALLED), readFileSync(REQUIREMENTS));
}

function installedExtensions(python: string): string[] {
  const prefix = spawnSync(python, ["-X", "utf8", "-c", "import sys; print(sys.prefix)"], { encoding: "utf8" }).stdout;
  return EXTENSIONS.map((name) => {
    const folder = join(prefix.trim(), "share", "jupyter", "labextensions", name);
    if (existsSync(folder)) return folder;
    throw new Error(
      `${python} lacks the extension ${name}. Install ${join(packageRoot, "requirements.txt")} with pip.`,
    );
  });
}

export interface LiteBuild {
  /** The interpreter of the course's environment, and the folder for JupyterLite's own packages. */
  python: string;
  packages: string;
  /** A scratch folder, with the contents in `files`. */
  work: string;
  extension: string;
  output: string;
}

export function buildJupyterLite({ python, packages, work, extension, output }: LiteBuild): void {
  ensureJupyterLite(python, packages);
  const LiteBuildConfig = {
    apps: ["lab"],
    contents: ["files"],
    // The default would leave out a folder such as lib/, and contents.ts has chosen already.
    ignore_contents: [],
    federated_extensions: [extension, ...installedExtensions(python)],
    ignore_sys_prefix: true,
    no_sourcemaps: true,
    no_unused_shared_packages: true,
    output_dir: output,
  };
  writeJson(join(work, "jupyter_lite_config.json"), { LiteBuildConfig });
  writeJson(join(work, "jupyter-lite.json"), { "jupyter-lite-schema-version": 0, "jupyter-config-data": PAGE_CONFIG });
  writeJson(join(work, "overrides.json"), SETTINGS);
  // SOURCE_DATE_EPOCH would change the files' times, by which the page knows a shipped file.
  const { SOURCE_DATE_EPOCH: _epoch, ...inherited } = process.env;
  const env = {
    ...inherited,
    PYTHONPATH: packages,
    PYTHONUTF8: "1",
    JUPYTER_CONFIG_DIR: work,
    JUPYTER_CONFIG_PATH: work,
  };
  const { status, stdout, stderr } = spawnSync(python, ["-m", "jupyterlite_core", "build"], {
    cwd: work,
    env,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(`JupyterLite's build failed:\n${stdout}${stderr}`);
}
