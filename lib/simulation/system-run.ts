import { componentsNeeded, type Criterion, type System } from "../model/system";
import { RandomStream } from "../numerics/random";
import { ComponentRun, HARD, NONE } from "./component-run";
import { ShockSequence } from "./shock-sequence";
import { TapeDeck } from "./tape";

export interface RunSettings {
  readonly criterion: Criterion;
  /** A life still going at this time ends with cause "none". */
  readonly horizon: number;
  /** The last time that the caller needs; a life that outlasts it by very many shocks raises `EndlessLife`. */
  readonly lastNeeded: number;
}

/** Several components are played in ever longer stretches, so that none runs far past the system's failure. */
const STRETCHES = 12;
const STRETCH_GROWTH = 4;

/** Plays lives of a model from event to event, sampling only the model's own primitives. */
export class SystemRun {
  /** The outcome of the life so far: Infinity and NONE while the system works. */
  life = Infinity;
  cause = NONE;
  readonly components: ComponentRun[];
  readonly shocks: ShockSequence;

  private readonly deck: TapeDeck;
  /** How many components may fail without the system. */
  private readonly redundancy: number;

  constructor(
    model: System,
    private readonly settings: RunSettings,
    state: Int32Array,
  ) {
    const { criterion, horizon, lastNeeded } = settings;
    const deck = (this.deck = new TapeDeck(new RandomStream(state)));
    this.shocks = new ShockSequence(model.shocks, deck.random, horizon === Infinity ? lastNeeded : Infinity);
    this.components = model.components.map((component) => new ComponentRun(component, this.shocks, deck, criterion));
    this.redundancy = model.components.length - componentsNeeded(model);
  }

  /** Moves to another random stream, with nothing left over from the last. */
  restart(state: Int32Array): void {
    this.deck.restart(state);
    this.shocks.discard();
  }

  /** Plays as many whole lives as the lists hold, and writes each one's length and cause there. */
  playLives(lives: Float64Array, causes: Uint8Array): void {
    if (this.components.length === 1) return this.playLoneComponent(lives, causes);
    for (let i = 0; i < lives.length; i++) {
      this.renew();
      this.playInStretches();
      lives[i] = this.life;
      causes[i] = this.cause;
    }
  }

  /** Begins a life, to be played by `playUntil`. */
  renew(): void {
    const { components } = this;
    let taken = 0;
    for (let i = 0; i < components.length; i++) {
      taken = Math.max(taken, components[i].shocksTaken);
      components[i].renew();
    }
    this.shocks.renew(taken);
    this.life = Infinity;
    this.cause = NONE;
  }

  /** Plays on to a time, and tells whether the system still works then. */
  playUntil(time: number): boolean {
    let failures = 0;
    for (const component of this.components) {
      component.until = time;
      if (component.cause === NONE) component.playOn();
      if (component.cause !== NONE) failures++;
    }
    if (failures > this.redundancy) this.settleFailure();
    return failures <= this.redundancy;
  }

  /** A lone component's life is the system's, so it needs no stretches. */
  private playLoneComponent(lives: Float64Array, causes: Uint8Array): void {
    const { shocks } = this;
    const only = this.components[0];
    only.until = this.settings.horizon;
    for (let i = 0; i < lives.length; i++) {
      shocks.renew(only.shocksTaken);
      only.renew();
      if (only.cause === NONE) only.playOn();
      lives[i] = only.time;
      causes[i] = only.cause;
    }
    for (let i = 0; i < lives.length; i++) if (causes[i] === NONE) lives[i] = Infinity;
  }

  private playInStretches(): void {
    const { horizon, lastNeeded } = this.settings;
    for (let i = 0, time = lastNeeded || 1; i < STRETCHES && time < horizon; i++, time *= STRETCH_GROWTH) {
      if (!this.playUntil(time)) return;
    }
    this.playUntil(horizon);
  }

  /** Finds the failure that left too few components. Where several fail by one shock, a hard failure is named. */
  private settleFailure(): void {
    const failed = this.components.filter(({ cause }) => cause !== NONE).sort((a, b) => a.time - b.time);
    const { time, cause } = failed[this.redundancy];
    this.life = time;
    this.cause = failed.some((other) => other.time === time && other.cause === HARD) ? HARD : cause;
  }
}
