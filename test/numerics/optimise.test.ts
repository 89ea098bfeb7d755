import { describe, expect, it } from "vitest";
import { minimise, minimiseBetween } from "../../lib/numerics/optimise";

describe("minimiseBetween", () => {
  it.each([1e-9, 1, 1e9])("finds the minimum of x·ln x at scale %d", (scale) => {
    let calls = 0;
    const { x, value } = minimiseBetween((x) => (calls++, (x / scale) * Math.log(x / scale)), 0, 3 * scale);
    expect(x / scale).toBeCloseTo(1 / Math.E, 7);
    expect(value).toBeCloseTo(-1 / Math.E, 14);
    expect(calls).toBeLessThan(40);
  });

  it("returns an end exactly, and takes a kink and an interval of no width", () => {
    expect(minimiseBetween((x) => x, 2, 5).x).toBe(2);
    expect(minimiseBetween((x) => -x, 2, 5).x).toBe(5);
    expect(minimiseBetween((x) => Math.abs(x - 3), 2, 5).x).toBeCloseTo(3, 7);
    expect(minimiseBetween((x) => x + 1, 0, 0)).toEqual({ x: 0, value: 1 });
  });
});

describe("minimise", () => {
  it.each([2, 5])("finds the bottom of Rosenbrock's valley in %d dimensions", (size) => {
    const valley = (x) => x.slice(1).reduce((sum, y, i) => sum + 100 * (y - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0);
    const { x, converged } = minimise(valley, Array(size).fill(0));
    expect(converged).toBe(true);
    for (const value of x) expect(value).toBeCloseTo(1, 5);
  });

  it("works in one dimension, and keeps out of where the function is NaN", () => {
    expect(minimise(([x]) => x - 0.01 * Math.log(x), [3]).x[0]).toBeCloseTo(0.01, 6);
  });

  it("says when it found no minimum", () => {
    expect(minimise(([x, y]) => x + y, [0, 0], { mostEvaluations: 200 }).converged).toBe(false);
    expect(minimise(() => NaN, [0, 0]).converged).toBe(false);
  });
});
