import { limitsOf } from "../model/shock-rules";
import type { Shocks } from "../model/system";
import { arrivalLaw } from "./arrival-laws";
import { NoExactAnswer } from "./solver";
import { withstanding } from "./withstanding";

/** One term of a sum over the number of shocks by a time t. */
export interface CountTerm {
  readonly count: number;
  /** P(N(t) = count, and no rule has tripped). */
  readonly chance: number;
  /** The density at t of the next shock, number count + 1, being the first to trip a rule. */
  readonly breakDensity: number;
}

export interface ShockCounts {
  /** The terms that are not negligible, by rising count. */
  at(time: number): CountTerm[];
  /** An estimate of the largest error in a sum over the terms given so far. */
  error(): number;
}

export const NEGLIGIBLE_TERM = 1e-18;
/** What the counts left out can hold, with rounding. */
const TRUNCATION_ERROR = 1e-12;

/** The law of the shock count, jointly with the system's hard survival, for any arrivals and rules. */
export function shockCounts(shocks: Shocks | undefined): ShockCounts {
  const law = arrivalLaw(shocks?.arrivals);
  const limits = limitsOf(shocks?.failure ?? []);
  const magnitudes = withstanding(shocks?.magnitude, limits);
  const { minimumGap } = limits;
  if (minimumGap > 0 && (shocks?.arrivals.kind !== "poisson" || shocks.arrivals.growth !== 0)) {
    throw new NoExactAnswer("The exact solvers take a δ-shock rule only with Poisson shocks of constant rate");
  }
  // The chance that `gaps` given spacings of `count` uniform points all exceed δ.
  const spaced = (gaps: number, count: number, time: number): number =>
    gaps <= 0 || minimumGap === 0 ? 1 : Math.max(0, 1 - (gaps * minimumGap) / time) ** count;

  const at = (time: number): CountTerm[] => {
    const [fewest, most] = law.range(time);
    const terms: CountTerm[] = [];
    for (let count = fewest; count <= most; count++) {
      const held = magnitudes.chance(count) * spaced(count - 1, count, time);
      if (held < NEGLIGIBLE_TERM) break;
      const chance = held * law.chance(count, 0, time);
      if (chance < NEGLIGIBLE_TERM) continue;
      const breaks = Math.max(0, held - magnitudes.chance(count + 1) * spaced(count, count, time));
      terms.push({ count, chance, breakDensity: breaks * law.density(count + 1, 0, time) });
    }
    return terms;
  };
  return { at, error: () => magnitudes.error() + TRUNCATION_ERROR };
}
