import { startProgress, type ProgressReport } from "../numerics/progress";
import { checkFunction, checkKeys, checkNumber, wholeNumber } from "../numerics/validate";
import { kernelDisplay, type MimeBundle, type Output, PROGRESS_MIME } from "./output";
import { checkText, htmlText } from "./text";

const QUIET_MS = 1000;
const REDRAW_MS = 200;
const [MOST_CALLS, MOST_REPORTS] = [2e7, 10_000];

class Bar {
  private readonly started = performance.now();
  private nextDraw = this.started + QUIET_MS;
  private fraction = 0;
  private output?: Output;

  constructor(private readonly label: string) {}

  advance(fraction: number): void {
    this.fraction = fraction;
    if (fraction < 1) this.redraw();
    else this.output?.update(this.bundle(""));
  }

  redraw(inner?: { label: string; fraction: number }): void {
    if (this.fraction >= 1 || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    const bundle = this.bundle(inner ? ` (${inner.label}: ${Math.floor(100 * inner.fraction)}%)` : "");
    if (this.output) this.output.update(bundle);
    else this.output = kernelDisplay()?.show(bundle);
  }

  private bundle(note: string): MimeBundle {
    const { label, fraction } = this;
    const seconds = ((performance.now() - this.started) / 1000).toFixed(1);
    const text = `${label}: ${fraction >= 1 ? "done in" : `${Math.floor(100 * fraction)}%,`} ${seconds} s${note}`;
    const html = `<progress max="1" value="${fraction.toFixed(3)}"></progress> ${htmlText(text)}`;
    return { "text/html": html, "text/plain": text, [PROGRESS_MIME]: { label, fraction } };
  }
}

let outermost: Bar | undefined;

/** Gives the outermost task a bar once it has run for a second; the tasks inside it appear as a note on that bar. */
export function followProgress(label: string): ProgressReport {
  const outer = outermost;
  if (outer) return (fraction) => outer.redraw({ label, fraction });
  const bar = new Bar(label);
  outermost = bar;
  const release = (): void => {
    if (outermost === bar) outermost = undefined;
  };
  // An interrupted task never reports its end. Tasks are synchronous, so it is over once the event loop turns.
  const nextTurn = setImmediate(release);
  return (fraction) => {
    bar.advance(fraction);
    if (fraction < 1) return;
    clearImmediate(nextTurn);
    release();
  };
}

/** The options of `repeat`. */
export interface RepeatOptions<T> {
  readonly count: number;
  /** Called with 0, 1, …, count − 1. */
  readonly run: (index: number) => T;
  /** What the bar says. */
  readonly name?: string;
}

/**
 * Calls a function many times, with a progress bar if that takes over a second.
 * @param options The `count` of calls, the function to `run` on 0, 1, …, and a `name` for the bar.
 * @returns The results, in order.
 * @throws RangeError unless the count is whole and at most 20 million.
 * @example const lives = repeat({ count: 1e5, run: () => oneLife() })
 */
export function repeat<T>(options: RepeatOptions<T>): T[] {
  const owner = "repeat";
  checkKeys(owner, options, ["count", "run", "name"]);
  const count = checkNumber(owner, "count", options.count, wholeNumber(0, MOST_CALLS));
  const { run } = options;
  checkFunction(owner, "run", run);
  const report = startProgress(checkText(owner, "name", options.name ?? "Running"));
  const stride = Math.ceil(count / MOST_REPORTS);
  const results: T[] = [];
  for (let i = 0; i < count; i++) {
    if (i % stride === 0) report(i / count);
    results.push(run(i));
  }
  report(1);
  return results;
}
