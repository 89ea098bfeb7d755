import { sum } from "../../numerics/grid";
import {
  checkFields,
  checkKeys,
  checkNumbers,
  POSITIVE,
  PROBABILITY,
  reject,
  wholeNumber,
} from "../../numerics/validate";
import type { Distribution } from "../distribution";
import { checkOrder, MOST_PHASES } from "./chain";
import { type PhaseType, phaseType } from "./continuous";
import type { DiscretePhaseType } from "./discrete";

/** The sum of `phases` exponential times, each of the given rate; its mean is phases / rate. */
export function erlang(parameters: { phases: number; rate: number }): PhaseType {
  checkFields("erlang", parameters, { phases: wholeNumber(1, MOST_PHASES), rate: POSITIVE });
  const { phases, rate } = parameters;
  return coxian({ rates: Array<number>(phases).fill(rate), continuation: Array<number>(phases - 1).fill(1) });
}

/** Phases in a row: phase i is left at `rates[i]`, for the next with chance `continuation[i]` and else for good. */
export function coxian(parameters: { rates: readonly number[]; continuation: readonly number[] }): PhaseType {
  checkKeys("coxian", parameters, ["rates", "continuation"]);
  const rates = checkNumbers("coxian", "rates", parameters.rates, POSITIVE);
  const continuation = checkNumbers("coxian", "continuation", parameters.continuation, PROBABILITY);
  checkOrder("coxian", rates.length);
  if (continuation.length !== rates.length - 1)
    reject("coxian", "continuation", "one shorter than rates", continuation);
  return phaseType({
    initial: rates.map((_, i) => +(i === 0)),
    generator: rates.map((rate, i) =>
      rates.map((_, j) => (j === i ? -rate : j === i + 1 ? rate * continuation[i] : 0)),
    ),
  });
}

/**
 * The sum of `count` independent `gaps`, which is again phase-type (Neuts, 1981):
 * its initial vector is α ⊗ a, and its generator A ⊗ I + (a⁰α) ⊗ Q, with a⁰ = −Ae.
 */
export function phaseTypeSum(parts: { count: DiscretePhaseType; gaps: Distribution }): PhaseType {
  const owner = "phaseTypeSum";
  checkKeys(owner, parts, ["count", "gaps"]);
  const { count } = parts;
  if (count?.kind !== "discrete-phase-type") reject(owner, "count", "made by discretePhaseType", count);
  const gaps = asPhaseType(parts.gaps) ?? reject(owner, "gaps", "a phase-type or exponential law", parts.gaps);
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
  if (law?.kind === "phase-type") return law as PhaseType;
  const phases = law?.kind === "exponential" || law?.kind === "gamma" ? (law.mean / law.sd) ** 2 : NaN;
  const isErlang = Math.abs(phases - Math.round(phases)) < 1e-12 && phases <= MOST_PHASES && phases > 0.5;
  return isErlang ? erlang({ phases: Math.round(phases), rate: Math.round(phases) / law.mean }) : undefined;
}
