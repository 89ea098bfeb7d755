// The worker's file system, in memory: this package's files, and a copy of those in JupyterLite's file browser.
import { dirname, join } from "node:path";
import { COURSE_FOLDER, type FileChange, type Manifest, PACKAGE_FOLDER } from "../protocol";
import { assetUrl, fetchBytes } from "./assets";

/** A file's bytes, or a function that fetches them. */
type Content = Uint8Array | (() => Uint8Array);

/** Every path here is absolute. */
class Volume {
  /** Is told of each file that a cell writes. */
  onWrite?: (path: string, bytes: Uint8Array) => void;
  private readonly files = new Map<string, Content>();
  private readonly folders = new Set(["/", COURSE_FOLDER]);

  mount({ archives, files }: Manifest): void {
    for (const path of files) this.add(join(PACKAGE_FOLDER, path), () => fetchBytes(assetUrl(`package/${path}`)));
    for (const [archive, paths] of Object.entries(archives)) {
      let texts: Record<string, string> | undefined;
      const open = (): Record<string, string> => {
        texts ??= JSON.parse(new TextDecoder().decode(fetchBytes(assetUrl(archive)))) as Record<string, string>;
        return texts;
      };
      for (const path of paths) this.add(join(PACKAGE_FOLDER, path), () => new TextEncoder().encode(open()[path]));
    }
  }

  /** Follows the file browser. */
  apply(changes: Map<string, FileChange>): void {
    for (const [name, change] of changes) {
      const path = join(COURSE_FOLDER, name);
      this.files.delete(path);
      this.folders.delete(path);
      if (change === "folder") this.addFolder(path);
      else if (change !== "deleted")
        this.add(path, change instanceof Uint8Array ? change : () => fetchBytes(change.url));
    }
  }

  isFile(path: string): boolean {
    return this.files.has(path);
  }

  isFolder(path: string): boolean {
    return this.folders.has(path);
  }

  read(path: string): Uint8Array | undefined {
    const content = this.files.get(path);
    if (typeof content !== "function") return content;
    const bytes = content();
    this.files.set(path, bytes);
    return bytes;
  }

  write(path: string, bytes: Uint8Array): void {
    this.add(path, bytes);
    this.onWrite?.(path, bytes);
  }

  addFolder(path: string): void {
    for (let folder = path; !this.folders.has(folder); folder = dirname(folder)) this.folders.add(folder);
  }

  /** All that lies under a folder, by paths relative to it. */
  list(folder: string): string[] {
    const prefix = join(folder, "/");
    const inside = [...this.folders, ...this.files.keys()].filter((path) => path !== prefix && path.startsWith(prefix));
    return inside.map((path) => path.slice(prefix.length)).sort();
  }

  private add(path: string, content: Content): void {
    this.files.set(path, content);
    this.addFolder(dirname(path));
  }
}

export const volume: Volume = new Volume();
