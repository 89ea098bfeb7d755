// An optional accelerator, in WebAssembly, for the plainest models. From the same random numbers it gives the very
// lives that `Simulator` gives, to the last bit, so no result depends on whether it runs. A first reading can skip it.
import { isMagnitudeDamage, isRandom } from "../model/component";
import { limitsOf } from "../model/shock-rules";
import type { System } from "../model/system";
import { requireNode } from "../numerics/node";
import { poolStates } from "../numerics/random";
import { greatestWithin, leastReaching } from "../numerics/ties";
import { EXPONENTIAL, NORMAL } from "../numerics/ziggurat";
import type { Distribution } from "../probability/distribution";
import type { Outcomes } from "./blocks";
import { stageLaws } from "./component";

/** The exports of wasm/lives.ts. Each `value` is an address in the memory. */
type Accelerator = Record<"EDGES" | "FLOORS" | "STATES" | "MODEL" | "LIVES" | "CAUSES", { value: number }> & {
  memory: { buffer: ArrayBuffer };
  prepare(): void;
  setStage(index: number, ...values: number[]): void;
  simulateLives(runs: number): number;
};

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Accelerator };
};

/** Simulates a block, into arrays that the next call overwrites. It returns nothing if it gives up on a life. */
type BlockSimulator = (stream: Int32Array, runs: number) => Outcomes | undefined;

/**
 * The accelerator takes one component with linear paths, under Poisson shocks of constant rate and the extreme rule,
 * where the rates, the magnitude and the damage are all normal. For any other model this returns undefined.
 */
export function acceleratorFor(model: System, horizon: number): BlockSimulator | undefined {
  const { shocks, components } = model;
  if (components.length > 1 || shocks?.arrivals.kind !== "poisson") return undefined;
  const [{ stages, damage, threshold, initial }] = components;
  const { arrivals, magnitude, failure } = shocks;
  const isPlain =
    hasOnly(model, ["kind", "shocks", "components", "structure"]) &&
    hasOnly(shocks, ["arrivals", "magnitude", "failure"]) &&
    hasOnly(arrivals, ["kind", "rate", "growth"]) &&
    hasOnly(components[0], ["name", "threshold", "initial", "damage", "stages"]) &&
    stages.every((stage) => hasOnly(stage, ["from", "wear", "hardThreshold"])) &&
    stages.every(({ from = {} }) => hasOnly(from, ["shocks", "level"])) &&
    ![threshold, initial].some(isRandom) &&
    arrivals.rate > 0 &&
    arrivals.growth === 0 &&
    failure.every((rule) => rule.kind === "extreme") &&
    stages.every(({ wear }) => wear === undefined || (wear.kind === "linear-path" && isNormal(wear.rate)));
  if (!isPlain || !isNormal(magnitude) || isMagnitudeDamage(damage) || !isNormal(damage)) return undefined;
  const accelerator = loadAccelerator();
  if (!accelerator) return undefined;

  // The arguments of `setStage` and the fields of `Model`, in wasm/lives.ts.
  const table = stageLaws(components[0]).map((stage) => [
    stage.law.coefficient.mean,
    stage.drawsRate ? stage.law.coefficient.sd : 0,
    Math.min(stage.nextLevel, threshold),
    leastReaching(Math.min(stage.nextLevel, threshold), initial),
    greatestVariateWithin(magnitude, Math.min(stage.hardThreshold, limitsOf(failure).fatalLevel)),
    stage.endsAtShockCount,
    stage.nextLevel === Infinity ? 1 : 0, // Whether the barrier is the threshold.
  ]);
  const latest = Math.min(greatestWithin(horizon), Number.MAX_VALUE);
  const laws = [horizon, latest, initial, 1 / arrivals.rate, damage.mean, damage.sd];
  const { memory, MODEL, STATES, LIVES, CAUSES } = accelerator;
  return (stream, runs) => {
    const states = poolStates(stream);
    new Float64Array(memory.buffer, MODEL.value).set(laws);
    table.forEach((row, i) => accelerator.setStage(i, ...row));
    // For each law, the first word of every generator's state, then the second of each, and so on.
    const lanes = (generators: Int32Array[]): number[] =>
      [0, 1, 2, 3].flatMap((i) => generators.map((state) => state[i]));
    new Int32Array(memory.buffer, STATES.value).set([...lanes(states.normal), ...lanes(states.exponential)]);
    if (!accelerator.simulateLives(runs)) return undefined;
    return {
      lives: new Float64Array(memory.buffer, LIVES.value, runs),
      causes: new Uint8Array(memory.buffer, CAUSES.value, runs),
    };
  };
}

/** No normal variate is ever this large. */
const BEYOND_ANY_VARIATE = 100;

/** The greatest z for which mean + sd·z does not exceed a limit. A division would not give it to the last bit. */
function greatestVariateWithin({ mean, sd }: Distribution, limit: number): number {
  let [within, above] = [-BEYOND_ANY_VARIATE, BEYOND_ANY_VARIATE];
  for (let middle = 0; middle > within && middle < above; middle = (within + above) / 2) {
    if (mean + sd * middle > limit) above = middle;
    else within = middle;
  }
  return within;
}

/** The keys that the accelerator knows are listed, so that no option is ever simulated as if it were absent. */
function hasOnly(part: object, keys: readonly string[]): boolean {
  return Object.keys(part).every((key) => keys.includes(key));
}

function isNormal(law: Distribution | undefined): law is Distribution {
  return law?.kind === "normal" && law.sd > 0;
}

let loaded: Accelerator | false | undefined;

/** False where it cannot run: in a browser bundle, without WebAssembly, or under a limit on address space. */
export function loadAccelerator(): Accelerator | false {
  if (loaded !== undefined) return loaded;
  try {
    // The build's, even when this file is run from source.
    const bytes = requireNode<typeof import("node:fs")>("node:fs").readFileSync(
      `${__dirname}/../../dist/simulation/accelerator.wasm`,
    );
    loaded = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  } catch {
    return (loaded = false);
  }
  const { buffer } = loaded.memory;
  new Float64Array(buffer, loaded.EDGES.value).set([...NORMAL.edges, ...EXPONENTIAL.edges]);
  new Float64Array(buffer, loaded.FLOORS.value).set([...NORMAL.floors, ...EXPONENTIAL.floors]);
  loaded.prepare();
  return loaded;
}
