import { clockSpan, exp, onStage, wear } from "./host";
import { ShockSequence } from "./shock-sequence";
import { Stage } from "./stage";
import { Stretch, STRETCH } from "./stretch";
import { Tape } from "./tape";

/** Causes, in the order of the library's `CAUSES`. */
export const NONE = 0;
export const SOFT = 1;
export const HARD = 2;

/** Past this a clock's factor, times any life, could overflow. */
const MOST_SPEED: f64 = 1e100;

/** One component in the life being played. One object serves every life, so that none allocates. */
export class ComponentRun {
  /** How far the component has been played; once it has failed, the time of the failure. */
  time: f64 = NaN;
  level: f64 = NaN;
  shocksTaken: i32 = 0;
  cause: i32 = NONE;
  stage: Stage;
  /** The component's number if the library wants to hear of its stages; otherwise −1. */
  watchedAs: i32 = -1;

  /** The stage that set the wear law. */
  private lawStage: Stage;
  /** The unit's own rate, coefficient or drift in this stage. */
  private coefficient: f64 = NaN;
  /** Wear per unit of time on a straight path; NaN on any other. */
  private slope: f64 = NaN;
  private speed: f64 = NaN;
  private lastShockTime: f64 = NaN;

  constructor(
    readonly shocks: ShockSequence,
    readonly firstStage: Stage,
    readonly initial: f64,
    /** The first law's clock at time 0. */
    private readonly firstReading: f64,
    readonly threshold: f64,
    readonly damages: Tape | null,
    private readonly damageSlope: f64,
    private readonly harmlessLevel: f64,
    readonly accelerates: bool,
    private readonly perShock: f64,
    private readonly perDamage: f64,
  ) {
    this.stage = this.lawStage = firstStage;
  }

  /** Makes the component new. A path that starts above zero may have failed already. */
  @inline renew(): void {
    this.time = this.lastShockTime = 0;
    this.shocksTaken = 0;
    this.cause = NONE;
    this.speed = 1;
    this.enter(this.firstStage);
    this.level = this.initial + this.coefficient * this.firstReading;
    if (this.level >= this.stage.barrier) this.passBarriers();
  }

  /** Plays from event to event until a time, a shock at that very time included, or until the component fails. */
  @inline playUntil(until: f64): void {
    while (this.cause == NONE) {
      const shock = this.shocks.at(this.shocksTaken);
      const shockTime = this.lastShockTime + this.shocks.gapBefore(shock);
      if (!(shockTime <= until && shockTime < Infinity)) {
        this.wearTo(until);
        return;
      }
      if (!this.wearTo(shockTime)) return;
      this.lastShockTime = shockTime;
      this.takeShock(this.shocks.magnitudeOf(shock));
    }
  }

  @inline private takeShock(magnitude: f64): void {
    const stage = this.stage;
    const count = ++this.shocksTaken;
    if (magnitude > stage.hardThreshold) {
      this.cause = HARD;
      return;
    }
    const damages = this.damages;
    let damage: f64 = 0;
    if (damages) damage = damages.next();
    else if (this.damageSlope > 0 && magnitude > this.harmlessLevel) {
      damage = this.damageSlope * (magnitude - this.harmlessLevel);
    }
    this.level += damage;
    if (this.accelerates && magnitude > this.harmlessLevel) this.accelerate(this.perShock + this.perDamage * damage);
    if (this.level >= stage.barrier) this.passBarriers();
    else if (count == stage.lastShock) this.nextStage();
  }

  /** Returns false if the component fails on the way. */
  @inline private wearTo(end: f64): bool {
    const reached = this.level + this.slope * (end - this.time);
    if (reached < this.stage.barrier) this.level = reached;
    else if (!this.wearThroughBarriers(end)) return false;
    this.time = end;
    return true;
  }

  private wearThroughBarriers(end: f64): bool {
    while (this.slope > 0) {
      const reached = this.level + this.slope * (end - this.time);
      const passage = this.time + (this.stage.barrier - this.level) / this.slope;
      if (reached < this.stage.barrier || passage > end || passage == Infinity) {
        this.level = reached;
        return true;
      }
      this.time = passage;
      this.level = this.stage.barrier;
      if (!this.passBarriers()) return false;
    }
    return this.wearByLaw(end);
  }

  private wearByLaw(end: f64): bool {
    const stretch = changetype<Stretch>(STRETCH);
    while (this.time < end) {
      const barrier = this.stage.barrier;
      stretch.coefficient = this.coefficient;
      stretch.from = this.time;
      stretch.to = end;
      stretch.speed = this.speed;
      stretch.room = barrier - this.level;
      wear(this.lawStage.law);
      this.level += stretch.gain;
      const passage = stretch.passage;
      if (isNaN(passage)) break;
      this.time = passage;
      this.level = max(this.level, barrier);
      if (passage < Infinity && !this.passBarriers()) return false;
    }
    return true;
  }

  /** A jump may clear several levels, and the threshold too, in which case this returns false. */
  private passBarriers(): bool {
    do {
      if (this.stage.isBarrierFatal) {
        this.cause = SOFT;
        return false;
      }
      this.nextStage();
    } while (this.level >= this.stage.barrier);
    return true;
  }

  private nextStage(): void {
    this.enter(changetype<Stage>(this.stage.next));
    if (this.watchedAs >= 0) onStage(this.watchedAs);
  }

  @inline private enter(stage: Stage): void {
    this.stage = stage;
    const coefficients = stage.coefficients;
    if (!coefficients) return;
    const coefficient = coefficients.next();
    this.lawStage = stage;
    this.coefficient = coefficient;
    this.slope = coefficient * stage.slopePerCoefficient;
  }

  /** The whole path is read at the faster clock, so the wear jumps too. */
  private accelerate(logFactor: f64): void {
    const stage = this.lawStage;
    const before = this.time * this.speed;
    this.speed = min(this.speed * exp(logFactor), MOST_SPEED);
    this.slope = this.coefficient * stage.slopePerCoefficient * this.speed;
    if (this.coefficient == 0) return;
    const after = this.time * this.speed;
    this.level +=
      this.coefficient * (stage.slopePerCoefficient == 1 ? after - before : clockSpan(stage.law, before, after));
  }
}
