import { type Clock, clockOf } from "../model/clock";
import { type Component, entryLevel, entryShocks, hardThresholds, isMagnitudeDamage } from "../model/component";
import type { Criterion } from "../model/system";
import { coefficientOf, isGeneralPath, type Wear } from "../model/wear";
import type { Tape, TapeDeck } from "./tape";
import { type Step, type Stepper, stepperOf } from "./wear-steps";

/** Causes as the simulator stores them: indices into `CAUSES`. */
export const NONE = 0;
export const SOFT = 1;
export const HARD = 2;
export const CAUSES = ["none", "soft", "hard"] as const;

/** Past this a clock's factor, times any life, could overflow. */
const MOST_LOG_ACCELERATION = 200;

interface Law {
  readonly coefficients: Tape;
  readonly clock: Clock;
  readonly stepper: Stepper;
  readonly isStraight: boolean;
}

interface StagePlan {
  /** Undefined where the unit keeps its law and rate. */
  readonly law: Law | undefined;
  readonly hardThreshold: number;
  /** The wear level, and the shock count, that end the stage. */
  readonly barrier: number;
  readonly lastShock: number;
}

/** The state of one component in the life being played. One object serves every life, so that none allocates. */
export class ComponentRun {
  time = 0;
  level = 0;
  stage = 0;
  /** The unit's own rate, coefficient or drift in this stage. */
  coefficient = 0;
  cause = NONE;
  onStage: (() => void) | undefined = undefined;

  private plan: StagePlan;
  private law: Law;
  /** Wear per unit of time on a straight path; NaN on any other. */
  private slope = NaN;
  private barrier = Infinity;
  private speed = 1;
  private logSpeed = 0;

  private readonly plans: StagePlan[];
  private readonly damages: Tape | undefined;
  private readonly damageSlope: number;
  private readonly harmlessLevel: number;
  private readonly firstReading: number;
  private readonly initial: number;
  private readonly acceleration: Component["acceleration"];
  private readonly step: Step = { coefficient: NaN, span: NaN, room: NaN, elapsed: NaN, gain: NaN };

  constructor(component: Component, deck: TapeDeck, criterion: Criterion) {
    const { stages, damage } = component;
    const threshold = criterion === "level" ? Infinity : component.threshold;
    const hard = hardThresholds(component);
    this.plans = stages.map(({ wear }, i) => ({
      law: wear && lawOf(wear, deck),
      hardThreshold: hard[i],
      barrier: Math.min(entryLevel(stages[i + 1]), threshold),
      lastShock: entryShocks(stages[i + 1]),
    }));
    this.plan = this.plans[0];
    this.law = this.plan.law as Law;
    this.damages = damage && !isMagnitudeDamage(damage) ? deck.tapeOf(damage) : undefined;
    this.damageSlope = isMagnitudeDamage(damage) ? damage.slope : 0;
    this.harmlessLevel = isMagnitudeDamage(damage) ? damage.harmlessLevel : -Infinity;
    this.firstReading = this.law.clock.at(0);
    this.initial = component.initial;
    this.acceleration = component.acceleration;
  }

  /** Makes the component new. Returns false if it has failed already, as a path that starts above zero can. */
  renew(): boolean {
    this.time = 0;
    this.cause = NONE;
    this.speed = 1;
    this.logSpeed = 0;
    this.enter(0);
    this.level = this.initial + this.coefficient * this.firstReading;
    return this.level < this.barrier || this.passBarriers();
  }

  /** Wears until a time. Returns false if the component fails on the way, and leaves `time` at the failure. */
  wearUntil(until: number): boolean {
    const reached = this.level + this.slope * (until - this.time);
    if (!(reached < this.barrier)) return this.wearInSteps(until);
    this.level = reached;
    this.time = until;
    return true;
  }

  /** Takes the life's `count`-th shock. Returns false if the component fails by it. */
  takeShock(magnitude: number, count: number): boolean {
    if (magnitude > this.plan.hardThreshold) return this.fail(HARD);
    if (magnitude > this.harmlessLevel) {
      const damages = this.damages;
      const damage = damages ? damages.next() : this.damageSlope && this.damageSlope * (magnitude - this.harmlessLevel);
      this.level += damage;
      if (this.acceleration) this.accelerate(this.acceleration.perShock + this.acceleration.perDamage * damage);
    }
    if (this.level >= this.barrier) return this.passBarriers();
    if (count === this.plan.lastShock) this.nextStage();
    return true;
  }

  fail(cause: number): false {
    this.cause = cause;
    return false;
  }

  private wearInSteps(until: number): boolean {
    const step = this.step;
    while (this.time < until) {
      const { clock, stepper } = this.law;
      const speed = this.speed;
      const start = clock.isLinear ? this.time * speed : clock.at(this.time * speed);
      step.coefficient = this.coefficient;
      step.span = (clock.isLinear ? until * speed : clock.at(until * speed)) - start;
      step.room = this.barrier - this.level;
      if (!(step.span > 0)) break;
      if (!stepper(step)) {
        this.level += step.gain;
        break;
      }
      const passage = clock.isLinear ? start + step.elapsed : clock.timeAt(start + step.elapsed);
      this.time = Math.min(Math.max(passage / speed, this.time), until);
      this.level = Math.max(this.level + step.gain, this.barrier);
      if (this.time === Infinity) break;
      if (!this.passBarriers()) return false;
    }
    this.time = until;
    return true;
  }

  /** A jump may clear several levels, and the threshold too. */
  private passBarriers(): boolean {
    while (this.level >= this.barrier) {
      if (this.stage === this.plans.length - 1 || this.plan.lastShock < Infinity) return this.fail(SOFT);
      this.nextStage();
    }
    return true;
  }

  private nextStage(): void {
    this.enter(this.stage + 1);
    this.onStage?.();
  }

  private enter(stage: number): void {
    const plan = this.plans[stage];
    this.stage = stage;
    this.plan = plan;
    this.barrier = plan.barrier;
    const law = plan.law;
    if (law === undefined) return;
    this.law = law;
    this.coefficient = law.coefficients.next();
    this.slope = law.isStraight ? this.coefficient : NaN;
  }

  /** The whole path is read at the faster clock, so the wear jumps too. */
  private accelerate(logFactor: number): void {
    const { clock, isStraight } = this.law;
    const before = clock.at(this.time * this.speed);
    this.logSpeed += logFactor;
    this.speed = Math.exp(Math.min(this.logSpeed, MOST_LOG_ACCELERATION));
    if (this.coefficient !== 0) this.level += this.coefficient * (clock.at(this.time * this.speed) - before);
    if (isStraight) this.slope = this.coefficient * this.speed;
  }
}

function lawOf(wear: Wear, deck: TapeDeck): Law {
  const clock = clockOf(wear);
  return {
    coefficients: deck.tapeOf(coefficientOf(wear)),
    clock,
    stepper: stepperOf(wear, deck.random),
    isStraight: clock.isLinear && isGeneralPath(wear),
  };
}
