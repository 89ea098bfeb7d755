// The mean number of events a unit, with no law assumed.
import { withHidden } from "../numerics/hidden";
import { countUpTo } from "../numerics/search";
import { checkKeys, checkNumber, FINITE, reject } from "../numerics/validate";
import { checkConfidence, logWald, normalFactor } from "./confidence";
import { type EventInput, remarksOf } from "./data";
import type { CurveEstimate, IntervalEstimate } from "./inference";
import { groupIndexes } from "./lists";
import { type UnitWatch, watchOf, type WatchOptions } from "./watch";

/** The mean cumulative count. Each list has an entry for each time at which an event came. */
export interface MeanCumulativeCount extends CurveEstimate {
  /** The mean number of events a unit, up to and at each time. */
  readonly count: number[];
  /** How many units were being watched. */
  readonly atRisk: number[];
  /** The count and its interval at any time up to the end of the last watch. */
  at(time: number): IntervalEstimate;
}

/** With fewer units than this, their scatter is too rough a guide to the error. */
const LEAST_FLEET = 10;

/**
 * Nelson's mean cumulative count of events a unit: M(t) = Σ dⱼ / nⱼ over the times tⱼ ≤ t, at which dⱼ events came to
 * the nⱼ units being watched. Its variance is that of Lawless and Nadeau (1995), which allows units to differ. For fewer
 * than ten units it is at least the Poisson variance Σ dⱼ / nⱼ². The band is M·exp(±z·error / M).
 * @param events The result of `readEventTimes`, a list of times, or a list for each unit.
 * @param options The `start` and `end` of the watch, as for `fitArrivals`, and the `confidence`.
 * @returns The `count` at each of the `times`, its band, and `at(time)`.
 * @throws RangeError if the watch is empty or its ends are unknown.
 * @example meanCumulativeCount(readEventTimes("valve-seats.csv")).at(400)
 */
export function meanCumulativeCount(
  events: EventInput,
  options: WatchOptions & { readonly confidence?: number } = {},
): MeanCumulativeCount {
  const owner = "meanCumulativeCount";
  checkKeys(owner, options, ["start", "end", "confidence"]);
  const confidence = checkConfidence(owner, options.confidence);
  const { units, end, notes, warnings } = watchOf(owner, events, options);
  const steps = stepsOf(units);
  const isFew = units.length < LEAST_FLEET;
  const [times, count] = [steps.map((step) => step.time), steps.map((step) => step.count)];
  const standardErrors = steps.map(({ robust, poisson }) => Math.sqrt(Math.max(robust, isFew ? poisson : 0)));
  const z = normalFactor(confidence);
  const band = count.map((mean, j) => logWald(mean, standardErrors[j] / mean, z));
  const [lower, upper] = [band.map((point) => point.lower), band.map((point) => point.upper)];
  const figures = {
    times,
    count,
    standardErrors,
    lower,
    upper,
    atRisk: steps.map((step) => step.atRisk),
    confidence,
    ...remarksOf(warnings, [
      ...notes,
      isFew && "So few units cannot show how units differ, so the errors are at least a Poisson process's.",
    ]),
  };
  return withHidden(figures, {
    at(time: number) {
      if (checkNumber("at", "time", time, FINITE) > end) reject("at", "time", `within the watch (to ${end})`, time);
      const j = countUpTo(times, time) - 1;
      return { estimate: count[j] ?? 0, lower: lower[j] ?? 0, upper: upper[j] ?? 0 };
    },
  });
}

type Step = Record<"time" | "atRisk" | "count" | "robust" | "poisson", number>;

/**
 * The robust variance is Σ sᵢ² over the units, where a unit's residual sᵢ gains (its events − dⱼ / nⱼ) / nⱼ at each time
 * that it is watched. The second term is the same for all, and adds up to the Poisson variance, so it is kept only once.
 */
function stepsOf(units: UnitWatch[]): Step[] {
  const indexes = [...units.keys()];
  const entering = indexes.toSorted((a, b) => units[b].start - units[a].start);
  const leaving = indexes.toSorted((a, b) => units[b].end - units[a].end);
  const owners = units.flatMap(({ times }, i) => times.map(() => i));
  const byTime = [...groupIndexes(units.flatMap(({ times }) => times))].sort(([a], [b]) => a - b);
  // A watched unit's residual is own[i] − poisson, and `watched` is the sum of those residuals.
  const own = new Float64Array(units.length);
  let [count, robust, poisson, watched] = [0, 0, 0, 0];
  return byTime.map(([time, events]) => {
    while (units[entering.at(-1) ?? -1]?.start <= time) own[entering.pop() as number] = poisson;
    while (units[leaving.at(-1) ?? -1]?.end < time) watched -= own[leaving.pop() as number] - poisson;
    const atRisk = leaving.length - entering.length;
    const shift = events.length / atRisk ** 2;
    robust += atRisk * shift ** 2 - 2 * shift * watched;
    poisson += shift;
    for (const k of events) {
      robust += (2 * (own[owners[k]] - poisson)) / atRisk + 1 / atRisk ** 2;
      own[owners[k]] += 1 / atRisk;
    }
    count += events.length / atRisk;
    return { time, atRisk, count, robust, poisson };
  });
}
