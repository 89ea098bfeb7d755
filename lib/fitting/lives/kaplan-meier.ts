import { withHidden } from "../../numerics/hidden";
import { countUpTo } from "../../numerics/search";
import { checkKeys, checkNumber, NON_NEGATIVE, reject } from "../../numerics/validate";
import { checkConfidence, normalFactor } from "../confidence";
import { remarksOf } from "../data";
import type { CurveEstimate, Estimate } from "../inference";
import { checkLives, countOf, type LifeInput, type LifeRow } from "./data";

/** An estimate of R(t) that assumes no law. Each list has an entry for each age at which a unit failed or was last seen. */
export interface KaplanMeier extends CurveEstimate {
  /** R from each time until the next. */
  readonly reliability: number[];
  /** How many units reached each time, and how many of them failed then. */
  readonly atRisk: number[];
  readonly failures: number[];
  /** R at any age that the data reach, with its error and interval. */
  at(time: number): Estimate;
}

/** How many units failed, and how many were last seen running, at each age in turn. */
function countsByTime(rows: readonly LifeRow[]): { time: number; failed: number; running: number }[] {
  const counts: ReturnType<typeof countsByTime> = [];
  for (const { time, status, count } of [...rows].sort((a, b) => a.time - b.time)) {
    if (counts.at(-1)?.time !== time) counts.push({ time, failed: 0, running: 0 });
    counts[counts.length - 1][status === "running" ? "running" : "failed"] += count;
  }
  return counts;
}

/**
 * The estimate of Kaplan and Meier (1958): R(t) = Π (1 − dⱼ / nⱼ) over the ages tⱼ ≤ t, at which dⱼ of the nⱼ units at
 * risk failed. Its standard error is Greenwood's, R·√Σ dⱼ / (nⱼ·(nⱼ − dⱼ)). The band is symmetric in ln(−ln R), and is
 * the exact binomial one where R is 1 or 0. A unit that is censored at the age of a failure was at risk then.
 * @param lives The result of `readLives`, `{ failures, survivors }`, or a list of failure times.
 * @param options One failure `mode`, with the others as censored; the `confidence`.
 * @returns The `reliability` from each of the `times` on, its errors and band, and `at(time)`.
 * @throws RangeError for bad data, or if a failure is known only to lie in an interval: use `turnbull` then.
 * @example kaplanMeier(readLives("fans.csv")).at(5000)
 */
export function kaplanMeier(lives: LifeInput, options: { mode?: string; confidence?: number } = {}): KaplanMeier {
  const owner = "kaplanMeier";
  checkKeys(owner, options, ["mode", "confidence"]);
  const confidence = checkConfidence(owner, options.confidence);
  const { rows, notes, warnings } = checkLives(owner, lives, options.mode);
  if (rows.some(({ status }) => status === "left" || status === "interval")) {
    throw new RangeError(`${owner}: some failures are known only to lie in an interval. Use turnbull for such lives.`);
  }
  const z = normalFactor(confidence);
  // The least R under which all of so many units might survive.
  const unfailedBound = (count: number): number => ((1 - confidence) / 2) ** (1 / count);
  const byTime = countsByTime(rows);
  const times = byTime.map(({ time }) => time);
  let [remaining, estimate, greenwood] = [countOf(rows), 1, 0];
  const steps = byTime.map(({ failed, running }) => {
    const [atRisk, before] = [remaining, estimate];
    remaining -= failed + running;
    estimate *= 1 - failed / atRisk;
    let [standardError, lower, upper] = [0, 0, 1];
    if (estimate === 1) lower = unfailedBound(atRisk);
    // The last units stand for a share `before` of all, as if atRisk / before units had been followed to their end.
    else if (estimate === 0) upper = 1 - unfailedBound(atRisk / before);
    else {
      greenwood += failed / (atRisk * (atRisk - failed));
      const power = Math.exp((z * Math.sqrt(greenwood)) / -Math.log(estimate));
      [standardError, lower, upper] = [estimate * Math.sqrt(greenwood), estimate ** power, estimate ** (1 / power)];
    }
    return { atRisk, failed, estimate, standardError, lower, upper };
  });
  const column = (key: keyof (typeof steps)[number]): number[] => steps.map((step) => step[key]);
  const figures = {
    times,
    reliability: column("estimate"),
    standardErrors: column("standardError"),
    lower: column("lower"),
    upper: column("upper"),
    atRisk: column("atRisk"),
    failures: column("failed"),
    confidence,
    ...remarksOf(warnings, notes),
  };
  return withHidden(figures, {
    at(time: number) {
      checkWithinData(time, times[times.length - 1], estimate);
      const j = countUpTo(times, time) - 1;
      if (j >= 0 && (steps[j].estimate < 1 || times[j] === time)) {
        const { estimate, standardError, lower, upper } = steps[j];
        return { estimate, standardError, lower, upper };
      }
      return { estimate: 1, standardError: 0, lower: unfailedBound(steps[j + 1].atRisk), upper: 1 };
    },
  });
}

/** Beyond the oldest unit the data say nothing, unless all have failed. */
export function checkWithinData(time: number, oldest: number, lastReliability: number): void {
  if (checkNumber("at", "time", time, NON_NEGATIVE) <= oldest || lastReliability === 0) return;
  reject("at", "time", `at most ${oldest}, the greatest age in the data`, time);
}
