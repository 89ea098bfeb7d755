// The order of messages that Jupyter's protocol asks for, the same in Node's server and in the site's page.

export interface Header {
  msg_type: string;
  session: string;
}

/** A message of Jupyter's protocol from the notebook. */
export interface Request {
  header: Header;
  content: Record<string, unknown>;
  metadata: { cellId?: string };
}

/** The content of a reply. A message on a comm takes none. */
export type Reply = ({ status: string } & Record<string, unknown>) | undefined;

export type Channel = "shell" | "iopub" | "stdin";

/** Sends a message to the notebook, on behalf of one request. */
export type Send = (channel: Channel, type: string, content: object, metadata?: object) => void;

/** How long a failed cell waits for the requests queued behind it to arrive, so as to cancel them. */
const DRAIN_MILLISECONDS = 50;

export const isExecution = ({ header }: Request): boolean => header.msg_type === "execute_request";

/** Answers requests one at a time, each between a "busy" and an "idle" status. */
export class RequestQueue {
  private finished = Promise.resolve();
  private received = 0;
  private started = 0;
  private cancelledUpTo = 0;
  private isClosed = false;

  add(request: Request, send: Send, answer: () => Promise<Reply>): void {
    this.received++;
    this.finished = this.finished.then(() => (this.isClosed ? undefined : this.respond(request, send, answer)));
  }

  /** Whether no request is waiting behind the current one. */
  get isLast(): boolean {
    return this.started === this.received;
  }

  /** Whether the current request is a cell that must not run. */
  isCancelled(request: Request): boolean {
    return isExecution(request) && this.started <= this.cancelledUpTo;
  }

  cancelWaitingCells(): void {
    this.cancelledUpTo = this.received;
  }

  close(): void {
    this.isClosed = true;
  }

  private async respond(request: Request, send: Send, answer: () => Promise<Reply>): Promise<void> {
    const { header, content } = request;
    this.started++;
    send("iopub", "status", { execution_state: "busy" });
    const reply = await answer();
    if (isExecution(request) && reply?.status === "error" && content.stop_on_error !== false && !content.silent) {
      await new Promise((resolve) => setTimeout(resolve, DRAIN_MILLISECONDS));
      this.cancelWaitingCells();
    }
    if (reply && header.msg_type.endsWith("_request"))
      send("shell", header.msg_type.replace(/_request$/, "_reply"), reply);
    send("iopub", "status", { execution_state: "idle" });
  }
}
