// What every fit reports, and how it refuses.
import { withHidden } from "../numerics/hidden";
import type { Remarks } from "./data";
import { byName } from "./lists";

/** The error for data that a law cannot describe, or cannot be estimated from. It is a RangeError. */
export class CannotFit extends RangeError {
  override readonly name = "CannotFit";

  /**
   * @param reason Why the law cannot be fitted, and what to try.
   * @param owner The function that was called.
   */
  constructor(
    readonly reason: string,
    owner: string = "fitDegradation",
  ) {
    super(`${owner}: ${reason}`);
  }
}

/** An estimate with the ends of its confidence interval. */
export type IntervalEstimate = { readonly estimate: number; readonly lower: number; readonly upper: number };

/** An estimate with its standard error and its interval. */
export type Estimate = IntervalEstimate & { readonly standardError: number };

/** A parameter's estimate, as a row for `showTable`. */
export type EstimateRow = { readonly parameter: string } & Estimate;

/** What every maximum likelihood fit reports. */
export interface Estimates extends Remarks {
  readonly parameters: Readonly<Record<string, number>>;
  readonly standardErrors: Readonly<Record<string, number>>;
  /** For each parameter, the ends of its confidence interval. */
  readonly intervals: Readonly<Record<string, readonly [number, number]>>;
  readonly confidence: number;
  /** A natural logarithm, with all its constants. */
  readonly logLikelihood: number;
  /** Akaike's criterion, 2·(parameters − logLikelihood). Of fits to the same data, the least is the best. */
  readonly aic: number;
  /** The estimates, errors and intervals, as rows for `showTable`. */
  table(): EstimateRow[];
}

/** What every estimate of a curve that assumes no law reports. Each list has an entry for each of the `times`. */
export interface CurveEstimate extends Remarks {
  readonly times: number[];
  readonly standardErrors: number[];
  /** A pointwise confidence band. */
  readonly lower: number[];
  readonly upper: number[];
  readonly confidence: number;
}

/** The part of a fit that its own likelihood settles. */
export interface Fitted {
  readonly estimates: Readonly<Record<string, Estimate>>;
  readonly logLikelihood: number;
}

/**
 * The numbers that every fit reports. `aliases` lets a parameter also be read under the name that the model's constructor
 * gives it. These second names are not enumerable, so that a table or a count of the parameters has each of them once.
 */
export function summaryOf(
  { estimates, logLikelihood }: Fitted,
  confidence: number,
  aliases: Readonly<Record<string, string>> = {},
): Omit<Estimates, keyof Remarks | "table"> {
  const names = Object.keys(estimates);
  const parameters = byName(names, (name) => estimates[name].estimate);
  const standardErrors = byName(names, (name) => estimates[name].standardError);
  const intervals = byName(names, (name) => [estimates[name].lower, estimates[name].upper] as const);
  for (const record of [parameters, standardErrors, intervals]) {
    for (const [alias, name] of Object.entries(aliases)) {
      if (name in record) Object.defineProperty(record, alias, { value: record[name] });
    }
  }
  return { parameters, standardErrors, intervals, confidence, logLikelihood, aic: 2 * (names.length - logLikelihood) };
}

/** Freezes a fit's figures, and adds `table` and its other methods. */
export function asFit<Figures extends Omit<Estimates, "table">, Methods extends object>(
  figures: Figures,
  methods: Methods,
): Figures & Methods & Pick<Estimates, "table"> {
  const table = (): EstimateRow[] =>
    Object.entries(figures.parameters).map(([parameter, estimate]) => {
      const [lower, upper] = figures.intervals[parameter];
      return { parameter, estimate, standardError: figures.standardErrors[parameter], lower, upper };
    });
  return withHidden(figures, { table, ...methods });
}
