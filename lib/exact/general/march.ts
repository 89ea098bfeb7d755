// Marches the probability of the surviving units forward in time. Units are grouped by all that their future depends on:
// the shock chain's state, their own coefficient, and the step of their last shock. Each group has masses over the wear.
// The units wear to the middle of a step, take all of that step's shocks there, and wear on to the middle of the next.
import { clockOf } from "../../model/clock";
import { type Component, entryLevel } from "../../model/component";
import type { Shocks } from "../../model/system";
import type { Wear } from "../../model/wear";
import { sum } from "../../numerics/grid";
import { cached } from "../../numerics/lazy";
import type { Distribution } from "../../probability/distribution";
import type { Chances } from "../solver";
import type { CountWork } from "../work-limit";
import { type Gaps, gapsOf, LONG_AGO } from "./gaps";
import { coefficientValues, type Grid } from "./grid";
import { Masses } from "./masses";
import { addPoint, type Atom, atomsOf } from "./projection";
import { type ChainState, ShockChain } from "./shock-chain";
import { Outflow, type WearStep, wearStep } from "./wear-step";

/** The chances at a time. That of failure is summed from the units that fail, and never found as what the rest leave. */
export interface Snapshot extends Chances {
  /** The chance of a hard failure in the step before. */
  readonly hardFailure: number;
  /** The chance that has been dropped as negligible. */
  readonly dropped: number;
}

interface StageLattice {
  readonly wear: Wear;
  /** Whether a unit keeps the coefficient that it had in the stage before. */
  readonly keepsCoefficient: boolean;
  readonly coefficients: readonly Atom[];
  readonly barrier: number;
  /** Unless the barrier is the threshold: where a node of this lattice, and the barrier, lie on the next stage's. */
  readonly next?: { readonly shift: Masses; readonly barrier: Masses };
  readonly groups: Group[];
  /** Those of them that have units arriving. */
  readonly awaiting: Group[];
}

/** Units with one state of the chain and one coefficient. Their masses are kept by the step of the last shock. */
interface Group {
  readonly state: ChainState;
  /** The index among the stage's coefficients; one past them for units that have not drawn theirs yet. */
  readonly draw: number;
  readonly present: Map<number, Masses>;
  /** Units that join the group once the wear or the round of shocks in hand is over. Some may be above its barrier. */
  readonly arriving: Map<number, Masses>;
  /** The groups that it leads to, by their state. */
  readonly successors: Map<ChainState, Group>;
}

interface Deviation {
  readonly law: Distribution;
  readonly sign: number;
}

type Place = "present" | "arriving";

/** What handling one group's masses costs, in products, apart from the masses themselves. */
const OVERHEAD = 300;
/** What it costs, in products, to find the chance of a shock at one node. */
const WORK_PER_CHANCE = 50;
/** Shocks within one step are followed until so many have under this share of the chance of one. */
const FEWEST_ROUNDS = 3;
const RAREST_REPEAT = 0.01;
/** The same under a δ-shock rule, to which such shocks matter most. */
const RAREST_CLOSE_REPEAT = 1e-5;
/** The chance of a repeat counts as at most this, since the rounds grow without bound as it nears 1. */
const MOST_REPEAT_CHANCE = 0.9;

export class March {
  private readonly stages: StageLattice[] = [];
  private readonly groups = new Map<ChainState, Group[]>();
  /** Masses that are no longer in use, and whose storage can serve again. */
  private readonly spare: Masses[] = [];
  private readonly chain: ShockChain;
  private readonly gaps: Gaps | undefined;
  private readonly outflow = new Outflow();
  private readonly damaged = new Masses();
  /** The chance that has failed by wear since it was last read, by the place that it would have gone to. */
  private worn = { present: 0, arriving: 0 };
  private dropped = 0;

  constructor(
    component: Component,
    threshold: number,
    shocks: Shocks | undefined,
    private readonly grid: Grid,
    private readonly countWork: CountWork,
  ) {
    this.chain = new ShockChain(component, shocks, grid);
    this.gaps = shocks && gapsOf(shocks.arrivals, this.chain.gapLimits, grid);
    const levels = component.stages.map((_, i) => entryLevel(component.stages[i + 1]));
    component.stages.forEach((stage, i) => {
      const [barrier, wear] = [Math.min(levels[i], threshold), stage.wear ?? this.stages[i - 1].wear];
      const cellsToNext = (Math.min(levels[i + 1], threshold) - barrier) / grid.cell;
      const pointAt = (position: number): Masses => addPoint(new Masses(), position, 1);
      this.stages.push({
        wear,
        keepsCoefficient: !stage.wear,
        coefficients: stage.wear ? coefficientValues(component, i, grid) : this.stages[i - 1].coefficients,
        barrier,
        next: barrier < threshold ? { shift: pointAt(-cellsToNext), barrier: pointAt(-cellsToNext - 0.5) } : undefined,
        groups: [],
        awaiting: [],
      });
    });
  }

  /** A new unit's wear is `mean`, plus or minus the deviation of a draw from each law. */
  run(mean: number, deviations: readonly Deviation[], steps: number): Snapshot[] {
    const { step: length } = this.grid;
    this.start(mean, deviations);
    const snapshots: Snapshot[] = [];
    let [failure, hardFailure] = [0, 0];
    const wearSteps = new Map<string, WearStep>();
    for (let step = 0; step <= steps; step++) {
      this.wear(Math.max(0, step - 0.5) * length, (step === 0 ? 0.5 : 1) * length, wearSteps);
      // The step of wear straddles the time step·length. Its failures count before that time or after it by their place.
      const { present, arriving } = this.takeWorn();
      failure += present;
      let survival = arriving;
      for (const { groups } of this.stages) {
        for (const group of groups) for (const masses of group.present.values()) survival += masses.total();
      }
      snapshots.push({ survival, failure, hardFailure, dropped: this.dropped });
      hardFailure = this.gaps ? this.shock(step, this.gaps) : 0;
      failure += arriving + hardFailure + this.takeWorn().arriving;
    }
    return snapshots;
  }

  private start(mean: number, deviations: readonly Deviation[]): void {
    const { cell, negligible } = this.grid;
    const [{ wear, barrier, coefficients }] = this.stages;
    let initial = addPoint(new Masses(), 0, 1);
    for (const { law, sign } of deviations) {
      const [before, moves] = [initial, new Masses()];
      for (const { value, chance } of atomsOf(law, { tail: negligible, spacing: cell })) {
        addPoint(moves, (sign * (value - law.mean)) / cell, chance);
      }
      initial = new Masses();
      initial.addConvolution(before, moves);
    }
    coefficients.forEach(({ value, chance }, draw) => {
      // A logarithmic clock need not start at 0.
      const start = mean + value * clockOf(wear).at(0);
      const masses = new Masses();
      masses.addConvolution(initial, addPoint(new Masses(), (start - barrier) / cell - 0.5, 1));
      this.deposit(this.group(this.chain.entering(0), draw), "present", LONG_AGO, masses, chance);
    });
  }

  /** Stages go in order, so that a unit that enters one at the step's start wears by its law throughout the step. */
  private wear(time: number, length: number, known: Map<string, WearStep>): void {
    const { outflow } = this;
    this.stages.forEach((stage, index) => {
      const clock = clockOf(stage.wear);
      const span = clock.isLinear ? length : clock.at(time + length) - clock.at(time);
      const steps = clock.isLinear ? known : new Map<string, WearStep>();
      this.drawCoefficients(stage);
      for (const group of stage.groups) {
        if (group.present.size === 0) continue;
        const step = cached(steps, `${index} ${group.draw} ${span}`, () =>
          wearStep(stage.wear, stage.coefficients[group.draw].value, span, !stage.next, this.grid),
        );
        for (const [last, masses] of group.present) {
          outflow.crossedAtStart = outflow.crossedAtEnd = 0;
          outflow.staying.clear();
          outflow.jumpedAtStart.clear();
          outflow.jumpedAtEnd.clear();
          this.countWork(OVERHEAD + step(masses, outflow) + 4 * masses.size);
          this.dropped += outflow.staying.trim(this.grid.negligible);
          if (masses.clear().add(outflow.staying, 1).size === 0) this.remove(group.present, last);
          this.passBarrier(group, "present", last, outflow.jumpedAtStart, 1, outflow.crossedAtStart);
          this.passBarrier(group, "arriving", last, outflow.jumpedAtEnd, 1, outflow.crossedAtEnd);
        }
      }
    });
    for (const { group, last, masses } of this.takeArrivals()) this.settle(group, last, masses);
  }

  /** Shares out the units that have entered a stage among its coefficients. */
  private drawCoefficients({ coefficients, groups }: StageLattice): void {
    for (const { state, present } of groups.filter(({ draw }) => draw === coefficients.length)) {
      for (const [last, masses] of present) {
        coefficients.forEach(({ chance }, draw) =>
          this.massesIn(this.group(state, draw).present, last).add(masses, chance),
        );
        this.countWork(coefficients.length * (OVERHEAD + masses.size));
        this.remove(present, last);
      }
    }
  }

  /** Takes the shocks of a step, and returns the chance that one is fatal. Each round takes one more in the same step. */
  private shock(step: number, gaps: Gaps): number {
    let fatalChance = 0;
    const struck = [...this.chain.gapLimits, Infinity].map(() => new Masses());
    const strike = (group: Group): void =>
      struck.forEach((masses, gapClass) => {
        fatalChance += this.strike(group, masses, gapClass, step);
        masses.clear();
      });
    for (const group of this.stages.flatMap(({ groups }) => groups.filter(({ present }) => present.size > 0))) {
      const forgotten = step - gaps.memory - 1;
      const old = gaps.memory > 0 && forgotten >= 0 ? group.present.get(forgotten) : undefined;
      if (old) {
        group.present.delete(forgotten);
        this.settle(group, LONG_AGO, old);
      }
      for (const [last, masses] of group.present) this.takeStruck(group, masses, step, last, struck, false);
      strike(group);
    }
    const repeatChance = Math.min(sum(gaps.chances(step, step, 0, 0)), MOST_REPEAT_CHANCE);
    const rounds = Math.max(
      FEWEST_ROUNDS,
      Math.ceil(Math.log(struck.length > 1 ? RAREST_CLOSE_REPEAT : RAREST_REPEAT) / Math.log(repeatChance)),
    );
    for (let round = 1; round <= rounds; round++) {
      for (const { group, masses } of this.takeArrivals()) {
        this.dropped += masses.trim(this.grid.negligible);
        if (round < rounds) this.takeStruck(group, masses, step, step, struck, round === rounds - 1);
        this.settle(group, gaps.memory > 0 ? step : LONG_AGO, masses);
        strike(group);
      }
    }
    return fatalChance;
  }

  /**
   * Moves the units that a shock finds from `masses` to `struck`, by the class of their gap. The last round takes
   * p + p² + … in place of p, which keeps the mean number of shocks.
   */
  private takeStruck(
    { state }: Group,
    masses: Masses,
    step: number,
    last: number,
    struck: readonly Masses[],
    isLast: boolean,
  ): void {
    const gaps = this.gaps as Gaps;
    const width = gaps.readsWear ? 1 : masses.size;
    this.countWork(OVERHEAD / 3 + (gaps.readsWear ? WORK_PER_CHANCE : 4) * masses.size);
    for (let from = masses.from; from < masses.to; from += width) {
      const wear = this.stages[state.stage].barrier + (from + 0.5) * this.grid.cell;
      const chances = gaps.chances(step, last, state.shocks, wear);
      const chance = sum(chances);
      const factor = isLast ? 1 / (1 - chance) : 1;
      for (let i = 0; i < chances.length; i++) struck[i].add(masses, factor * chances[i], from, from + width);
      masses.scale(1 - factor * chance, from, from + width);
    }
  }

  /** Sends struck units on to their next states with their damage, and returns the chance that the shock is fatal. */
  private strike(group: Group, masses: Masses, gapClass: number, step: number): number {
    this.dropped += masses.trim(this.grid.negligible);
    if (masses.size === 0) return 0;
    const { fatalChance, transitions } = this.chain.effect(group.state, gapClass);
    let lastKernel: Masses | undefined;
    const size = masses.absoluteTotal();
    for (const { to, factor, kernel, weight } of transitions) {
      // Under a cumulative rule, much of the work would go to unlikely moves from unlikely states.
      if (size * weight < this.grid.negligible) {
        this.dropped += size * weight;
        continue;
      }
      if (kernel !== lastKernel) this.countWork(this.damaged.clear().addConvolution(masses, kernel));
      lastKernel = kernel;
      this.deposit(this.follow(group, to), "arriving", step, this.damaged, factor);
    }
    return fatalChance * masses.total();
  }

  /** Adds masses to a group. Those above its barrier go on to the next stage, or fail. */
  private deposit(group: Group, place: Place, last: number, masses: Masses, factor: number): void {
    if (masses.size === 0) return;
    this.countWork(OVERHEAD / 3 + masses.size);
    if (place === "arriving" && group.arriving.size === 0) this.stages[group.state.stage].awaiting.push(group);
    this.massesIn(group[place], last).add(masses, factor, masses.from, place === "present" ? 0 : masses.to);
    if (place === "present") this.passBarrier(group, place, last, masses, factor, 0);
  }

  /** Sends on the masses above a group's barrier, and a chance `crossed` that lies on it. */
  private passBarrier(group: Group, place: Place, last: number, masses: Masses, factor: number, crossed: number): void {
    const { next } = this.stages[group.state.stage];
    const hasJumped = masses.size > 0 && masses.to > 0;
    if (!next) this.worn[place] += crossed + factor * masses.total(0);
    if (!next || (crossed === 0 && !hasJumped)) return;
    const target = this.follow(group, this.chain.inNextStage(group.state));
    if (crossed !== 0) this.deposit(target, place, last, next.barrier, crossed);
    if (!hasJumped) return;
    const above = this.fresh().add(masses, factor, 0);
    const shifted = this.fresh();
    this.countWork(OVERHEAD + shifted.addConvolution(above, next.shift));
    this.deposit(target, place, last, shifted, 1);
    this.spare.push(above, shifted);
  }

  /** The group that a unit joins when its state changes. */
  private follow({ state, draw, successors }: Group, to: ChainState): Group {
    let group = successors.get(to);
    if (group) return group;
    const { keepsCoefficient, coefficients } = this.stages[to.stage];
    group = this.group(to, to.stage === state.stage || keepsCoefficient ? draw : coefficients.length);
    successors.set(to, group);
    return group;
  }

  private group(state: ChainState, draw: number): Group {
    const byDraw = cached(this.groups, state, () => []);
    if (!byDraw[draw]) {
      byDraw[draw] = { state, draw, present: new Map(), arriving: new Map(), successors: new Map() };
      this.stages[state.stage].groups.push(byDraw[draw]);
    }
    return byDraw[draw];
  }

  private takeArrivals(): { group: Group; last: number; masses: Masses }[] {
    const arrivals = [];
    for (const { awaiting } of this.stages) {
      for (const group of awaiting.splice(0)) {
        for (const [last, masses] of group.arriving) {
          this.passBarrier(group, "arriving", last, masses, 1, 0);
          arrivals.push({ group, last, masses: masses.cut(0) });
        }
        group.arriving.clear();
      }
    }
    return arrivals;
  }

  private takeWorn(): Record<Place, number> {
    const { worn } = this;
    this.worn = { present: 0, arriving: 0 };
    return worn;
  }

  /** Adds masses to those present in a group, and gives them up. */
  private settle(group: Group, last: number, masses: Masses): void {
    if (masses.size > 0) this.massesIn(group.present, last).add(masses, 1);
    this.spare.push(masses);
  }

  private massesIn(byLastShock: Map<number, Masses>, last: number): Masses {
    const known = byLastShock.get(last);
    if (known) return known;
    const masses = this.fresh();
    byLastShock.set(last, masses);
    return masses;
  }

  private remove(byLastShock: Map<number, Masses>, last: number): void {
    this.spare.push(byLastShock.get(last) as Masses);
    byLastShock.delete(last);
  }

  private fresh(): Masses {
    return this.spare.pop()?.clear() ?? new Masses();
  }
}
