// A cell reads files synchronously, and the file browser's storage is asynchronous. So each worker gets a copy of the
// files, which is brought up to date before a cell runs.
import { Buffer } from "node:buffer";
import type { FileChange } from "../protocol";
import type { Contents, Entry } from "./jupyterlite";

/** The files of JupyterLite's file browser, other than notebooks. */
export class Drive {
  private listing?: Promise<Entry[]>;

  /** `site.built` is the time, in milliseconds, that every shipped file has as its last change. */
  constructor(
    private readonly contents: Contents,
    private readonly site: { filesUrl: string; built: number },
  ) {
    // A listing reads every stored notebook, so it is kept until a file changes here, or may have in another tab.
    contents.fileChanged.connect((_, { newValue }) => {
      if (newValue?.type !== "notebook") this.listing = undefined;
    });
    addEventListener("focus", () => (this.listing = undefined));
  }

  /** What differs from `known`, which holds each path's time of last change, and is updated. */
  async changesSince(known: Map<string, string>): Promise<Map<string, FileChange>> {
    this.listing ??= this.list("");
    const entries = await this.listing.catch((error: unknown) => {
      this.listing = undefined;
      throw error;
    });
    const present = new Set(entries.map(({ path }) => path));
    const changes = new Map<string, FileChange>();
    for (const path of known.keys()) if (!present.has(path)) changes.set(path, "deleted");
    for (const entry of entries)
      if (known.get(entry.path) !== entry.last_modified) changes.set(entry.path, await this.contentOf(entry));
    known.clear();
    for (const { path, last_modified } of entries) known.set(path, last_modified);
    return changes;
  }

  async write(path: string, bytes: Uint8Array): Promise<void> {
    for (const { index } of path.matchAll(/\//g)) {
      const folder = path.slice(0, index);
      await this.get(folder).catch(() => this.contents.save(escaped(folder), { type: "directory", format: "json" }));
    }
    await this.contents.save(escaped(path), {
      type: "file",
      format: "base64",
      content: Buffer.from(bytes).toString("base64"),
    });
  }

  private get(path: string, format?: "base64"): Promise<Entry> {
    return this.contents.get(escaped(path), { content: true, format });
  }

  private async list(folder: string): Promise<Entry[]> {
    const entries = ((await this.get(folder)).content as Entry[]).filter(({ type }) => type !== "notebook");
    const inner = entries.filter(({ type }) => type === "directory").map(({ path }) => this.list(path));
    return [...entries.map(({ content: _content, ...entry }) => entry), ...(await Promise.all(inner)).flat()];
  }

  /** The worker fetches a shipped file itself, and only if it is read. JupyterLite would take any text for UTF-8. */
  private async contentOf({ path, type, last_modified }: Entry): Promise<FileChange> {
    if (type === "directory") return "folder";
    const { filesUrl, built } = this.site;
    if (Date.parse(last_modified) === built)
      return { url: `${filesUrl}${path.split("/").map(encodeURIComponent).join("/")}?v=${built}` };
    return Buffer.from((await this.get(path, "base64")).content as string, "base64");
  }
}

/** JupyterLite decodes a path as if it were part of an address. */
function escaped(path: string): string {
  return path.replaceAll("%", "%25");
}
