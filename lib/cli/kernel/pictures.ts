// Viewers with no Plotly need a picture of each figure. Drawing one takes longer than most cells, and the means to draw
// it take 150 MB, so another process does it while the kernel rests, and ends when it has nothing left to draw.
import { type ChildProcess, fork } from "node:child_process";
import { join } from "node:path";

interface Job {
  figure: object;
  resolve(png: string): void;
  reject(error: Error): void;
}

/** What the drawing process answers: a PNG in base64, or why there is none. */
export type Drawn = { png: string } | { error: string };

/** How long the kernel must have rested before drawing starts. */
const REST_MILLISECONDS = 1000;
/** How long the drawing process waits for another figure. It takes about two seconds to start again. */
const LINGER_MILLISECONDS = 10_000;

export class Pictures {
  private readonly jobs: Job[] = [];
  private child?: ChildProcess;
  private drawing?: Job;
  private isPaused = false;
  private resuming?: NodeJS.Timeout;
  private ending?: NodeJS.Timeout;

  /** Resolves with the figure as a PNG in base64. */
  draw(figure: object): Promise<string> {
    return new Promise((resolve, reject) => {
      this.jobs.push({ figure, resolve, reject });
      this.drawNext();
    });
  }

  pause(): void {
    clearTimeout(this.resuming);
    this.isPaused = true;
  }

  resume(afterMilliseconds: number = REST_MILLISECONDS): void {
    clearTimeout(this.resuming);
    this.resuming = setTimeout(() => {
      this.isPaused = false;
      this.drawNext();
    }, afterMilliseconds);
  }

  private drawNext(): void {
    if (this.isPaused || this.drawing || this.jobs.length === 0) return;
    clearTimeout(this.ending);
    this.drawing = this.jobs.shift()!;
    this.child ??= this.startChild();
    this.child.send(this.drawing.figure);
  }

  private startChild(): ChildProcess {
    // Detached, because Jupyter sends Interrupt to the kernel's whole process group. It ends when its channel closes.
    const options = { detached: process.platform !== "win32", execArgv: [], stdio: "ignore" as const };
    const child = fork(join(__dirname, "draw-pictures.js"), options);
    const lost = (): void => {
      if (this.child !== child) return;
      this.child = undefined;
      this.finish({ error: "the process that draws pictures has ended" });
    };
    return child
      .on("message", (drawn: Drawn) => this.finish(drawn))
      .on("error", lost)
      .on("exit", lost);
  }

  private finish(drawn: Drawn): void {
    if ("png" in drawn) this.drawing?.resolve(drawn.png);
    else this.drawing?.reject(new Error(drawn.error));
    this.drawing = undefined;
    clearTimeout(this.ending);
    this.ending = setTimeout(() => {
      this.child?.disconnect();
      this.child = undefined;
    }, LINGER_MILLISECONDS);
    this.drawNext();
  }
}
