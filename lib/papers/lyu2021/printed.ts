// Equations (9), (15), (19), (23) and (24) as printed, with a switch to repair each departure from the process.
import { arrivalLaw } from "../../exact/arrival-laws";
import { StageAverage } from "../../exact/shock-stages/stage-average";
import { gaussianWear } from "../../exact/shock-stages/stages";
import { poissonPmf } from "../../numerics/gamma";
import { checkTimes, largest } from "../../numerics/grid";
import { integrate } from "../../numerics/quadrature";
import { checkChoice, checkKeys, checkNumber, reject, wholeNumber } from "../../numerics/validate";
import { unitVector } from "../../probability/phase-type/chain";
import { type DiscretePhaseType, discretePhaseType } from "../../probability/phase-type/discrete";
import { transitionMatrix, withstandChances } from "./hard-failure";
import { model } from "./model";
import { checkParameters, type Lyu2021Parameters } from "./parameters";

const REPAIRS = ["change-time", "change-count", "dependence", "shock-chain"] as const;

/**
 * A departure to put right:
 * - "change-time": in (9), take the law of T_j given N(t), not its unconditional density;
 * - "change-count": in (9), let the new rate hold from i = j, as (4) says;
 * - "dependence": in (24), take P(T > t | N(t) = i), not P(T > t);
 * - "shock-chain": in (17), use conditional step chances; in (21), let a shock above WU be fatal.
 */
export type Lyu2021Repair = (typeof REPAIRS)[number];

export interface Lyu2021PrintedOptions {
  /** The most shocks that the chains (12) and (17) withstand. The paper gives no value; by default there is no limit. */
  readonly m?: number;
  /** Default: none. With all four the result is exact. */
  readonly repairs?: readonly Lyu2021Repair[];
  /** "soft" gives (9) alone, and "hard" gives (15), (19) or (23). */
  readonly only?: "soft" | "hard";
}

const TOLERANCE = 1e-11;
const NEGLIGIBLE_WEIGHT = 1e-16;
const DEFAULT_CHAIN_LENGTH = 50;

/**
 * Equation (24) as printed: R(t) = P(no soft failure by t)·P(no hard failure by t).
 * @param p The parameters, like `lyu2021.parameters`.
 * @param times The times, each 0 or more.
 * @param options `repairs` lists the departures from the process to put right; `only` picks one factor; `m` cuts the
 * chain.
 * @returns R at each time. With all four repairs it is exact.
 * @throws RangeError if a value is out of range.
 */
export function printedReliability(
  p: Lyu2021Parameters,
  times: ArrayLike<number>,
  options: Lyu2021PrintedOptions = {},
): number[] {
  const owner = "lyu2021.printedReliability";
  const { shocks, components } = model(p);
  const checked = checkTimes(owner, times);
  const { m, repairs } = checkOptions(owner, options, ["m", "repairs", "only"]);
  const only = options.only === undefined ? undefined : checkChoice(owner, "only", options.only, ["soft", "hard"]);
  const law = arrivalLaw(shocks?.arrivals);
  const withstands = withstandChances(p, m, repairs.has("shock-chain"), law.range(largest(checked))[1]);
  // The gamma density (6) is narrow beside a long t, so the quadrature gets breakpoints at these z-scores of it.
  const peak = [-6, -2, 2, 6, 30].map((z) => (p.j + z * Math.sqrt(p.j)) / p.lambda).filter(Number.isFinite);

  const fewestForChange = repairs.has("change-count") ? p.j : p.j + 1;
  const wear = gaussianWear(components[0]);

  const softGiven = (time: number, count: number, weight: number): number => {
    const average = new StageAverage(wear, law, { time, count, outcome: "survival", next: "chance" });
    if (count < fewestForChange) return average.givenChange(time);
    const tolerance = TOLERANCE / weight;
    if (repairs.has("change-time")) return average.within(tolerance).value;
    const integrand = (change: number): number => average.givenChange(change) * law.density(p.j, 0, change);
    return integrate(integrand, 0, time, { tolerance, breakpoints: [...peak, ...average.steepChanges()] }).value;
  };

  return checked.map((time) => {
    const [fewest, most] = law.range(time);
    let [soft, hard, joint] = [0, 0, 0];
    for (let count = fewest; count <= most; count++) {
      const weight = poissonPmf(count, p.lambda * time); // (5)
      const term = only === "hard" || weight < NEGLIGIBLE_WEIGHT ? 0 : weight * softGiven(time, count, weight);
      soft += term;
      hard += weight * withstands[count]; // g·exp(Gt)·e of (14), since G = λ(Q − I)
      joint += term * withstands[count];
    }
    const whole = repairs.has("dependence") ? joint : soft * hard;
    return Math.min(1, only === undefined ? whole : { soft, hard }[only]);
  });
}

/**
 * The number of shocks N to hard failure, as (12), (17) or (21) prints it: P(N > n) = a·Qⁿ·e.
 * @param p The parameters, like `lyu2021.parameters`.
 * @param options `m` is the most shocks withstood (50). `repairs: ["shock-chain"]` corrects Q.
 * @returns A discrete phase-type distribution.
 * @throws RangeError if a value is out of range, or the chain needs over 500 phases.
 */
export function shockChain(p: Lyu2021Parameters, options: Omit<Lyu2021PrintedOptions, "only"> = {}): DiscretePhaseType {
  const owner = "lyu2021.shockChain";
  checkParameters(p);
  const { m, repairs } = checkOptions(owner, options, ["m", "repairs"]);
  const transitions = transitionMatrix(p, m < Infinity ? m : DEFAULT_CHAIN_LENGTH, repairs.has("shock-chain"));
  return discretePhaseType({ initial: unitVector(transitions.length, 0), transitions });
}

function checkOptions(
  owner: string,
  options: Lyu2021PrintedOptions,
  keys: string[],
): { m: number; repairs: Set<string> } {
  checkKeys(owner, options, keys);
  const { m, repairs = [] } = options;
  if (!Array.isArray(repairs)) reject(owner, "repairs", "a list", repairs);
  return {
    m: m === undefined ? Infinity : checkNumber(owner, "m", m, wholeNumber(0)),
    repairs: new Set(repairs.map((repair, i) => checkChoice(owner, `repairs[${i}]`, repair, REPAIRS))),
  };
}
