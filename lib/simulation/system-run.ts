import type { System } from "../model/system";
import type { Engine } from "./engine";
import { releaseEngine } from "./engine-pool";
import { loadModel, type RunSettings } from "./load-model";

/** Plays a model's lives one at a time, in steps of the caller's choosing. */
export class SystemRun {
  readonly components: ComponentRun[];
  private readonly engine: Engine;

  constructor(model: System, settings: RunSettings, state: Int32Array) {
    this.engine = loadModel(model, settings, (i) => this.components[i].onStage?.());
    this.engine.restart(state[0], state[1], state[2], state[3]);
    this.components = model.components.map((_, i) => new ComponentRun(this.engine, i));
  }

  /** Infinity while the system works. */
  get life(): number {
    return this.engine.life();
  }

  get cause(): number {
    return this.engine.cause();
  }

  /** Hands the engine on to the next simulation. The run must not be used after. */
  release(): void {
    releaseEngine(this.engine);
  }

  /** Begins a life. */
  renew(): void {
    this.engine.renew();
  }

  /** Plays on to a time, a shock at that very time included, and tells whether the system still works then. */
  playUntil(time: number): boolean {
    return this.engine.playUntil(time) === 1;
  }

  /** The gap before shock number n, from 0. Ask in order. */
  gapBefore(n: number): number {
    return this.engine.gapBefore(n);
  }

  /** This life's shocks up to a time that has been played. */
  shocksUpTo(end: number): { time: number; magnitude: number }[] {
    const { engine } = this;
    const shocks = [];
    for (let n = 0, time = 0; n < engine.readyShocks() && (time += engine.gapBefore(n)) <= end; n++) {
      shocks.push({ time, magnitude: engine.magnitudeOf(n) });
    }
    return shocks;
  }
}

/** One component in the life being played. */
export class ComponentRun {
  onStage: (() => void) | undefined = undefined;

  constructor(
    private readonly engine: Engine,
    private readonly index: number,
  ) {}

  /** How far the component has been played; once it has failed, the time of the failure. */
  get time(): number {
    return this.engine.timeOf(this.index);
  }

  get level(): number {
    return this.engine.levelOf(this.index);
  }

  get stage(): number {
    return this.engine.stageOf(this.index);
  }

  get cause(): number {
    return this.engine.causeOf(this.index);
  }

  /** Calls back whenever the component enters a later stage. */
  watch(onStage: () => void): void {
    this.onStage = onStage;
    this.engine.watch(this.index);
  }
}
