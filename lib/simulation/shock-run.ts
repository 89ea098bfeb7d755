import { limitsOf, type Tally } from "../model/shock-rules";
import type { Shocks } from "../model/system";
import { constant } from "../probability/distributions/constant";
import { exponential } from "../probability/distributions/exponential";
import type { Tape, TapeDeck } from "./tape";

/** The shocks of the life being played, and the rules by which they break the system. */
export class ShockRun {
  /** The time of the latest arrival drawn; Infinity if no more will come. */
  time = 0;
  magnitude = 0;
  count = 0;

  private gap = 0;
  private load = 0;
  private readonly gaps: Tape | undefined;
  private readonly magnitudes: Tape;
  private readonly growth: number;
  private readonly fatalLevel: number;
  private readonly loadLimit: number;
  private readonly minimumGap: number;
  private readonly tallies: readonly Tally[];
  private readonly tallied: Float64Array;
  private readonly hasMemory: boolean;

  constructor(shocks: Shocks | undefined, deck: TapeDeck) {
    const arrivals = shocks?.arrivals;
    if (arrivals?.kind === "renewal") this.gaps = deck.tapeOf(arrivals.gaps);
    else this.gaps = arrivals?.rate ? deck.tapeOf(exponential({ rate: arrivals.rate })) : undefined;
    this.growth = arrivals?.kind === "poisson" ? arrivals.growth : 0;
    this.magnitudes = deck.tapeOf(shocks?.magnitude ?? constant({ value: 0 }));
    const limits = limitsOf(shocks?.failure ?? []);
    this.fatalLevel = limits.fatalLevel;
    this.loadLimit = limits.loadLimit;
    this.minimumGap = limits.minimumGap;
    this.tallies = limits.tallies;
    this.tallied = new Float64Array(limits.tallies.length);
    this.hasMemory = limits.loadLimit < Infinity || limits.minimumGap > 0 || limits.tallies.length > 0;
  }

  renew(): void {
    this.time = 0;
    this.count = 0;
    this.load = 0;
    for (let i = 0; i < this.tallied.length; i++) this.tallied[i] = 0;
  }

  /** Draws the time of the next shock. */
  schedule(): void {
    this.gap = this.gaps === undefined ? Infinity : this.gaps.next();
    if (this.growth !== 0) this.rescaleGap();
    this.time += this.gap;
  }

  /** Draws the scheduled shock's magnitude. Returns false if the shock breaks the system. */
  strike(): boolean {
    const magnitude = (this.magnitude = this.magnitudes.next());
    this.count++;
    return magnitude <= this.fatalLevel && (!this.hasMemory || this.survivesPattern());
  }

  /** Inverts the cumulative intensity, which for a negative growth is bounded. */
  private rescaleGap(): void {
    const share = this.growth * this.gap * Math.exp(-this.growth * this.time);
    this.gap = share > -1 ? Math.log1p(share) / this.growth : Infinity;
  }

  private survivesPattern(): boolean {
    if ((this.load += this.magnitude) > this.loadLimit) return false;
    if (this.gap < this.minimumGap && this.count > 1) return false;
    for (let i = 0; i < this.tallies.length; i++) {
      const { level, count, resets } = this.tallies[i];
      if (this.magnitude > level) this.tallied[i]++;
      else if (resets) this.tallied[i] = 0;
      if (this.tallied[i] >= count) return false;
    }
    return true;
  }
}
