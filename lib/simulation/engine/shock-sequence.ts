import { draw, exp, onLongLife } from "./host";
import { BATCH } from "./numbers";

const LONG_LIFE_SHOCKS = 1 << 16;

const BATCH_BYTES: usize = 8 * BATCH;
/** Room for a batch and a life of almost as many shocks. */
export const FIRST_CAPACITY: usize = 2 * BATCH_BYTES;

/** Counts the shocks above a level, in all or in a row. */
export class Tally {
  reached: f64 = 0;

  constructor(
    readonly level: f64,
    readonly count: f64,
    readonly resets: bool,
  ) {}
}

/**
 * The shocks of the life being played, which each component reads at its own pace. They are drawn in batches, and the
 * next life starts with those that this one left unread. A shock is known by the address of the gap before it, and its
 * magnitude lies `capacity` bytes further on. After the last one drawn come gaps of NaN.
 */
export class ShockSequence {
  /** The addresses of this life's first shock, and of the first that is not ready. */
  start: usize = 0;
  ready: usize = 0;
  capacity: usize = 0;
  /** A shock that trips a rule by its pattern is entered as Infinity, which breaks every component. This is its true size. */
  trippingMagnitude: f64 = NaN;

  private drawn: usize = 0;
  private buffer: usize = 0;
  private time: f64 = 0;
  private load: f64 = 0;
  private hasTripped: bool = false;
  private readonly tallies: Tally[] = [];
  /** Whether a shock's time or effect depends on those before it, so that shocks must be made ready one by one. */
  hasMemory: bool = false;

  constructor(
    private readonly gapSource: i32,
    private readonly magnitudeSource: i32,
    private readonly growth: f64,
    private readonly loadLimit: f64,
    private readonly minimumGap: f64,
  ) {
    this.hasMemory = growth != 0 || loadLimit < Infinity || minimumGap > 0;
    this.allocate(FIRST_CAPACITY);
    this.discard();
  }

  addTally(tally: Tally): void {
    this.tallies.push(tally);
    this.hasMemory = true;
  }

  discard(): void {
    this.start = this.ready = this.drawn = this.buffer;
    this.markEnd();
  }

  /** Begins a life, after one in which at most `taken` shocks struck and one more may have been awaited. */
  @inline renew(taken: i32): void {
    this.start = min(this.start + 8 * (taken + 1), this.ready);
    if (this.hasMemory) this.forget();
  }

  /** This life's shock number n, from 0, which is at most the next to be made ready. It may move at the next call. */
  @inline at(n: i32): usize {
    if (this.start + 8 * n >= this.ready) this.extend();
    return this.start + 8 * n;
  }

  @inline gapBefore(shock: usize): f64 {
    return load<f64>(shock);
  }

  @inline magnitudeOf(shock: usize): f64 {
    return load<f64>(shock + this.capacity);
  }

  private extend(): void {
    if (this.ready == this.drawn) this.drawBatch();
    if (this.hasMemory) {
      this.prepare(this.ready);
      this.ready += 8;
    } else this.ready = this.drawn;
  }

  private forget(): void {
    this.start = this.ready;
    this.time = this.load = 0;
    this.hasTripped = false;
    for (let i = 0; i < this.tallies.length; i++) this.tallies[i].reached = 0;
  }

  private drawBatch(): void {
    this.makeRoom();
    draw(this.gapSource, this.drawn);
    draw(this.magnitudeSource, this.drawn + this.capacity);
    this.drawn += BATCH_BYTES;
    this.markEnd();
    const length = i32((this.drawn - this.start) / 8);
    if (length % LONG_LIFE_SHOCKS >= BATCH) return;
    let time: f64 = 0;
    for (let shock = this.start; shock < this.ready; shock += 8) time += this.gapBefore(shock);
    onLongLife(length, time);
  }

  /** Moves this life's shocks to the front, which stays in the cache, of a buffer with room for a batch more. */
  private makeRoom(): void {
    const bytes = this.drawn - this.start;
    const magnitudes = this.start + this.capacity;
    if (bytes + BATCH_BYTES + 16 > this.capacity) this.allocate(this.capacity * 2);
    if (this.start == this.buffer) return;
    memory.copy(this.buffer, this.start, bytes);
    memory.copy(this.buffer + this.capacity, magnitudes, bytes);
    this.start = this.buffer;
    this.ready = this.drawn = this.buffer + bytes;
  }

  /** Two marks, since a life may end at the last shock, and the next skips one. */
  private markEnd(): void {
    store<f64>(this.drawn, NaN, 0);
    store<f64>(this.drawn, NaN, 8);
  }

  private allocate(capacity: usize): void {
    this.capacity = capacity;
    this.buffer = heap.alloc(capacity * 2);
  }

  private prepare(shock: usize): void {
    if (this.growth != 0) {
      // Inverts the cumulative intensity, which for a negative growth is bounded.
      const share = this.growth * this.gapBefore(shock) * exp(-this.growth * this.time);
      const gap = share > -1 ? Math.log1p(share) / this.growth : Infinity;
      store<f64>(shock, gap);
      this.time += gap;
    }
    if (this.hasTripped || !this.tripsRule(shock)) return;
    this.hasTripped = true;
    this.trippingMagnitude = this.magnitudeOf(shock);
    store<f64>(shock + this.capacity, Infinity);
  }

  private tripsRule(shock: usize): bool {
    const magnitude = this.magnitudeOf(shock);
    if ((this.load += magnitude) > this.loadLimit) return true;
    if (this.gapBefore(shock) < this.minimumGap && shock > this.start) return true;
    for (let i = 0; i < this.tallies.length; i++) {
      const tally = this.tallies[i];
      if (magnitude > tally.level) tally.reached++;
      else if (tally.resets) tally.reached = 0;
      if (tally.reached >= tally.count) return true;
    }
    return false;
  }
}
