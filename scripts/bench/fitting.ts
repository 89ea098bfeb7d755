import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fitDegradation, type FitOptions, gamma, randomSource, readDegradation } from "../../lib";
import { type Benchmark, requireClose, timed } from "./harness";

const LAWS: FitOptions[] = [
  { process: "wiener" },
  { process: "gamma" },
  { process: "wiener", timeScale: "power" },
  { process: "gamma", timeScale: "power" },
  { process: "wiener", randomDrift: true },
];

/** Gamma wear of mean rate 1, read 100 times a unit at uneven times, so that no two steps share any work. */
function csvOf(readings: number): string {
  const random = randomSource(1);
  const lines = ["unit,time,value"];
  for (let k = 0, time = 0, value = 0; k < readings; k++) {
    if (k % 100 === 0) [time, value] = [0, 0];
    lines.push(`${Math.floor(k / 100)},${time.toFixed(6)},${value.toFixed(6)}`);
    const gap = 0.5 + random.uniform();
    time += gap;
    value += gamma({ shape: 8 * gap, scale: 1 / 8 }).sample(random);
  }
  return lines.join("\n");
}

export const benchmark: Benchmark = {
  title: "Reading and fitting",
  *run() {
    const folder = mkdtempSync(join(tmpdir(), "shockwear-"));
    try {
      const [small, large] = [1e5, 1e6].map((readings) => {
        const path = join(folder, `${readings}.csv`);
        writeFileSync(path, csvOf(readings));
        return timed(() => readDegradation(path), 1);
      });
      yield { name: "read 100,000 rows", value: small.ms, unit: "ms" };
      yield { name: "  ten times the rows", value: large.ms / small.ms, unit: "×", atMost: 15 };
      for (const law of LAWS) {
        const { ms, result } = timed(() => fitDegradation(small.result, law), 3);
        const { mu, shapeRate, scale } = result.parameters;
        requireClose(result.name, [mu ?? shapeRate * scale], [1], 0.03);
        yield { name: `fit 100,000 readings: ${result.name}`, value: ms, unit: "ms", atMost: 1000 };
        const tenfold = timed(() => fitDegradation(large.result, law), 1).ms;
        yield { name: "  ten times the rows", value: tenfold / ms, unit: "×", atMost: 15 };
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};
