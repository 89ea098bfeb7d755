// What this folder asks of the place where it runs. Node's side is ../platform.ts, and the browser's is
// ../../site/worker/platform.ts. The folder may also use `node:path`, `node:util`, `Buffer` and `setImmediate`, which the
// site's bundle provides.
import type { Converter } from "tslab/dist/converter";
import type { CodeMetadata } from "tslab/dist/metadata";
import type { MimeBundle } from "../../../notebook/output";
import type { StreamName } from "./streams";
import type { Compiler } from "./transform";

/** tslab's TypeScript, and where it finds the types of the provided modules. */
export interface Toolchain {
  ts: Compiler;
  /** The folders of this package, of mathjs, and of the `@types` that holds Node's. */
  folders: { library: string; mathjs: string; types: string };
  /** Loads the parts of tslab that use the compiler, and has them take `substitute` for it. */
  loadTslab(substitute: object): { createConverter(): Converter; getCodeMetadata(source: string): CodeMetadata };
}

export type Require = (name: string) => unknown;

/** Where the output of running code goes. */
export interface Terminal {
  write(name: StreamName, text: string): void;
  /** Asks the user in an input box. */
  ask(prompt: string): Promise<string>;
  /** Takes an error that no cell caught. */
  reportStray(error: unknown): void;
  /** Takes the content of a `display_data` message from tslab's own `display`. */
  display(content: { data: MimeBundle }, isUpdate: boolean): void;
}

export interface Platform {
  toolchain: Toolchain;
  /** The `require` of a file in this folder, for packages and whatever else the kernel has not compiled. */
  requireFrom(folder: string): Require;
  /** Sends all later output to the terminal. */
  connect(terminal: Terminal): void;
  /** Runs synchronous code so that Interrupt stops it, where the platform can do that. */
  interruptibly<T>(task: () => T): T;
  /** Tidies up after a cell that failed or was stopped. */
  recover?(): void;
  /** Saves the compiler's compiled code for the next kernel, once the compiler has been used. */
  saveCache?(): void;
}
