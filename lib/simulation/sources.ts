// Draws for the engine, which takes them a batch at a time.
import type { Distribution } from "../probability/distribution";
import type { Address, Engine } from "./engine";
import { EngineStream } from "./engine-stream";

/** Writes a batch of draws into the engine's memory. */
export type Source = (address: Address) => void;

/** As in engine/numbers.ts. */
export const BATCH = 512;

/** A number stands for a constant, and may be Infinity. */
export function sourceOf(engine: Engine, law: Distribution | number): Source {
  if (typeof law === "number") return oneByOne(engine, () => law);
  if (law.kind === "normal" && law.sd > 0) {
    const { mean, sd } = law;
    return (address) => engine.fillNormal(address, mean, sd);
  }
  if (law.kind === "exponential") {
    const { mean } = law;
    return (address) => engine.fillExponential(address, mean);
  }
  const random = new EngineStream(engine);
  return oneByOne(engine, () => law.sample(random));
}

function oneByOne(engine: Engine, draw: () => number): Source {
  return (address) => {
    const batch = new Float64Array(engine.memory.buffer, address, BATCH);
    for (let i = 0; i < BATCH; i++) batch[i] = draw();
  };
}
