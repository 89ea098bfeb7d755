import { limitsOf, type ShockLimits } from "../model/shock-rules";
import type { Shocks } from "../model/system";
import { sum } from "../numerics/grid";
import type { RandomStream } from "../numerics/random";
import { newBatch } from "../numerics/ziggurat";
import { batchSampler, type Fill } from "../probability/distribution";
import { constant } from "../probability/distributions/constant";
import { exponential } from "../probability/distributions/exponential";

/** Raised when a life outlasts the times asked for and shows no sign of ending. */
export class EndlessLife extends Error {}

const LONG_LIFE_SHOCKS = 1 << 16;
const MOST_SHOCKS = 1 << 21;

/**
 * The shocks of the life being played, which each component reads at its own pace: number n, from 0, is at index
 * `start + n`. They are drawn in batches, and the next life starts with those that this one left unread.
 */
export class ShockSequence {
  gaps = new Float64Array(4096);
  /** A shock that trips a rule by its pattern is entered as Infinity, which breaks every component. */
  magnitudes = new Float64Array(4096);
  start = 0;
  /** Reading at this index needs `extend` first. */
  ready = 0;
  /** Any magnitude above this breaks every component. */
  readonly fatalLevel: number;

  private drawn = 0;
  private time = 0;
  private load = 0;
  private hasTripped = false;
  private trippingMagnitude = NaN;
  private readonly tallied: Float64Array;
  private readonly limits: ShockLimits;
  private readonly growth: number;
  /** Whether a shock's time or effect depends on those before it, so that shocks must be made ready one by one. */
  private readonly hasMemory: boolean;
  private readonly batch = newBatch();
  private readonly fillGaps: Fill;
  private readonly fillMagnitudes: Fill;

  /** @param endlessAfter A life with very many shocks raises `EndlessLife` once it is past this time. */
  constructor(
    shocks: Shocks | undefined,
    private readonly random: RandomStream,
    private readonly endlessAfter: number,
  ) {
    const arrivals = shocks?.arrivals;
    const gaps = arrivals?.kind === "renewal" ? arrivals.gaps : arrivals?.rate && exponential({ rate: arrivals.rate });
    this.fillGaps = gaps ? batchSampler(gaps) : (_, batch) => void batch.fill(Infinity);
    this.fillMagnitudes = batchSampler(shocks?.magnitude ?? constant({ value: 0 }));
    this.growth = arrivals?.kind === "poisson" ? arrivals.growth : 0;
    const limits = (this.limits = limitsOf(shocks?.failure ?? []));
    this.fatalLevel = Math.min(limits.fatalLevel, Number.MAX_VALUE);
    this.tallied = new Float64Array(limits.tallies.length);
    this.hasMemory =
      this.growth !== 0 || limits.loadLimit < Infinity || limits.minimumGap > 0 || this.tallied.length > 0;
  }

  discard(): void {
    this.start = this.ready = this.drawn = 0;
  }

  /** Begins a life, after one in which at most `taken` shocks struck and one more may have been awaited. */
  renew(taken: number): void {
    this.start = Math.min(this.start + taken + 1, this.ready);
    if (this.hasMemory) this.forget();
  }

  /** Makes at least one more shock ready. The arrays and `start` may change. */
  extend(): void {
    if (this.ready === this.drawn) this.drawBatch();
    if (this.hasMemory) this.prepare(this.ready++);
    else this.ready = this.drawn;
  }

  /** The gap before shock number n, from 0. */
  gapBefore(n: number): number {
    while (this.start + n >= this.ready) this.extend();
    return this.gaps[this.start + n];
  }

  /** This life's shocks up to a time. */
  upTo(end: number): { time: number; magnitude: number }[] {
    const shocks = [];
    for (let i = this.start, time = 0; i < this.ready && (time += this.gaps[i]) <= end; i++) {
      shocks.push({ time, magnitude: this.magnitudes[i] === Infinity ? this.trippingMagnitude : this.magnitudes[i] });
    }
    return shocks;
  }

  private forget(): void {
    this.start = this.ready;
    this.time = this.load = 0;
    this.hasTripped = false;
    for (let i = 0; i < this.tallied.length; i++) this.tallied[i] = 0;
  }

  private drawBatch(): void {
    const { batch } = this;
    if (this.drawn + batch.length > this.gaps.length) this.makeRoom();
    this.fillGaps(this.random, batch);
    this.gaps.set(batch, this.drawn);
    this.fillMagnitudes(this.random, batch);
    this.magnitudes.set(batch, this.drawn);
    this.drawn += batch.length;
    const batches = Math.floor((this.drawn - this.start) / batch.length);
    if ((batches * batch.length) % LONG_LIFE_SHOCKS === 0) this.checkLength();
  }

  /** Moves this life's shocks to the front, of larger arrays if they fill half. */
  private makeRoom(): void {
    const { start, drawn } = this;
    [this.gaps, this.magnitudes] = [this.gaps, this.magnitudes].map((old) => {
      const moved = 2 * (drawn - start) > old.length ? new Float64Array(2 * old.length) : old;
      moved.set(old.subarray(start, drawn));
      return moved;
    });
    this.start = 0;
    this.ready = this.drawn = drawn - start;
  }

  private checkLength(): void {
    const time = sum(this.gaps.subarray(this.start, this.ready));
    if (time > this.endlessAfter) throw new EndlessLife();
    if (this.drawn - this.start < MOST_SHOCKS) return;
    throw new RangeError(
      `simulate: one life took ${MOST_SHOCKS} shocks by time ${time.toPrecision(3)}, which is the limit. ` +
        "Lower the shock rate or its growth, or ask for earlier times.",
    );
  }

  private prepare(index: number): void {
    if (this.growth !== 0) {
      // Inverts the cumulative intensity, which for a negative growth is bounded.
      const share = this.growth * this.gaps[index] * Math.exp(-this.growth * this.time);
      this.time += this.gaps[index] = share > -1 ? Math.log1p(share) / this.growth : Infinity;
    }
    if (this.hasTripped || !this.tripsRule(index)) return;
    this.hasTripped = true;
    this.trippingMagnitude = this.magnitudes[index];
    this.magnitudes[index] = Infinity;
  }

  private tripsRule(index: number): boolean {
    const { loadLimit, minimumGap, tallies } = this.limits;
    const magnitude = this.magnitudes[index];
    if ((this.load += magnitude) > loadLimit) return true;
    if (this.gaps[index] < minimumGap && index > this.start) return true;
    for (let i = 0; i < tallies.length; i++) {
      if (magnitude > tallies[i].level) this.tallied[i]++;
      else if (tallies[i].resets) this.tallied[i] = 0;
      if (this.tallied[i] >= tallies[i].count) return true;
    }
    return false;
  }
}
