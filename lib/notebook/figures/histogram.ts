import { extent } from "./data";

const [FEWEST_BINS, MOST_BINS] = [8, 60];

/**
 * The outline of a histogram scaled as a density of all the samples, those outside `range` included. Bins follow
 * Freedman and Diaconis; whole numbers get bins centred on whole numbers.
 */
export function histogram(
  samples: readonly number[],
  bins: number | undefined,
  range: readonly number[] = [-Infinity, Infinity],
): { edges: number[]; densities: number[] } | undefined {
  const sorted = Float64Array.from(samples.filter((x) => x >= range[0] && x <= range[1])).sort();
  if (sorted.length === 0) return undefined;
  let [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const isWhole = sorted.every(Number.isInteger);
  if (low === high && !isWhole) [low, high] = extent([0.99 * low, 1.01 * low]); // or the bins would have no width
  const interquartileRange = sorted[Math.floor(0.75 * sorted.length)] - sorted[Math.floor(0.25 * sorted.length)];
  const suggested =
    interquartileRange > 0 ? ((high - low) * Math.cbrt(sorted.length)) / (2 * interquartileRange) : Infinity;
  let count = bins ?? Math.max(FEWEST_BINS, Math.min(MOST_BINS, Math.ceil(suggested)));
  let width = (high - low) / count;
  if (isWhole) {
    width = Math.ceil((high - low + 1) / count);
    count = Math.ceil((high - low + 1) / width);
    low -= 0.5;
  }
  const densities = new Array<number>(count).fill(0);
  for (const x of sorted) densities[Math.min(count - 1, Math.floor((x - low) / width))] += 1 / (samples.length * width);
  return { edges: Array.from({ length: count + 1 }, (_, i) => low + i * width), densities };
}
