import { componentsNeeded, type Criterion, type System } from "../model/system";
import { RandomStream } from "../numerics/random";
import { ComponentRun, HARD, NONE } from "./component-run";
import { ShockRun } from "./shock-run";
import { TapeDeck } from "./tape";

/** Looks in on a life while it is played. */
export interface Observer {
  /** When to call `atStop`, in rising order. */
  readonly stops: readonly number[];
  /** Called at each stop that the system lives to see. */
  atStop(index: number): void;
  /** Called when the wear has reached the time of a shock, and again once the shock has acted. */
  aroundShock?(hasActed: boolean): void;
}

export interface RunSettings {
  readonly criterion: Criterion;
  /** A life still going at this time ends with cause "none". */
  readonly horizon: number;
  /** The last time that the caller needs; a life that outlasts it by very many shocks raises `EndlessLife`. */
  readonly lastNeeded: number;
}

/** Raised when a life outlasts the times asked for and shows no sign of ending. */
export class EndlessLife extends Error {}

const SHOCKS_BETWEEN_CHECKS = 1 << 16;
const MOST_SHOCKS = 1 << 21;

/** Plays lives of a model from event to event, sampling only the model's own primitives. */
export class SystemRun {
  /** The outcome of the latest life. */
  life = Infinity;
  cause = NONE;
  observer: Observer | undefined = undefined;
  readonly components: ComponentRun[];
  readonly shocks: ShockRun;
  readonly deck: TapeDeck;

  /** How many components may fail without the system; and how many more may, in this life. */
  private readonly redundancy: number;
  private spare = 0;
  private nextStop = 0;

  constructor(
    model: System,
    private readonly settings: RunSettings,
    state: Int32Array,
  ) {
    this.deck = new TapeDeck(new RandomStream(state));
    this.shocks = new ShockRun(model.shocks, this.deck);
    this.components = model.components.map((component) => new ComponentRun(component, this.deck, settings.criterion));
    this.redundancy = model.components.length - componentsNeeded(model);
  }

  /** Plays one life, and leaves its outcome in `life` and `cause`. */
  play(): void {
    const { components, shocks, observer } = this;
    const horizon = this.settings.horizon;
    this.spare = this.redundancy;
    this.nextStop = 0;
    shocks.renew();
    for (let i = 0; i < components.length; i++) if (!components[i].renew()) this.spare--;

    while (this.spare >= 0) {
      shocks.schedule();
      if (observer !== undefined && !this.visitStops(observer)) break;
      if (!this.wearUntil(shocks.time > horizon ? horizon : shocks.time)) break;
      if (shocks.time > horizon || shocks.time === Infinity) return this.end(Infinity, NONE);

      observer?.aroundShock?.(false);
      if (!shocks.strike()) {
        observer?.aroundShock?.(true);
        return this.end(shocks.time, HARD);
      }
      for (let i = 0; i < components.length; i++) {
        const component = components[i];
        if (component.cause === NONE && !component.takeShock(shocks.magnitude, shocks.count)) this.spare--;
      }
      observer?.aroundShock?.(true);
      if (shocks.count % SHOCKS_BETWEEN_CHECKS === 0) this.checkLength();
    }
    const last = components.length === 1 ? components[0] : this.decidingFailure();
    this.end(last.time, last.cause);
  }

  private end(life: number, cause: number): void {
    this.life = life;
    this.cause = cause;
  }

  private wearUntil(time: number): boolean {
    const components = this.components;
    for (let i = 0; i < components.length; i++) {
      if (components[i].cause === NONE && !components[i].wearUntil(time)) this.spare--;
    }
    return this.spare >= 0;
  }

  private visitStops(observer: Observer): boolean {
    const { stops } = observer;
    for (; this.nextStop < stops.length && stops[this.nextStop] < this.shocks.time; this.nextStop++) {
      if (!this.wearUntil(stops[this.nextStop])) return false;
      observer.atStop(this.nextStop);
    }
    return true;
  }

  /** The component whose failure left too few. Where several fail by one shock, a hard failure is named. */
  private decidingFailure(): ComponentRun {
    const failed = this.components.filter(({ cause }) => cause !== NONE).sort((a, b) => a.time - b.time);
    const deciding = failed[this.redundancy];
    return failed.find(({ time, cause }) => time === deciding.time && cause === HARD) ?? deciding;
  }

  private checkLength(): void {
    if (this.shocks.time > this.settings.lastNeeded && this.settings.horizon === Infinity) throw new EndlessLife();
    if (this.shocks.count < MOST_SHOCKS) return;
    throw new RangeError(
      `simulate: one life took more than ${MOST_SHOCKS} shocks by time ${this.shocks.time.toPrecision(3)}. ` +
        "Lower the shock rate or its growth, or ask for earlier times.",
    );
  }
}
