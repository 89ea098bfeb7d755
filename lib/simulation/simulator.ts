// The simulator: start reading here, at `advance`. A unit wears until its next shock, takes the shock, and so on until
// it fails. Curves, histories, inspections, maintenance policies and the particle filter are all loops over `advance`.
// The unit's state is in unit.ts, and what befalls one component in component.ts. Each law is one file
// in model/wear/, model/arrivals/ or model/shock-rules/.
import { type ArrivalLaw, ARRIVALS, NO_SHOCKS } from "../model/arrivals";
import { type RuleLaw, RULES, Shock } from "../model/shock-rules";
import { diagramOf, dualOf, fewestNeeded, structureFunction } from "../model/structure";
import type { Criterion, System } from "../model/system";
import type { Random } from "../numerics/random";
import { greatestWithin, newSum, setSum } from "../numerics/ties";
import type { Distribution } from "../probability/distribution";
import { ComponentSimulator, type Observer } from "./component";
import { Thinning } from "./thinning";
import { ComponentState, lifeOf, NOT_DRAWN, Unit } from "./unit";

export interface SimulatorOptions {
  /**
   * Under "first-passage", the default, a component fails when its wear first reaches the threshold. Under "level" it
   * wears on, since the wear may fall back, and the caller looks at the wear at each time that it asks about.
   */
  readonly criterion?: Criterion;
  readonly observer?: Observer;
  /** In place of the model's, as when the times of the shocks are known. */
  readonly arrivals?: Pick<ArrivalLaw, "sampleNext" | "byWear">;
  /** A life that is past this time and has taken `MANY_SHOCKS` raises `EndlessLife`. */
  readonly endlessAfter?: number;
}

/** Raised for a life that shows no sign of ending. `simulate` then starts again, and stops each life at the last asked time. */
export class EndlessLife extends Error {}

/** A life of this many shocks is suspected of never ending. */
export const MANY_SHOCKS = 2 ** 16;
/** A life of more shocks is refused: thousands like it would take hours. */
const MOST_SHOCKS_IN_A_LIFE = 2 ** 21;

/** Holds a model's laws and a source of random numbers. It holds no unit, so one simulator can serve thousands. */
export class Simulator {
  readonly components: ComponentSimulator[];
  private readonly arrivals: Pick<ArrivalLaw, "sampleNext" | "byWear">;
  /** Only where the wear adds to the shocks' intensity. */
  private readonly thinning: Thinning | undefined;
  private readonly magnitudes: Distribution | undefined;
  private readonly rules: RuleLaw[];
  /** The unit's life, from those of its components: the least in series, and the greatest in parallel. */
  private readonly systemLife: (lives: Float64Array) => number;
  /** With fewer failed components than this, the unit surely works. */
  private readonly fewestFailures: number;
  /** Working space for the components' lives and the shock being taken, since making these anew would be slow. */
  private readonly lives: Float64Array;
  private readonly shock = new Shock();

  constructor(
    model: System,
    private readonly random: Random,
    private readonly options: SimulatorOptions = {},
  ) {
    const { shocks, components } = model;
    this.components = components.map((component, i) => new ComponentSimulator(component, i, random, options));
    this.arrivals = options.arrivals ?? (shocks ? ARRIVALS.lawOf(shocks.arrivals) : NO_SHOCKS);
    const { byWear } = this.arrivals;
    this.thinning = byWear && new Thinning(this.arrivals, byWear, this.components[0], random);
    this.magnitudes = shocks?.magnitude;
    this.rules = shocks?.failure.map((rule) => RULES.lawOf(rule)) ?? [];
    this.lives = new Float64Array(components.length);
    this.systemLife = structureFunction(diagramOf(model));
    // This is 1 in series, and all of them in parallel. The dual of a block diagram swaps working and failed.
    this.fewestFailures = fewestNeeded(dualOf(diagramOf(model)));
  }

  /**
   * Moves a unit forward to a time, from its age up to Infinity, or to its failure if that comes first. A shock at that
   * very time is taken. Returns whether the unit still works.
   */
  advance(unit: Unit, until: number): boolean {
    if (this.thinning) return this.advanceByThinning(this.thinning, unit, until);
    // A shock within a rounding error of `until` is due. One at Infinity, which means that no more will come, is not.
    const latest = Math.min(greatestWithin(until), Number.MAX_VALUE);
    while (unit.cause === "none") {
      // Each shock's time is drawn here, from the state as it is now; its magnitude is drawn in `takeShock`. One that
      // falls after `until` waits for a later call.
      if (unit.nextShockTime === NOT_DRAWN) unit.nextShockTime = this.arrivals.sampleNext(unit, this.random);
      const isShockDue = unit.nextShockTime <= latest;
      this.wearUntil(unit, isShockDue ? unit.nextShockTime : until);
      if (!isShockDue) break;
      if (unit.cause === "none") this.takeShock(unit);
    }
    return unit.cause === "none";
  }

  /** As `advance`, where the wear raises the rate of shocks, so that the next one cannot be drawn in advance. */
  private advanceByThinning(thinning: Thinning, unit: Unit, until: number): boolean {
    for (let candidates = 1; unit.cause === "none"; candidates++) {
      if (thinning.wearToCandidate(unit, until)) this.takeShock(unit);
      else if (unit.components[0].cause !== "none") this.checkForFailure(unit);
      else if (unit.time >= until) break;
      // Wear that falls, as Wiener wear can, may leave no intensity at all, so refused candidates count as well.
      if (candidates >= MANY_SHOCKS) this.checkLength(candidates, unit.time);
    }
    return unit.cause === "none";
  }

  private wearUntil(unit: Unit, time: number): void {
    let failures = 0;
    for (let i = 0; i < this.components.length; i++) {
      const state = unit.components[i];
      this.components[i].wearUntil(state, time);
      if (state.cause !== "none") failures++;
    }
    unit.time = time;
    if (failures >= this.fewestFailures) this.checkForFailure(unit);
  }

  private takeShock(unit: Unit): void {
    const { shock, magnitudes } = this;
    shock.time = unit.time;
    shock.magnitude = magnitudes === undefined ? 0 : magnitudes.sample(this.random);
    shock.previousTime = unit.shocks === 0 ? -Infinity : unit.lastShockTime;
    this.options.observer?.onShock?.(shock);
    unit.shocks++;
    unit.lastShockTime = unit.time;
    unit.nextShockTime = NOT_DRAWN;
    if (unit.shocks >= MANY_SHOCKS) this.checkLength(unit.shocks, unit.time);

    // A failure rule that is triggered breaks every component.
    let isFatal = false;
    for (let i = 0; i < this.rules.length; i++) if (this.rules[i].isTriggered(shock, unit.memories[i])) isFatal = true;
    let failures = 0;
    for (let i = 0; i < this.components.length; i++) {
      const state = unit.components[i];
      if (state.cause === "none") {
        if (isFatal) state.cause = "hard";
        else this.components[i].takeShock(state, shock, unit.shocks);
      }
      if (state.cause !== "none") failures++;
    }
    if (failures >= this.fewestFailures) this.checkForFailure(unit);
  }

  /**
   * Here a unit fails. Its components have each worn on to the same time, so the failure may lie in the past: it came
   * with the component that was one too many. If several failed at that very time, a hard failure is named.
   */
  private checkForFailure(unit: Unit): void {
    const { components } = unit;
    const { lives } = this;
    for (let i = 0; i < lives.length; i++) lives[i] = lifeOf(components[i]);
    const time = this.systemLife(lives);
    if (time === Infinity) return;
    unit.time = time;
    unit.cause = "soft";
    for (let i = 0; i < lives.length; i++) if (components[i].cause === "hard" && lives[i] === time) unit.cause = "hard";
  }

  /** Stops a life that would take too long to play out. */
  private checkLength(shocks: number, time: number): void {
    if (time > (this.options.endlessAfter ?? Infinity)) throw new EndlessLife();
    if (shocks < MOST_SHOCKS_IN_A_LIFE) return;
    throw new RangeError(
      `In the simulation, one life took ${shocks} shocks by time ${time.toPrecision(3)}, which is the limit. ` +
        "Lower the shock rate or its growth, or ask for earlier times.",
    );
  }

  /** A unit at age 0, with its own wear rates, thresholds and initial wear drawn. */
  newUnit(): Unit {
    const unit = new Unit(
      this.rules.map(newSum),
      this.components.map(() => new ComponentState()),
    );
    this.renew(unit);
    return unit;
  }

  /** Turns a unit into a new one. That is quicker than making another. */
  renew(unit: Unit): void {
    unit.time = 0;
    unit.cause = "none";
    unit.shocks = 0;
    unit.lastShockTime = 0;
    unit.nextShockTime = NOT_DRAWN;
    for (let i = 0; i < this.rules.length; i++) setSum(unit.memories[i], 0);
    for (let i = 0; i < this.components.length; i++) this.components[i].renew(unit.components[i]);
  }
}
