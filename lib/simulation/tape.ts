import type { RandomStream } from "../numerics/random";
import { newBatch } from "../numerics/ziggurat";
import { batchSampler, type Distribution, type Fill } from "../probability/distribution";

/** Draws of one distribution, made a batch at a time, so that the event loop reads an array whatever the law. */
export class Tape {
  private readonly batch = newBatch();
  private left = 0;

  constructor(
    private readonly fill: Fill,
    private readonly random: RandomStream,
  ) {}

  next(): number {
    if (this.left === 0) this.refill();
    return this.batch[--this.left];
  }

  discard(): void {
    this.left = 0;
  }

  private refill(): void {
    this.fill(this.random, this.batch);
    this.left = this.batch.length;
  }
}

/** The random stream of a simulation, and the tapes that draw on it. */
export class TapeDeck {
  private readonly tapes: Tape[] = [];

  constructor(readonly random: RandomStream) {}

  tapeOf(distribution: Distribution): Tape {
    const tape = new Tape(batchSampler(distribution), this.random);
    this.tapes.push(tape);
    return tape;
  }

  /** Starts a new stream, with nothing left over from the last. */
  restart(state: Int32Array): void {
    this.random.restart(state);
    for (const tape of this.tapes) tape.discard();
  }
}
