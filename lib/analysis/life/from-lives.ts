// Life figures estimated from simulated lives.
import { sum } from "../../numerics/grid";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { countUpTo } from "../../numerics/search";
import type { Simulation } from "../../simulation/results";
import type { LifeSource } from "./source";

/** With fewer events than this, an estimate's standard error is over a third of it. */
const FEWEST_EVENTS = 10;
/** Hill's estimator needs about this many of the longest lives. */
const FEWEST_IN_TAIL = 20;

export function fromLives({ lives, causeShares, horizon }: Simulation): LifeSource {
  if (lives.length === 0) {
    throw new RangeError(
      'life: the simulation holds no lives. Run it with keepLives: true, and not under criterion "level".',
    );
  }
  // JSON holds Infinity as null.
  if ((horizon ?? Infinity) < Infinity && causeShares.none > 0) {
    throw new RangeError(
      `life: the simulation stopped at time ${horizon} with ${(100 * causeShares.none).toPrecision(3)}% of the units ` +
        "still working, so their lives are unknown, and may be endless. Simulate to a later time or horizon.",
    );
  }
  const sorted = Float64Array.from(lives, (life) => life ?? Infinity).sort();
  const runs = sorted.length;
  const ranked = (rank: number): number => sorted[Math.min(Math.max(Math.ceil(rank), 1), runs) - 1];
  const mean = sum(sorted) / runs;
  const hasLongTail = mean < Infinity && tailIndex(sorted).value < 2;
  const standardError = Math.sqrt(sum(sorted.map((life) => (life - mean) ** 2))) / runs;

  // The hazard's window is the interquartile range times runs^(−1/5), which balances its bias against its noise.
  const failed = countUpTo(sorted, Number.MAX_VALUE);
  const interquartileRange = ranked(0.75 * failed) - ranked(0.25 * failed);
  // Where most lives are equal the longest sets the scale instead. Where no life sets one, it is a unit of time.
  const scale = [interquartileRange, ranked(failed)].find((length) => length > 0 && length < Infinity) ?? 1;
  const width = scale * runs ** -0.2;
  return {
    notes: hasLongTail ? [LONG_TAIL] : [],
    mean: () => ({ value: mean, error: mean === Infinity ? 0 : hasLongTail ? Infinity : standardError }),
    causeShares: () => causeShares,
    quantile: (p) => {
      // B10 and the median are always given, with their errors.
      if (Math.min(p, 1 - p) < 0.1)
        requireEvents("life.quantile", Math.floor(runs * Math.min(p, 1 - p)), `lie beyond the quantile ${p}`, runs);
      const [value, ranks] = [ranked(p * runs), Math.sqrt(runs * p * (1 - p))];
      return { value, error: value === Infinity ? 0 : (ranked(p * runs + ranks) - ranked(p * runs - ranks)) / 2 };
    },
    hazard: (time) => {
      const [from, to] = [Math.max(0, time - width / 2), time + width / 2];
      const [before, upTo] = [countUpTo(sorted, from), countUpTo(sorted, to)];
      const failures = upTo - before;
      const exposure = sum(sorted.subarray(before, upTo)) - failures * from + (runs - upTo) * (to - from);
      // The exact 95% bound for a Poisson count k is close to k + 2√(k + 1) + 2.
      const most = (failures + 2 * Math.sqrt(failures + 1) + 2) / exposure;
      const bound = exposure > 0 ? `, so all that is known is that the hazard is under ${most.toPrecision(2)}` : "";
      requireEvents("life.hazard", failures, `end near time ${time}${bound}`, runs);
      return { value: failures / exposure, error: Math.sqrt(failures) / exposure };
    },
  };
}

export const LONG_TAIL =
  "A few very long lives make up much of the mean life, so a simulation tends to understate it, and its standard error means little.";

/**
 * Hill's (1975) estimate of α in R(t) ≈ c·t^(−α), from the longest √n of n sorted, finite lives. The variance of a life
 * is infinite if α ≤ 2, and its mean if α ≤ 1.
 */
export function tailIndex(sorted: Float64Array): Estimate {
  const count = Math.floor(Math.sqrt(sorted.length));
  const start = sorted[sorted.length - count - 1];
  if (count < FEWEST_IN_TAIL || start === 0) return { value: Infinity, error: 0 };
  const index = count / sum(sorted.slice(-count).map((life) => Math.log(life / start)));
  return { value: index, error: index < Infinity ? index / Math.sqrt(count) : 0 };
}

function requireEvents(owner: string, events: number, what: string, runs: number): void {
  if (events >= FEWEST_EVENTS) return;
  throw new RangeError(
    `${owner}: only ${events} of the ${runs} simulated lives ${what}. An estimate needs ${FEWEST_EVENTS}. ` +
      "Simulate more runs, or pass the model itself to life().",
  );
}
