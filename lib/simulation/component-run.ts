import { type Clock, clockOf } from "../model/clock";
import { type Component, entryLevel, entryShocks, hardThresholds, isMagnitudeDamage } from "../model/component";
import type { Criterion } from "../model/system";
import { coefficientOf, isGeneralPath, type Wear } from "../model/wear";
import type { ShockSequence } from "./shock-sequence";
import type { Tape, TapeDeck } from "./tape";
import { type Step, type Stepper, stepperOf } from "./wear-steps";

/** Causes as the simulator stores them: indices into `CAUSES`. */
export const NONE = 0;
export const SOFT = 1;
export const HARD = 2;
export const CAUSES = ["none", "soft", "hard"] as const;

/** Past this a clock's factor, times any life, could overflow. */
const MOST_SPEED = 1e100;

interface Law {
  readonly coefficients: Tape;
  readonly clock: Clock;
  readonly stepper: Stepper;
  /** 1 on a straight path, and NaN on any other, which sends it past every shortcut for straight ones. */
  readonly slopePerCoefficient: number;
}

interface StagePlan {
  /** Undefined where the unit keeps its law and rate. */
  readonly law: Law | undefined;
  readonly hardThreshold: number;
  /** The wear level, and the shock count, that end the stage. */
  readonly barrier: number;
  readonly lastShock: number;
  /** Whether the barrier is the failure threshold. */
  readonly isBarrierFatal: boolean;
}

/** One component in the life being played. One object serves every life, so that none allocates. */
export class ComponentRun {
  /** How far the component has been played; once it has failed, the time of the failure. */
  time = NaN;
  level = NaN;
  stage = 0;
  shocksTaken = 0;
  cause = NONE;
  /** Where `playOn` stops. A field, since V8 allocates a number that it passes as an argument. */
  until = NaN;
  onStage: (() => void) | undefined = undefined;

  private plan: StagePlan;
  private law: Law;
  /** The unit's own rate, coefficient or drift in this stage. */
  private coefficient = NaN;
  /** Wear per unit of time on a straight path; NaN on any other. */
  private slope = NaN;
  private speed = NaN;
  private lastShockTime = NaN;
  private stretchEnd = NaN;

  private readonly plans: StagePlan[];
  private readonly damages: Tape | undefined;
  private readonly damageSlope: number;
  private readonly harmlessLevel: number;
  private readonly firstReading: number;
  private readonly initial: number;
  private readonly acceleration: Component["acceleration"];
  private readonly step: Step = { coefficient: NaN, span: NaN, room: NaN, elapsed: NaN, gain: NaN };

  constructor(
    component: Component,
    private readonly shocks: ShockSequence,
    deck: TapeDeck,
    criterion: Criterion,
  ) {
    const { stages, damage } = component;
    const threshold = criterion === "level" ? Infinity : component.threshold;
    const hard = hardThresholds(component);
    this.plans = stages.map(({ wear }, i) => ({
      law: wear && lawOf(wear, deck),
      hardThreshold: Math.min(hard[i], shocks.fatalLevel),
      barrier: Math.min(entryLevel(stages[i + 1]), threshold),
      isBarrierFatal: entryLevel(stages[i + 1]) === Infinity,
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

  /** Makes the component new. A path that starts above zero may have failed already. */
  renew(): void {
    this.time = this.lastShockTime = 0;
    this.shocksTaken = 0;
    this.cause = NONE;
    this.speed = 1;
    this.enter(0);
    this.level = this.initial + this.coefficient * this.firstReading;
    if (this.level >= this.plan.barrier) this.passBarriers();
  }

  /** Plays from event to event until `until`, a shock at that very time included, or until the component fails. */
  playOn(): void {
    const { shocks, damages, until } = this;
    // The state lives in local variables, and is handed to the fields for the rarer events.
    let { time, level, lastShockTime } = this;
    for (;;) {
      if (shocks.start + this.shocksTaken >= shocks.ready) shocks.extend();
      const index = shocks.start + this.shocksTaken;
      const shockTime = lastShockTime + shocks.gaps[index];
      const end = shockTime < until ? shockTime : until;

      const reached = level + this.slope * (end - time);
      if (reached < this.plan.barrier) level = reached;
      else {
        this.time = time;
        this.level = level;
        this.stretchEnd = end;
        if (!this.wearThroughBarriers()) return;
        level = this.level;
      }
      time = end;
      if (!(shockTime <= until && shockTime < Infinity)) break;

      lastShockTime = shockTime;
      const count = ++this.shocksTaken;
      const magnitude = shocks.magnitudes[index];
      if (magnitude > this.plan.hardThreshold) {
        this.cause = HARD;
        break;
      }
      let damage = 0;
      if (damages !== undefined) damage = damages.next();
      else if (this.damageSlope > 0 && magnitude > this.harmlessLevel)
        damage = this.damageSlope * (magnitude - this.harmlessLevel);
      level += damage;
      if (this.acceleration !== undefined && magnitude > this.harmlessLevel) {
        level += this.accelerate(time, this.acceleration.perShock + this.acceleration.perDamage * damage);
      }
      if (level >= this.plan.barrier || count === this.plan.lastShock) {
        this.time = time;
        this.level = level;
        if (level < this.plan.barrier) this.nextStage();
        else if (!this.passBarriers()) return;
      }
    }
    this.time = time;
    this.level = level;
    this.lastShockTime = lastShockTime;
  }

  /** Wears to the end of the stretch. Returns false if the component fails on the way. */
  private wearThroughBarriers(): boolean {
    while (this.slope > 0) {
      const passage = this.time + (this.plan.barrier - this.level) / this.slope;
      if (passage > this.stretchEnd || passage === Infinity) {
        this.level += this.slope * (this.stretchEnd - this.time);
        return true;
      }
      this.time = passage;
      this.level = this.plan.barrier;
      if (!this.passBarriers()) return false;
    }
    return this.wearByLaw();
  }

  private wearByLaw(): boolean {
    const { step, speed, stretchEnd } = this;
    while (this.time < stretchEnd) {
      const { clock, stepper } = this.law;
      const start = clock.at(this.time * speed);
      step.coefficient = this.coefficient;
      step.span = clock.at(stretchEnd * speed) - start;
      step.room = this.plan.barrier - this.level;
      if (!(step.span > 0)) break;
      if (!stepper(step)) {
        this.level += step.gain;
        break;
      }
      this.time = Math.min(Math.max(clock.timeAt(start + step.elapsed) / speed, this.time), stretchEnd);
      this.level = Math.max(this.level + step.gain, this.plan.barrier);
      if (this.time < Infinity && !this.passBarriers()) return false;
    }
    return true;
  }

  /** A jump may clear several levels, and the threshold too, in which case this returns false. */
  private passBarriers(): boolean {
    do {
      if (this.plan.isBarrierFatal) {
        this.cause = SOFT;
        return false;
      }
      this.nextStage();
    } while (this.level >= this.plan.barrier);
    return true;
  }

  private nextStage(): void {
    this.enter(this.stage + 1);
    this.onStage?.();
  }

  private enter(stage: number): void {
    const { law } = (this.plan = this.plans[stage]);
    this.stage = stage;
    if (law === undefined) return;
    this.law = law;
    this.coefficient = law.coefficients.next();
    this.slope = this.coefficient * law.slopePerCoefficient;
  }

  /** The whole path is read at the faster clock, so the wear jumps too; returns that jump. */
  private accelerate(time: number, logFactor: number): number {
    const { clock, slopePerCoefficient } = this.law;
    const before = clock.at(time * this.speed);
    this.speed = Math.min(this.speed * Math.exp(logFactor), MOST_SPEED);
    this.slope = this.coefficient * slopePerCoefficient * this.speed;
    return this.coefficient && this.coefficient * (clock.at(time * this.speed) - before);
  }
}

function lawOf(wear: Wear, deck: TapeDeck): Law {
  const clock = clockOf(wear);
  return {
    coefficients: deck.tapeOf(coefficientOf(wear)),
    clock,
    stepper: stepperOf(wear, deck.random),
    slopePerCoefficient: clock.isLinear && isGeneralPath(wear) ? 1 : NaN,
  };
}
