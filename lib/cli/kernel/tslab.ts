// The internals of tslab 1.0.22 that the kernel builds on. They are why its version is pinned exactly.
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { ZmqServer } from "tslab/dist/jupyter";
import type { Terminal } from "./portable/platform";
import type { Request } from "./portable/requests";

/** Resolves packages as tslab does, which has its own TypeScript and its own Node types. */
export const tslabRequire: NodeJS.Require = createRequire(require.resolve("tslab/package.json"));

/** The TypeScript that checks cells. */
export const COMPILER_FILE: string = tslabRequire.resolve("@tslab/typescript-for-tslab");

/** The folder of the types of Node that this TypeScript can read. */
export const NODE_TYPES: string = dirname(tslabRequire.resolve("@types/node/package.json"));

// tslab declares its server with private members that the kernel overrides, so the server's types are restated here.
export interface Socket extends AsyncIterable<Buffer[]> {
  sendTimeout: number;
  sendHighWaterMark: number;
}

export type Message = Parameters<ZmqServer["publishStatus"]>[1] & Request;

export interface Server {
  connInfo: { key: string };
  iopub: Socket;
  shell: Socket;
  stdin: Socket;
  init(): Promise<void>;
  bindSocket(socket: Socket, port: number): Promise<void>;
  handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void>;
}

export interface JupyterModule {
  ZmqServer: new (handler: undefined, connectionFile: string) => Server;
  /** Where tslab's own `display` writes. */
  lastWriteDisplayData: Terminal["display"] | null;
}

/**
 * Decodes a message, or returns undefined if its signature is bad. tslab's decoder is private, but its server hands each
 * decoded message to `publishStatus` before it does anything else. So a stand-in takes the message there, and stops it.
 */
export function decode({ connInfo, shell }: Server, frames: Buffer[]): Message | undefined {
  const { handleShellMessage } = tslabRequire("./dist/jupyter.js").ZmqServer.prototype as Server;
  let decoded: Message | undefined;
  const publishStatus = (_status: string, message: Message): never => {
    decoded = message;
    throw new Error("The message is decoded.");
  };
  // tslab's error for a bad signature gives the right one, so it must be shown to nobody.
  handleShellMessage.call({ connInfo, publishStatus }, shell, ...frames).catch(() => undefined);
  return decoded;
}
