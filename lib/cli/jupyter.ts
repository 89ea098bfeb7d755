// A Jupyter of the project's own: its Python, kernel, settings and trust all live in one hidden folder.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeJson } from "./files";
import { KERNELSPEC, writeKernelSpec } from "./kernel/spec";
import { courseFolder, courseNotebooks, packageRoot } from "./package";
import { ensureEnvironment, readyEnvironment } from "./python";

/** How to run Jupyter's programs so that they read and write nothing in the user's home. */
export interface Jupyter {
  python: string;
  env: NodeJS.ProcessEnv;
  stateFolder: string;
}

const SERVER_CONFIG = {
  ServerApp: { ip: "127.0.0.1", allow_root: true },
  LanguageServerManager: { autodetect: false },
  KernelSpecManager: { allowed_kernelspecs: [KERNELSPEC.name] },
  MappingKernelManager: { default_kernel_name: KERNELSPEC.name },
};

const LAB_CONFIG = {
  LabApp: {
    news_url: null,
    check_for_updates_class: "jupyterlab.NeverCheckForUpdate",
    extension_manager: "readonly",
    custom_css: true,
  },
  ShockwearExporter: { command: [process.execPath, join(packageRoot, "dist", "cli", "main.js")] },
};

const LAB_SETTINGS = {
  "@jupyterlab/apputils-extension:notification": { fetchNews: "false", checkForUpdates: false },
};

/** Where the Python environment of a project's folder lives. */
export function environmentFolder(projectFolder: string): string {
  return join(projectFolder, ".shockwear", "python");
}

/** The interpreter of the first of these projects' folders whose environment is ready. */
export function readyPython(projectFolders: string[]): string | undefined {
  for (const folder of projectFolders) {
    const python = readyEnvironment(environmentFolder(folder));
    if (python) return python;
  }
  return undefined;
}

/** Writes the kernel and settings into `stateFolder`, for the Jupyter that `python` has. */
export function configureJupyter(python: string, stateFolder: string, settings: object = {}): Jupyter {
  const config = join(stateFolder, "config");
  const data = join(stateFolder, "data");
  writeKernelSpec(data);
  writeJson(join(config, "jupyter_server_config.json"), SERVER_CONFIG);
  cpSync(join(packageRoot, "jupyter"), config, { recursive: true });
  writeJson(join(config, "jupyter_lab_config.json"), LAB_CONFIG);
  writeJson(join(config, "labconfig", "default_setting_overrides.json"), { ...LAB_SETTINGS, ...settings });
  const env = {
    ...process.env,
    JUPYTER_CONFIG_DIR: config,
    JUPYTER_CONFIG_PATH: config,
    JUPYTER_DATA_DIR: data,
    JUPYTER_PATH: data,
    JUPYTER_RUNTIME_DIR: join(stateFolder, "runtime"),
    JUPYTERLAB_SETTINGS_DIR: join(config, "lab", "user-settings"),
    JUPYTERLAB_WORKSPACES_DIR: join(config, "lab", "workspaces"),
    IPYTHONDIR: join(stateFolder, "ipython"),
    PYTHONUTF8: "1",
  };
  return { python, env, stateFolder };
}

/** Installs what is missing into `.shockwear` in the project's folder. */
export function ensureJupyter(projectFolder: string): Jupyter {
  const environment = environmentFolder(projectFolder);
  const stateFolder = dirname(environment);
  mkdirSync(stateFolder, { recursive: true });
  writeFileSync(join(stateFolder, ".gitignore"), "*\n");
  return configureJupyter(ensureEnvironment(environment), stateFolder);
}

/**
 * Signs the shipped notebooks, without which Jupyter hides their saved figures. A signature belongs to the content,
 * so it covers unchanged copies and no other notebook.
 */
export function trustCourse({ python, env, stateFolder }: Jupyter): void {
  const files = courseNotebooks().map((name) => join(courseFolder, name));
  const digest = files.reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256")).digest("hex");
  const stampFile = join(stateFolder, "data", "trusted-course");
  if (files.length === 0 || (existsSync(stampFile) && readFileSync(stampFile, "utf8") === digest)) return;
  const sign = "from nbformat.sign import TrustNotebookApp; TrustNotebookApp.launch_instance()";
  if (spawnSync(python, ["-c", sign, ...files], { env }).status === 0) writeFileSync(stampFile, digest);
  else console.warn("The course's notebooks could not be marked as trusted: some figures will show only once run.");
}

/** Python's arguments for JupyterLab on a folder. The caller's own come last. */
export function labArguments(folder: string, extra: string[]): string[] {
  const first = "00-start-here.ipynb";
  const open = existsSync(join(folder, first)) ? [`--LabApp.default_url=/lab/tree/${first}`] : [];
  return ["-m", "jupyterlab", `--ServerApp.root_dir=${folder}`, ...open, ...extra];
}
