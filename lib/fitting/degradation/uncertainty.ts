// Standard errors and intervals of a wear law's parameters, and the way back from scaled units to the data's own.
import { minimise } from "../../numerics/optimise";
import { errorAxes, intervalFactor, profileFactor } from "../inference";
import { type Family, indistinct, type Values } from "./family";
import type { Steps } from "./steps";

/** A parameter's unit is wear^first / clock^second. */
const DIMENSIONS: Readonly<Record<string, readonly [number, number]>> = {
  mu: [1, 1],
  sigma: [1, 0.5],
  driftSd: [1, 1],
  measurementSd: [1, 0],
  shapeRate: [0, 1],
  scale: [1, 0],
  meanRate: [1, 1],
  shape: [1, 2],
  b: [0, 0],
  damageMean: [1, 0],
  damageSd: [1, 0],
};

/** The sources of noise, any of which may be absent. */
const DEVIATIONS = ["sigma", "driftSd", "measurementSd", "damageSd"];

function unitOf(name: string, { gainScale, timeScale }: Steps, b: number = 1): number {
  const [wear, clock] = DIMENSIONS[name];
  return gainScale ** wear / timeScale ** (b * clock);
}

export function inDataUnits(scaled: Values, steps: Steps): Values {
  return Object.fromEntries(Object.entries(scaled).map(([name, x]) => [name, x * unitOf(name, steps, scaled.b)]));
}

/** An estimate in scaled units, with independent moves of one standard error. Those at zero do not move. */
export interface Summit {
  readonly family: Family;
  readonly steps: Steps;
  readonly best: Values;
  readonly axes: readonly Values[];
}

export function summitOf(family: Family, steps: Steps): Summit {
  const estimate = family.estimate();
  const best = Object.fromEntries(family.names.map((name) => [name, estimate[name]]));
  const free = family.names.filter((name) => best[name] !== 0 || name === "mu");
  const named = (x: number[]): Values => Object.fromEntries(free.map((name, i) => [name, x[i]]));
  const axes = errorAxes(
    (x) => family.logLikelihood({ ...best, ...named(x) }),
    free.map((name) => best[name]),
  );
  if (!axes) throw indistinct();
  return { family, steps, best, axes: axes.map(named) };
}

/** A parameter's standard error and interval in the data's units, from a sample of `count`. */
export function uncertaintyOf(
  summit: Summit,
  name: string,
  confidence: number,
  count: number,
): { standardError: number; interval: [number, number] } {
  const { steps, best, axes } = summit;
  const [estimate, unit] = [best[name], unitOf(name, steps, best.b)];
  const [factor, rootFall] = [intervalFactor(confidence, count), profileFactor(confidence, count)];
  if (estimate === 0 && name !== "mu") {
    const upper = profileLimit(summit, name, rootFall, +1) * unit;
    return { standardError: upper / rootFall, interval: [0, upper] };
  }
  // On a power clock a parameter's unit depends on b, and so shares in its error.
  const unitSlope = -DIMENSIONS[name][1] * Math.log(steps.timeScale);
  const error = Math.hypot(...axes.map((axis) => axis[name] + estimate * unitSlope * (axis.b ?? 0)));
  const scaledError = Math.hypot(...axes.map((axis) => axis[name]));
  const isSigned = name === "mu" || name === "damageMean";
  let ends = [-factor, factor].map((z) => estimate * Math.exp((z * error) / estimate));
  if (isSigned && !(name === "mu" && "b" in best && Math.abs(estimate) > factor * scaledError)) {
    ends = [-factor, factor].map((z) => estimate + z * error);
    if (!("mu" in best)) ends[0] = Math.max(ends[0], 0);
  } else if (DEVIATIONS.includes(name) && scaledError > 0.1 * estimate) {
    ends = [-1, 1].map((side) => profileLimit(summit, name, rootFall, side));
  }
  return { standardError: error * unit, interval: [ends[0] * unit, ends[1] * unit] };
}

/**
 * Where the profile likelihood of a parameter that cannot be negative has fallen by factor² / 2, on one side of the
 * estimate. Near zero the likelihood is far from quadratic, and an interval from the standard error would mislead.
 */
function profileLimit(summit: Summit, name: string, factor: number, side: number): number {
  const { family, steps, best, axes } = summit;
  const errorOf = (key: string): number => Math.hypot(...axes.map((axis) => axis[key] ?? 0));
  const top = family.logLikelihood(best);
  const rootFall = (value: number): number => Math.sqrt(2 * Math.max(0, top - value));
  let width = Math.min(errorOf(name), best[name]);
  if (width === 0) {
    width = 1e-9;
    while (width < 1e6 && rootFall(family.logLikelihood({ ...best, [name]: width })) < 0.3) width *= 4;
  }

  const others = family.names.filter((other) => other !== name);
  const step = others.map((other) => errorOf(other) || 0.1 * width);
  let start = others.map((other) => best[other]);
  const excess = (value: number): number => {
    const depth = (x: number[]): number => {
      const values: Values = Object.fromEntries(others.map((other, i) => [other, x[i]]));
      const held = (value * unitOf(name, steps, best.b)) / unitOf(name, steps, values.b);
      return -family.logLikelihood({ ...values, [name]: held });
    };
    const found = minimise(depth, start, { step, valueTolerance: 1e-3, mostEvaluations: 100 * others.length });
    if (Number.isFinite(found.value)) start = found.x;
    return rootFall(-found.value) - factor;
  };

  let inner = { x: best[name], excess: -factor };
  for (let reach = factor * width; reach < 1e9 * width; reach *= 2) {
    const x = Math.max(0, best[name] + side * reach);
    const outer = { x, excess: excess(x) };
    if (outer.excess >= 0) return crossing(excess, inner, outer);
    if (x === 0) return 0;
    inner = outer;
  }
  return Infinity;
}

type Point = { x: number; excess: number };

/** False position. Each value costs a search and is rough, so it stops long before `findRoot` would. */
function crossing(excessAt: (x: number) => number, inner: Point, outer: Point): number {
  for (let round = 0; ; round++) {
    const share = Math.min(Math.max(inner.excess / (inner.excess - outer.excess), 0.05), 0.95);
    const x = inner.x + (Number.isFinite(outer.excess) ? share : 0.5) * (outer.x - inner.x);
    const point = { x, excess: excessAt(x) };
    if (Math.abs(point.excess) < 0.005 || round === 20) return x;
    if (point.excess < 0) inner = point;
    else outer = point;
  }
}
