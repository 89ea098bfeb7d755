// The summed magnitude that a cumulative rule remembers, on a lattice of its own.
import { cached } from "../../numerics/lazy";
import { greatestWithin } from "../../numerics/ties";
import type { Distribution } from "../../probability/distribution";
import type { CountWork } from "../work-limit";
import { Masses } from "./masses";
import { type Atom, lagrangeWeights, nodesNear } from "./projection";

const FEWEST_CELLS = 6;

export class LoadLattice {
  /** The limit lies on a node, unless the magnitude is constant: then every load does. */
  readonly spacing: number;
  private readonly limit: number;

  constructor(threshold: number, { mean, sd }: Distribution, cellsPerDeviation: number) {
    const cells = Math.ceil(Math.max(threshold / sd, FEWEST_CELLS) * cellsPerDeviation);
    this.spacing = sd > 0 ? threshold / cells : Math.abs(mean) || threshold;
    this.limit = greatestWithin(threshold) / this.spacing;
  }

  /** The nodes among which the load is shared after a shock; none if it then exceeds the limit. */
  after(node: number, magnitude: number): Atom[] {
    const load = node + magnitude / this.spacing;
    if (load > this.limit) return [];
    const nodes = nodesNear(load, -Infinity, Math.floor(this.limit));
    const shares = lagrangeWeights(nodes, load).map((chance, i) => ({ value: nodes[i], chance }));
    return shares.filter(({ chance }) => chance !== 0);
  }
}

/** What one shock does to the units with a history. Histories are known by their index, and a new unit's is 0. */
interface NextHistory {
  readonly history: number;
  readonly fatalChance: number;
  readonly survivalChance: number;
}

/**
 * Where nothing but one cumulative rule remembers the magnitudes, a state need not hold the load, which saves a
 * hundredfold. The load's law follows from the history of the unit's fatal levels, one for each shock withstood.
 */
export class LoadHistories {
  /** The law of the load, for each history. */
  private readonly loads = [new Masses()];
  private readonly nextHistories = new Map<string, NextHistory>();
  private readonly fromNodes = new Map<string, { fatalChance: number; load: Masses }>();

  constructor(
    private readonly lattice: LoadLattice,
    private readonly magnitudes: readonly Atom[],
    private readonly countStored: CountWork,
  ) {
    this.loads[0].addAt(0, 1);
  }

  after(history: number, fatalLevel: number): NextHistory {
    return cached(this.nextHistories, `${history} ${fatalLevel}`, () => {
      const [load, next] = [this.loads[history], new Masses()];
      let fatalChance = 0;
      for (let node = load.from; node < load.to; node++) {
        const outcome = cached(this.fromNodes, `${node} ${fatalLevel}`, () => this.fromNode(node, fatalLevel));
        next.add(outcome.load, load.at(node));
        fatalChance += load.at(node) * outcome.fatalChance;
      }
      const survivalChance = next.total();
      if (survivalChance !== 0) next.scale(1 / survivalChance);
      this.countStored(next.size);
      this.loads.push(next);
      return { history: this.loads.length - 1, fatalChance, survivalChance };
    });
  }

  /** The chance that a shock is fatal to a unit with the load of a node, and the masses of the load if it is not. */
  private fromNode(node: number, fatalLevel: number): { fatalChance: number; load: Masses } {
    const outcome = { fatalChance: 0, load: new Masses() };
    for (const { value, chance } of this.magnitudes) {
      const shares = value > fatalLevel ? [] : this.lattice.after(node, value);
      if (shares.length === 0) outcome.fatalChance += chance;
      for (const share of shares) outcome.load.addAt(share.value, chance * share.chance);
    }
    this.countStored(outcome.load.size);
    return outcome;
  }
}
