import { checkKeys, reject } from "../../numerics/validate";
import type { DegradationInput } from "../data";
import { rankByAic, type Ranking } from "../ranking";
import { type DegradationFit, fitSteps } from "./fit";
import { checkCandidate, checkSettings, type FitSettings, nameOf, SETTING_KEYS, type WearCandidate } from "./options";
import { stepsOf } from "./steps";

/** Fits to the same readings, best first. */
export type FitRanking = Ranking<DegradationFit>;

const LAWS: WearCandidate[] = [
  { process: "wiener" },
  { process: "wiener", randomDrift: true },
  { process: "wiener", measurementError: true },
  { process: "wiener", randomDrift: true, measurementError: true },
  { process: "gamma" },
  { process: "inverse-gaussian" },
  { process: "linear-path" },
];
const EVERY_CANDIDATE = LAWS.flatMap((law): WearCandidate[] => [law, { ...law, timeScale: "power" }]);

/**
 * Fits several laws of wear, by default all that `fitDegradation` knows, and ranks them by AIC. One that cannot be
 * fitted is listed in `failed`. The best of several poor laws is still poor, so look at its residuals.
 * AIC = 2·(number of parameters − log-likelihood), and the least is the best.
 * @param data The result of `readDegradation`, or `{ units: [{ times, values }] }`.
 * @param options The `candidates`, and the settings of `fitDegradation` that hold for all of them.
 * @returns The `best` fit, all the `fits` in order, a `table` of them, those that `failed`, and the data's `warnings`.
 * @throws CannotFit if no candidate can be fitted; RangeError or TypeError for bad data or options.
 */
export function rankFits(
  data: DegradationInput,
  options: FitSettings & { readonly candidates?: readonly WearCandidate[] } = {},
): FitRanking {
  const owner = "rankFits";
  checkKeys(owner, options, ["candidates", ...SETTING_KEYS]);
  const confidence = checkSettings(owner, options);
  const given = options.candidates ?? EVERY_CANDIDATE;
  if (!Array.isArray(given) || given.length === 0) reject(owner, "candidates", "a list of { process, … }", given);
  const candidates = given.map((candidate, i) => checkCandidate(`${owner}: candidates[${i}]`, candidate, []));
  const steps = stepsOf(owner, data, options);
  return rankByAic(owner, candidates, nameOf, (candidate) => fitSteps(steps, candidate, confidence));
}
