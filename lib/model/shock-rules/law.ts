import type { CompensatedSum } from "../../numerics/ties";
import { Registry } from "../registry";

/** The stored form of each rule, by its kind. Each rule's file adds its own entry. */
export interface RuleKinds {}

/** A pattern of shocks that breaks the whole system at once: a hard failure. */
export type ShockRule = RuleKinds[keyof RuleKinds];

/** The shock that a rule is asked to judge. The simulator reuses one such object. */
export class Shock {
  time = NaN;
  magnitude = NaN;
  /** The time of the shock before it; −Infinity for the first. */
  previousTime = NaN;
}

/** How a kind of rule behaves. */
export interface RuleLaw {
  /** True if the rule needs no magnitudes, so that a model may leave them out. */
  readonly ignoresMagnitude?: boolean;
  /**
   * Takes each of a unit's shocks in turn, and tells whether this one triggers the rule. What the rule remembers of
   * earlier shocks, such as a count or a load, it keeps in `memory.total`, which starts at 0.
   */
  isTriggered(shock: Readonly<Shock>, memory: CompensatedSum): boolean;
}

export const RULES: Registry<ShockRule, RuleLaw> = new Registry("a rule, such as extremeShock({ threshold })");
