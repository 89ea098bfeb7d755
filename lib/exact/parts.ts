// Names every part of a model. A solver lists the names that it takes, so no part can be solved as if it were absent.
import { type Component, isMagnitudeDamage, type Stage } from "../model/component";
import { limitsOf } from "../model/shock-rules";
import type { Shocks, System } from "../model/system";
import type { Solver } from "./solver";

export const PATHS = ["linear-path wear", "power-path wear", "logarithmic-path wear"];
export const PROCESSES = ["wiener wear", "gamma-process wear", "inverse-gaussian-process wear"];
/** The shocks whose count has a law of its own, apart from the wear. */
export const INDEPENDENT_SHOCKS = ["poisson shocks", "growth", "power-law shocks", "renewal shocks"];
export const RULES = ["extreme rule", "cumulative rule", "run rule", "m-shock rule", "delta rule"];

/** Whether a solver knows every part of a model, and the model meets its other conditions. */
export function takes(solver: Solver, model: System): boolean {
  return partsOf(model).every((part) => solver.takes.includes(part)) && (solver.applies?.(model) ?? true);
}

/** Whether what a shock does may depend on the shocks before it, as under any rule but the extreme one. */
export function hasMemory(shocks: Shocks | undefined): boolean {
  const { loadLimit, minimumGap, tallies } = limitsOf(shocks?.failure ?? []);
  return loadLimit < Infinity || minimumGap > 0 || tallies.length > 0;
}

export function partsOf({ components, shocks, ...rest }: System): string[] {
  return [
    ...new Set([
      ...(components.length > 1 ? ["several components"] : []),
      ...components.flatMap(partsOfComponent),
      ...(shocks ? partsOfShocks(shocks) : []),
      ...keysInUse(rest, ["kind", "structure"]),
    ]),
  ];
}

export function partsOfComponent({ stages, damage, threshold, initial, ...rest }: Component): string[] {
  return [
    ...stages.flatMap(partsOfStage),
    ...(damage ? [isMagnitudeDamage(damage) ? "damage by magnitude" : "damage"] : []),
    ...(typeof threshold === "number" ? [] : ["random threshold"]),
    ...(typeof initial === "number" ? [] : ["random initial wear"]),
    ...keysInUse(rest, ["name"]),
  ];
}

function partsOfStage({ wear, from, ...rest }: Stage): string[] {
  const opener = from && ("kind" in from ? "rule" : Object.keys(from)[0]);
  return [
    ...(wear ? [`${wear.kind} wear`] : []),
    ...(opener ? [`stages by ${opener}`] : []),
    ...(from && "kind" in from ? [`${from.kind} rule`] : []),
    ...Object.keys(rest),
  ];
}

function partsOfShocks({ arrivals, failure, ...rest }: Shocks): string[] {
  return [
    `${arrivals.kind} shocks`,
    ...keysInUse(arrivals, ["kind", "rate", "gaps", "shape", "scale"]),
    ...failure.map(({ kind }) => `${kind} rule`),
    ...keysInUse(rest, ["magnitude"]),
  ];
}

/** An option that is set is a part too, under its own key, such as "growth" or "acceleration". */
function keysInUse(object: object, always: readonly string[]): string[] {
  return Object.entries(object)
    .filter(([key, value]) => !always.includes(key) && value !== undefined && value !== 0)
    .map(([key]) => key);
}
