import fc from "fast-check";
import { expect, it } from "vitest";
import { median } from "../../lib/fitting/lists";

it("finds the median that a sort gives, with ties or without", () => {
  const lists = [3, 1e6].map((max) => fc.array(fc.integer({ min: -max, max }), { minLength: 1, maxLength: 40 }));
  fc.assert(
    fc.property(fc.oneof(...lists), (values) => {
      const sorted = values.toSorted((a, b) => a - b);
      const middle = (values.length - 1) / 2;
      expect(median(Float64Array.from(values))).toBe((sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2);
    }),
    { numRuns: 2000, seed: 1 },
  );
});
