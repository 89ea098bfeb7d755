import { ComponentRun, HARD, NONE, SOFT } from "./component-run";
import { Numbers } from "./numbers";
import { record } from "./outcomes";
import { hasPlainLives, playPlainLives } from "./plain-lives";
import { valueAtRank } from "./select";
import { ShockSequence } from "./shock-sequence";

/** Several components are played in ever longer stretches, so that none runs far past the system's failure. */
const STRETCHES = 12;
const STRETCH_GROWTH: f64 = 4;

/** Plays lives of a system from event to event. */
export class SystemRun {
  /** The outcome of the life so far: Infinity and NONE while the system works. */
  life: f64 = Infinity;
  cause: i32 = NONE;
  readonly components: ComponentRun[] = [];
  private readonly failureTimes: f64[] = [];

  constructor(
    readonly shocks: ShockSequence,
    /** How many components may fail without the system. */
    private readonly redundancy: i32,
    private readonly horizon: f64,
    private readonly firstStretch: f64,
  ) {}

  /** Plays whole lives from the start of a stream, and records their outcomes. */
  playLives(count: i32): void {
    if (this.components.length == 1) return this.playLoneComponent(count);
    for (let i = 0; i < count; i++) {
      this.renew();
      this.playInStretches();
      record(i, this.life, this.cause);
    }
  }

  /** Plays one life, and adds one to `working` at each time when enough components are unbroken and under threshold. */
  playLevels(times: Numbers, working: StaticArray<i32>): void {
    const components = this.components;
    this.renew();
    for (let k = 0; k < times.length && this.playUntil(times[k]); k++) {
      let unsound = 0;
      for (let i = 0; i < components.length; i++) {
        if (components[i].cause != NONE || !(components[i].level < components[i].threshold)) unsound++;
      }
      if (unsound <= this.redundancy) working[k] += 1;
    }
  }

  /** Begins a life, to be played by `playUntil`. */
  renew(): void {
    let taken = 0;
    for (let i = 0; i < this.components.length; i++) {
      taken = max(taken, this.components[i].shocksTaken);
      this.components[i].renew();
    }
    this.shocks.renew(taken);
    this.life = Infinity;
    this.cause = NONE;
  }

  /** Plays on to a time, and tells whether the system still works then. */
  playUntil(time: f64): bool {
    let failures = 0;
    for (let i = 0; i < this.components.length; i++) {
      const component = this.components[i];
      component.playUntil(time);
      if (component.cause != NONE) failures++;
    }
    if (failures > this.redundancy) this.settleFailure();
    return failures <= this.redundancy;
  }

  /** A lone component's life is the system's, so it needs no stretches. */
  private playLoneComponent(count: i32): void {
    const only = this.components[0];
    const isPlain = hasPlainLives(only);
    const lastTime = min(this.horizon, f64.MAX_VALUE);
    for (let i = 0; i < count; i++) {
      this.shocks.renew(only.shocksTaken);
      if (isPlain) i = playPlainLives(only, lastTime, i, count);
      if (i == count) break;
      only.renew();
      only.playUntil(this.horizon);
      record(i, only.cause == NONE ? Infinity : only.time, only.cause);
    }
  }

  private playInStretches(): void {
    for (let i = 0, time = this.firstStretch; i < STRETCHES && time < this.horizon; i++, time *= STRETCH_GROWTH) {
      if (!this.playUntil(time)) return;
    }
    this.playUntil(this.horizon);
  }

  /** Finds the failure that left too few components. Where several fail by one shock, a hard failure is named. */
  private settleFailure(): void {
    const components = this.components;
    this.failureTimes.length = 0;
    for (let i = 0; i < components.length; i++) {
      if (components[i].cause != NONE) this.failureTimes.push(components[i].time);
    }
    this.life = valueAtRank(this.failureTimes, this.redundancy);
    this.cause = SOFT;
    for (let i = 0; i < components.length; i++) {
      if (components[i].cause == HARD && components[i].time == this.life) this.cause = HARD;
    }
  }
}
