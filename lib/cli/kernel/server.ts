import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Pictures } from "./pictures";
import type { CellRunner } from "./portable/cells";
import { Execution } from "./portable/execution";
import { Kernel } from "./portable/kernel";
import { type Reply, type Request, RequestQueue, type Send } from "./portable/requests";
import { decode, type JupyterModule, type Message, type Socket, tslabRequire } from "./tslab";

/** How long a moved control waits for a newer value to arrive. */
const NEWER_VALUE_MILLISECONDS = 2;
/** How long the last reply has to leave before the process ends. */
const EXIT_MILLISECONDS = 50;

/** Serves Jupyter's protocol on the sockets of tslab's server, mended where they lose output. */
export function serve(runner: CellRunner, connectionFile: string): Promise<void> {
  const { ZmqServer } = tslabRequire("./dist/jupyter.js") as JupyterModule;
  const execution = new Execution(runner, {
    pictures: process.env.SHOCKWEAR_PICTURES === "off" ? undefined : new Pictures(),
    digest: (text) => createHash("sha256").update(text).digest("base64"),
  });
  const kernel = new Kernel(runner, execution);
  // A request on the control socket must not wait for a running cell.
  const queues = { shell: new RequestQueue(), control: new RequestQueue() };

  async function answer(request: Request, send: Send, queue: RequestQueue): Promise<Reply> {
    if (request.header.msg_type === "shutdown_request") {
      setTimeout(() => process.exit(0), EXIT_MILLISECONDS); // a cell's timers or workers would keep the process alive
      return { status: "ok", restart: Boolean(request.content.restart) };
    }
    const reply = queue.isCancelled(request) ? { status: "aborted" } : await kernel.answer(request, send);
    // If another request is waiting, it may bring a control's newer value, so the redrawing is left to it.
    if (runner.widgets.isStale) await sleep(NEWER_VALUE_MILLISECONDS);
    if (queue.isLast) runner.widgets.redraw((...message) => send("iopub", ...message));
    return reply;
  }

  class Server extends ZmqServer {
    readonly bound = this.init();

    override bindSocket(socket: Socket, port: number): Promise<void> {
      // zeromq allows one pending send and tslab awaits none, which loses a burst. These sends are never pending.
      socket.sendTimeout = 0;
      socket.sendHighWaterMark = 0;
      return super.bindSocket(socket, port);
    }

    async listenForInput(): Promise<void> {
      for await (const frames of this.stdin) await this.handleShellMessage(this.stdin, ...frames);
    }

    override async handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void> {
      await this.bound; // tslab listens while its sockets are still binding
      const request = decode(this, frames);
      if (!request) return;
      if (request.header.msg_type === "input_reply") return kernel.onInput?.(request.content.value as string);
      const queue = socket === this.shell ? queues.shell : queues.control;
      const send = this.sender(request, socket);
      queue.add(request, send, () =>
        answer(request, send, queue).catch((error: unknown) => ({ status: "error", ...runner.describe(error) })),
      );
    }

    /** The reply leaves on the socket by which its request came. */
    private sender(request: Message, socket: Socket): Send {
      return (channel, type, content, metadata = {}) => {
        const message = request.createReply();
        message.header.msg_type = type;
        Object.assign(message, { content, metadata });
        message.signAndSend(this.connInfo.key, channel === "shell" ? socket : this[channel]);
      };
    }
  }

  const server = new Server(undefined, connectionFile);
  return server.bound.then(() => server.listenForInput());
}
