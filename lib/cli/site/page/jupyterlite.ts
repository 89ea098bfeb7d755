// The parts of JupyterLite 0.8 and JupyterLab 4 that the extension uses. The page provides them, so their packages are not
// installed, and their types are restated here.
import type { Channel, Header, Request } from "../../kernel/portable/requests";

/** A file or a folder in the file browser. */
export interface Entry {
  path: string;
  type: "file" | "notebook" | "directory";
  last_modified: string;
  content?: unknown;
}

export interface Contents {
  get(path: string, options: { content: boolean; format?: "base64" }): Promise<Entry>;
  save(path: string, options: { type?: string; format?: string; content?: unknown }): Promise<Entry>;
  fileChanged: { connect(listener: (sender: unknown, change: { newValue: Partial<Entry> | null }) => void): void };
}

export interface KernelOptions {
  id: string;
  /** The notebook's folder. */
  location: string;
  sendMessage(message: object): void;
}

export interface Kernel {
  handleMessage(request: Request): Promise<void>;
  dispose(): void;
}

export interface KernelSpecs {
  register(kind: { spec: object; create(options: KernelOptions): Promise<Kernel> }): void;
}

export interface KernelClient {
  interrupt(id: string): Promise<void>;
}

export interface MessageOptions {
  channel: Channel;
  msgType: string;
  session: string;
  parentHeader: Header;
  content: object;
  metadata?: object;
}

export interface SharedPackages {
  "@jupyterlite/services": {
    BaseKernel: new (options: KernelOptions) => Kernel;
    IKernelSpecs: unknown;
    IKernelClient: unknown;
  };
  "@jupyterlab/services": { KernelMessage: { createMessage(options: MessageOptions): object } };
}
