import { defineConfig } from "vitest/config";

// The tests of test/install/ download packages, so they run apart: npm run test:install.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "install" ? ["test/install/*.test.ts"] : ["test/**/*.test.ts", "!test/install/**"],
    // Timeouts only catch hangs: speed is the benchmarks' business.
    testTimeout: 900_000,
    hookTimeout: 900_000,
    // By default vitest leaves a core idle, which on two cores is half the machine.
    maxWorkers: process.env.CI ? 2 : undefined,
  },
}));
