// The answer to each type of request. Node's server and the site's worker only carry the messages.
import { version as tslabVersion } from "tslab/package.json";
import type { CellRunner } from "./cells";
import { type ExecuteContent, Execution } from "./execution";
import { LANGUAGE_INFO } from "./identity";
import type { Reply, Request, Send } from "./requests";
import type { CommContent, Publish } from "./widgets";

// The protocol counts a cursor's position in characters, and JavaScript in UTF-16 units. An emoji or 𝜆 is two of those.
const toUnits = (code: string, characters: number): number => [...code].slice(0, characters).join("").length;
const toCharacters = (code: string, units: number): number => [...code.slice(0, units)].length;

function indentAfter(code: string): string {
  const line = code.slice(code.lastIndexOf("\n") + 1);
  return /^\s*/.exec(line)![0] + (/[{([]\s*$/.test(line) ? "  " : "");
}

export class Kernel {
  /** Takes what the user typed in an input box. */
  onInput?: (answer: string) => void;
  private warming?: NodeJS.Immediate;

  constructor(
    readonly runner: CellRunner,
    private readonly execution = new Execution(runner),
  ) {}

  async answer({ header, content, metadata }: Request, send: Send): Promise<Reply> {
    const { compiler, widgets } = this.runner;
    const { code, cursor_pos } = content as { code: string; cursor_pos: number };
    const publish: Publish = (...message) => send("iopub", ...message);
    const ask = (prompt: string): Promise<string> => {
      send("stdin", "input_request", { prompt, password: false });
      return new Promise((resolve) => (this.onInput = resolve));
    };
    switch (header.msg_type) {
      case "kernel_info_request":
        // A front end pauses after this first answer, and a person for longer, so the kernel warms up then.
        this.warming ??= setImmediate(() => this.runner.warmUp());
        return {
          status: "ok",
          protocol_version: "5.3",
          implementation: "tslab",
          implementation_version: tslabVersion,
          language_info: { ...LANGUAGE_INFO, version: compiler.version },
          banner: `TypeScript ${compiler.version}, with shockwear`,
          help_links: [],
        };
      case "execute_request":
        return this.execution.execute(content as unknown as ExecuteContent, { publish, ask, cellId: metadata.cellId });
      case "is_complete_request": {
        const status = compiler.completeness(code);
        return status === "incomplete" ? { status, indent: indentAfter(code) } : { status };
      }
      case "inspect_request": {
        const text = compiler.inspect(code, toUnits(code, cursor_pos));
        return { status: "ok", found: text !== undefined, data: { "text/plain": text }, metadata: {} };
      }
      case "complete_request": {
        const { start, end, candidates } = compiler.complete(code, toUnits(code, cursor_pos));
        const span = { cursor_start: toCharacters(code, start), cursor_end: toCharacters(code, end) };
        return { status: "ok", matches: candidates, ...span, metadata: {} };
      }
      case "history_request":
        // JupyterLab waits for this answer to learn that a new kernel is idle.
        return { status: "ok", history: [] };
      case "comm_info_request":
        return { status: "ok", comms: widgets.comms(content.target_name as string | undefined) };
      default:
        widgets.handle(header.msg_type, content as unknown as CommContent, publish);
        return undefined;
    }
  }
}
