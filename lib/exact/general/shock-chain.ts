// What one shock does to a unit, apart from its timing: a Markov chain over what the rules and the stages remember.
import { type Component, entryRule, entryShocks, hardThresholds, isMagnitudeDamage } from "../../model/component";
import { limitsOf, type ShockRule } from "../../model/shock-rules";
import type { Shocks } from "../../model/system";
import { largest } from "../../numerics/grid";
import { cached } from "../../numerics/lazy";
import { constant } from "../../probability/distributions/constant";
import { densityOf } from "../single-stage/average";
import { NoExactAnswer } from "../solver";
import { workLimit } from "../work-limit";
import { type Grid, TAIL_MASSES } from "./grid";
import { LoadHistories, LoadLattice } from "./load";
import { Masses } from "./masses";
import { addMove, type Atom, atomsOf } from "./projection";

/** A state of the chain. Equal states are the same object. */
export interface ChainState {
  readonly stage: number;
  /** The shocks so far; 0 once that no longer matters. */
  readonly shocks: number;
  /** For each failure rule, and then for the rule that opens the next stage: its count, or its load. */
  readonly tallies: readonly number[];
  /** What the next shock does, for each class of gap; filled in when first needed. */
  readonly effects: Effect[];
  inNextStage?: ChainState;
}

/** The law of the damage on the way to a next state is `factor` times `kernel`. */
export interface Transition {
  readonly to: ChainState;
  readonly factor: number;
  readonly kernel: Masses;
  /** The sum of the sizes of that law's masses. */
  readonly weight: number;
}

export interface Effect {
  readonly fatalChance: number;
  readonly transitions: readonly Transition[];
}

function transition(to: ChainState, factor: number, kernel: Masses): Transition {
  return { to, factor, kernel, weight: Math.abs(factor) * kernel.absoluteTotal() };
}

/** The most numbers that a chain may keep, in 0.5 to 1 GB. Running out of memory would end the user's kernel. */
const MOST_STORED = 5e7;
/** A transition's own objects take about as much memory as this many numbers. */
const NUMBERS_PER_TRANSITION = 30;

export class ShockChain {
  /** The δ of every δ-shock rule, ascending. */
  readonly gapLimits: number[];
  private readonly states = new Map<string, ChainState>();
  private readonly magnitudes: Atom[];
  private readonly loads = new Map<ShockRule, LoadLattice>();
  private readonly histories: LoadHistories | undefined;
  /** The law of a damage that does not depend on the magnitude. */
  private readonly damage = new Masses();
  private readonly countStored = workLimit(
    MOST_STORED,
    "The exact solver would need too much memory for what the shock rules remember",
  );

  constructor(
    private readonly component: Component,
    private readonly shocks: Shocks | undefined,
    private readonly grid: Grid,
  ) {
    const { cell, longestMove } = grid;
    const tail = TAIL_MASSES * grid.negligible;
    const { damage = constant({ value: 0 }), stages } = component;
    const rules = [...(shocks?.failure ?? []), ...stages.flatMap((stage) => entryRule(stage) ?? [])];
    this.gapLimits = rules.flatMap((rule) => (rule.kind === "delta" ? [rule.minimumGap] : [])).sort((a, b) => a - b);

    const magnitude = shocks?.magnitude ?? constant({ value: 0 });
    const remembering = rules.filter(({ kind }) => kind !== "delta" && kind !== "extreme");
    const isLoadApart =
      remembering.length === 1 && rules.length === shocks?.failure.length && !isMagnitudeDamage(damage);
    // Panels of the magnitude end wherever the shock's effect changes, or passes a node of the load or of the wear.
    const cuts = [
      ...hardThresholds(component),
      ...rules.flatMap((rule) => Object.values(rule)).filter((value) => typeof value === "number"),
    ];
    const range = densityOf(magnitude, tail);
    const cutAtMultiples = (origin: number, spacing: number, length: number): void => {
      const first = Math.max(0, Math.floor((range.from - origin) / spacing));
      for (let i = first; i * spacing <= Math.min(length, range.to - origin); i++) cuts.push(origin + i * spacing);
    };
    for (const rule of rules.filter((rule) => rule.kind === "cumulative")) {
      const lattice = new LoadLattice(rule.threshold, magnitude, (isLoadApart ? 2 : 1) * grid.loadCellsPerDeviation);
      // One shock spreads the load over this many nodes.
      this.countStored(Math.max(0, Math.min(range.to, rule.threshold) - range.from) / lattice.spacing);
      this.loads.set(rule, lattice);
      cutAtMultiples(0, lattice.spacing, rule.threshold);
    }
    if (isMagnitudeDamage(damage) && damage.slope > 0) {
      cutAtMultiples(damage.harmlessLevel, cell / damage.slope, longestMove / damage.slope);
    }
    this.magnitudes = atomsOf(magnitude, { tail, cuts });
    const lattice = this.loads.get(remembering[0]);
    this.histories = isLoadApart && lattice ? new LoadHistories(lattice, this.magnitudes, this.countStored) : undefined;
    if (isMagnitudeDamage(damage)) return;
    for (const { value, chance } of atomsOf(damage, { tail, spacing: cell, most: longestMove })) {
      addMove(this.damage, value / cell, chance);
    }
    this.damage.trim(Number.MIN_VALUE);
  }

  /** The state of a unit that enters a stage, or of a new unit. The rule that opens the next stage starts afresh. */
  entering(stage: number, before?: Pick<ChainState, "shocks" | "tallies">): ChainState {
    const failureRules = this.shocks?.failure.length ?? 0;
    const tallies = this.rulesIn(stage).map((_, i) => (before && i < failureRules ? before.tallies[i] : 0));
    return this.state(stage, before?.shocks ?? 0, tallies);
  }

  /** The state of a unit whose wear reaches the next stage's level. */
  inNextStage(state: ChainState): ChainState {
    state.inNextStage ??= this.entering(state.stage + 1, state);
    return state.inNextStage;
  }

  effect(state: ChainState, gapClass: number): Effect {
    const shortestGap = this.gapLimits[gapClass - 1] ?? 0;
    state.effects[gapClass] ??= this.histories
      ? this.effectByHistory(state, shortestGap, this.histories)
      : this.findEffect(state, shortestGap);
    return state.effects[gapClass];
  }

  /** Every tally then holds the index of the load's history. */
  private effectByHistory({ stage, shocks, tallies }: ChainState, gap: number, histories: LoadHistories): Effect {
    const { fatalLevel, minimumGap } = limitsOf(this.rulesIn(stage));
    if (gap < minimumGap) return { fatalChance: 1, transitions: [] };
    const level = Math.min(fatalLevel, hardThresholds(this.component)[stage]);
    const { history, fatalChance, survivalChance } = histories.after(tallies[0], level);
    const opens = entryShocks(this.component.stages[stage + 1]) <= shocks + 1;
    const to = this.state(
      opens ? stage + 1 : stage,
      shocks + 1,
      tallies.map(() => history),
    );
    return { fatalChance, transitions: [transition(to, survivalChance, this.damage)] };
  }

  private state(stage: number, count: number, tallies: readonly number[]): ChainState {
    const lastCount = largest(
      this.component.stages
        .slice(stage + 1)
        .map(entryShocks)
        .filter(Number.isFinite),
    );
    const isCounted = this.shocks !== undefined && "perShock" in this.shocks.arrivals;
    const shocks = isCounted ? count : Math.min(count, lastCount);
    const key = `${stage} ${shocks} ${tallies}`;
    return cached(this.states, key, () => ({ stage, shocks, tallies, effects: [], inNextStage: undefined }));
  }

  private rulesIn(stage: number): ShockRule[] {
    return [...(this.shocks?.failure ?? []), ...[entryRule(this.component.stages[stage + 1]) ?? []].flat()];
  }

  /** @param gap The shortest gap of the class. */
  private findEffect({ stage, shocks, tallies }: ChainState, gap: number): Effect {
    const { damage, stages } = this.component;
    const { cell, longestMove } = this.grid;
    const rules = this.rulesIn(stage);
    const hardThreshold = hardThresholds(this.component)[stage];
    const failureRules = this.shocks?.failure.length ?? 0;
    let fatalChance = 0;
    // For each list of tallies that can follow: whether the next stage opens, and the magnitudes that lead there.
    const paths = new Map<string, { opens: boolean; tallies: number[]; chance: number; kernel: Masses }>();
    for (const { value: magnitude, chance } of this.magnitudes) {
      const after = rules.map((rule, i) => this.tallyAfter(rule, tallies[i], magnitude, gap));
      const triggered = after.findIndex((outcomes) => outcomes.length === 0);
      if (magnitude > hardThreshold || (triggered >= 0 && triggered < failureRules)) {
        fatalChance += chance;
        continue;
      }
      const opens = triggered >= 0 || entryShocks(stages[stage + 1]) <= shocks + 1;
      const move = new Masses();
      if (isMagnitudeDamage(damage)) {
        addMove(move, Math.min(damage.slope * Math.max(0, magnitude - damage.harmlessLevel), longestMove) / cell, 1);
      }
      for (const next of combinations(opens ? after.slice(0, failureRules) : after)) {
        const key = `${opens} ${next.tallies}`;
        const path = cached(paths, key, () => ({ opens, tallies: next.tallies, chance: 0, kernel: new Masses() }));
        path.chance += chance * next.chance;
        path.kernel.add(move, chance * next.chance);
      }
    }
    const transitions = [...paths.values()].map(({ opens, tallies, chance, kernel }) => {
      const to = opens
        ? this.entering(stage + 1, { shocks: shocks + 1, tallies })
        : this.state(stage, shocks + 1, tallies);
      this.countStored(NUMBERS_PER_TRANSITION + kernel.size);
      kernel.trim(this.grid.negligible);
      return isMagnitudeDamage(damage) ? transition(to, 1, kernel) : transition(to, chance, this.damage);
    });
    return { fatalChance, transitions };
  }

  /** A rule's tally after a shock, or the nodes among which its load is shared; none if the shock triggers the rule. */
  private tallyAfter(rule: ShockRule, tally: number, magnitude: number, gap: number): Atom[] {
    const unless = (isTriggered: boolean, value = 0): Atom[] => (isTriggered ? [] : [{ value, chance: 1 }]);
    if (rule.kind === "extreme") return unless(magnitude > rule.threshold);
    if (rule.kind === "delta") return unless(gap < rule.minimumGap);
    if (rule.kind === "cumulative") return (this.loads.get(rule) as LoadLattice).after(tally, magnitude);
    if (rule.kind !== "run" && rule.kind !== "m-shock")
      throw new NoExactAnswer("The exact solver does not know this rule");
    const count = magnitude > rule.level ? tally + 1 : rule.kind === "run" ? 0 : tally;
    return unless(count >= rule.count || (rule.kind === "run" && magnitude > (rule.fatalLevel ?? Infinity)), count);
  }
}

/** Every way of taking one value from each list, with the product of their chances. */
function combinations(lists: readonly Atom[][]): { tallies: number[]; chance: number }[] {
  let ways = [{ tallies: [] as number[], chance: 1 }];
  for (const list of lists) {
    ways = ways.flatMap((way) =>
      list.map(({ value, chance }) => ({ tallies: [...way.tallies, value], chance: way.chance * chance })),
    );
  }
  return ways;
}
