import { type Arrivals, expectedShocks, shockRate } from "../model/arrivals";
import { poissonPmf, poissonRange } from "../numerics/gamma";
import { largest, sum } from "../numerics/grid";
import { dot, SparseMatrix } from "../probability/phase-type/chain";
import type { PhaseType } from "../probability/phase-type/continuous";
import { asPhaseType } from "../probability/phase-type/families";
import { NoExactAnswer } from "./solver";
import { workLimit } from "./work-limit";

/** The law of the shocks that follow `start`, which is time 0 or the time of a shock. */
export interface ArrivalLaw {
  /** The fewest and the most shocks by a time, but for a chance under 1e-15. */
  range(time: number): [number, number];
  /** The chance of exactly `count` shocks after `start`, up to `time`. */
  chance(count: number, start: number, time: number): number;
  /** The density at `time` of the `count`-th shock after `start`. */
  density(count: number, start: number, time: number): number;
  /** Roughly when a share of the shocks between `start` and `time` have come. */
  timeOfShare(share: number, start: number, time: number): number;
}

const MOST_EXPECTED_SHOCKS = 1e6;
const MOST_UNIFORMISED_WORK = 3e7;
/** What a tick costs, in counts, and what a count costs, in multiplications, beyond the matrix product. */
const OVERHEAD = { tick: 10, count: 20 };
const NEGLIGIBLE_CHANCE = 1e-22;

export function arrivalLaw(arrivals: Arrivals | undefined): ArrivalLaw {
  if (arrivals?.kind !== "renewal") return poissonLaw(arrivals ?? { kind: "poisson", rate: 0, growth: 0 });
  const gaps = asPhaseType(arrivals.gaps);
  if (!gaps)
    throw new NoExactAnswer(
      `A sum over the shock count needs phase-type gaps between shocks, not ${arrivals.gaps.kind}`,
    );
  return gaps.initial.length === 1 ? poissonLaw({ kind: "poisson", rate: 1 / gaps.mean, growth: 0 }) : renewalLaw(gaps);
}

/** The Poisson processes, which differ only in their cumulative intensity. */
type PoissonProcess = Extract<Arrivals, { kind: "poisson" | "power-law" }>;

function timeOfShare(arrivals: PoissonProcess, share: number, start: number, time: number): number {
  if (arrivals.kind === "power-law") {
    const { shape } = arrivals;
    return time > 0 ? time * (share + (1 - share) * (start / time) ** shape) ** (1 / shape) : 0;
  }
  const { growth } = arrivals;
  return (
    start + (growth === 0 ? share * (time - start) : Math.log1p(share * Math.expm1(growth * (time - start))) / growth)
  );
}

function poissonLaw(arrivals: PoissonProcess): ArrivalLaw {
  const chance = (count: number, start: number, time: number): number =>
    poissonPmf(count, Math.max(0, expectedShocks(arrivals, time) - expectedShocks(arrivals, start)));
  return {
    range: (time) => {
      const mean = expectedShocks(arrivals, time);
      if (mean <= MOST_EXPECTED_SHOCKS) return poissonRange(mean);
      throw new NoExactAnswer(`By time ${time} more than ${MOST_EXPECTED_SHOCKS} shocks are expected, too many to sum`);
    },
    chance,
    density: (count, start, time) => shockRate(arrivals, time) * chance(count - 1, start, time),
    timeOfShare: (share, start, time) => timeOfShare(arrivals, share, start, time),
  };
}

/** By uniformisation: the phase moves at the ticks of a Poisson clock, and the shocks are counted tick by tick. */
function renewalLaw(gaps: PhaseType): ArrivalLaw {
  const rate = largest(gaps.generator.map((row, i) => -row[i]));
  const step = new SparseMatrix(
    gaps.generator.map((row, i) => row.map((entry, j) => (i === j ? 1 : 0) + entry / rate)),
  );
  const exits = gaps.generator.map((row) => Math.max(0, -sum(row)) / rate);
  // After each number of ticks: the chance of each count from `fewest` on, and of that count with a shock at the next tick.
  const ticks: { fewest: number; chances: number[]; shocks: number[] }[] = [];
  let phases = [Float64Array.from(gaps.initial)];
  let fewest = 0;
  const countWork = workLimit(MOST_UNIFORMISED_WORK, "The gaps' fastest phase is passed too many times by then");

  const tickUpTo = (last: number): void => {
    while (ticks.length <= last) {
      countWork((phases.length + OVERHEAD.tick) * (step.size + OVERHEAD.count));
      const shocks = phases.map((vector) => dot(exits, vector));
      ticks.push({ fewest, chances: phases.map(sum), shocks });
      phases = [...phases, new Float64Array(exits.length)].map((vector, n) =>
        step.after(vector).map((chance, i) => chance + (shocks[n - 1] ?? 0) * gaps.initial[i]),
      );
      while (sum(phases[phases.length - 1]) < NEGLIGIBLE_CHANCE) phases.pop();
      for (; sum(phases[0]) < NEGLIGIBLE_CHANCE; fewest++) phases.shift();
    }
  };
  const mixture = (key: "chances" | "shocks", count: number, span: number): number => {
    const mean = rate * Math.max(span, 0);
    const [first, last] = poissonRange(mean);
    tickUpTo(last);
    let total = 0;
    for (let k = first, weight = poissonPmf(first, mean); k <= last; weight *= mean / ++k) {
      const [row, index] = [ticks[k][key], count - ticks[k].fewest];
      if (index >= 0 && index < row.length) total += weight * row[index];
    }
    return total;
  };
  return {
    range: (time) => {
      const [first, last] = poissonRange(rate * time);
      tickUpTo(last);
      return [ticks[first].fewest, ticks[last].fewest + ticks[last].chances.length - 1];
    },
    chance: (count, start, time) => mixture("chances", count, time - start),
    density: (count, start, time) => rate * mixture("shocks", count - 1, time - start),
    timeOfShare: (share, start, time) => start + share * (time - start),
  };
}
