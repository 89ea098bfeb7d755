import { randomUUID } from "node:crypto";
import { inspect } from "node:util";

/** One output in several formats, by MIME type. */
export type MimeBundle = Record<string, unknown>;

/** Sends a message of the given type to the notebook, on behalf of one cell. */
export type Publish = (type: string, content: object) => void;

const RICH_VALUE = Symbol.for("jupyter.mime");

/** What one run of a cell shows. Every message leaves at once, even from inside a synchronous loop. */
export class CellOutputs {
  private readonly pending: Promise<void>[] = [];

  constructor(
    readonly publish: Publish,
    private readonly executionCount: number,
  ) {}

  write(name: "stdout" | "stderr", text: string): void {
    this.publish("stream", { name, text });
  }

  /** A promised bundle holds its place with an empty output, so that later outputs need not wait for it. */
  show(bundle: MimeBundle | Promise<MimeBundle>): { update(bundle: MimeBundle): void } {
    const transient = { display_id: randomUUID() };
    let updated = false;
    const update = (data: MimeBundle): void => {
      updated = true;
      this.publish("update_display_data", { data, metadata: {}, transient });
    };
    const promised = bundle instanceof Promise;
    this.publish("display_data", { data: promised ? { "text/plain": "" } : bundle, metadata: {}, transient });
    if (promised) {
      const shown = bundle.then((data: MimeBundle) => (updated ? undefined : update(data)));
      shown.catch(() => undefined); // settled() reports it
      this.pending.push(shown);
    }
    return { update };
  }

  /** Shows the value of the cell's last expression. */
  showResult(value: unknown): void {
    const rich = (value as { [RICH_VALUE]?: unknown })[RICH_VALUE];
    if (typeof rich === "function") {
      this.show(rich.call(value));
      return;
    }
    const text = typeof value === "string" ? value : inspect(value, { depth: 4, breakLength: 100 });
    this.publish("execute_result", {
      execution_count: this.executionCount,
      data: { "text/plain": text },
      metadata: {},
    });
  }

  /** Resolves once every promised bundle is shown, and rejects if one fails. */
  async settled(): Promise<void> {
    while (this.pending.length > 0) await this.pending.shift();
  }
}
