// What the kernel's portable part needs of Node.
import { createRequire, Module } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { packageRoot } from "../package";
import { loadWithCodeCache } from "./code-cache";
import { redirectOutput, redirectQuestions } from "./console";
import { forgetHalfLoadedModules, provideModules } from "./modules";
import type { Platform, Terminal, Toolchain } from "./portable/platform";
import type { Compiler } from "./portable/transform";
import { COMPILER_FILE, type JupyterModule, NODE_TYPES, tslabRequire } from "./tslab";

const TASK = "shockwear.task";
const callTask = new Script(`globalThis[Symbol.for("${TASK}")]()`);

/** No `catch` or `finally` inside the task runs when Interrupt stops it. */
function interruptibly<T>(task: () => T): T {
  Object.assign(globalThis, { [Symbol.for(TASK)]: task });
  return callTask.runInThisContext({ breakOnSigint: true, displayErrors: false }) as T;
}

function connect({ write, ask, reportStray, display }: Terminal): void {
  redirectOutput(write);
  redirectQuestions(ask);
  process.on("uncaughtException", reportStray).on("unhandledRejection", reportStray);
  (tslabRequire("./dist/jupyter.js") as JupyterModule).lastWriteDisplayData = display;
}

function loadTslab(exports: object): ReturnType<Toolchain["loadTslab"]> {
  require.cache[COMPILER_FILE] = Object.assign(new Module(COMPILER_FILE), { exports, loaded: true });
  return { ...tslabRequire("./dist/converter.js"), ...tslabRequire("./dist/metadata.js") };
}

/** Call it before loading tslab. */
export function nodePlatform(): Platform {
  provideModules();
  const { exports, saveCache } = loadWithCodeCache(COMPILER_FILE);
  const mathjs = dirname(require.resolve("mathjs/package.json"));
  const folders = { library: packageRoot, mathjs, types: dirname(NODE_TYPES) };
  return {
    toolchain: { ts: exports as Compiler, folders, loadTslab },
    requireFrom: (folder) => createRequire(join(folder, "cell.js")),
    connect,
    interruptibly,
    recover: forgetHalfLoadedModules,
    saveCache,
  };
}
