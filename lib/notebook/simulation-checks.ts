import { betainc } from "../numerics/beta";
import { agreement, type Agreement, type AgreementOptions, DEFAULT_FALSE_ALARM_RATE } from "../analysis/agreement";
import {
  checkKeys,
  checkNumber,
  checkNumbers,
  FINITE,
  INSIDE_UNIT,
  NON_NEGATIVE,
  reject,
  wholeNumber,
} from "../numerics/validate";
import type { SimulatedCurve } from "../simulation/results";
import { renderTable, type Rendered } from "./tables";
import { checkText, formatNumber, optionalText } from "./text";
import { concludeCheck, showVerdict } from "./verdict";

/** The options of `checkAgreement`. */
export interface CheckAgreementOptions extends AgreementOptions {
  /** What is checked, such as "Soft failure". */
  readonly name?: string;
  /** The exact curve at the simulation's times. */
  readonly exact: ArrayLike<number>;
  readonly simulated: SimulatedCurve;
}

/** The options of `reportAgreement`. */
export interface ReportAgreementOptions extends AgreementOptions {
  readonly name?: string;
  /** The paper's curve at the simulation's times. */
  readonly printed: ArrayLike<number>;
  readonly simulated: SimulatedCurve;
}

/** The options of `checkProportion`. Lists check several proportions of the same runs together. */
export interface CheckProportionOptions extends AgreementOptions {
  readonly name: string;
  readonly exact: number | ArrayLike<number>;
  /** In how many of the runs the event happened. */
  readonly count: number | ArrayLike<number>;
  readonly runs: number;
  /** A label for each entry of the lists; their indices by default. */
  readonly labels?: readonly (string | number)[];
}

/** The options of `checkMean`. */
export interface CheckMeanOptions {
  readonly name: string;
  readonly exact: number;
  /** Independent draws. The test rests on the central limit theorem, so give thousands. */
  readonly samples: ArrayLike<number>;
  /** 0.001 by default. */
  readonly falseAlarmRate?: number;
  /** The relative numerical error that `exact` may have; 1e-6 by default. */
  readonly tolerance?: number;
}

interface Comparison {
  readonly word: "exact" | "printed";
  readonly heading: string;
  readonly labels: readonly (string | number)[];
  readonly claimed: number[];
  readonly shares: number[];
  readonly runs: number;
}

const MOST_ROWS = 6;
const STRICTNESS = ["falseAlarmRate", "tolerance"];

function terms(runs: number, falseAlarmRate: number): string {
  return `${runs.toLocaleString("en-US")} runs; false-alarm rate ${formatNumber(100 * falseAlarmRate)}%`;
}

/** A failure that is not far past the false-alarm rate may be one, and a student should hear how to tell. */
function doubt(pValue: number, falseAlarmRate: number): string {
  if (!(pValue < falseAlarmRate && pValue > falseAlarmRate / 1000)) return "";
  const checks = Number((1 / pValue).toPrecision(1)).toLocaleString("en-US");
  return ` Chance alone does this about once in ${checks} checks. Try another seed: a real gap stays.`;
}

function standardError(share: number, runs: number): number {
  return Math.sqrt((share * (1 - share)) / runs);
}

/** A few evenly spread points, and the worst. */
function evidence({ word, heading, labels, claimed, shares, runs }: Comparison, result: Agreement): Rendered {
  // Enough decimals to show one run.
  const fixed = (value: number): string =>
    value.toFixed(Math.max(4, Math.ceil(Math.log10(runs)))).replace(/^-(?=[0.]+$)/, "");
  const count = Math.min(MOST_ROWS, claimed.length);
  const spread = Array.from({ length: count }, (_, i) =>
    Math.round((i * (claimed.length - 1)) / Math.max(1, count - 1)),
  );
  const rows = [...new Set([...spread, result.worst])]
    .sort((a, b) => a - b)
    .map((i) => ({
      [heading]: labels[i],
      [word]: fixed(claimed[i]),
      simulated: fixed(shares[i]),
      "standard error": fixed(standardError(shares[i], runs)),
      gap: fixed(claimed[i] - shares[i]),
      agrees: !result.rejected.includes(i),
    }));
  return renderTable("check", { rows, digits: 5 });
}

function judge(
  name: string | undefined,
  comparison: Comparison,
  { falseAlarmRate, tolerance }: AgreementOptions,
): {
  agrees: boolean;
  headline: string;
  detail: string;
  table?: Rendered;
} {
  const { word, heading, labels, claimed, shares, runs } = comparison;
  const result = agreement(claimed, { reliability: shares, runs }, { falseAlarmRate, tolerance });
  const { agrees, rejected } = result;
  const subject = name ? `${name}: ${word}` : word[0].toUpperCase() + word.slice(1);
  const headline = `${subject} ${agrees ? "agrees" : "disagrees"} with simulated`;
  const allowance = tolerance === undefined ? "" : `; numerical tolerance ${formatNumber(tolerance)}`;
  const advice = word === "exact" ? doubt(result.pValues[result.worst] * claimed.length, result.falseAlarmRate) : "";
  const small = `(${terms(runs, result.falseAlarmRate)}${allowance}).${advice}`;
  if (claimed.length === 1) {
    const error = formatNumber(standardError(shares[0], runs), 2);
    const values = `${formatNumber(claimed[0], 5)} against ${formatNumber(shares[0], 5)}, standard error ${error}`;
    return { agrees, headline: `${headline}.`, detail: `${values} ${small}` };
  }
  const gaps = claimed.map((value, i) => Math.abs(value - shares[i]));
  const widest = gaps.reduce((w, gap, i) => (gap > gaps[w] ? i : w), 0);
  const label = labels[widest];
  const place = `${heading} = ${typeof label === "number" ? formatNumber(label) : label}`;
  return {
    agrees,
    headline: `${headline} at ${agrees ? "all" : `${rejected.length} of`} ${claimed.length} points.`,
    detail: `The largest gap is ${formatNumber(gaps[widest], 2)}, at ${place} ${small}`,
    table: evidence(comparison, result),
  };
}

function compareCurve(owner: string, word: Comparison["word"], curve: unknown, simulated: SimulatedCurve): Comparison {
  const claimed = checkNumbers(owner, word, curve, FINITE);
  const labels = checkNumbers(owner, "simulated.times", simulated?.times, FINITE);
  if (claimed.length !== labels.length) {
    throw new RangeError(
      `${owner}: ${word} has ${claimed.length} points, but simulated has ${labels.length}. Compute it at simulated.times.`,
    );
  }
  return { word, heading: "t", labels, claimed, shares: simulated.reliability, runs: simulated.runs };
}

/**
 * Tests the exact curve against a simulation, shows a table and a verdict, and throws if they disagree.
 * @example checkAgreement({ exact: reliability(model, simulated.times), simulated })
 */
export function checkAgreement(options: CheckAgreementOptions): void {
  const owner = "checkAgreement";
  checkKeys(owner, options, ["name", "exact", "simulated", ...STRICTNESS]);
  const comparison = compareCurve(owner, "exact", options.exact, options.simulated);
  const { agrees, headline, detail, table } = judge(optionalText(owner, "name", options.name), comparison, options);
  concludeCheck(agrees, headline, detail, table);
}

/** Puts a printed curve to the test of `checkAgreement`, and shows the verdict without throwing. */
export function reportAgreement(options: ReportAgreementOptions): void {
  const owner = "reportAgreement";
  checkKeys(owner, options, ["name", "printed", "simulated", ...STRICTNESS]);
  const comparison = compareCurve(owner, "printed", options.printed, options.simulated);
  const { agrees, headline, detail, table } = judge(optionalText(owner, "name", options.name), comparison, options);
  showVerdict(agrees ? "good" : "differs", headline, detail, table);
}

/**
 * Tests an exact probability against a count of simulated events, and throws if they disagree.
 * @example checkProportion({ name: "P(fatal shock)", exact: 0.0668, count: 6702, runs: 1e5 })
 */
export function checkProportion(options: CheckProportionOptions): void {
  const owner = "checkProportion";
  checkKeys(owner, options, ["name", "exact", "count", "runs", "labels", ...STRICTNESS]);
  const asList = (value: unknown): unknown => (typeof value === "number" ? [value] : value);
  const runs = checkNumber(owner, "runs", options.runs, wholeNumber(1));
  const claimed = checkNumbers(owner, "exact", asList(options.exact), FINITE);
  const counts = checkNumbers(owner, "count", asList(options.count), wholeNumber(0, runs));
  const labels = options.labels ?? claimed.map((_, i) => i);
  for (const [key, list] of Object.entries({ count: counts, labels })) {
    if (list.length !== claimed.length) reject(owner, key, `as long as exact (${claimed.length})`, list);
  }
  const shares = counts.map((count) => count / runs);
  const comparison: Comparison = { word: "exact", heading: "case", labels, claimed, shares, runs };
  const { agrees, headline, detail, table } = judge(checkText(owner, "name", options.name), comparison, options);
  concludeCheck(agrees, headline, detail, table);
}

/**
 * Tests an exact mean against simulated draws by Student's t, and throws if they disagree.
 * @example checkMean({ name: "Mean life", exact: life(model).mean, samples: simulated.lives })
 */
export function checkMean(options: CheckMeanOptions): void {
  const owner = "checkMean";
  checkKeys(owner, options, ["name", "exact", "samples", ...STRICTNESS]);
  const name = checkText(owner, "name", options.name);
  const exact = checkNumber(owner, `exact of "${name}"`, options.exact, FINITE);
  const samples = checkNumbers(owner, `"${name}" samples`, options.samples, FINITE);
  const rate = checkNumber(owner, "falseAlarmRate", options.falseAlarmRate ?? DEFAULT_FALSE_ALARM_RATE, INSIDE_UNIT);
  const tolerance = checkNumber(owner, "tolerance", options.tolerance ?? 1e-6, NON_NEGATIVE);
  const runs = samples.length;
  if (runs < 2) reject(owner, `"${name}" samples`, "a list of at least two numbers", samples);
  const mean = samples.reduce((sum, x) => sum + x, 0) / runs;
  const error = Math.sqrt(samples.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (runs - 1) / runs);
  const excess = Math.abs(mean - exact) - tolerance * Math.abs(exact);
  const pValue = excess <= 0 ? 1 : betainc((runs - 1) / (runs - 1 + (excess / error) ** 2), (runs - 1) / 2, 0.5);
  const agrees = pValue >= rate;
  concludeCheck(
    agrees,
    `${name}: exact ${agrees ? "agrees" : "disagrees"} with simulated.`,
    `${formatNumber(exact, 5)} against ${formatNumber(mean, 5)}, standard error ${formatNumber(error, 2)} (${terms(runs, rate)}).` +
      doubt(pValue, rate),
  );
}
