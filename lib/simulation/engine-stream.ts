import { WORDS, WordStream } from "../numerics/random";
import type { Engine } from "./engine";

/** The engine's random stream. Its words are read in place, since a call costs more than a variate. */
export class EngineStream extends WordStream {
  constructor(private readonly engine: Engine) {
    super();
  }

  protected refill(): void {
    const { engine } = this;
    if (this.words.length === 0) this.words = new Int32Array(engine.memory.buffer, engine.SPARES.value, WORDS + 1);
    if (this.words[WORDS] === WORDS) engine.refillSpares();
  }
}
