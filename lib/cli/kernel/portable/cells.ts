import { type Control, type ControlValues, startingValues } from "../../../notebook/controls";
import type { KernelDisplay, MimeBundle } from "../../../notebook/output";
import { bundleOf } from "../../../notebook/summary";
import { formatNumber } from "../../../notebook/text";
import { type CheckedCell, CellCompiler } from "./compiler";
import { describeError, type ErrorContent } from "./errors";
import { Interruption } from "./interruption";
import type { CellOutputs } from "./outputs";
import type { Platform } from "./platform";
import { helpTopic, withoutTimeMagic } from "./python-habits";
import { Recording } from "./recording";
import { Scope } from "./scope";
import { UserModules } from "./user-modules";
import { Widgets } from "./widgets";

/** One request to run code. */
export interface CellRequest {
  /** What tracebacks call the cell. */
  label: string;
  outputs: CellOutputs;
  /** Asks the user in an input box. It is absent in a batch run, such as nbconvert's, where there is no user. */
  ask?: (prompt: string) => Promise<string>;
  /** The notebook's id for the cell, if the front end gives one. */
  cellId?: string;
}

/** Enough to reach the user's own line from deep inside the library. */
const STACK_FRAMES = 100;
const RICH_VALUE = Symbol.for("jupyter.mime");

/** What a first cell is likely to need. Compiling it ahead reads the library's types, and warms the compiler. */
const TYPICAL_CELL = `
  import { linspace } from "shockwear";
  import { plot } from "shockwear/notebook";
  const x = linspace(0, 1, 2);
  plot({ x, series: [{ name: "y", y: x.map((t) => 2 * t) }] });`;

/** Runs cells, and sends whatever the process prints or shows to the latest cell. */
export class CellRunner {
  readonly compiler: CellCompiler;
  readonly widgets = new Widgets();
  private readonly modules: UserModules;
  private readonly scope: Scope;
  private request?: CellRequest;
  private interruption: Interruption;
  /** While the function under some controls runs, this takes its output. */
  private recording?: Recording;

  constructor(private readonly platform: Platform) {
    Error.stackTraceLimit = STACK_FRAMES;
    this.compiler = new CellCompiler(platform.toolchain);
    this.modules = new UserModules(platform.requireFrom);
    this.scope = new Scope(this.modules.requireIn(process.cwd()));
    this.interruption = new Interruption(platform);
  }

  /** Does the work that would otherwise delay the first cell. */
  warmUp(): void {
    this.compiler.compile(TYPICAL_CELL, "");
    for (const name of ["shockwear", "shockwear/notebook"]) this.platform.requireFrom(process.cwd())(name);
    this.platform.saveCache?.();
  }

  /** Resolves with the cell's last value, if it has one that does not show itself. Rejects with the cell's error. */
  async run(source: string, request: CellRequest): Promise<MimeBundle | undefined> {
    if (!this.request) this.connect();
    this.request = request;
    this.recording = undefined;
    this.interruption = new Interruption(this.platform);
    const { outputs, cellId } = request;
    if (cellId !== undefined) this.widgets.closeCell(cellId, outputs.publish);
    try {
      const { value } = await this.evaluate(source);
      const result = this.present(value);
      await this.interruption.wait(outputs.settled());
      return result;
    } catch (error) {
      this.recording = undefined;
      this.modules.forgetIncomplete();
      this.platform.recover?.();
      throw error;
    } finally {
      await new Promise(setImmediate); // so that an unhandled rejection is reported in the cell that caused it
      outputs.flush();
    }
  }

  /** Waits for something on the cell's behalf, until it is there or the user interrupts. */
  wait(awaited: Promise<void>): Promise<void> {
    return this.interruption.wait(awaited);
  }

  interrupt(): void {
    this.interruption.request();
  }

  describe(thrown: unknown): ErrorContent {
    return describeError(thrown, this.compiler.sources);
  }

  private async evaluate(source: string): Promise<{ value: unknown }> {
    const { code, isTimed } = withoutTimeMagic(source);
    if (this.compiler.register(code)) return { value: undefined };
    let cell: CheckedCell;
    try {
      cell = this.compiler.compile(code, this.request!.label);
    } catch (error) {
      const help = this.help(source);
      if (help === undefined) throw error;
      return { value: help };
    }
    this.modules.update(cell.modules ?? []);
    const set = new Set<string>();
    const started = performance.now();
    try {
      return await this.interruption.run(this.scope.start(cell, set));
    } finally {
      cell.declare(set);
      if (isTimed) console.log(`Wall time: ${formatNumber((performance.now() - started) / 1000, 3)} s`);
    }
  }

  /** Answers Python's ways of asking for help, which do not compile. TypeScript calls an unknown name "any". */
  private help(source: string): string | undefined {
    const topic = helpTopic(source);
    const text = topic && this.compiler.inspect(topic, topic.length);
    return text && text !== "any" ? text : undefined;
  }

  /** A value that has rich formats of its own is shown here. Any other is returned as a bundle. */
  private present(value: unknown): MimeBundle | undefined {
    if (value === undefined || value === null) return undefined;
    const rich = (value as { [RICH_VALUE]?: unknown })[RICH_VALUE];
    if (typeof rich !== "function") return bundleOf(value);
    this.target().show(rich.call(value));
    return undefined;
  }

  private target(): CellOutputs | Recording {
    return this.recording ?? this.request!.outputs;
  }

  private connect(): void {
    this.platform.connect({
      write: (name, text) => this.target().write(name, text),
      ask: async (prompt) => {
        const { ask, outputs } = this.request!;
        if (!ask)
          throw new Error(`Nobody can answer "${prompt}": this front end has no input box. Set the value in a cell.`);
        outputs.flush();
        return ask(prompt);
      },
      reportStray: (error) => this.target().write("stderr", `Uncaught ${this.describe(error).traceback.join("\n")}\n`),
      display: (content, isUpdate) => {
        if (this.recording) this.recording.show(content.data);
        else this.request!.outputs.publish(isUpdate ? "update_display_data" : "display_data", content);
      },
    });
    const display: KernelDisplay = {
      show: (bundle) => this.target().show(bundle),
      interact: (controls, show) => this.interact(controls, show),
    };
    Object.assign(globalThis, { [Symbol.for("shockwear.display")]: display });
  }

  /** An error at the starting values is the cell's. A later one is shown under the controls, which keep working. */
  private interact(controls: Control[], show: (values: ControlValues) => unknown): void {
    if (this.recording) throw new Error("interact: it can't be called from the function of another interact.");
    const { outputs, ask, cellId } = this.request!;
    const record = (values: ControlValues): MimeBundle[] => {
      const recording = new Recording();
      this.recording = recording;
      try {
        const result = this.present(show(values));
        if (result) recording.show(result);
        return recording.bundles();
      } finally {
        this.recording = undefined;
      }
    };
    const draw = (values: ControlValues): MimeBundle[] => {
      try {
        return this.platform.interruptibly(() => record(values));
      } catch (error) {
        this.recording = undefined;
        const { ename, evalue } = this.describe(error);
        return [Recording.errorBundle(`${ename}: ${evalue}`)];
      }
    };
    const start = record(startingValues(controls));
    const settings = controls.map(({ label, value }) => `${label} = ${value}`).join(", ");
    const caption = { "text/plain": `At ${settings}. Run this cell to get the controls.` };
    if (!ask) return [caption, ...start].forEach((bundle) => outputs.show(bundle));
    const view = this.widgets.open({ controls, draw, start, cellId }, outputs.publish);
    outputs.showWhileRunning(
      { ...view, "text/plain": `Controls for ${settings}. They need jupyterlab_widgets.` },
      caption,
    );
    for (const bundle of start) outputs.showWhileRunning({ "text/plain": "" }, bundle);
  }
}
