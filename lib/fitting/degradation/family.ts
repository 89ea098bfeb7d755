import { minimise, minimiseBetween } from "../../numerics/optimise";
import { CannotFit } from "../inference";
import type { ParameterValues } from "../mle";

/** A law of wear, bound to some steps. Its parameters and likelihood are in the steps' scaled units. */
export interface Family {
  readonly names: readonly string[];
  /** The maximum likelihood estimate. */
  estimate(): ParameterValues;
  logLikelihood(values: ParameterValues): number;
  /** Each step as a number that is standard normal, and independent of the others, if the law is right. */
  scores(values: ParameterValues): Float64Array;
}

export function notIdentifiable(): CannotFit {
  return new CannotFit(
    "these readings cannot tell the parameters apart: many values fit them equally well. " +
      "Use a law with fewer parameters, or more readings of each unit.",
  );
}

/** The points to try first along one axis of a search, in rising order. */
export type Grid = readonly number[];

const [LEAST_B, MOST_B] = [0.01, 30];
/** An exponent within this factor of a limit was stopped by that limit. */
const AT_LIMIT = 1.001;

/** The grid of ln b. */
const EXPONENT_GRID: Grid = [LEAST_B, 0.3, 0.7, 1.4, 3, MOST_B].map(Math.log);

/** The grid of the effect of stress: the logarithm of the clock's speed at the highest stress over that at the lowest. */
const MOST_EFFECT = 25;
const STRESS_GRID: Grid = [-MOST_EFFECT, -8, -2, 0, 2, 8, MOST_EFFECT];

/** The parameters of the clock, and how a search moves them. Their coordinates come last in a point of the search. */
export interface ClockSearch {
  readonly names: string[];
  readonly grids: Grid[];
  valuesAt(x: number[]): ParameterValues;
}

export function clockSearch(isPower: boolean, isStressed: boolean): ClockSearch {
  const within = (x: number, least: number, most: number): number => Math.min(Math.max(x, least), most);
  return {
    names: [...(isStressed ? ["stressEffect"] : []), ...(isPower ? ["b"] : [])],
    grids: [...(isStressed ? [STRESS_GRID] : []), ...(isPower ? [EXPONENT_GRID] : [])],
    valuesAt: (x) => ({
      ...(isStressed && { stressEffect: within(x[x.length - (isPower ? 2 : 1)], -MOST_EFFECT, MOST_EFFECT) }),
      ...(isPower && { b: within(Math.exp(x[x.length - 1]), LEAST_B, MOST_B) }),
    }),
  };
}

/** Refuses a clock whose search ended at a limit. */
export function checkClock({ b = 1, stressEffect = 0 }: ParameterValues): void {
  if (Math.abs(stressEffect) >= MOST_EFFECT / AT_LIMIT) {
    throw new CannotFit(
      "the likelihood rises without end with the effect of stress, as when units at one stress never wear.",
    );
  }
  if (b > LEAST_B * AT_LIMIT && b < MOST_B / AT_LIMIT) return;
  throw new CannotFit(
    `the likelihood still rises at the exponent b = ${+b.toPrecision(2)}, so no power clock fits these data. ` +
      "Check that time counts from when the units were new, or use the linear clock.",
  );
}

/** A log-likelihood that varies by less than this along a whole axis does not depend on that parameter. */
const FLAT = 1e-9;

/** Where a profile likelihood is greatest. A grid search along each axis gives the starting point for a minimiser. */
export function maximiseProfile(profile: (x: number[]) => number, grids: readonly Grid[]): number[] {
  const known = new Map<string, number>();
  const cost = (x: number[]): number => {
    const value = known.get(x.join()) ?? profile(x);
    known.set(x.join(), value);
    return Number.isFinite(value) ? -value : Infinity;
  };
  let start = grids.map((grid) => grid[Math.floor(grid.length / 2)]);
  grids.forEach((grid, i) => {
    const costs = grid.map((x) => cost(start.with(i, x)));
    if (Math.max(...costs) - Math.min(...costs) < FLAT) throw notIdentifiable();
    start = start.with(i, grid[costs.indexOf(Math.min(...costs))]);
  });
  if (grids.length === 0) return [];
  // Tighter tolerances would place the maximum more closely, and take more evaluations of the likelihood.
  if (grids.length === 1) {
    const [grid, at] = [grids[0], grids[0].indexOf(start[0])];
    return [minimiseBetween((x) => cost([x]), grid[at - 1] ?? grid[at], grid[at + 1] ?? grid[at], 1e-7).x];
  }
  const { x, converged } = minimise(cost, start, { step: 0.2, tolerance: 1e-8, valueTolerance: 1e-10 });
  if (!converged)
    throw new CannotFit("the search found no maximum of the likelihood. Try a law with fewer parameters.");
  return x;
}
