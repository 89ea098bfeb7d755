// What happens to one component: it wears, takes damage, moves through its stages, and fails.
//
// A wear law runs on a clock Λ(t), such as t or t². It is either a path, such as β·Λ(t) with a coefficient β that each
// unit draws once, or a process, such as gamma increments over each span of the clock.
//
// A barrier is the wear at which something next happens. With a new stage at the level 0.6 and a failure threshold of 1,
// it is first 0.6 and then 1. A hard threshold is another thing: it limits a shock's magnitude, and not the wear.
import {
  type Acceleration,
  type Component,
  entryLevel,
  entryRule,
  entryShocks,
  hardThresholds,
  isMagnitudeDamage,
  isRandom,
  meanOf,
} from "../model/component";
import { type RuleLaw, RULES, type Shock } from "../model/shock-rules";
import type { Criterion } from "../model/system";
import { WEAR, type WearLaw, WearStep } from "../model/wear";
import { productOrZero } from "../numerics/product";
import type { Random } from "../numerics/random";
import { addTo, leastReaching, nearestDecimal, setSum } from "../numerics/ties";
import type { Distribution } from "../probability/distribution";
import type { ComponentState } from "./unit";

/** What holds for a component while it is in one stage. */
export interface StageLaw {
  readonly law: WearLaw;
  /** False where the stage carries on with the wear law and the rate of the stage before it. */
  readonly drawsRate: boolean;
  readonly hardThreshold: number;
  /** The wear that ends the stage; Infinity if none does. */
  readonly nextLevel: number;
  /** The count of shocks that ends the stage; Infinity if none does. */
  readonly endsAtShockCount: number;
  /** The rule that ends the stage, if one does. */
  readonly rule: RuleLaw | undefined;
}

/** Is told of each event just after it happens. `index` is the component's place in the model. */
export interface Observer {
  onShock?(shock: Shock): void;
  /** `elapsed` is how far the wear law's clock has moved. */
  onWear?(index: number, state: ComponentState, elapsed: number): void;
  /** `elapsed` is how far acceleration has made that clock jump. */
  onDamage?(index: number, state: ComponentState, damage: number, elapsed: number): void;
  onStage?(index: number, state: ComponentState): void;
}

/** Past this, a clock's speed times a life could overflow. */
const MOST_SPEED = 1e100;

export function stageLaws(component: Component): StageLaw[] {
  const { stages } = component;
  const hard = hardThresholds(component);
  let wear = stages[0].wear;
  return stages.map((stage, i) => {
    wear = stage.wear ?? wear;
    const rule = entryRule(stages[i + 1]);
    return {
      law: WEAR.lawOf(wear),
      drawsRate: stage.wear !== undefined,
      hardThreshold: hard[i],
      nextLevel: entryLevel(stages[i + 1]),
      endsAtShockCount: entryShocks(stages[i + 1]),
      rule: rule && RULES.lawOf(rule),
    };
  });
}

/** Moves the state of one of a model's components, in any unit. */
export class ComponentSimulator {
  readonly stages: StageLaw[];
  private readonly observer: Observer | undefined;
  /**
   * With fixed rates the wear may land exactly on a level, as 0.1 + 0.2 does on 0.3, so its sum must keep track of its
   * rounding errors. With random rates that has no chance of happening, and a plain sum is quicker.
   */
  private readonly hasRandomRates: boolean;
  private readonly failsByWear: boolean;
  /** The rounding error of the wear grows with its size at the start, as well as with that of the level. */
  private readonly meanInitial: number;
  private readonly step = new WearStep();

  constructor(
    readonly component: Component,
    private readonly index: number,
    private readonly random: Random,
    options: { readonly criterion?: Criterion; readonly observer?: Observer },
  ) {
    this.stages = stageLaws(component);
    this.failsByWear = options.criterion !== "level";
    this.meanInitial = meanOf(component.initial);
    this.hasRandomRates = this.stages.every(({ law }) => law.coefficient.sd > 0);
    this.observer = options.observer;
  }

  /** Sets the state to that of a new component. */
  renew(state: ComponentState, initial: number = this.draw(this.component.initial)): void {
    const { law } = this.stages[0];
    state.time = 0;
    state.cause = "none";
    state.stage = 0;
    state.speed = 1;
    state.coefficient = law.coefficient.sample(this.random);
    state.clockReading = law.clock.at(0);
    this.setThreshold(state, this.draw(this.component.threshold));
    setSum(state.wear, initial + state.coefficient * state.clockReading);
    setSum(state.memory, 0);
    this.passBarriers(state);
  }

  private draw(value: number | Distribution): number {
    return isRandom(value) ? value.sample(this.random) : value;
  }

  /** If the wear may already have reached the new threshold, call `passBarriers` next. */
  setThreshold(state: ComponentState, threshold: number): void {
    state.threshold = threshold;
    this.setBarrier(state);
  }

  private setBarrier(state: ComponentState): void {
    const { nextLevel } = this.stages[state.stage];
    if (nextLevel < state.threshold) state.barrier = nextLevel;
    else state.barrier = this.failsByWear ? state.threshold : Infinity;
    state.reachedAt = leastReaching(state.barrier, this.meanInitial);
  }

  /** Wear counts as having reached a level from a rounding error under it. */
  hasReached({ wear }: ComponentState, level: number): boolean {
    return wear.total >= leastReaching(level, this.meanInitial);
  }

  /**
   * Gradual wear, up to a time or the component's failure. A step is cut short where it reaches a barrier. The
   * component stops early if its wear reaches `ceiling`, which only thinning.ts sets.
   */
  wearUntil(state: ComponentState, until: number, ceiling = Infinity): void {
    const { step } = this;
    while (state.cause === "none" && state.time < until && state.wear.total < ceiling) {
      const { law } = this.stages[state.stage];
      const barrier = Math.min(state.barrier, ceiling);
      const reading = law.clock.at(until * state.speed);
      // The law is told the coefficient, how far its clock is to move, and how much wear is left to the barrier.
      step.coefficient = state.coefficient;
      step.span = reading - state.clockReading;
      step.distance = barrier - state.wear.total;
      // It fills in `gain`, `hasPassed` and `elapsed`. A clock that has not moved gains nothing.
      if (step.span > 0) law.sample(step, this.random);
      else step.end(0);

      if (step.hasPassed) this.stopAtPassage(state, barrier, until);
      else {
        this.addWear(state, step.gain);
        state.time = until;
        state.clockReading = reading;
      }
      this.observer?.onWear?.(this.index, state, step.elapsed);
      // On a slow enough clock, the passage comes later than any finite time.
      if (state.wear.total >= state.reachedAt && state.time < Infinity) this.passBarriers(state);
    }
  }

  /** Takes the unit's `count`-th shock, which is judged by the stage that it finds. */
  takeShock(state: ComponentState, shock: Shock, count: number): void {
    const { magnitude } = shock;
    const { hardThreshold, endsAtShockCount, rule } = this.stages[state.stage];
    if (magnitude > hardThreshold) {
      state.cause = "hard";
      return;
    }
    const { damage } = this.component;
    if (!isMagnitudeDamage(damage)) this.addDamage(state, damage === undefined ? 0 : damage.sample(this.random));
    else if (magnitude > damage.harmlessLevel) this.addDamage(state, damage.slope * (magnitude - damage.harmlessLevel));

    // `isTriggered` also notes the shock in the rule's memory, such as one more in a run.
    if (state.wear.total >= state.reachedAt) this.passBarriers(state);
    else if (count >= endsAtShockCount || rule?.isTriggered(shock, state.memory)) this.enterNextStage(state);
  }

  /** Wear that has reached a stage's level opens that stage, and wear that has reached the threshold is a failure. */
  passBarriers(state: ComponentState): void {
    while (state.cause === "none" && state.wear.total >= state.reachedAt) {
      if (this.stages[state.stage].nextLevel < state.threshold) this.enterNextStage(state);
      else state.cause = "soft";
    }
  }

  private enterNextStage(state: ComponentState): void {
    const { law, drawsRate } = this.stages[++state.stage];
    this.setBarrier(state);
    setSum(state.memory, 0);
    if (drawsRate) {
      state.coefficient = law.coefficient.sample(this.random);
      state.clockReading = law.clock.at(state.time * state.speed);
    }
    this.observer?.onStage?.(this.index, state);
  }

  private addDamage(state: ComponentState, damage: number): void {
    this.addWear(state, damage);
    const { acceleration } = this.component;
    const elapsed = acceleration === undefined ? 0 : this.speedUpClock(state, acceleration, damage);
    this.observer?.onDamage?.(this.index, state, damage, elapsed);
  }

  /** The gradual wear is coefficient·Λ(speed·t), so it jumps when the speed does. Returns how far Λ jumped. */
  private speedUpClock(state: ComponentState, { perShock, perDamage }: Acceleration, damage: number): number {
    state.speed = Math.min(state.speed * Math.exp(perShock + perDamage * damage), MOST_SPEED);
    const reading = this.stages[state.stage].law.clock.at(state.time * state.speed);
    const elapsed = reading - state.clockReading;
    state.clockReading = reading;
    this.addWear(state, productOrZero(state.coefficient, elapsed));
    return elapsed;
  }

  private addWear({ wear }: ComponentState, gain: number): void {
    if (this.hasRandomRates) wear.total += gain;
    else addTo(wear, gain);
  }

  /**
   * Moves the state to where the last step reached the barrier, or jumped over it. The step tells how far the wear law's
   * clock had moved by then, so the clock is inverted to find the time.
   */
  private stopAtPassage(state: ComponentState, barrier: number, until: number): void {
    const { law } = this.stages[state.stage];
    const { elapsed, distance, gain } = this.step;
    let time = law.clock.timeAt(state.clockReading + elapsed) / state.speed;
    if (law.diffusion === 0 && law.coefficient.sd === 0) {
      // A fixed rate of 0.1 reaches 0.3 at time 3, not just before or after. The time is as uncertain, in proportion,
      // as the distance is by its rounding error, and a short decimal within that margin is taken instead.
      const rounding = barrier - leastReaching(barrier, this.meanInitial);
      const errorInTime = (rounding / distance) * (time - state.time);
      time = nearestDecimal(time, errorInTime);
    }
    state.time = Math.min(Math.max(time, state.time), until);
    state.clockReading = law.clock.at(state.time * state.speed);
    // A process that rises by jumps, such as the gamma process, lands beyond the barrier.
    const overshoot = gain - distance;
    setSum(state.wear, barrier + overshoot);
  }
}
