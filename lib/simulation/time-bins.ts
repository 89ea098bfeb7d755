/** Counts lives between rising times. A table of even buckets stands in for a search, whose branches cost more. */
export class TimeBins {
  /** `counts[i]` holds the lives that outlast exactly i of the times. */
  readonly counts: Float64Array;
  private readonly edges: Float64Array;
  private readonly firstInBucket: Int32Array;
  private readonly bucketsPerTime: number;

  constructor(times: readonly number[]) {
    this.counts = new Float64Array(times.length + 1);
    this.edges = Float64Array.from([...times, Infinity]);
    const buckets = 1024 + 4 * times.length;
    this.bucketsPerTime = Math.min(buckets / (times.at(-1) ?? 0), Number.MAX_VALUE);
    let passed = 0;
    this.firstInBucket = Int32Array.from({ length: buckets + 2 }, (_, bucket) => {
      while (this.edges[passed] * this.bucketsPerTime < bucket) passed++;
      return passed;
    });
  }

  add(lives: Float64Array): void {
    const { counts, edges, firstInBucket, bucketsPerTime } = this;
    const lastBucket = firstInBucket.length - 1;
    for (let i = 0; i < lives.length; i++) {
      const life = lives[i];
      let passed = firstInBucket[Math.min(life * bucketsPerTime, lastBucket) | 0];
      while (edges[passed] < life) passed++;
      counts[passed]++;
    }
  }

  /** How many lives outlast each time. */
  survivors(): Float64Array {
    const alive = this.counts.slice(1);
    for (let i = alive.length - 2; i >= 0; i--) alive[i] += alive[i + 1];
    return alive;
  }
}
