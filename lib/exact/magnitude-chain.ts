// The chance that a system withstands n magnitudes, by carrying the rules' memory from shock to shock.
import type { ShockLimits, Tally } from "../model/shock-rules";
import { sum } from "../numerics/grid";
import type { Distribution } from "../probability/distribution";
import { chanceBetween } from "../probability/sums";
import { type Chances, NoExactAnswer } from "./solver";
import { workLimit } from "./work-limit";

/** The summed magnitude as cells 0 to `cells` − 1, the last of which ends at the load limit. */
export interface LoadGrid {
  readonly cells: number;
  readonly width: number;
  /** The cell of a load of zero; those below it hold negative loads. */
  readonly origin: number;
}

/** For rules that do not add magnitudes up: one cell holds every load. */
export const NO_LOAD: LoadGrid = { cells: 1, width: Infinity, origin: 0 };

const MOST_STATES = 1e4;
const MOST_WORK = 2e9;
const NEGLIGIBLE_SURVIVAL = 1e-20;
const NEGLIGIBLE_MASS = 1e-30;
const NEGLIGIBLE_TAIL = 1e-15;

/** The survivable magnitudes between two of the rules' levels, which all move the tallies alike. */
interface Zone {
  readonly chance: number;
  /** The tallies' state after such a shock, by their state before it; −1 if it triggers a rule. */
  readonly next: Int32Array;
  /** The chance of moving the load by `firstMove` cells, by one more, and so on. */
  readonly moves: Float64Array;
  readonly firstMove: number;
}

/**
 * Whether a rule has been triggered after n shocks, for n = 0, 1, 2, … in turn, until survival is negligible. The
 * failures leave out those by the summed load.
 */
export function* withstandingChances(magnitude: Distribution, limits: ShockLimits, grid: LoadGrid): Generator<Chances> {
  const states = limits.tallies.reduce((product, { count }) => product * count, 1);
  if (states > MOST_STATES)
    throw new NoExactAnswer(`The shock rules have ${states} states, over the limit of ${MOST_STATES}`);
  const zones = zonesOf(magnitude, limits, grid, states);
  let mass = new Float64Array(states * grid.cells);
  mass[grid.origin] = 1;
  let failure = 0;
  const countWork = workLimit(MOST_WORK, "The shock rules take too many shocks to trigger for the exact solvers");
  while (sum(mass) > NEGLIGIBLE_SURVIVAL) {
    yield { survival: sum(mass), failure };
    failure += sum(mass) * magnitude.survival(limits.fatalLevel);
    for (const { next, chance } of zones) {
      next.forEach((target, state) => {
        if (target < 0) failure += chance * sum(mass.subarray(state * grid.cells, (state + 1) * grid.cells));
      });
    }
    const after = new Float64Array(mass.length);
    for (const zone of zones) countWork(spread(mass, after, zone, grid.cells));
    mass = after;
  }
}

/** Adds to `after` where a zone's shocks take each mass, and returns the count of products. */
function spread(mass: Float64Array, after: Float64Array, { next, moves, firstMove }: Zone, cells: number): number {
  let work = mass.length;
  next.forEach((target, state) => {
    for (let cell = 0; target >= 0 && cell < cells; cell++) {
      const chance = mass[state * cells + cell];
      if (chance < NEGLIGIBLE_MASS) continue;
      const count = Math.min(moves.length, cells - cell - firstMove);
      for (let k = 0; k < count; k++) after[target * cells + Math.max(0, cell + firstMove + k)] += chance * moves[k];
      work += moves.length;
    }
  });
  return work;
}

function zonesOf(
  magnitude: Distribution,
  { tallies, fatalLevel }: ShockLimits,
  grid: LoadGrid,
  states: number,
): Zone[] {
  const levels = [...new Set(tallies.map(({ level }) => level))].filter((level) => level < fatalLevel);
  const edges = [-Infinity, ...levels.sort((a, b) => a - b), fatalLevel];
  return edges.slice(1).map((top, z) => {
    const below = (x: number): number => magnitude.cdf(Math.min(Math.max(x, edges[z]), top));
    const next = Int32Array.from({ length: states }, (_, state) => stateAfter(state, tallies, edges[z]));
    const chance = chanceBetween(magnitude, edges[z], top);
    if (grid === NO_LOAD) return { chance, next, moves: Float64Array.of(chance), firstMove: 0 };
    const [firstMove, lastMove] = [NEGLIGIBLE_TAIL, 1 - NEGLIGIBLE_TAIL].map((p) =>
      Math.min(Math.max(Math.round(magnitude.quantile(p) / grid.width), -grid.cells), grid.cells),
    );
    const moves = Float64Array.from({ length: lastMove - firstMove + 1 }, (_, k) => {
      const centre = (firstMove + k) * grid.width;
      return below(centre + grid.width / 2) - below(k === 0 ? -Infinity : centre - grid.width / 2);
    });
    return { chance, next, moves, firstMove };
  });
}

/** A state holds the tallies as digits, each in the base of its own count. */
function stateAfter(state: number, tallies: readonly Tally[], magnitudeAbove: number): number {
  let [after, place] = [0, 1];
  for (const { level, count, resets } of tallies) {
    const digit = Math.floor(state / place) % count;
    const tallied = magnitudeAbove >= level ? digit + 1 : resets ? 0 : digit;
    if (tallied === count) return -1;
    after += tallied * place;
    place *= count;
  }
  return after;
}
