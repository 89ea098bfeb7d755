import { linspace } from "../../numerics/grid";
import { normalCdf } from "../../numerics/normal";
import { countUpTo } from "../../numerics/search";
import type { Distribution } from "../../probability/distribution";

/** The damage slope·(X − origin), for X drawn from `law` between two of its cumulative shares. */
export interface JumpSource {
  readonly law: Distribution;
  readonly shares: readonly [number, number];
  readonly slope: number;
  readonly origin: number;
}

/** Knots at these normal scores leave out 1e-9 of each tail. */
const SCORES = linspace(-6, 6, 129);
/** Quantiles can be slow, so the knots between them are placed evenly and read from the cdf. */
const KNOTS_BETWEEN = 32;

/** The law of a shock's damage, as a fine table between whose knots the cdf is linear. */
export class JumpLaw {
  readonly least: number;
  readonly most: number;
  /** The root of the mean square. */
  readonly size: number;
  readonly sd: number;
  private readonly knots: number[] = [];
  private readonly below: number[] = [];
  private readonly shortfalls = [0];

  constructor({ law, shares: [low, high], slope, origin }: JumpSource) {
    const shares = SCORES.map(normalCdf);
    // A share may round to 1, whose quantile can be infinite.
    const values = shares.map((share) => law.quantile(Math.min(low + (high - low) * share, 1 - 1e-16)));
    for (let i = 1; i < values.length; i++) {
      for (const x of linspace(values[i - 1], values[i], KNOTS_BETWEEN + 1).slice(i > 1 ? 1 : 0)) {
        this.knots.push(slope * (x - origin));
        this.below.push(Math.min(Math.max((law.cdf(x) - low) / (high - low), shares[i - 1]), shares[i]));
      }
    }
    const { knots, below, shortfalls } = this;
    [below[0], below[below.length - 1]] = [0, 1];
    let meanSquare = 0;
    for (let i = 1; i < knots.length; i++) {
      shortfalls.push(shortfalls[i - 1] + ((knots[i] - knots[i - 1]) * (below[i] + below[i - 1])) / 2);
      meanSquare += (below[i] - below[i - 1]) * ((knots[i] + knots[i - 1]) / 2) ** 2;
    }
    [this.least, this.most, this.size] = [knots[0], knots[knots.length - 1], Math.sqrt(meanSquare)];
    const mean = this.most - shortfalls[shortfalls.length - 1];
    this.sd = Math.sqrt(Math.max(0, meanSquare - mean ** 2));
  }

  /** The chance that a jump from a uniform point of [from, from + width] lands under `level`. */
  landsBelow(level: number, from: number, width: number): number {
    // Over a narrower cell the difference would be lost in rounding.
    const wide = Math.max(width, 1e-7 * this.size);
    return (this.shortfall(level - from) - this.shortfall(level - from - wide)) / wide;
  }

  /** E max(x − Y, 0), which is the integral of the cdf up to x. */
  private shortfall(x: number): number {
    const { knots, below, shortfalls } = this;
    if (x <= this.least) return 0;
    if (x >= this.most) return shortfalls[knots.length - 1] + (x - this.most);
    const right = countUpTo(knots, x);
    const left = right - 1;
    const past = x - knots[left];
    const rise = ((below[right] - below[left]) * past) / (knots[right] - knots[left]);
    return shortfalls[left] + past * (below[left] + rise / 2);
  }
}
