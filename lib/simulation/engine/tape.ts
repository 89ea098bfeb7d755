import { draw } from "./host";
import { BATCH } from "./numbers";

/** Draws of one distribution, made a batch at a time, so that the event loop reads an array whatever the law. */
export class Tape {
  /** The draws left lie below this address, down to `bottom`. Under that lies a NaN. */
  top: usize;
  readonly bottom: usize = heap.alloc(8 * (BATCH + 1)) + 8;

  constructor(private readonly source: i32) {
    this.top = this.bottom;
    store<f64>(this.bottom - 8, NaN);
  }

  @inline next(): f64 {
    let top = this.top;
    if (top == this.bottom) {
      draw(this.source, top);
      top += 8 * BATCH;
    }
    this.top = top -= 8;
    return load<f64>(top);
  }

  discard(): void {
    this.top = this.bottom;
  }
}
