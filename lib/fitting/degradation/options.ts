import { checkBoolean, checkChoice, checkKeys, reject } from "../../numerics/validate";
import { checkConfidence } from "../confidence";
import type { EventInput } from "../data";
import type { StressOptions } from "../stress";

const PROCESSES = ["wiener", "gamma", "inverse-gaussian", "linear-path"] as const;

/** Which law of wear to fit. */
export interface WearCandidate {
  /** "linear-path" gives each unit its own straight line, with a normal rate, read with error. */
  readonly process: (typeof PROCESSES)[number];
  /** "power" runs the process on the clock t^b, and estimates b. Default "linear". */
  readonly timeScale?: "linear" | "power";
  /** For a Wiener process: each unit draws its own drift from a normal law. */
  readonly randomDrift?: boolean;
  /** For a Wiener process: each reading carries an independent normal error. */
  readonly measurementError?: boolean;
}

/** What holds for every law that is fitted to the same data. */
export interface FitSettings {
  /** Whether wear raises or lowers the readings. By default, the way they move on the whole. */
  readonly direction?: "rising" | "falling";
  /** A log of shocks on the readings' clock, for all units or for each. The damage of a shock is then estimated too. */
  readonly shocks?: EventInput;
  /** For units tested at several stresses, each of which multiplies the clock by its own factor. */
  readonly stress?: StressOptions;
  /** Whether each unit's first reading is free of measurement error. By default, only if all start at one value. */
  readonly exactStart?: boolean;
  /** Of the intervals; default 0.95. */
  readonly confidence?: number;
}

/** The options of `fitDegradation`. */
export type FitOptions = WearCandidate & FitSettings;

const CANDIDATE_KEYS = ["process", "timeScale", "randomDrift", "measurementError"];
export const SETTING_KEYS = ["direction", "shocks", "stress", "exactStart", "confidence"];

export function checkCandidate(owner: string, options: WearCandidate, otherKeys: string[]): Required<WearCandidate> {
  checkKeys(owner, options, [...CANDIDATE_KEYS, ...otherKeys]);
  const process = checkChoice(owner, "process", options.process, PROCESSES);
  const isPath = process === "linear-path";
  const flag = (key: "randomDrift" | "measurementError"): boolean => {
    const value = checkBoolean(owner, key, options[key] ?? isPath);
    if (process === "wiener" || value === isPath) return value;
    return reject(owner, key, `left out for the process "${process}" (it is a choice for "wiener" alone)`, value);
  };
  return {
    process,
    timeScale: checkChoice(owner, "timeScale", options.timeScale ?? "linear", ["linear", "power"]),
    randomDrift: flag("randomDrift"),
    measurementError: flag("measurementError"),
  };
}

/** Returns the confidence. */
export function checkSettings(owner: string, { direction, exactStart, confidence }: FitSettings): number {
  if (direction !== undefined) checkChoice(owner, "direction", direction, ["rising", "falling"]);
  if (exactStart !== undefined) checkBoolean(owner, "exactStart", exactStart);
  return checkConfidence(owner, confidence);
}

export function nameOf({ process, timeScale, randomDrift, measurementError }: Required<WearCandidate>): string {
  if (process === "linear-path") return `${timeScale} path, random rate`;
  const title = { wiener: "Wiener", gamma: "gamma", "inverse-gaussian": "inverse Gaussian" }[process];
  const extras = [timeScale === "power" && "power clock", randomDrift && "random drift"];
  return [title, ...extras, measurementError && "measurement error"].filter(Boolean).join(", ");
}
