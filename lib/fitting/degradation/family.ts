import { minimise, minimiseBetween } from "../../numerics/optimise";

/** Parameters by name. One that a law leaves out is absent. */
export type Values = Readonly<Record<string, number>>;

/** A law of wear, bound to some steps. Its parameters and likelihood are in the steps' scaled units. */
export interface Family {
  readonly names: readonly string[];
  /** The maximum likelihood estimate. */
  estimate(): Values;
  logLikelihood(values: Values): number;
  /** Each step as a number that is standard normal, and independent of the others, if the law is right. */
  scores(values: Values): Float64Array;
}

/** Data that a law cannot describe, or cannot be estimated from. */
export class CannotFit extends RangeError {
  constructor(readonly reason: string) {
    super(`fitDegradation: ${reason}`);
  }
}

export function indistinct(): CannotFit {
  return new CannotFit(
    "these readings cannot tell the parameters apart: many values fit them equally well. " +
      "Use a law with fewer parameters, or more readings of each unit.",
  );
}

/** One axis of a search: the points to try first, in rising order. */
export type Axis = readonly number[];

const [LEAST_B, MOST_B] = [0.01, 30];

/** The axis of ln b. */
export const EXPONENT_AXIS: Axis = [LEAST_B, 0.3, 0.7, 1.4, 3, MOST_B].map(Math.log);

/** b from its logarithm, held within its limits. */
export function exponentAt(logB: number): number {
  return Math.min(Math.max(Math.exp(logB), LEAST_B), MOST_B);
}

export function checkExponent(b: number): void {
  if (b > LEAST_B * 1.001 && b < MOST_B / 1.001) return;
  throw new CannotFit(
    `the likelihood still rises at the exponent b = ${+b.toPrecision(2)}, so no power clock fits these data. ` +
      "Check that time counts from when the units were new, or use the linear clock.",
  );
}

/** Where a profile likelihood is greatest: a scan of each axis finds the hill, and a minimiser its top. */
export function climb(profile: (x: number[]) => number, axes: readonly Axis[]): number[] {
  const known = new Map<string, number>();
  const depth = (x: number[]): number => {
    const value = known.get(x.join()) ?? profile(x);
    known.set(x.join(), value);
    return Number.isFinite(value) ? -value : Infinity;
  };
  let start = axes.map((axis) => axis[axis.length >> 1]);
  axes.forEach((axis, i) => {
    const depths = axis.map((x) => depth(start.with(i, x)));
    if (Math.max(...depths) - Math.min(...depths) < 1e-9) throw indistinct();
    start = start.with(i, axis[depths.indexOf(Math.min(...depths))]);
  });
  if (axes.length === 0) return [];
  if (axes.length === 1) {
    const [axis, at] = [axes[0], axes[0].indexOf(start[0])];
    return [minimiseBetween((x) => depth([x]), axis[at - 1] ?? axis[at], axis[at + 1] ?? axis[at], 1e-7).x];
  }
  const { x, converged } = minimise(depth, start, { step: 0.2, tolerance: 1e-8, valueTolerance: 1e-10 });
  if (!converged)
    throw new CannotFit("the search found no maximum of the likelihood. Try a law with fewer parameters.");
  return x;
}
