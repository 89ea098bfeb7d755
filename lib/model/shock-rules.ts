import {
  checkFields,
  checkKeys,
  checkNumber,
  FINITE,
  NON_NEGATIVE,
  POSITIVE,
  reject,
  wholeNumber,
} from "../numerics/validate";
import type { Makers } from "../probability/revive";

/** A pattern of shocks that breaks the whole system at once: a hard failure. */
export type ShockRule =
  | { readonly kind: "extreme"; readonly threshold: number }
  | { readonly kind: "cumulative"; readonly threshold: number }
  | { readonly kind: "run"; readonly level: number; readonly count: number; readonly fatalLevel?: number }
  | { readonly kind: "m-shock"; readonly level: number; readonly count: number }
  | { readonly kind: "delta"; readonly minimumGap: number };

/** Fails at the first shock whose magnitude exceeds `threshold`. */
export function extremeShock(parameters: { threshold: number }): ShockRule {
  checkFields("extremeShock", parameters, { threshold: FINITE });
  return Object.freeze({ kind: "extreme", ...parameters });
}

/** Fails when the sum of the magnitudes first exceeds `threshold`. */
export function cumulativeShock(parameters: { threshold: number }): ShockRule {
  checkFields("cumulativeShock", parameters, { threshold: POSITIVE });
  return Object.freeze({ kind: "cumulative", ...parameters });
}

/** Fails when `count` shocks in a row exceed `level`, or when one exceeds `fatalLevel`, if that is given. */
export function runShock(parameters: { level: number; count: number; fatalLevel?: number }): ShockRule {
  checkKeys("runShock", parameters, ["level", "count", "fatalLevel"]);
  const { level, count, fatalLevel } = parameters;
  checkFields("runShock", { level, count }, { level: FINITE, count: wholeNumber(1) });
  if (fatalLevel === undefined) return Object.freeze({ kind: "run", level, count });
  if (checkNumber("runShock", "fatalLevel", fatalLevel, FINITE) < level) {
    reject("runShock", "fatalLevel", `at least level (${level})`, fatalLevel);
  }
  return Object.freeze({ kind: "run", level, count, fatalLevel });
}

/** Fails when `count` shocks, in a row or not, have exceeded `level`. */
export function mShock(parameters: { level: number; count: number }): ShockRule {
  checkFields("mShock", parameters, { level: FINITE, count: wholeNumber(1) });
  return Object.freeze({ kind: "m-shock", ...parameters });
}

/** The δ-shock rule: fails when a shock follows another within `minimumGap`. The first shock follows none. */
export function deltaShock(parameters: { minimumGap: number }): ShockRule {
  checkFields("deltaShock", parameters, { minimumGap: NON_NEGATIVE });
  return Object.freeze({ kind: "delta", ...parameters });
}

export const RULE_MAKERS: Makers<ShockRule> = {
  extreme: extremeShock,
  cumulative: cumulativeShock,
  run: runShock,
  "m-shock": mShock,
  delta: deltaShock,
};

/** A rule that counts the shocks above a level. */
export interface Tally {
  readonly level: number;
  readonly count: number;
  /** Whether a milder shock sets the count back to zero. */
  readonly resets: boolean;
}

/** Any list of rules, as the four kinds of limit that they amount to. */
export interface ShockLimits {
  /** One magnitude above this kills; Infinity if none does. */
  readonly fatalLevel: number;
  /** A sum of magnitudes above this kills; Infinity if none does. */
  readonly loadLimit: number;
  /** A gap under this kills; 0 if none does. */
  readonly minimumGap: number;
  readonly tallies: readonly Tally[];
}

export function limitsOf(rules: readonly ShockRule[]): ShockLimits {
  const limits = { fatalLevel: Infinity, loadLimit: Infinity, minimumGap: 0, tallies: [] as Tally[] };
  const killAbove = (level = Infinity): number => (limits.fatalLevel = Math.min(limits.fatalLevel, level));
  for (const rule of rules) {
    if (rule.kind === "extreme") killAbove(rule.threshold);
    else if (rule.kind === "cumulative") limits.loadLimit = Math.min(limits.loadLimit, rule.threshold);
    else if (rule.kind === "delta") limits.minimumGap = Math.max(limits.minimumGap, rule.minimumGap);
    else if (rule.count === 1) killAbove(rule.level);
    else limits.tallies.push({ level: rule.level, count: rule.count, resets: rule.kind === "run" });
    if (rule.kind === "run") killAbove(rule.fatalLevel);
  }
  return limits;
}
