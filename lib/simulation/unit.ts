// The state of one simulated unit: all that its future depends on. `Simulator`, in simulator.ts, moves it forward.
// They are classes, and not object literals, only because that is faster.
import { type CompensatedSum, newSum, setSum } from "../numerics/ties";
import type { Cause } from "./results";

export const NOT_DRAWN = -Infinity;

/** One system in service. It holds data only, which `Simulator.renew` fills in. */
export class Unit {
  /** Its age; once it has failed, its age at the failure. */
  time = NaN;
  /** "none" while it works, "soft" once wear has ended it, and "hard" once a shock has. */
  cause: Cause = "none";
  /** How many shocks have come. */
  shocks = 0;
  lastShockTime = NaN;
  /** `NOT_DRAWN` until the simulator needs it. */
  nextShockTime = NaN;

  /** @param memories What each failure rule remembers of the shocks, such as the load so far or the present run's length. */
  constructor(
    readonly memories: CompensatedSum[],
    readonly components: ComponentState[],
  ) {}
}

export class ComponentState {
  /** As for the unit. A component may fail before its unit does. */
  time = NaN;
  cause: Cause = "none";
  /** The gradual wear and the shocks' damage together, in `wear.total`. Such a sum also tracks its rounding error. */
  readonly wear: CompensatedSum = newSum();
  /** Its own failure threshold. Change it by `setThreshold` only, since the barrier depends on it. */
  threshold = NaN;
  /** Counted from 0. */
  stage = 0;
  /** The wear that ends the stage: the next stage's level, or else the threshold. */
  barrier = NaN;
  /** The least wear that counts as having reached the barrier, which is a rounding error under it. */
  reachedAt = NaN;
  /** What the rule that opens the next stage remembers of the shocks in this one. */
  readonly memory: CompensatedSum = newSum();
  /** Its own rate, coefficient or drift, which multiplies the clock of its wear law. */
  coefficient = NaN;
  /** The wear law's clock Λ is read at speed × time. The speed is 1 until shocks accelerate it. */
  speed = NaN;
  /** Λ(speed × time), as it is now. */
  clockReading = NaN;
}

/** The age at which the unit failed; Infinity while it works. */
export function lifeOf(unit: Unit | ComponentState): number {
  return unit.cause === "none" ? Infinity : unit.time;
}

/**
 * Overwrites a unit of the same model. The copy will draw its own next shock, given that none has come since the last,
 * so the two futures are independent.
 */
export function copyUnit(from: Unit, to: Unit): void {
  to.time = from.time;
  to.cause = from.cause;
  to.shocks = from.shocks;
  to.lastShockTime = from.lastShockTime;
  to.nextShockTime = NOT_DRAWN;
  from.memories.forEach((memory, i) => setSum(to.memories[i], memory.total, memory.rounding));
  from.components.forEach((component, i) => copyComponent(component, to.components[i]));
}

function copyComponent(from: ComponentState, to: ComponentState): void {
  to.time = from.time;
  to.cause = from.cause;
  setSum(to.wear, from.wear.total, from.wear.rounding);
  to.threshold = from.threshold;
  to.stage = from.stage;
  to.barrier = from.barrier;
  to.reachedAt = from.reachedAt;
  setSum(to.memory, from.memory.total, from.memory.rounding);
  to.coefficient = from.coefficient;
  to.speed = from.speed;
  to.clockReading = from.clockReading;
}
