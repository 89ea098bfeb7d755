// The search for a policy's cheapest setting.
import { linspace } from "../../numerics/grid";
import { minimiseBetween } from "../../numerics/optimise";
import type { LifeLaw } from "./life-law";

const MOST_LOCAL_MINIMA = 4;

/** The x at which a cost is least. The lowest few local minima among the candidates are refined by Brent's method. */
export function cheapest(cost: (x: number) => number, candidates: readonly number[]): number {
  const xs = [...new Set(candidates)].sort((a, b) => a - b);
  const costs = xs.map(cost);
  const minima = xs.map((_, i) => i).filter((i) => !(costs[i - 1] < costs[i]) && !(costs[i + 1] < costs[i]));
  minima.sort((i, j) => costs[i] - costs[j]);
  let best = { x: xs[minima[0]], value: costs[minima[0]] };
  for (const i of xs.length > 1 ? minima.slice(0, MOST_LOCAL_MINIMA) : []) {
    const refined = minimiseBetween(cost, xs[i - 1] ?? xs[i], xs[i + 1] ?? xs[i]);
    if (refined.value < best.value) best = refined;
  }
  return best.x;
}

/** `count` numbers in equal ratios. */
export function geometric(from: number, to: number, count: number): number[] {
  return linspace(0, 1, count).map((share) => (share === 1 ? to : from * (to / from) ** share));
}

/** Ages spread over the failures, however narrowly those fall: `count` from 1% to 99%, and three in each tail. */
export function quantileAges(law: LifeLaw, count: number): number[] {
  const shares = [1e-6, 1e-4, 1e-3, ...linspace(0.01, 0.99, count), 0.999, 1 - 1e-4, 1 - 1e-6];
  return shares.map((share) => law.timeAt(1 - share)).filter((age) => age > 0 && age < Infinity);
}
