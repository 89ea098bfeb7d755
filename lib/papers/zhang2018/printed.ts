import { type ChanceGivenDamage, damagedComponent } from "../../exact/single-stage/given-damage";
import { workLimit } from "../../exact/work-limit";
import { expectedShocks } from "../../model/arrivals";
import type { Shocks } from "../../model/system";
import { poissonPmf, poissonRange } from "../../numerics/gamma";
import { checkTimes } from "../../numerics/grid";
import { normalDensity } from "../../numerics/normal";
import { productOrZero } from "../../numerics/product";
import { integrate } from "../../numerics/quadrature";
import { leastReaching } from "../../numerics/ties";
import { checkKeys, reject } from "../../numerics/validate";
import type { Copula } from "../../probability/copulas";
import { toCopula } from "../../probability/copulas/revive";
import type { Distribution } from "../../probability/distribution";
import { chanceBetween } from "../../probability/sums";
import { model } from "./model";
import type { Zhang2018Parameters } from "./parameters";
import { published } from "./published";

export interface Zhang2018PrintedOptions {
  /** By default the paper's choice, the Frank copula of Table 7. */
  readonly copula?: Copula;
}

const TERM_TOLERANCE = 1e-8;
const NEGLIGIBLE_TERM = 1e-14;
/** A normal tail beyond this many standard deviations has a probability under 1e-15. */
const TAIL_SDS = 8;
const MOST_GENERAL_SHOCKS = 1e6;
/** The most work that (27) may take, which keeps it to a few seconds. */
const MOST_WORK = { base: 3e6, perTime: 2e4 };

/** Equations (6) and (7): the expected numbers of general and of fatal shocks. */
function shockMeans(p: Zhang2018Parameters): (time: number) => { general: number; fatal: number } {
  const { arrivals, magnitude } = model(p).shocks as Shocks & { magnitude: Distribution };
  const [p1, p2] = [chanceBetween(magnitude, p.WL, p.WU), magnitude.survival(p.WU)];
  return (time) => ({
    general: productOrZero(p1, expectedShocks(arrivals, time)),
    fatal: productOrZero(p2, expectedShocks(arrivals, time)),
  });
}

/**
 * Equation (9) at n = 0: the chance that no fatal shock has come.
 * @param p The parameters, like `zhang2018.parameters`.
 * @param times The times, each 0 or more.
 * @returns exp(−P(W > WU)·r·(e^(ct) − 1) / c) at each time.
 * @throws RangeError if a value is out of range.
 */
export function noFatalShock(p: Zhang2018Parameters, times: ArrayLike<number>): number[] {
  const means = shockMeans(p);
  return checkTimes("zhang2018.noFatalShock", times).map((time) => Math.exp(-means(time).fatal));
}

/**
 * Equation (27) as printed, with normal damage: each component's reliability, given no fatal shock.
 * @param p The parameters, like `zhang2018.parameters`.
 * @param times The times, each 0 or more.
 * @returns A row for each component, with an entry for each time.
 * @throws RangeError if a value is out of range, or over a million shocks are expected.
 */
export function printedMarginals(p: Zhang2018Parameters, times: ArrayLike<number>): number[][] {
  const owner = "zhang2018.printedMarginals";
  const means = shockMeans(p);
  const checked = checkTimes(owner, times);
  // The paper gives no μY or σY, so they are those that (10) gives an untruncated magnitude.
  const [muY, sigmaY] = [p.b * (p.muW - p.WL), p.b * p.sigmaW];
  const countWork = workLimit(
    MOST_WORK.base + MOST_WORK.perTime * checked.length,
    "Equation (27) has too many terms at these values",
  );
  return model(p).components.map((component) => {
    const { givenDamage } = damagedComponent(component, countWork);
    return checked.map((time) => {
      const { general } = means(time);
      if (general > MOST_GENERAL_SHOCKS) {
        const key = `the expected number of general shocks by time ${time}`;
        reject(owner, key, `at most ${MOST_GENERAL_SHOCKS}`, general);
      }
      const [fewest, most] = poissonRange(general);
      let total = 0;
      for (let n = fewest; n <= most; n++) {
        const chance = poissonPmf(n, general);
        if (chance < NEGLIGIBLE_TERM) continue;
        const damage = { mean: n * muY, sd: Math.sqrt(n) * sigmaY };
        total +=
          chance *
          overNormalDamage(givenDamage("survival", time, n, 1), damage, component.threshold, TERM_TOLERANCE / chance);
      }
      return Math.min(total, 1);
    });
  });
}

/** The integral in (27), which runs from 0 to the threshold only. */
function overNormalDamage(
  survival: ChanceGivenDamage,
  { mean, sd }: { mean: number; sd: number },
  threshold: number,
  tolerance: number,
): number {
  if (sd === 0) return mean >= 0 && mean < leastReaching(threshold) ? survival.at(mean) : 0;
  const standard = (z: number): number => (z - mean) / sd;
  const [from, to] = [Math.max(standard(0), -TAIL_SDS), Math.min(standard(threshold), TAIL_SDS)];
  if (from >= to || survival.at(mean + from * sd) < NEGLIGIBLE_TERM) return 0;
  // The points at ±2.5 deviations part the bulk of the normal density from its tails.
  const breakpoints = [-2.5, 2.5, ...survival.breakpoints(mean + from * sd, mean + to * sd).map(standard)];
  return integrate((x) => survival.at(mean + x * sd) * normalDensity(x), from, to, { tolerance, breakpoints }).value;
}

/** Equation (30) for a series system. For a parallel one, (19) with its bracket closed and C(u, v) in place of u·v. */
export function joinMarginals(
  p: Zhang2018Parameters,
  times: ArrayLike<number>,
  [first, second]: readonly (readonly number[])[],
  copula: Copula,
): number[] {
  return noFatalShock(p, times).map((noneFatal, i) => {
    const [u, v] = [1 - first[i], 1 - second[i]];
    return noneFatal * (p.structure === "series" ? copula.jointSurvival(u, v) : 1 - copula.cdf(u, v));
  });
}

/**
 * Equation (30): R = (1 − u − v + C(u, v))·P(no fatal shock), where 1 − u and 1 − v are the marginals (27). For a
 * parallel system the bracket is 1 − C(u, v), which extends (19).
 * @param p The parameters, like `zhang2018.parameters`.
 * @param times The times, each 0 or more.
 * @param options The `copula` C; by default the Frank copula of Table 7.
 * @returns R at each time.
 * @throws RangeError if a value is out of range.
 */
export function printedReliability(
  p: Zhang2018Parameters,
  times: ArrayLike<number>,
  options: Zhang2018PrintedOptions = {},
): number[] {
  const owner = "zhang2018.printedReliability";
  checkKeys(owner, options, ["copula"]);
  const { copula = published.table7.find((row) => row.copula.family === "frank")?.copula } = options;
  return joinMarginals(p, times, printedMarginals(p, times), toCopula(owner, copula));
}
