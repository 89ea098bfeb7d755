// The WebAssembly accelerator against the plain simulator.
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import * as s from "../../lib";
import { PooledRandom } from "../../lib/numerics/random";
import { seededState } from "../../lib/numerics/xoshiro";
import { acceleratorFor } from "../../lib/simulation/accelerator";
import { BLOCK_RUNS, simulateLives } from "../../lib/simulation/blocks";
import { Simulator } from "../../lib/simulation/simulator";

const lyu = (changes = {}) => s.lyu2021.model({ ...s.lyu2021.parameters, ...changes });
const chang = (changes = {}) => s.chang2021.model({ ...s.chang2021.parameters, ...changes });

function expectSameLives(model, horizon, runs, seed = 1) {
  const fast = acceleratorFor(model, horizon)(seededState(seed), runs);
  const plain = simulateLives(new Simulator(model, new PooledRandom(seededState(seed))), horizon, runs);
  expect(plain.lives.findIndex((life, i) => life !== fast.lives[i] || plain.causes[i] !== fast.causes[i])).toBe(-1);
}

describe("the accelerator gives the plain simulator's lives, to the last bit", () => {
  // Millions of draws, so that the tails of both ziggurats are met many times.
  it.each([lyu(), chang(), chang({ keepRate: true })])("for the papers' models (%#)", (model) => {
    for (let seed = 0; seed < 10; seed++) expectSameLives(model, seed % 2 ? 7e4 : Infinity, BLOCK_RUNS, seed);
  });

  it.each([-1e9, 0.8, 1.2, 1e9])("for a fatal magnitude of %d, on either side of the mean of 1.2", (D1) => {
    expectSameLives(lyu({ D1 }), Infinity, BLOCK_RUNS);
  });

  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
  const normals = (mean, sd) => fc.record({ mean, sd }).map(s.normal);
  // Rates and damage may be negative, a jump may clear several levels, and a new unit may lie past the first.
  const wear = normals(between(0.3, 2), between(0.01, 1)).map((rate) => s.linearPath({ rate }));
  const hardThreshold = fc.option(between(0.4, 3), { nil: undefined });
  const models = fc
    .record({
      first: fc.record({ wear, hardThreshold }),
      later: fc.array(fc.record({ wear: fc.option(wear, { nil: undefined }), hardThreshold }), { maxLength: 5 }),
      byLevel: fc.boolean(),
      initial: between(-0.5, 0.5),
      damage: normals(between(-0.05, 0.5), between(0.01, 0.3)),
      rate: between(0.1, 6),
      limits: fc.array(between(1.2, 3), { maxLength: 2 }),
    })
    .map(({ first, later, byLevel, initial, damage, rate, limits }) => {
      const from = (i) => (byLevel ? { level: 0.15 * (i + 1) } : { shocks: 2 * i + 1 });
      const failure = limits.map((threshold) => s.extremeShock({ threshold }));
      const stages = [first, ...later.map((stage, i) => ({ ...stage, from: from(i) }))];
      return s.system({
        shocks: { arrivals: s.poisson({ rate }), magnitude: s.normal({ mean: 1, sd: 0.4 }), failure },
        components: [{ threshold: 1, initial, damage, stages }],
      });
    });

  it("for random models", () => {
    const same = fc.property(models, fc.constantFrom(0, 0.5, 1.5, 6), (model, horizon) =>
      expectSameLives(model, horizon, 2000),
    );
    fc.assert(same, { numRuns: 200, seed: 1 });
  });
});

describe("the accelerator leaves to the plain simulator", () => {
  it.each([
    lyu({ rule: "run" }),
    lyu({ sigmaY: 0 }),
    lyu({ sigmaBeta2: 0 }),
    lyu({ lambda: 0 }),
    s.withParameter(lyu(), "shocks.arrivals.growth", 1e-6),
    s.withParameter(lyu(), "shocks.magnitude", s.exponential({ rate: 1 })),
    s.zhang2018.model(s.zhang2018.parameters),
    s.muhammad2024.model(s.muhammad2024.parameters),
  ])("any other model (%#)", (model) => expect(acceleratorFor(model, Infinity)).toBeUndefined());

  it("a block in which the wear passes a level within a rounding error of the threshold", () => {
    const { H, L } = s.chang2021.parameters;
    const model = chang({ L: [L[0], H * (1 - 1e-14)] });
    expect(acceleratorFor(model, Infinity)(seededState(1), 1000)).toBeUndefined();
  });

  it("a block with a life of many shocks", () => {
    const model = lyu({ lambda: 3e-3, muY: 1e-6, sigmaY: 1e-7, D1: 2.5 });
    expect(acceleratorFor(model, Infinity)(seededState(1), 100)).toBeUndefined();
  });
});

describe("without WebAssembly", () => {
  afterEach(() => vi.unstubAllGlobals());

  it("a simulation is the same", async () => {
    const options = { times: [5e4, 9e4], runs: 40000, seed: 7, histories: 2 };
    const accelerated = JSON.stringify(s.simulate(lyu(), options));
    vi.resetModules();
    const bare = await import("../../lib");
    const { loadAccelerator } = await import("../../lib/simulation/accelerator");
    vi.stubGlobal("WebAssembly", undefined);
    expect(loadAccelerator()).toBe(false);
    expect(JSON.stringify(bare.simulate(bare.lyu2021.model(bare.lyu2021.parameters), options))).toBe(accelerated);
  });
});
