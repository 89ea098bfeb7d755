// The web worker that runs one notebook's cells. The page hands it one request at a time.
import "./globals";
import { join, relative } from "node:path";
import { CellRunner } from "../../kernel/portable/cells";
import { Kernel } from "../../kernel/portable/kernel";
import type { Request, Send } from "../../kernel/portable/requests";
import { COURSE_FOLDER, type FromWorker, type Manifest, type ToWorker } from "../protocol";
import { workerPlatform } from "./platform";
import { volume } from "./volume";

/** The build fills it in. */
declare const MANIFEST: Manifest;

const post = (message: FromWorker): void => postMessage(message);

/** If another request is waiting, it may bring a control's newer value, so the redrawing is left to it. */
async function handle(kernel: Kernel, request: Request, isLast: boolean): Promise<void> {
  const send: Send = (channel, type, content, metadata = {}) =>
    post({ kind: "message", parent: request.header, channel, type, json: JSON.stringify({ content, metadata }) });
  try {
    const reply = await kernel.answer(request, send);
    if (isLast) kernel.runner.widgets.redraw((...message) => send("iopub", ...message));
    post({ kind: "done", reply });
  } catch (error) {
    post({ kind: "done", reply: { status: "error", ...kernel.runner.describe(error) } });
  }
}

function start(folder: string): Kernel {
  const workingFolder = join(COURSE_FOLDER, folder);
  process.cwd = () => workingFolder;
  volume.addFolder(workingFolder);
  volume.mount(MANIFEST);
  volume.onWrite = (path, bytes) => post({ kind: "written", path: relative(COURSE_FOLDER, path), bytes });
  return new Kernel(new CellRunner(workerPlatform()));
}

let kernel: Kernel;

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === "start") kernel = start(data.folder);
  else if (data.kind === "files") volume.apply(data.changes);
  else if (data.kind === "request") void handle(kernel, data.request, data.isLast);
  else if (data.kind === "input") kernel.onInput?.(data.value);
  else kernel.runner.interrupt();
});
