// The WebAssembly engine against the library's plain JavaScript, and its short cut against its general loop.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as s from "../../lib";
import { RandomStream, streamStates, WordStream, WORDS } from "../../lib/numerics/random";
import { fillWords, seededState } from "../../lib/numerics/xoshiro";
import { EXPONENTIAL, isInCore, NORMAL, placeOf } from "../../lib/numerics/ziggurat";
import { CAUSES } from "../../lib/simulation/causes";
import { EngineStream } from "../../lib/simulation/engine-stream";
import { loadModel } from "../../lib/simulation/load-model";
import { BATCH, sourceOf } from "../../lib/simulation/sources";
import { SystemRun } from "../../lib/simulation/system-run";
import { followsLaw } from "../expectations";
import { build, recipes } from "../properties/models";

const settingsFor = (horizon) => ({ criterion: "first-passage", horizon, lastNeeded: horizon });

function engineOn(state) {
  const engine = loadModel(s.lyu2021.model(s.lyu2021.parameters), settingsFor(1));
  engine.restart(...state);
  return engine;
}

function drawBatches(law, state, batches) {
  const engine = engineOn(state);
  const [source, address] = [sourceOf(engine, law), engine.newNumbers(BATCH)];
  const draws = new Float64Array(batches * BATCH);
  for (let at = 0; at < draws.length; at += BATCH) {
    source(address);
    draws.set(new Float64Array(engine.memory.buffer, address, BATCH), at);
  }
  return draws;
}

/** Takes a word for each draw of a batch, then settles in order those outside their cores, with no vectors. */
class OneAtATime extends WordStream {
  words = new Int32Array(WORDS + 1).fill(WORDS);
  constructor(state) {
    super();
    this.state = state;
  }
  refill() {
    fillWords(this.state, this.words.subarray(0, WORDS));
    this.words[WORDS] = 0;
  }
  batch(law) {
    const words = new Int32Array(BATCH);
    fillWords(this.state, words);
    return Array.from(words, (word) => {
      if (law === NORMAL) return isInCore(law, word) ? placeOf(law, word) : this.normalAtEdge(word);
      return isInCore(law, word) ? Math.abs(placeOf(law, word)) : this.exponentialAtEdge(word);
    });
  }
}

describe("the engine's random numbers", () => {
  it("are the library's, also after its memory has grown", () => {
    const engine = engineOn(seededState(3));
    const [ours, plain] = [new EngineStream(engine), new RandomStream(seededState(3))];
    const take = (stream) => Array.from({ length: 3000 }, () => [stream.normal(), stream.uniform()]);
    expect(take(ours)).toEqual(take(plain));
    const before = engine.memory.buffer;
    engine.newNumbers(1e6);
    expect(before.byteLength).toBe(0);
    expect(take(ours)).toEqual(take(plain));
  });

  it.each([
    { law: s.normal({ mean: 0, sd: 1 }), row: NORMAL },
    { law: s.exponential({ rate: 1 }), row: EXPONENTIAL },
  ])("make the same $law.kind batches by vectors as one at a time", ({ law, row }) => {
    const reference = new OneAtATime(seededState(2));
    const expected = Array.from({ length: 2000 }, () => reference.batch(row)).flat();
    const drawn = drawBatches(law, seededState(2), 2000);
    expect(drawn.findIndex((value, i) => value !== expected[i])).toBe(-1);
  });

  it.each([s.normal({ mean: 3, sd: 2 }), s.exponential({ rate: 4 })])("fill batches with the $kind law", (law) => {
    const draws = drawBatches(law, seededState(1), 20000);
    expect(followsLaw(draws, law)).toBe(true);
    expect(followsLaw(draws, { quantile: (p) => 1.003 * law.quantile(p) })).toBe(false);
  });
});

describe("the short cut for straight wear", () => {
  /** `simulate` may take it; a life played in steps never does. */
  function expectSameLives(model, horizon, runs) {
    const { lives, causes } = s.simulate(model, { times: [0], runs, horizon });
    const states = streamStates(1);
    states.next();
    const run = new SystemRun(model, settingsFor(horizon), states.next().value);
    const differs = (life, i) => {
      run.renew();
      run.playUntil(horizon);
      return life !== run.life || causes[i] !== CAUSES[run.cause];
    };
    expect(lives.findIndex(differs)).toBe(-1);
  }

  const straight = (wear) => wear && { ...wear, kind: "linear" };
  const plainRecipes = recipes.map(({ shocks, components: [{ wear, later, initial, damage }] }) => {
    const stages = later?.stages.map((stage) => ({ ...stage, wear: straight(stage.wear) }));
    return {
      shocks: shocks && {
        ...shocks,
        arrivals: shocks.arrivals === "erlang" ? "erlang" : "poisson",
        rules: ["extreme"],
      },
      components: [{ wear: straight(wear), initial, damage, later: later && { ...later, stages } }],
      needed: 1,
    };
  });

  it("plays the lives of the general loop, to the last bit", () => {
    const same = fc.property(plainRecipes, fc.constantFrom(0.5, 1.5, 1e3), (recipe, horizon) =>
      expectSameLives(build(recipe), horizon, 3000),
    );
    fc.assert(same, { numRuns: 150, seed: 1 });
  });

  it("does so where a level is reached at the very horizon, and rounding decides", () => {
    for (let i = 1; i <= 60; i++) {
      const [rate, threshold] = [i / 70, 0.3 + i / 9];
      const wear = s.linearPath({ rate });
      for (const stages of [[{ wear }], [{ wear }, { from: { level: threshold / 3 }, wear }]]) {
        expectSameLives(s.system({ components: [{ threshold, stages }] }), threshold / rate, 1100);
      }
    }
  });

  it("does so with rates that may be negative, and with lives longer than a batch", () => {
    const model = (rate) => s.lyu2021.model({ ...s.lyu2021.parameters, sigmaBeta1: 1e-8, sigmaBeta2: 1e-8, ...rate });
    expectSameLives(model({ lambda: 0 }), Infinity, 3000);
    expectSameLives(model({ lambda: 5e-5 }), Infinity, 3000);
    expectSameLives(model({ lambda: 3e-3, muY: 1e-6, sigmaY: 1e-7, D1: 1.8 }), 1e6, 3000);
  });
});

describe("an engine that is used again", () => {
  const options = { times: [5e4], runs: 2000, histories: 2 };
  const [lyu, chang] = [s.lyu2021, s.chang2021].map((paper) => paper.model(paper.parameters));

  it("keeps nothing of the last model", () => {
    const first = s.simulate(lyu, options);
    s.simulate(s.zhang2018.model(s.zhang2018.parameters), { times: [1, 20], runs: 3000, criterion: "level" });
    s.simulateInspections(chang, { times: [1e4, 9e4], units: 50 });
    expect({ ...s.simulate(lyu, options) }).toEqual({ ...first });
  });

  it("is not lent to a simulation that starts inside another", () => {
    const withDamage = (onDraw) => {
      const damage = s.customDistribution({
        name: "even",
        cdf: (x) => Math.min(Math.max(x / 2e-4, 0), 1),
        quantile: (p) => (onDraw(), 2e-4 * p),
      });
      return s.withParameter(lyu, "components[0].damage", damage);
    };
    let draws = -Infinity;
    const nesting = withDamage(() => ++draws % 700 === 0 && s.simulate(chang, options));
    const alone = s.simulate(nesting, options).lives;
    draws = 0;
    expect(s.simulate(nesting, options).lives).toEqual(alone);
    expect(draws).toBeGreaterThan(700);
  });
});
