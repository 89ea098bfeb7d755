// One time step of wear on a stage's lattice. Node j lies j + ½ cells above the stage's barrier, which is the threshold
// or the next stage's level. So the units in the stage are at the nodes under 0.
import type { Wear } from "../../model/wear";
import { normalDensity, normalQuantile } from "../../numerics/normal";
import { gamma } from "../../probability/distributions/gamma";
import { inverseGaussian } from "../../probability/distributions/inverse-gaussian";
import { passageChances } from "../wiener-passage";
import type { Grid } from "./grid";
import { Masses } from "./masses";
import { addMove, addPoint, type Atom, atomsOf, GAUSS, lagrangeWeights, nodesNear, REACH } from "./projection";

const BARRIER = -0.5;

/** Where a step takes some units. Those that pass the barrier within it are shared between its start and its end. */
export class Outflow {
  readonly staying = new Masses();
  /** The chances of passing by continuous wear, which leaves a unit exactly on the barrier. */
  crossedAtStart = 0;
  crossedAtEnd = 0;
  /** The units that pass by a jump, which leaves them above it. */
  readonly jumpedAtStart = new Masses();
  readonly jumpedAtEnd = new Masses();
}

/** Moves masses through the step, and returns the count of products that took. */
export type WearStep = (masses: Masses, outflow: Outflow) => number;

/**
 * @param span The length of the step on the wear's clock.
 * @param isLast Whether the barrier is the threshold, so that it does not matter where a unit lands above it.
 */
export function wearStep(wear: Wear, coefficient: number, span: number, isLast: boolean, grid: Grid): WearStep {
  const { cell, negligible, longestMove } = grid;
  if (wear.kind !== "gamma-process" && wear.kind !== "inverse-gaussian-process") {
    const sd = wear.kind === "wiener" ? wear.diffusion * Math.sqrt(span) : 0;
    return continuousStep((coefficient * span) / cell, sd / cell, negligible);
  }
  const gain =
    wear.kind === "gamma-process"
      ? gamma({ shape: wear.shapeRate * span, scale: wear.scale })
      : inverseGaussian({ mean: wear.meanRate * span, shape: wear.shape * span ** 2 });
  const kernel = new Masses();
  for (const { value, chance } of atomsOf(gain, { tail: negligible, spacing: cell, most: longestMove })) {
    addMove(kernel, value / cell, chance);
  }
  return jumpingStep(kernel, isLast);
}

/**
 * Wear that never falls has passed the barrier if it ends above it. Such units, E, spent on average half of the step
 * there, so the next stage's law K₂ should replace this one's, K₁, for that half: E + ½(K₂ − K₁)E. The half of E that
 * enters at the step's start gets K₂.
 */
function jumpingStep(kernel: Masses, isLast: boolean): WearStep {
  return (masses, { staying, jumpedAtStart, jumpedAtEnd }) => {
    let work = staying.addConvolution(masses, kernel);
    jumpedAtStart.add(staying, 0.5, 0);
    if (!isLast) work += jumpedAtEnd.addConvolution(jumpedAtStart, kernel);
    else jumpedAtEnd.add(jumpedAtStart, 1);
    jumpedAtEnd.scale(-1);
    jumpedAtEnd.add(staying, 1, 0);
    staying.cut(0);
    return work;
  };
}

/** What it costs, in products, to find where a unit goes, for each cell that it can reach. */
const WORK_PER_FATE_CELL = 100;
/** What it costs, in products, to apply a known fate, apart from its masses. */
const FATE_OVERHEAD = 20;

/** The fate of a unit that starts at a node near the barrier. */
interface Fate {
  readonly staying: Masses;
  readonly crossedAtStart: number;
  readonly crossedAtEnd: number;
}

/** A path or a Wiener process, whose gain over the step has this mean and deviation in cells. */
function continuousStep(mean: number, sd: number, negligible: number): WearStep {
  const reach = -normalQuantile(negligible) * sd;
  const kernel = new Masses();
  for (const { value, chance } of normalAtoms(mean, sd, mean - reach, mean + reach, 1)) addPoint(kernel, value, chance);
  if (sd < 0.5 && Math.abs(mean) > 0.5) evenOutDamping(kernel, mean);
  const firstNear = -Math.ceil(Math.max(kernel.to, reach));
  const fates = new Map<number, Fate>([[0, { staying: new Masses(), crossedAtStart: 1, crossedAtEnd: 0 }]]);
  return (masses, outflow) => {
    let work = outflow.staying.addConvolution(masses, kernel, firstNear);
    for (let node = Math.max(firstNear, masses.from); node < masses.to; node++) {
      if (!fates.has(node)) {
        fates.set(node, fateOf(BARRIER - node, mean, sd, reach));
        work += WORK_PER_FATE_CELL * kernel.size;
      }
      const { staying, crossedAtStart, crossedAtEnd } = fates.get(node) as Fate;
      const mass = masses.at(node);
      outflow.staying.add(staying, mass);
      outflow.crossedAtStart += mass * crossedAtStart;
      outflow.crossedAtEnd += mass * crossedAtEnd;
      work += 2 * staying.size + FATE_OVERHEAD;
    }
    return work;
  };
}

const SIXTH_DIFFERENCE = [1, -6, 15, -20, 15, -6, 1];

/**
 * Interpolation damps the lattice's shortest waves, except when the move is a whole number of cells. Left undamped, they
 * would beat against the lattice of rates. A sixth difference, which changes none of the first five moments, tops the
 * damping up to that of a half-cell move.
 */
function evenOutDamping(kernel: Masses, move: number): void {
  // The factor of the sixth derivative in Lagrange's remainder, where 720 is 6 factorial.
  const damping = (position: number): number =>
    -nodesNear(position).reduce((product, node) => product * (position - node), 1) / 720;
  const lacking = damping(0.5) - damping(move);
  SIXTH_DIFFERENCE.forEach((weight, i) => kernel.addAt(Math.round(move) - 3 + i, lacking * weight));
}

function fateOf(distance: number, mean: number, sd: number, reach: number): Fate {
  const passage = { room: distance, diffusion: sd, clock: 1 };
  const { survival, failure } = passageChances(passage, mean);
  // A Brownian bridge that ends `left` under the barrier has missed it with chance 1 − exp(−2·distance·left / sd²).
  const missed = (left: number): number => (sd === 0 ? 1 : -Math.expm1((-2 * distance * left) / sd ** 2));
  const start = BARRIER - distance;
  const ends = normalAtoms(
    start + mean,
    sd,
    start + mean - reach,
    Math.min(start + mean + reach, BARRIER),
    survival,
    (end) => missed(BARRIER - end),
  );
  const staying = new Masses();
  let onBarrier = 0;
  for (const { value, chance } of survival > 0 ? ends : []) {
    if (value < -REACH) {
      addPoint(staying, value, chance);
      continue;
    }
    // The barrier serves as a node of the interpolation, unless the wear only falls and so never meets it.
    const usesBarrier = mean > 0 || sd > 0;
    const nodes = usesBarrier
      ? nodesNear(value, -Infinity, 0).map((node) => Math.min(node, BARRIER))
      : nodesNear(value, -Infinity, -1);
    lagrangeWeights(nodes, value).forEach((weight, i) => {
      if (nodes[i] === BARRIER) onBarrier += chance * weight;
      else staying.addAt(nodes[i], chance * weight);
    });
  }
  // Units on the barrier pass just as the step's shocks come. Half pass before them, and half wait at node 0 to pass after.
  if (onBarrier !== 0) staying.addAt(0, onBarrier / 2);
  // The mean share of the step that is left after a passage is the integral of its cdf.
  // The formula divides by the drift, so one near 0 is raised, which trades a small bias against cancellation.
  const drift = Math.abs(mean) < 1e-4 * sd ? 1e-4 * sd : mean;
  const { failure: passed, fallenBack } = passageChances(passage, drift);
  const crossedAtStart = failure === 0 ? 0 : passed - (distance / drift) * (passed - 2 * fallenBack);
  return { staying, crossedAtStart, crossedAtEnd: failure - crossedAtStart + onBarrier / 2 };
}

/** Gauss points between `from` and `to` of a normal density times a factor, scaled to a total chance. */
function normalAtoms(
  mean: number,
  sd: number,
  from: number,
  to: number,
  total: number,
  factor = (_: number): number => 1,
): Atom[] {
  if (sd === 0) return [{ value: mean, chance: total }];
  const atoms: Atom[] = [];
  let found = 0;
  for (let left = from, right = from; left < to; left = right) {
    // Panels end at the nodes, between which the interpolation is smooth. A least width keeps the loop advancing.
    right = Math.min(Math.floor(left) + 1, left + Math.max(sd, 1e-9), to);
    for (const point of GAUSS) {
      const value = left + point.value * (right - left);
      const chance = point.chance * (right - left) * normalDensity((value - mean) / sd) * factor(value);
      atoms.push({ value, chance });
      found += chance;
    }
  }
  return found > 0 ? atoms.map(({ value, chance }) => ({ value, chance: (chance * total) / found })) : [];
}
