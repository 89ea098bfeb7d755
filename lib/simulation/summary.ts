import type { Counts, Outcomes } from "./blocks";
import { CAUSES, HARD, NONE, SOFT } from "./causes";
import { playHistories } from "./histories";
import type { Request } from "./request";
import type { Cause, SimulatedCurve, Simulation } from "./results";

const Z_95 = 1.959963984540054;

/** The curve that counts of survivors estimate. */
export function curveFromCounts(times: number[], survivors: readonly number[], runs: number): SimulatedCurve {
  const reliability = survivors.map((alive) => alive / runs);
  return {
    times,
    reliability,
    standardError: reliability.map((share) => Math.sqrt((share * (1 - share)) / runs)),
    lower: reliability.map((share) => wilsonLower(share, runs)),
    upper: reliability.map((share) => 1 - wilsonLower(1 - share, runs)),
    runs,
  };
}

/** Wilson's (1927) interval keeps its width where every run, or none, survives. */
function wilsonLower(share: number, runs: number): number {
  const shift = Z_95 ** 2 / (2 * runs);
  return share ** 2 / (share + shift + Math.sqrt(shift * (2 * share * (1 - share) + shift)));
}

export function summarise({ model, plan, times, histories }: Request, counts: Counts, outcomes: Outcomes): Simulation {
  const survivorsAt = new Map(plan.times.map((time, i) => [time, counts.survivors[i]]));
  const share = (cause: number): number => counts.causes[cause] / plan.runs;
  let causes: Cause[] | undefined;
  return {
    ...curveFromCounts(
      times,
      times.map((time) => survivorsAt.get(time) as number),
      plan.runs,
    ),
    seed: plan.seed,
    horizon: plan.horizon,
    lives: outcomes.lives,
    // Named on first use: a word a run takes eight times the memory of a code.
    get causes(): Cause[] {
      return (causes ??= Array.from(outcomes.causes, (code) => CAUSES[code]));
    },
    causeShares: { soft: share(SOFT), hard: share(HARD), none: share(NONE) },
    histories: histories > 0 ? playHistories(model, histories, plan.seed, plan.lastNeeded) : [],
  };
}
