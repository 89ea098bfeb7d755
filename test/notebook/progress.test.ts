import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { repeat } from "../../lib/notebook";
import { startProgress } from "../../lib/numerics/progress";
import { captureOutputs } from "./capture";

const { outputs, last, text } = captureOutputs();
let now = 0;
beforeEach(() => void vi.spyOn(performance, "now").mockImplementation(() => now));
afterEach(() => void vi.restoreAllMocks());
const work = (name, count, milliseconds) => repeat({ name, count, run: () => (now += milliseconds) });

test("a task under a second shows nothing", () => {
  expect(repeat({ count: 3, run: (i) => i * i })).toEqual([0, 1, 4]);
  work("quick", 9, 100);
  expect(outputs).toEqual([]);
});

test("a long task gets one bar, redrawn a few times a second and marked for dropping", () => {
  work("slow", 3000, 1);
  expect(outputs).toHaveLength(1);
  expect(outputs[0].length).toBeLessThan(15);
  expect(outputs[0][0]["text/plain"]).toBe("slow: 33%, 1.0 s");
  expect(text()).toBe("slow: done in 3.0 s");
  expect(last()).toHaveProperty(["application/vnd.shockwear.progress+json"]);
});

test("tasks inside a task move its bar, even before its own first step ends", () => {
  repeat({ name: "outer", count: 3, run: () => work("inner", 20, 100) });
  expect(outputs).toHaveLength(1);
  expect(outputs[0][0]["text/plain"]).toBe("outer: 0%, 1.0 s (inner: 50%)");
});

test("an interrupted task does not swallow the next one's bar", async () => {
  startProgress("interrupted")(0.5);
  await new Promise((resolve) => setImmediate(resolve));
  work("next", 20, 100);
  expect(text()).toBe("next: done in 2.0 s");
});
