import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Timeouts only catch hangs: speed is the benchmarks' business.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // By default vitest leaves a core idle, which on two cores is half the machine.
    maxWorkers: process.env.CI ? 2 : undefined,
  },
});
