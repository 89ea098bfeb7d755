import { sum } from "../../numerics/grid";
import { checkFields, checkKeys, listOf, POSITIVE, PROBABILITY, reject, wholeNumber } from "../../numerics/validate";
import type { Distribution } from "../distribution";
import { toDistribution } from "../revive";
import { checkOrder, MOST_PHASES, unitVector } from "./chain";
import { type PhaseType, phaseType } from "./continuous";
import type { DiscretePhaseType } from "./discrete";

/**
 * The Erlang distribution: the sum of several exponential times.
 * @param parameters The number of `phases`, and the `rate` of each.
 * @returns A phase-type distribution with mean phases / rate.
 * @throws RangeError unless `phases` is whole and from 1 to 500, and the rate is above 0.
 */
export function erlang(parameters: { phases: number; rate: number }): PhaseType {
  checkFields("erlang", parameters, { phases: wholeNumber(1, MOST_PHASES), rate: POSITIVE });
  const { phases, rate } = parameters;
  return coxian({ rates: Array<number>(phases).fill(rate), continuation: Array<number>(phases - 1).fill(1) });
}

/**
 * The Coxian distribution: the time spent in a row of exponential phases, after any of which it may end.
 * @param parameters Phase i is left at `rates[i]`, and the next one then follows with probability `continuation[i]`.
 * @returns A phase-type distribution.
 * @throws RangeError unless the rates are above 0, and `continuation` holds one probability fewer.
 */
export function coxian(parameters: { rates: readonly number[]; continuation: readonly number[] }): PhaseType {
  checkFields("coxian", parameters, { rates: listOf(POSITIVE), continuation: listOf(PROBABILITY) });
  const [rates, continuation] = [[...parameters.rates], [...parameters.continuation]];
  checkOrder("coxian", rates.length);
  if (continuation.length !== rates.length - 1)
    reject("coxian", "continuation", "one shorter than rates", continuation);
  return phaseType({
    initial: unitVector(rates.length, 0),
    generator: rates.map((rate, i) =>
      rates.map((_, j) => (j === i ? -rate : j === i + 1 ? rate * continuation[i] : 0)),
    ),
  });
}

/**
 * The sum of a random number of independent gaps, which is again phase-type (Neuts, 1981):
 * its initial vector is α ⊗ a, and its generator A ⊗ I + (a⁰α) ⊗ Q, with a⁰ = −Ae.
 * @param parts `count` is a `discretePhaseType` (a, Q), and `gaps` is phase-type (α, A) or exponential.
 * @returns The phase-type distribution of the sum, such as the time to the fatal shock.
 * @throws RangeError if a part is of another kind, or the result needs over 500 phases.
 */
export function phaseTypeSum(parts: { count: DiscretePhaseType; gaps: Distribution }): PhaseType {
  const owner = "phaseTypeSum";
  checkKeys(owner, parts, ["count", "gaps"]);
  const { count } = parts;
  if (count?.kind !== "discrete-phase-type") reject(owner, "count", "made by discretePhaseType", count);
  const given = toDistribution(owner, "gaps", parts.gaps);
  const gaps = asPhaseType(given) ?? reject(owner, "gaps", "a phase-type or exponential law", parts.gaps);
  checkOrder(owner, gaps.initial.length * count.initial.length);
  const pairs = gaps.initial.flatMap((_, phase) => count.initial.map((_, state) => ({ phase, state })));
  const exits = gaps.generator.map((row) => Math.max(0, -sum(row)));
  return phaseType({
    initial: pairs.map(({ phase, state }) => gaps.initial[phase] * count.initial[state]),
    generator: pairs.map((from) =>
      pairs.map(
        (to) =>
          (from.state === to.state ? gaps.generator[from.phase][to.phase] : 0) +
          exits[from.phase] * gaps.initial[to.phase] * count.transitions[from.state][to.state],
      ),
    ),
  });
}

/** The law in phase-type form, if it has one that the library knows. */
export function asPhaseType(law: Distribution): PhaseType | undefined {
  if (law.kind === "phase-type") return law as PhaseType;
  // A gamma distribution is an Erlang one if its shape, (mean / sd)², is whole but for rounding.
  const phases = law.kind === "exponential" || law.kind === "gamma" ? (law.mean / law.sd) ** 2 : NaN;
  const isErlang = Math.abs(phases - Math.round(phases)) < 1e-12 && phases <= MOST_PHASES && phases > 0.5;
  return isErlang ? erlang({ phases: Math.round(phases), rate: Math.round(phases) / law.mean }) : undefined;
}
