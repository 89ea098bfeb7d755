import { dataScaleOf } from "../../fitting/data-scale";
import { isRandom, meanOf, meanRange } from "../../model/component";
import { checkModelOrLaw, isSystem, type System } from "../../model/system";
import { largest, linspace, sum } from "../../numerics/grid";
import { streamStates } from "../../numerics/random";
import {
  checkKeys,
  checkNumber,
  checkNumbers,
  deepFreeze,
  FINITE,
  NON_NEGATIVE,
  type NumberRule,
  POSITIVE,
  reject,
} from "../../numerics/validate";
import { costRates, cyclesUnder, type Trial } from "./condition-trials";
import { costRateOf, savingClause, verdictOf } from "./cost-rate";
import { formatNumber, type Policy, POLICY_KEYS, serviceOf } from "./policy";
import { replacementCycles, type ReplacementOptions } from "./replacement-age";
import { checkSampling, simulatedLaw } from "./sampled-law";
import { geometric } from "./search";

/** The costs of a condition-based policy, and the settings to choose among. */
export interface ConditionOptions extends ReplacementOptions {
  readonly inspectionCost: number;
  /** The deviation of the normal error in each reading; default 0. */
  readonly measurementSd?: number;
  /** The intervals to try; by default a wide range is searched. */
  readonly intervals?: ArrayLike<number>;
  /** The wear levels to try; by default every hundredth of the way from new to failed. */
  readonly levels?: ArrayLike<number>;
}

/** What `bestConditionPolicy` returns. */
export interface ConditionPolicy extends Policy {
  /** The time between inspections; Infinity when it is best to run to failure. */
  readonly interval: number;
  /** Replace a unit whose wear reads this or more; Infinity when it is best to run to failure. */
  readonly level: number;
  /** For each interval, its best level and the cost rate there. */
  readonly curve: { readonly intervals: number[]; readonly levels: number[]; readonly costRates: number[] };
  /** The cost rate of every pair that was tried: a row a level, and a column an interval. */
  readonly surface: { readonly intervals: number[]; readonly levels: number[]; readonly costRates: number[][] };
}

const OWNER = "bestConditionPolicy";
const MOST_SETTINGS = 500;
/** Under a random threshold, the levels that are tried run up to this quantile of it. */
const NEARLY_ALL = 0.999;
/** How many intervals each pass of the search tries. More would place the best one closer, and take longer. */
const INTERVALS = { coarse: 30, fine: 15 };
/** About a minute's work. */
const MOST_READINGS = 1e9;

/**
 * The best policy of the form "inspect every τ, and replace the unit if its wear reads a level or more". A failure
 * shows itself, and is replaced at once. All settings are tried on the same simulated units, by default 20,000, and the
 * winner's cost rate is then measured on fresh ones. With several components, `level` is the first one's, and each
 * other's lies at the same share of its way to failure.
 * @param model A model; a life distribution has no wear to read.
 * @param options The three costs, and optionally `measurementSd`, the `intervals` and `levels` to try, `runs` and `seed`.
 * @returns The best `interval` and `level`, their cost rate, the saving, and `advice` in a sentence.
 * @throws A RangeError if a value is out of range, the search is too large, or too few units fail to choose by.
 * @example bestConditionPolicy(model, { inspectionCost: 0.02, preventiveCost: 1, failureCost: 5 }).advice
 */
export function bestConditionPolicy(model: System, options: ConditionOptions): ConditionPolicy {
  const source = checkModelOrLaw(OWNER, model);
  if (!isSystem(source)) {
    throw new TypeError(`${OWNER}: a life distribution has no wear to read. Give a model, or use bestReplacementAge.`);
  }
  const own = ["inspectionCost", "preventiveCost", "failureCost", "measurementSd", "intervals", "levels"];
  checkKeys(OWNER, options, [...own, ...POLICY_KEYS]);
  const costs = {
    inspectionCost: checkNumber(OWNER, "inspectionCost", options.inspectionCost, NON_NEGATIVE),
    preventiveCost: checkNumber(OWNER, "preventiveCost", options.preventiveCost, POSITIVE),
    failureCost: checkNumber(OWNER, "failureCost", options.failureCost, POSITIVE),
  };
  const measurementSd = checkNumber(OWNER, "measurementSd", options.measurementSd ?? 0, NON_NEGATIVE);
  const [first] = source.components;
  const initial = meanOf(first.initial);
  const highest = isRandom(first.threshold) ? first.threshold.quantile(NEARLY_ALL) : first.threshold;
  const levels =
    checkSettings("levels", options.levels, FINITE) ??
    linspace(initial, Math.max(highest, meanOf(first.threshold)), 101);
  const limits = levels.map((level) => (level - initial) / meanRange(first));
  const given = checkSettings("intervals", options.intervals, POSITIVE);
  const { runs, seed } = checkSampling(OWNER, options, { usual: 2e4, most: 1e6 });

  const law = simulatedLaw(source, { runs, seed }, []);
  const service = serviceOf(OWNER, law, options);
  const { median, retirementAge, lastAge: oldest, notes } = service;
  // A fresh unit may outlive the oldest so far.
  const lastAge = Math.min(retirementAge, 4 * oldest);
  // Dear inspections cannot pay at short intervals, so the search runs from 2–5% of a median life up to 150%.
  const shortest = Math.min(median, lastAge) * Math.min(Math.max(costs.inspectionCost / costs.failureCost, 0.02), 0.05);
  const intervals = given ?? geometric(shortest, Math.min(1.5 * median, lastAge), INTERVALS.coarse);
  const readings = runs * source.components.length * law.area(0, lastAge) * sum(intervals.map((each) => 1 / each));
  if (readings > MOST_READINGS) {
    throw new RangeError(
      `${OWNER}: the search would take ${readings.toPrecision(2)} readings, over the limit of ${MOST_READINGS}. ` +
        "Give fewer runs, or longer or fewer intervals.",
    );
  }

  const trial: Trial = { model: source, ...costs, measurementSd, lastAge, runs, streams: streamStates(seed) };
  const surfaceOver = (intervals: number[]): ConditionPolicy["surface"] => ({
    intervals,
    levels,
    costRates: costRates(trial, intervals, limits),
  });
  const surface = surfaceOver(intervals);
  const curve = bestLevels(surface);
  const rough = indexOfLeast(curve.costRates);
  // The search is repeated between the neighbours of the best interval.
  const [from, to] = [intervals[rough - 1] ?? intervals[rough] / 2, intervals[rough + 1] ?? largest(intervals)];
  const closer = given ? curve : bestLevels(surfaceOver(geometric(from, to, INTERVALS.fine)));
  const best = indexOfLeast(closer.costRates);
  const [interval, level] = [closer.intervals[best], closer.levels[best]];

  const { cycles, lives } = cyclesUnder(trial, interval, limits[levels.indexOf(level)]);
  const leftAlone = replacementCycles(lives, lastAge, costs);
  const verdict = verdictOf(OWNER, service, {
    failureCost: costs.failureCost,
    costRate: costRateOf(cycles),
    runToFailureCostRate: costRateOf(leftAlone),
    cycles: { policy: cycles, runToFailure: leftAlone },
  });
  notes.unshift(`The policy was chosen on ${runs} simulated units, and its cost rate measured on as many fresh ones.`);
  if (!given && !verdict.runToFailure && rough === 0 && best === 0) {
    notes.push("The best interval is about the shortest that was tried, so watching the wear all the time may pay.");
  }
  const { isFalling, reading } = dataScaleOf(source);
  const limit = isFalling
    ? `a reading of ${formatNumber(reading(level))} or less`
    : `a wear of ${formatNumber(level)} or more`;
  const choice = verdict.runToFailure
    ? { advice: "Run to failure: no inspection of the wear repays its cost.", interval: Infinity, level: Infinity }
    : {
        advice: `Inspect every ${formatNumber(interval)}, and replace at ${limit}, ${savingClause(verdict)}`,
        interval,
        level,
      };
  return deepFreeze({ ...choice, ...verdict, curve, surface });
}

function checkSettings(key: string, values: unknown, rule: NumberRule): number[] | undefined {
  if (values === undefined) return undefined;
  const settings = [...new Set(checkNumbers(OWNER, key, values, rule))].sort((a, b) => a - b);
  if (settings.length < 1 || settings.length > MOST_SETTINGS) {
    reject(OWNER, key, `a list of 1 to ${MOST_SETTINGS} numbers`, values);
  }
  return settings;
}

function bestLevels({ intervals, levels, costRates }: ConditionPolicy["surface"]): ConditionPolicy["curve"] {
  const rows = intervals.map((_, i) => indexOfLeast(costRates.map((row) => row[i])));
  return { intervals, levels: rows.map((row) => levels[row]), costRates: rows.map((row, i) => costRates[row][i]) };
}

function indexOfLeast(values: readonly number[]): number {
  return values.indexOf(Math.min(...values));
}
