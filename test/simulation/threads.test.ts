// A worker's side of a simulation, on a clock that the test moves.
import { afterEach, describe, expect, it, vi } from "vitest";
import * as s from "../../lib";
import { BLOCK_RUNS } from "../../lib/simulation/blocks";
import { runJob } from "../../lib/simulation/threads";

const BLOCKS = 12;

/** How many blocks a worker takes if each lasts `blockMs`, and `heartbeatAt` tells when the caller last took one. */
function blocksTaken(blockMs, heartbeatAt) {
  const shared = () => new Int32Array(new SharedArrayBuffer(4));
  const job = {
    model: JSON.stringify(s.lyu2021.model(s.lyu2021.parameters)),
    plan: { times: [0], runs: BLOCKS * BLOCK_RUNS, seed: 1, criterion: "first-passage", horizon: Infinity },
    outcomes: { lives: new Float64Array(0), causes: new Uint8Array(0) },
    counts: { survivors: new Float64Array(1), causes: new Float64Array(3) },
    status: shared(),
    queue: shared(),
    heartbeat: new Float64Array(1),
  };
  vi.spyOn(Date, "now").mockImplementation(() => {
    const now = job.queue[0] * blockMs;
    job.heartbeat[0] = heartbeatAt(now);
    return now;
  });
  runJob(job);
  return job.counts.survivors[0] / BLOCK_RUNS;
}

describe("a worker", () => {
  afterEach(() => vi.restoreAllMocks());

  it.each([10, 5000, 60000])("keeps working beside a caller at half its speed, if a block takes %d ms", (blockMs) => {
    expect(blocksTaken(blockMs, (now) => now - 2 * blockMs)).toBe(BLOCKS);
  });

  it.each([
    [400, 6],
    [60000, 4],
  ])("stops soon after an Interrupt, if a block takes %d ms", (blockMs, most) => {
    expect(blocksTaken(blockMs, () => 0)).toBeLessThanOrEqual(most);
  });
});
