import { agreement, type Agreement, DEFAULT_FALSE_ALARM_RATE } from "../analysis/agreement";
import { betainc } from "../numerics/beta";
import { meanOf, varianceOf } from "../numerics/statistics";
import {
  checkEitherName,
  checkKeys,
  checkNumber,
  checkNumbers,
  FINITE,
  INSIDE_UNIT,
  PROBABILITY,
  reject,
  wholeNumber,
} from "../numerics/validate";
import type { SimulatedCurve } from "../simulation/results";
import { allowanceOf, TOLERANCE_KEYS, type Tolerances } from "./close";
import type { Rendered } from "./output";
import { renderTable } from "./tables";
import { checkText, formatNumber, optionalText } from "./text";
import { concludeCheck, showVerdict } from "./verdict";

/** How strict a statistical test is. Give one of the two. */
interface Significance {
  /** The most that the chance may be of rejecting a correct value or curve; 0.001 by default. */
  readonly falseAlarmRate?: number;
  /** The same choice as a confidence level, 1 − falseAlarmRate. */
  readonly confidence?: number;
}

interface ProbabilityTest extends Significance {
  /** The numerical error that a probability may have; 1e-6 by default. */
  readonly absoluteTolerance?: number;
  /** Another name for `absoluteTolerance`. */
  readonly tolerance?: number;
}

/** The options of `checkAgreement`. */
export interface CheckAgreementOptions extends ProbabilityTest {
  /** What is checked, such as "Soft failure". */
  readonly name?: string;
  /** The exact curve at the simulation's times. */
  readonly exact: ArrayLike<number>;
  readonly simulated: SimulatedCurve;
}

/** The options of `reportAgreement`. */
export interface ReportAgreementOptions extends ProbabilityTest {
  readonly name?: string;
  /** The paper's curve at the simulation's times. */
  readonly printed: ArrayLike<number>;
  readonly simulated: SimulatedCurve;
}

/** The options of `checkProportion`. Lists check several proportions of the same runs together. */
export interface CheckProportionOptions extends ProbabilityTest {
  readonly name: string;
  readonly exact: number | ArrayLike<number>;
  /** In how many of the runs the event happened. */
  readonly count: number | ArrayLike<number>;
  readonly runs: number;
  /** A label for each entry of the lists; their indices by default. */
  readonly labels?: readonly (string | number)[];
}

/** The options of `checkMean`. The tolerances are the numerical error that `exact` may have; relative 1e-6 by default. */
export interface CheckMeanOptions extends Significance, Tolerances {
  readonly name: string;
  readonly exact: number;
  /** Independent draws. The test rests on the central limit theorem, so give thousands. */
  readonly samples: ArrayLike<number>;
}

interface Comparison {
  readonly kind: "exact" | "printed";
  readonly heading: string;
  readonly labels: readonly (string | number)[];
  readonly claimed: number[];
  readonly proportions: number[];
  readonly runs: number;
}

const MOST_ROWS = 6;
const SIGNIFICANCE_KEYS = ["falseAlarmRate", "confidence"] as const;
const TEST_KEYS = [...SIGNIFICANCE_KEYS, "absoluteTolerance", "tolerance"];
/** Where nearly all draws are equal, Student's t holds only if about this many differ from the rest. */
const FEWEST_EVENTS = 100;
const RARE_EVENTS = "Draw more, or count the events and use checkProportion.";

function falseAlarmRateOf(owner: string, options: Significance): number {
  const given = checkEitherName(owner, options, SIGNIFICANCE_KEYS, INSIDE_UNIT) ?? DEFAULT_FALSE_ALARM_RATE;
  return given === options.confidence ? 1 - given : given;
}

function describeTest(runs: number, falseAlarmRate: number): string {
  return `${runs.toLocaleString("en-US")} runs; false-alarm rate ${formatNumber(100 * falseAlarmRate)}%`;
}

/** A failure within a thousandfold of the false-alarm rate may be a false alarm, and this says how to tell. */
function falseAlarmAdvice(pValue: number, falseAlarmRate: number): string {
  if (!(pValue < falseAlarmRate && pValue > falseAlarmRate / 1000)) return "";
  const checks = Number((1 / pValue).toPrecision(1)).toLocaleString("en-US");
  return ` Chance alone does this about once in ${checks} checks. Try another seed: a real gap stays.`;
}

/** √(p(1 − p) / runs) at point i. A simulated p of 0 or 1 would give 0, so there p is the claimed value. */
function standardError({ claimed, proportions, runs }: Comparison, i: number): number {
  const p = proportions[i] > 0 && proportions[i] < 1 ? proportions[i] : claimed[i];
  return Math.sqrt(Math.max(0, p * (1 - p)) / runs);
}

/** A table of a few evenly spaced points, the one that fits worst, and the one with the widest gap. */
function evidence(comparison: Comparison, result: Agreement, widest: number): Rendered {
  const { kind, heading, labels, claimed, proportions, runs } = comparison;
  // There are enough decimals to show one run, and a value that rounds to zero has no minus sign.
  const fixed = (value: number): string =>
    value.toFixed(Math.max(4, Math.ceil(Math.log10(runs)))).replace(/^-(?=[0.]+$)/, "");
  const count = Math.min(MOST_ROWS, claimed.length);
  const spaced = Array.from({ length: count }, (_, i) =>
    Math.round((i * (claimed.length - 1)) / Math.max(1, count - 1)),
  );
  const rows = [...new Set([...spaced, result.worst, widest])]
    .sort((a, b) => a - b)
    .map((i) => ({
      [heading]: labels[i],
      [kind]: fixed(claimed[i]),
      simulated: fixed(proportions[i]),
      "standard error": fixed(standardError(comparison, i)),
      gap: fixed(claimed[i] - proportions[i]),
      agrees: !result.rejected.includes(i),
    }));
  return renderTable("check", { rows, digits: 5 });
}

/** Tests a comparison and shows the verdict. Only an exact value that disagrees stops the cell. */
function judge(owner: string, name: string | undefined, comparison: Comparison, options: ProbabilityTest): void {
  const { kind, heading, labels, claimed, proportions, runs } = comparison;
  const falseAlarmRate = falseAlarmRateOf(owner, options);
  const tolerance = checkEitherName(owner, options, ["absoluteTolerance", "tolerance"], PROBABILITY);
  const result = agreement(claimed, { reliability: proportions, runs }, { falseAlarmRate, tolerance });
  const { agrees, rejected } = result;
  const subject = name ? `${name}: ${kind}` : kind[0].toUpperCase() + kind.slice(1);
  const headline = `${subject} ${agrees ? "agrees" : "disagrees"} with simulated`;
  const allowance = tolerance === undefined ? "" : `; numerical tolerance ${formatNumber(tolerance)}`;
  const advice =
    kind === "exact" ? falseAlarmAdvice(result.pValues[result.worst] * claimed.length, falseAlarmRate) : "";
  const conditions = `(${describeTest(runs, falseAlarmRate)}${allowance}).${advice}`;
  const conclude: typeof concludeCheck = (passed, ...verdict) =>
    kind === "exact" ? concludeCheck(passed, ...verdict) : showVerdict(passed ? "good" : "differs", ...verdict);
  if (claimed.length === 1) {
    const error = formatNumber(standardError(comparison, 0), 2);
    const values = `${formatNumber(claimed[0], 5)} against ${formatNumber(proportions[0], 5)}, standard error ${error}`;
    return conclude(agrees, `${headline}.`, `${values} ${conditions}`);
  }
  const gaps = claimed.map((value, i) => Math.abs(value - proportions[i]));
  const widest = gaps.reduce((w, gap, i) => (gap > gaps[w] ? i : w), 0);
  const label = labels[widest];
  const place = typeof label === "number" ? `${heading} = ${formatNumber(label)}` : label;
  const extent = `at ${agrees ? "all" : `${rejected.length} of`} ${claimed.length} points`;
  const detail = `The largest gap is ${formatNumber(gaps[widest], 2)}, at ${place} ${conditions}`;
  conclude(agrees, `${headline} ${extent}.`, detail, evidence(comparison, result, widest));
}

function judgeCurve(
  owner: string,
  kind: Comparison["kind"],
  options: CheckAgreementOptions | ReportAgreementOptions,
): void {
  checkKeys(owner, options, ["name", kind, "simulated", ...TEST_KEYS]);
  const { simulated } = options;
  const claimed = checkNumbers(owner, kind, (options as CheckAgreementOptions & ReportAgreementOptions)[kind], FINITE);
  const labels = checkNumbers(owner, "simulated.times", simulated?.times, FINITE);
  if (claimed.length !== labels.length) {
    throw new RangeError(
      `${owner}: ${kind} has ${claimed.length} points, but simulated has ${labels.length}. Compute it at simulated.times.`,
    );
  }
  const comparison = { kind, heading: "t", labels, claimed, proportions: simulated.reliability, runs: simulated.runs };
  judge(owner, optionalText(owner, "name", options.name), comparison, options);
}

/**
 * Tests the exact curve against a simulation, by an exact binomial test at each time, and shows the verdict.
 * @param options `exact` at the times of `simulated`; also `name`, `confidence` (0.999), `absoluteTolerance` (1e-6).
 * @throws Error if they disagree: some p-value is under (1 − confidence) / (number of times).
 * @example checkAgreement({ exact: reliability(model, simulated.times), simulated })
 */
export function checkAgreement(options: CheckAgreementOptions): void {
  judgeCurve("checkAgreement", "exact", options);
}

/**
 * Puts a printed curve to the test of `checkAgreement`, and shows the verdict. A disagreement is no error here.
 * @param options `printed` at the times of `simulated`; also `name`, `confidence` (0.999), `absoluteTolerance` (1e-6).
 * @throws RangeError if the curve and the simulation differ in length.
 */
export function reportAgreement(options: ReportAgreementOptions): void {
  judgeCurve("reportAgreement", "printed", options);
}

/**
 * Tests an exact probability against a count of simulated events, by an exact binomial test, and shows the verdict.
 * @param options `name`, `exact`, `count` and `runs`; also `confidence` (0.999), `absoluteTolerance` (1e-6).
 * @throws Error if they disagree.
 * @example checkProportion({ name: "P(fatal shock)", exact: 0.0668, count: 6702, runs: 1e5 })
 */
export function checkProportion(options: CheckProportionOptions): void {
  const owner = "checkProportion";
  checkKeys(owner, options, ["name", "exact", "count", "runs", "labels", ...TEST_KEYS]);
  const asList = (value: unknown): unknown => (typeof value === "number" ? [value] : value);
  const runs = checkNumber(owner, "runs", options.runs, wholeNumber(1));
  const claimed = checkNumbers(owner, "exact", asList(options.exact), FINITE);
  const counts = checkNumbers(owner, "count", asList(options.count), wholeNumber(0, runs));
  const labels = options.labels ?? claimed.map((_, i) => i);
  for (const [key, list] of Object.entries({ count: counts, labels })) {
    if (list.length !== claimed.length) reject(owner, key, `as long as exact (${claimed.length})`, list);
  }
  const proportions = counts.map((count) => count / runs);
  const comparison: Comparison = { kind: "exact", heading: "case", labels, claimed, proportions, runs };
  judge(owner, checkText(owner, "name", options.name), comparison, options);
}

/**
 * Tests an exact mean against n simulated draws by Student's t = (mean − exact) / (sd / √n), and shows the verdict.
 * @param options `name`, `exact` and `samples`; also `confidence` (0.999), `relativeTolerance` (1e-6).
 * @throws Error if they disagree.
 * @example checkMean({ name: "Mean life", exact: life(model).mean, samples: simulated.lives })
 */
export function checkMean(options: CheckMeanOptions): void {
  const owner = "checkMean";
  checkKeys(owner, options, ["name", "exact", "samples", ...SIGNIFICANCE_KEYS, ...TOLERANCE_KEYS]);
  const name = checkText(owner, "name", options.name);
  const exact = checkNumber(owner, `exact of "${name}"`, options.exact, FINITE);
  const samples = checkNumbers(owner, `"${name}" samples`, options.samples, FINITE);
  const rate = falseAlarmRateOf(owner, options);
  const runs = samples.length;
  if (runs < 2) reject(owner, `"${name}" samples`, "a list of at least two numbers", samples);
  const [mean, error, degrees] = [meanOf(samples), Math.sqrt(varianceOf(samples) / runs), runs - 1];
  const excess = Math.abs(mean - exact) - allowanceOf(owner, options, 1e-6)(exact);
  const pValue = excess <= 0 ? 1 : betainc(degrees / (degrees + (excess / error) ** 2), degrees / 2, 0.5);
  const agrees = pValue >= rate;
  const headline = `${name}: exact ${agrees ? "agrees" : "disagrees"} with simulated`;
  const values = `${formatNumber(exact, 5)} against ${formatNumber(mean, 5)}`;
  const events = agrees ? runs : countUnlikeMedian(samples);
  if (events < Math.min(FEWEST_EVENTS, runs / 2)) {
    const reason = `only ${events} of ${runs} draws differ from the rest, which is too few for a standard error`;
    return concludeCheck(
      false,
      `${headline}, but the test can't tell if by chance.`,
      `${values}: ${reason}. ${RARE_EVENTS}`,
    );
  }
  const detail = `${values}, standard error ${formatNumber(error, 2)} (${describeTest(runs, rate)}).`;
  concludeCheck(agrees, `${headline}.`, detail + falseAlarmAdvice(pValue, rate));
}

function countUnlikeMedian(samples: readonly number[]): number {
  const median = Float64Array.from(samples).sort()[Math.floor(samples.length / 2)];
  return samples.filter((x) => x !== median).length;
}
