import type { Wear } from "./wear";

/** The rising function of time that a wear law's coefficient multiplies, and its inverse. */
export interface Clock {
  readonly isLinear: boolean;
  at(time: number): number;
  timeAt(reading: number): number;
}

const LINEAR: Clock = { isLinear: true, at: (time) => time, timeAt: (reading) => reading };

export function clockOf(wear: Wear): Clock {
  if (wear.kind === "logarithmic-path") {
    const { offset } = wear;
    return { isLinear: false, at: (time) => Math.log(offset + time), timeAt: (reading) => Math.exp(reading) - offset };
  }
  if (wear.kind === "linear-path" || wear.exponent === 1) return LINEAR;
  const { exponent, age } = wear;
  const start = age ** exponent;
  return {
    isLinear: false,
    at: (time) => (age + time) ** exponent - start,
    timeAt: (reading) => (start + reading) ** (1 / exponent) - age,
  };
}
