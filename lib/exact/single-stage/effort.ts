import { NoExactAnswer } from "../solver";

/** Counts the steps of one solution, and refuses once they pass a limit. */
export type Effort = (steps: number) => void;

export function effortLimit(mostSteps: number, reason: string): Effort {
  let spent = 0;
  return (steps) => {
    if ((spent += steps) > mostSteps) throw new NoExactAnswer(reason);
  };
}
