// What components with damage by magnitude have in common: how many shocks were damaging, and by how much in all.
import { expectedShocks, shockRate } from "../../model/arrivals";
import { limitsOf } from "../../model/shock-rules";
import type { Shocks } from "../../model/system";
import { logFactorial, poissonPmf, poissonRange } from "../../numerics/gamma";
import { productOrZero } from "../../numerics/product";
import type { Distribution } from "../../probability/distribution";
import { chanceBetween } from "../../probability/sums";
import { type CountTerm, NEGLIGIBLE_TERM, type ShockCounts, shockCounts, TRUNCATION_ERROR } from "../shock-counts";
import { NoExactAnswer } from "../solver";
import type { CountWork } from "../work-limit";

/** A term of the sum over the shocks, of which `damaging` were above the harmless level. */
export interface ShockTerm extends CountTerm {
  readonly damaging: number;
}

type ShockTerms = ShockCounts<ShockTerm>;

const MOST_DAMAGING_SHOCKS = 1e6;

/** Unless `needsCount`, terms that differ only in their harmless shocks are merged, and `count` means nothing. */
export function zoneCounts(
  shocks: Shocks,
  harmlessLevel: number,
  needsCount: boolean,
  countWork: CountWork,
): ShockTerms {
  const magnitude = shocks.magnitude as Distribution;
  const { fatalLevel, loadLimit, minimumGap, tallies } = limitsOf(shocks.failure);
  const remembersMagnitudes = loadLimit < Infinity || tallies.some(({ level }) => level < fatalLevel);
  if (remembersMagnitudes && magnitude.sd > 0) {
    throw new NoExactAnswer(
      "Where damage depends on the magnitude, the exact solver takes extreme-shock and δ-shock rules only",
    );
  }
  const damagingChance = chanceBetween(magnitude, harmlessLevel, fatalLevel);
  if (shocks.arrivals.kind === "poisson" && !remembersMagnitudes && minimumGap === 0 && !needsCount) {
    return thinned(shocks, damagingChance, magnitude.survival(fatalLevel));
  }
  const counts = shockCounts(shocks);
  const share = damagingChance === 0 ? 0 : Math.min(1, damagingChance / magnitude.cdf(fatalLevel));
  const at = (time: number): ShockTerm[] => {
    const terms = counts.at(time).flatMap((term) => {
      // A count splits into about this many terms.
      countWork(10 * Math.sqrt(term.count));
      return split(term, share);
    });
    return needsCount ? terms : merged(terms);
  };
  return { ...counts, at };
}

/** The damaging and the fatal shocks of a Poisson process are independent Poisson processes. */
function thinned({ arrivals }: Shocks, damagingChance: number, fatalChance: number): ShockTerms {
  const fatalShocks = (time: number): number => productOrZero(fatalChance, expectedShocks(arrivals, time));
  const at = (time: number): ShockTerm[] => {
    const unbroken = Math.exp(-fatalShocks(time));
    if (unbroken < NEGLIGIBLE_TERM) return [];
    const mean = productOrZero(damagingChance, expectedShocks(arrivals, time));
    if (mean > MOST_DAMAGING_SHOCKS) {
      throw new NoExactAnswer(`By time ${time} more than ${MOST_DAMAGING_SHOCKS} shocks are expected, too many to sum`);
    }
    const hazard = productOrZero(fatalChance, shockRate(arrivals, time));
    const [fewest, most] = poissonRange(mean);
    const terms: ShockTerm[] = [];
    for (let damaging = fewest; damaging <= most; damaging++) {
      const chance = unbroken * poissonPmf(damaging, mean);
      if (chance >= NEGLIGIBLE_TERM) terms.push({ count: 0, damaging, chance, breakDensity: chance * hazard });
    }
    return terms;
  };
  return { at, broken: (time) => -Math.expm1(-fatalShocks(time)), error: () => TRUNCATION_ERROR };
}

/** Each shock that was survived is damaging with the same chance, so their number is binomial. */
function split({ count, chance, breakDensity }: CountTerm, share: number): ShockTerm[] {
  if (share === 0 || share === 1) return [{ count, damaging: share * count, chance, breakDensity }];
  const [fewest, most] = poissonRange(share * count);
  const terms: ShockTerm[] = [];
  for (let damaging = fewest; damaging <= Math.min(most, count); damaging++) {
    const ways = logFactorial(count) - logFactorial(damaging) - logFactorial(count - damaging);
    const weight = Math.exp(ways + damaging * Math.log(share) + (count - damaging) * Math.log1p(-share));
    if (weight * chance < NEGLIGIBLE_TERM) continue;
    terms.push({ count, damaging, chance: weight * chance, breakDensity: weight * breakDensity });
  }
  return terms;
}

function merged(terms: readonly ShockTerm[]): ShockTerm[] {
  const byDamaging = new Map<number, ShockTerm>();
  for (const { damaging, chance, breakDensity } of terms) {
    const before = byDamaging.get(damaging) ?? { chance: 0, breakDensity: 0 };
    const sums = { chance: before.chance + chance, breakDensity: before.breakDensity + breakDensity };
    byDamaging.set(damaging, { count: 0, damaging, ...sums });
  }
  return [...byDamaging.values()];
}
