/** Takes the share of a task that is done, from 0 to 1. A report of 1 ends the task. */
export type ProgressReport = (fraction: number) => void;

let listener: (label: string) => ProgressReport = () => () => undefined;

/**
 * Announces a task that may be long. Tasks nest, and one that is interrupted or throws never reports 1, so a
 * listener must not wait for it.
 */
export function startProgress(label: string): ProgressReport {
  return listener(label);
}

/** Lets a display follow every task; without one, progress is silent. */
export function setProgressListener(next: (label: string) => ProgressReport): void {
  listener = next;
}
