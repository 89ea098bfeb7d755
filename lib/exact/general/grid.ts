// Chooses the grids of a march. The coarsest must see every feature of the model, since a feature that all grids blur
// alike would not show in their differences. Refinement does the rest.
import { expectedShocks } from "../../model/arrivals";
import { clockOf } from "../../model/clock";
import { type Component, entryLevel, isMagnitudeDamage } from "../../model/component";
import type { System } from "../../model/system";
import { coefficientOf, type Wear } from "../../model/wear";
import { largest } from "../../numerics/grid";
import type { Distribution } from "../../probability/distribution";
import { toDistribution } from "../../probability/revive";
import { varianceRate } from "../single-stage/wear-level";
import { NoExactAnswer } from "../solver";
import { clockSpan, typicalLife } from "../time-scales";
import { type Atom, drawnValues } from "./projection";

export interface Grid {
  /** How many times finer than the coarsest grid this is. */
  readonly fineness: number;
  /** The width of a cell of wear. */
  readonly cell: number;
  /** The length of a time step, and their number. */
  readonly step: number;
  readonly steps: number;
  readonly loadCellsPerDeviation: number;
  /** A larger gain of wear fails any unit, and so is taken as this one. */
  readonly longestMove: number;
  /** A mass under this is dropped. */
  readonly negligible: number;
}

// The coarsest grid. These set the speed, and were chosen on random models; the error is measured in any case.
const FEWEST_CELLS = 14;
const FEWEST_STEPS = 14;
const CELLS_PER_DEVIATION = 2;
const CELLS_PER_STAGE = 2;
const CELLS_PER_STEP = 1.5;
const SHOCKS_PER_STEP = 0.5;
/** Neighbouring coefficients part by up to this many cells over a life. Interpolation smooths the wear that much. */
const CELLS_PER_COEFFICIENT = 2;
const COEFFICIENTS_PER_DEVIATION = 1.6;
const MOST_COEFFICIENT_GROWTH = 0.25;
/** Reading the curve at a time takes this many steps beyond it. */
export const SPARE_STEPS = 5;
/** The tail of a law is cut where it holds as much as this many negligible masses. */
export const TAIL_MASSES = 10;
const MOST_CELLS = 2e4;
const MOST_STEPS = 1e5;

export function lawOf(value: Distribution | number): Distribution {
  return toDistribution("system", "wear", value);
}

/** The grid for times up to `end`. */
export function gridOf(model: System, end: number, fineness: number, negligible: number): Grid {
  const [component] = model.components;
  const [threshold, initial] = [lawOf(component.threshold), lawOf(component.initial)];
  const room = threshold.mean - initial.mean;
  const horizon = Math.max(end, typicalLife(model, Infinity));
  const laws = component.stages.flatMap(({ wear }) => wear ?? []);

  // The curve has no feature sharper than the deviation of the wear at failure, except for units that had no shock.
  const byWear = Math.min(...laws.map((wear) => deviationOver(wear, room, horizon)));
  const deviation = Math.hypot(byWear, threshold.sd, initial.sd, damageDeviation(model, end));
  // A stage with no room sets no limit on the cell.
  const thinnest = Math.min(...component.stages.map((_, i) => roomIn(component, i) || Infinity));
  const cell = Math.min(
    room / FEWEST_CELLS,
    thinnest / CELLS_PER_STAGE,
    deviation > 0 || component.damage ? deviation / CELLS_PER_DEVIATION : Infinity,
  );

  // Late in life only slow units are left, which need no shorter step than a unit that fails at half that age.
  const travel = Math.min(
    largest(laws.map((wear) => Math.abs(coefficientOf(wear).mean) * clockSpan(wear, end))),
    2 * room,
  );
  const steps = Math.max(FEWEST_STEPS, travel / cell / CELLS_PER_STEP, stepsForShocks(model, end));
  if (!(room / cell <= MOST_CELLS)) {
    const cause =
      cell === thinnest / CELLS_PER_STAGE ? "one stage spans so little wear" : "the wear and the damage vary so little";
    throw new NoExactAnswer(
      `Compared with the threshold of ${threshold.mean}, ${cause} that the exact solver would need too many steps`,
    );
  }
  if (!(steps <= MOST_STEPS)) {
    throw new NoExactAnswer(`By time ${end} the shocks are too many, or too regular, for the exact solver`);
  }
  return {
    fineness,
    cell: cell / fineness,
    step: end / (steps * fineness),
    steps: Math.ceil(steps * fineness) + SPARE_STEPS,
    // The load's error falls with the sixth power of its cells, so they need not shrink as fast.
    loadCellsPerDeviation: Math.sqrt(fineness),
    longestMove: 2 * room + 10 * (threshold.sd + initial.sd),
    // A finer grid has more masses to drop, each smaller.
    negligible: negligible / fineness ** 3,
  };
}

/** The values that stand for the coefficient of a stage's wear law. */
export function coefficientValues(component: Component, index: number, grid: Grid): Atom[] {
  const wear = component.stages[index].wear as Wear;
  const law = coefficientOf(wear);
  const span = clockSpan(wear, grid.steps * grid.step) + Math.abs(index === 0 ? clockOf(wear).at(0) : 0);
  let room = roomIn(component, index);
  for (let i = index + 1; i < component.stages.length && !component.stages[i].wear; i++) room += roomIn(component, i);
  // A fast unit leaves the stage early, so large coefficients can lie further apart.
  const spacing = (CELLS_PER_COEFFICIENT * grid.cell) / span;
  const growth = Math.min((CELLS_PER_COEFFICIENT * grid.cell) / room, MOST_COEFFICIENT_GROWTH / grid.fineness);
  const atMean = Math.hypot(spacing, growth * law.mean);
  const share = Math.min(
    1,
    Math.max(law.sd / (COEFFICIENTS_PER_DEVIATION * grid.fineness * atMean), 1 / CELLS_PER_COEFFICIENT),
  );
  return drawnValues(law, share * spacing, share * growth, TAIL_MASSES * grid.negligible);
}

/** The wear from a stage's level, or the start, to the next level or the threshold. It is 0 for a stage that is skipped. */
function roomIn({ stages, threshold, initial }: Component, index: number): number {
  const level = entryLevel(stages[index]);
  const from = Math.max(lawOf(initial).mean, level < Infinity ? level : -Infinity);
  return Math.max(0, Math.min(entryLevel(stages[index + 1]), lawOf(threshold).mean) - from);
}

/** The deviation of the wear by when its mean reaches `room`, or by the horizon if that is sooner. */
function deviationOver(wear: Wear, room: number, horizon: number): number {
  const { mean, sd } = coefficientOf(wear);
  const span = Math.min(clockSpan(wear, horizon), room / Math.abs(mean));
  return Math.hypot(sd * span, Math.sqrt(varianceRate(wear) * span));
}

/** The deviation of the total damage, given the fewest shocks that are likely by half of `end`, and at least one. */
function damageDeviation({ components: [{ damage }], shocks }: System, end: number): number {
  if (!damage || !shocks) return 0;
  const expected = expectedShocks(shocks.arrivals, end / 2);
  const each = isMagnitudeDamage(damage) ? damage.slope * (shocks.magnitude?.sd ?? 0) : damage.sd;
  return each * Math.sqrt(Math.max(1, expected - 4 * Math.sqrt(expected)));
}

function stepsForShocks({ components: [{ threshold }], shocks }: System, end: number): number {
  if (!shocks) return 0;
  const { arrivals } = shocks;
  if (arrivals.kind === "renewal") return end / Math.min(arrivals.gaps.sd, SHOCKS_PER_STEP * arrivals.gaps.mean);
  const { perWear = 0, perShock = 0 } = arrivals as { perWear?: number; perShock?: number };
  // The busier of the first and the last step sets the rate, which itself may be infinite at time 0.
  const step = end / FEWEST_STEPS;
  const busiest = Math.max(
    expectedShocks(arrivals, step),
    expectedShocks(arrivals, end) - expectedShocks(arrivals, end - step),
  );
  const rate = busiest / step + perWear * Math.max(0, lawOf(threshold).mean);
  return ((rate + perShock * (1 + rate * end)) * end) / SHOCKS_PER_STEP;
}
