import { HARD, NONE } from "./component-run";
import { Numbers } from "./numbers";
import { countOf, lifeOfRun } from "./outcomes";

/** Added to a number, this leaves the nearest whole one in the low bits, far sooner than a conversion does. */
const ROUNDER: f64 = 2.0 ** 52;

/** Counts the outcomes of lives. */
export class Census {
  /** How many lives ended by each cause. */
  readonly byCause: StaticArray<i32> = new StaticArray<i32>(3);
  /** How many lives outlast exactly i of the times; under the level criterion, how many work at time number i. */
  readonly byTime: StaticArray<i32>;

  /** The times, and then Infinity. */
  private readonly edges: Numbers;
  /** A table of even buckets stands in for a search among the times, whose branches cost more. */
  private readonly firstInBucket: StaticArray<i32>;
  private readonly bucketsPerTime: f64;

  /** @param times Rising. */
  constructor(readonly times: Numbers) {
    const edges = times.concat<Numbers>([Infinity]);
    const buckets = 1024 + 4 * times.length;
    const bucketsPerTime = min(f64(buckets - 2) / (times.length > 0 ? times[times.length - 1] : 0), f64.MAX_VALUE);
    const firstInBucket = new StaticArray<i32>(buckets + 1);
    for (let bucket = 0, passed = 0; bucket <= buckets; bucket++) {
      while (edges[passed] * bucketsPerTime < f64(bucket) - 0.5) passed++;
      firstInBucket[bucket] = passed;
    }
    this.byTime = new StaticArray<i32>(edges.length);
    this.edges = edges;
    this.firstInBucket = firstInBucket;
    this.bucketsPerTime = bucketsPerTime;
  }

  /** Counts the first outcomes recorded. */
  count(runs: i32): void {
    const edges = this.edges;
    const byTime = this.byTime;
    const firstInBucket = this.firstInBucket;
    const bucketsPerTime = this.bucketsPerTime;
    const lastBucket = reinterpret<u64>(f64(firstInBucket.length - 1) + ROUNDER);
    for (let run = 0; run < runs; run++) {
      const life = lifeOfRun(run);
      let passed = firstInBucket[i32(min(reinterpret<u64>(life * bucketsPerTime + ROUNDER), lastBucket))];
      while (edges[passed] < life) passed++;
      byTime[passed] += 1;
    }
    for (let cause = NONE; cause <= HARD; cause++) this.byCause[cause] += countOf(cause, runs);
  }
}
