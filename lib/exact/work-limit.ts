import { NoExactAnswer } from "./solver";

/** Counts the steps of one solution, and refuses once they pass a limit. It returns the total so far. */
export type CountWork = (steps: number) => number;

export function workLimit(mostSteps: number, reason: string): CountWork {
  let total = 0;
  return (steps) => {
    total += steps;
    if (total > mostSteps) throw new NoExactAnswer(reason);
    return total;
  };
}
