import type { Control, ControlValues } from "./controls";

/** One output in several formats, keyed by MIME type; a viewer shows the richest that it knows. */
export type MimeBundle = Record<string, unknown>;

export const PLOTLY_MIME = "application/vnd.plotly.v1+json";
/** Marks an output as a progress bar, which a saved notebook can do without. */
export const PROGRESS_MIME = "application/vnd.shockwear.progress+json";

/** An output that can be replaced after it is shown. */
export interface Output {
  update(bundle: MimeBundle): void;
}

/** What the kernel offers to the code in a cell. */
export interface KernelDisplay {
  show(bundle: MimeBundle | Promise<MimeBundle>): Output;
  /** Shows controls, and under them the output of `show` at their current values. */
  interact?(controls: Control[], show: (values: ControlValues) => unknown): void;
}

/** The kernel's display hook, or undefined in a plain Node program. */
export function kernelDisplay(): KernelDisplay | undefined {
  return (globalThis as Record<symbol, KernelDisplay | undefined>)[Symbol.for("shockwear.display")];
}

/** Shows an output in the notebook. Outside the kernel it prints the text and never builds the rich formats. */
export function display(text: string, rich: () => MimeBundle): void {
  const kernel = kernelDisplay();
  if (kernel) kernel.show({ ...rich(), "text/plain": text });
  else console.log(text);
}

/** One piece of output as HTML, and as plain text for the viewers that have none. */
export interface Rendered {
  readonly text: string;
  readonly html: string;
}

export function displayHtml({ text, html }: Rendered): void {
  display(text, () => ({ "text/html": html }));
}
