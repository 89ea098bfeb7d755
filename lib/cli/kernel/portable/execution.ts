import type { CellRequest, CellRunner } from "./cells";
import { CellOutputs, type FigureExtras } from "./outputs";
import type { Reply } from "./requests";
import type { Publish } from "./widgets";

/** The content of `execute_request`. */
export interface ExecuteContent {
  code: string;
  silent?: boolean;
  store_history?: boolean;
  user_expressions?: Record<string, string>;
  allow_stdin?: boolean;
  stop_on_error?: boolean;
}

/** How to reach the front end that sent a request. */
export interface Client extends Pick<CellRequest, "ask" | "cellId"> {
  publish: Publish;
}

/** Draws figures' pictures while no cell runs. */
interface PictureQueue {
  draw(figure: object): Promise<string>;
  pause(): void;
  resume(milliseconds?: number): void;
}

const discard: Publish = () => undefined;

/** Answers `execute_request`. */
export class Execution {
  private count = 0;

  constructor(
    private readonly runner: CellRunner,
    private readonly figures: Pick<FigureExtras, "digest"> & { pictures?: PictureQueue } = {},
  ) {}

  /** Resolves with the content of the reply. */
  async execute(content: ExecuteContent, client: Client): Promise<Reply> {
    const { code, silent = false, store_history = true, allow_stdin = true } = content;
    if (store_history && !silent) this.count++;
    const execution_count = this.count;
    const { pictures, digest } = this.figures;
    const drawPicture = pictures && !silent ? (figure: object) => pictures.draw(figure) : undefined;
    const outputs = new CellOutputs(silent ? discard : client.publish, { drawPicture, digest });
    const request = {
      label: `cell [${execution_count}]`,
      outputs,
      cellId: client.cellId,
      ask: allow_stdin ? client.ask : undefined,
    };
    outputs.publish("execute_input", { code, execution_count });
    pictures?.pause();
    try {
      const data = await this.runner.run(code, request);
      if (data) outputs.publish("execute_result", { execution_count, data, metadata: {} });
      // A batch run, which takes no input, saves the notebook as soon as its last cell ends. So there the cell waits.
      if (!allow_stdin) {
        pictures?.resume(0);
        await this.runner.wait(outputs.pictured());
        outputs.flush();
      }
      const user_expressions = await this.evaluateAll(content.user_expressions ?? {}, request);
      return { status: "ok", execution_count, user_expressions, payload: [] };
    } catch (thrown) {
      const error = this.runner.describe(thrown);
      outputs.publish("error", error);
      return { status: "error", execution_count, ...error };
    } finally {
      pictures?.resume();
    }
  }

  private async evaluateAll(expressions: Record<string, string>, { outputs }: CellRequest): Promise<object> {
    const results: [string, object][] = [];
    for (const [key, expression] of Object.entries(expressions)) {
      const result = await this.runner.run(`(${expression}\n)`, { label: "a user expression", outputs }).then(
        (data) => ({ status: "ok", data: data ?? { "text/plain": "undefined" }, metadata: {} }),
        (thrown: unknown) => ({ status: "error", ...this.runner.describe(thrown) }),
      );
      results.push([key, result]);
    }
    return Object.fromEntries(results);
  }
}
