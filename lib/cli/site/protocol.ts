// What the site's three parts agree on: the build, the extension in JupyterLite's page, and the kernel's web worker.
import type { Channel, Header, Reply, Request } from "../kernel/portable/requests";

/** Where the worker's file system has this package, and the files of JupyterLite's file browser. */
export const PACKAGE_FOLDER = "/shockwear";
export const COURSE_FOLDER = "/course";

/** The labextension's name, and so its folder under `extensions/`. */
export const EXTENSION = "shockwear";

/** The script of each package that is fetched only when it is first used. */
export const LAZY_PACKAGES: Readonly<Record<string, string>> = {
  "@tslab/typescript-for-tslab": "typescript.js",
  "@e965/xlsx": "xlsx.js",
  jstat: "jstat.js",
  mathjs: "mathjs.js",
};
/** The global variable in which such a script leaves its package. */
export const LOADED_PACKAGE = "shockwearLoadedPackage";

/** The package's files that the worker can read, by their paths in PACKAGE_FOLDER. */
export interface Manifest {
  /** Each archive is one JSON file of many texts, and is fetched whole. */
  archives: Record<string, string[]>;
  /** These are fetched singly, from `package/`. */
  files: string[];
}

/** The bytes of a file, the address of one that the site ships, or the news that it is a folder or is gone. */
export type FileChange = Uint8Array | { url: string } | "folder" | "deleted";

export type ToWorker =
  | { kind: "start"; folder: string }
  /** The paths are the file browser's. */
  | { kind: "files"; changes: Map<string, FileChange> }
  /** `isLast` says that no other request is waiting. */
  | { kind: "request"; request: Request; isLast: boolean }
  | { kind: "input"; value: string }
  | { kind: "interrupt" };

export type FromWorker =
  /** `json` holds the message's content and metadata. */
  | { kind: "message"; parent: Header; channel: Channel; type: string; json: string }
  /** The content of the request's reply, if it takes one. */
  | { kind: "done"; reply: Reply }
  | { kind: "written"; path: string; bytes: Uint8Array };
