// The page's half of a kernel. It holds the queue of requests, so that the queue outlives a worker that has to be ended.
import type { ErrorContent } from "../../kernel/portable/errors";
import {
  type Header,
  isExecution,
  type Reply,
  type Request,
  RequestQueue,
  type Send,
} from "../../kernel/portable/requests";
import type { FromWorker, ToWorker } from "../protocol";
import type { Drive } from "./drive";

/** How long a cell has to heed Interrupt, which it can do only when it awaits or ends. */
const GRACE_MILLISECONDS = 1000;

const VARIABLES_LOST =
  "All variables were lost. Run the cells above again (Run > Run All Above Selected Cell). Your notebook and files are kept.";

export interface RelayOptions {
  workerUrl: string;
  /** The notebook's folder. */
  folder: string;
  drive: Drive;
  send(parent: Header, ...message: Parameters<Send>): void;
}

/** A worker, and what the page knows of its state. */
interface Session {
  worker: Worker;
  /** The time of the last change of each file that it has. */
  files: Map<string, string>;
  /** The comms that it has open. */
  comms: Set<string>;
  /** Why it could not start. The next request reports it. */
  failure?: ErrorContent;
}

/** The request that is being answered. */
interface Turn {
  request: Request;
  executionCount?: number;
  finish(reply: Reply): void;
}

function errorContent(ename: string, evalue: string): ErrorContent {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`] };
}

export class Relay {
  private session?: Session;
  private turn?: Turn;
  private readonly queue = new RequestQueue();
  private writes = Promise.resolve();

  constructor(private readonly options: RelayOptions) {}

  receive(request: Request): void {
    if (request.header.msg_type === "input_reply")
      return this.post({ kind: "input", value: String(request.content.value) });
    const send: Send = (...message) => this.options.send(request.header, ...message);
    this.queue.add(request, send, () => this.answer(request));
  }

  interrupt(): void {
    const { turn } = this;
    if (!turn) return;
    this.queue.cancelWaitingCells();
    this.post({ kind: "interrupt" });
    const evalue = `the cell was stopped, which in a browser needs a new kernel. ${VARIABLES_LOST}`;
    setTimeout(() => this.turn === turn && this.abandon(errorContent("Interrupted", evalue)), GRACE_MILLISECONDS);
  }

  close(): void {
    this.queue.close();
    this.session?.worker.terminate();
  }

  /** Resolves with the content of the reply. A cell that can't have the current files does not run on older ones. */
  private async answer(request: Request): Promise<Reply> {
    if (this.queue.isCancelled(request)) return { status: "aborted" };
    this.session ??= this.start();
    const { session } = this;
    try {
      await this.writes;
      this.post({ kind: "files", changes: await this.options.drive.changesSince(session.files) });
    } catch (error) {
      if (isExecution(request))
        return this.fail(request, errorContent("Error", `the files could not be read: ${error}`));
    }
    if (this.queue.isCancelled(request)) return { status: "aborted" };
    return new Promise((finish) => {
      this.turn = { request, finish };
      if (session.failure) this.abandon(session.failure);
      else this.post({ kind: "request", request, isLast: this.queue.isLast });
    });
  }

  private start(): Session {
    const worker = new Worker(this.options.workerUrl);
    const session: Session = { worker, files: new Map(), comms: new Set() };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.session === session && this.take(data, session);
    worker.onerror = ({ message = "its script could not be fetched" }) => {
      const evalue = `the kernel stopped: ${message}. Check the network, and reload the page.`;
      session.failure = errorContent("Error", evalue);
      if (this.session === session && this.turn) this.abandon(session.failure);
    };
    worker.postMessage({ kind: "start", folder: this.options.folder } satisfies ToWorker);
    return session;
  }

  private post(message: ToWorker): void {
    this.session?.worker.postMessage(message);
  }

  private take(message: FromWorker, { comms }: Session): void {
    if (message.kind === "done") return this.finish(message.reply);
    if (message.kind === "written") return this.save(message.path, message.bytes);
    const { parent, channel, type, json } = message;
    const { content, metadata } = JSON.parse(json) as { content: Record<string, unknown>; metadata: object };
    if (type === "comm_open") comms.add(content.comm_id as string);
    if (type === "comm_close") comms.delete(content.comm_id as string);
    if (type === "execute_input" && this.turn) this.turn.executionCount = content.execution_count as number;
    this.options.send(parent, channel, type, content, metadata);
  }

  private save(path: string, bytes: Uint8Array): void {
    const header = this.turn?.request.header;
    this.writes = this.writes
      .then(() => this.options.drive.write(path, bytes))
      .catch((error: unknown) => {
        const text = `${path} could not be stored in the browser: ${error}\n`;
        if (header) this.options.send(header, "iopub", "stream", { name: "stderr", text });
        else console.error(text);
      });
  }

  /** A request is over once the files that it wrote are stored. */
  private finish(reply: Reply): void {
    const { turn } = this;
    this.turn = undefined;
    void this.writes.then(() => turn?.finish(reply));
  }

  private fail({ header }: Request, error: ErrorContent, executionCount?: number): Reply {
    this.options.send(header, "iopub", "error", error);
    return { status: "error", execution_count: executionCount ?? null, ...error };
  }

  /** Ends the worker. Its controls are closed, or they would go on moving above a figure that no longer follows them. */
  private abandon(error: ErrorContent): void {
    const [session, turn] = [this.session!, this.turn!];
    session.worker.terminate();
    this.session = undefined;
    for (const comm_id of session.comms)
      this.options.send(turn.request.header, "iopub", "comm_close", { comm_id, data: {} });
    this.finish(this.fail(turn.request, error, turn.executionCount));
  }
}
