// Puts a law on a lattice. The law is first replaced by quadrature points, and each point's chance is then shared among
// the nodes near it with the weights of Lagrange interpolation. That keeps as many moments as there are nodes, whereas
// rounding to the nearest node would add variance at every step.
import { linspace, sum } from "../../numerics/grid";
import type { Distribution } from "../../probability/distribution";
import { chanceBetween } from "../../probability/sums";
import { densityOf } from "../single-stage/average";
import { Masses } from "./masses";

/** A value with its chance. */
export interface Atom {
  readonly value: number;
  readonly chance: number;
}

/** The four-point Gauss–Legendre rule on [0, 1]. */
export const GAUSS: readonly Atom[] = [
  { value: 0.06943184420297371, chance: 0.17392742256872692 },
  { value: 0.33000947820757187, chance: 0.3260725774312731 },
  { value: 0.6699905217924281, chance: 0.3260725774312731 },
  { value: 0.9305681557970263, chance: 0.17392742256872692 },
];

/** Interpolation takes this many nodes on each side of a point. */
export const REACH = 3;
/** Toward a lower end at which the density may be steep or unbounded, panels are halved this many times. */
const HALVINGS = 30;

export interface Panels {
  /** The chance in each tail that is lumped at its start. */
  readonly tail: number;
  /** The panels are also cut at every multiple of this, and at `cuts`. */
  readonly spacing?: number;
  readonly cuts?: readonly number[];
  /** All chance beyond ±`most` is lumped there. */
  readonly most?: number;
}

/** Gauss points on panels that are narrow enough for the density. Each panel has exactly its own chance. */
export function atomsOf(law: Distribution, { tail, spacing, cuts = [], most = Infinity }: Panels): Atom[] {
  const range = densityOf(law, tail);
  const [from, to] = [range.from, range.to].map((end) => Math.min(Math.max(end, -most), most));
  if (from === to) return [{ value: from, chance: 1 }];
  const { mean, sd } = law;
  // Panels are half a deviation wide out to 10 deviations. In a longer tail each ends 20% further from the mean.
  const points = [...cuts, ...linspace(mean - 10 * sd, mean + 10 * sd, 41)];
  for (let x = mean + 10 * sd; x < to; x = mean + 1.2 * (x - mean)) points.push(x);
  for (let k = 0; mean - from < 4 * sd && k <= HALVINGS; k++) points.push(from + (4 * sd) / 2 ** k);
  if (spacing) for (let k = Math.ceil(from / spacing); k * spacing < to; k++) points.push(k * spacing);
  const edges = [from, ...new Set(points.filter((x) => x > from && x < to).sort((a, b) => a - b)), to];

  const atoms = [
    { value: from, chance: law.cdf(from) },
    { value: to, chance: law.survival(to) },
  ];
  edges.slice(1).forEach((right, i) => {
    const values = GAUSS.map(({ value }) => edges[i] + value * (right - edges[i]));
    const weights = GAUSS.map(({ chance }, g) => chance * law.density(values[g]));
    const [chance, total] = [chanceBetween(law, edges[i], right), sum(weights)];
    const shares = total > 0 && total < Infinity ? weights.map((weight) => weight / total) : GAUSS.map((g) => g.chance);
    values.forEach((value, g) => atoms.push({ value, chance: chance * shares[g] }));
  });
  return atoms.filter(({ chance }) => chance > 0);
}

/** The weight of each node in the value at `position` of the polynomial through them all. */
export function lagrangeWeights(nodes: readonly number[], position: number): number[] {
  return nodes.map((node) => {
    let weight = 1;
    for (const other of nodes) if (other !== node) weight *= (position - other) / (node - other);
    return weight;
  });
}

/** The whole numbers nearest a position. Fewer are taken near `least` or `most`, none of which they may pass. */
export function nodesNear(position: number, least = -Infinity, most = Infinity): number[] {
  const below = Math.min(Math.floor(position), most - 1);
  const reach = Math.min(REACH, below - least + 1, most - below);
  // Two nodes would add variance, so beside a limit a third is taken on the open side.
  const first = reach > 1 || below === least ? below - reach + 1 : below - 1;
  const nodes: number[] = [];
  for (let node = first; nodes.length < Math.max(2 * reach, 3); node++) nodes.push(node);
  return nodes;
}

/** The denominators of Lagrange's weights for six evenly spaced nodes. */
const DENOMINATORS = [-120, 24, -12, 12, -24, 120];

/** Shares a chance among the six nodes around a position. It is the commonest case, so it is written to allocate nothing. */
export function addPoint(masses: Masses, position: number, chance: number): Masses {
  const first = Math.floor(position) - REACH + 1;
  for (let i = 0; i < DENOMINATORS.length; i++) {
    let weight = chance / DENOMINATORS[i];
    for (let other = 0; other < DENOMINATORS.length; other++) if (other !== i) weight *= position - first - other;
    masses.addAt(first + i, weight);
  }
  return masses;
}

function addAmong(masses: Masses, position: number, chance: number, nodes: readonly number[]): void {
  lagrangeWeights(nodes, position).forEach((weight, i) => masses.addAt(nodes[i], chance * weight));
}

/** Adds a move of so many cells. A rise never gets weight on a fall, which could bring a failed unit back. */
export function addMove(kernel: Masses, cells: number, chance: number): void {
  if (Math.abs(cells) > REACH) addPoint(kernel, cells, chance);
  else addAmong(kernel, cells, chance, cells >= 0 ? nodesNear(cells, 0) : nodesNear(cells, -Infinity, 0));
}

/**
 * The values that stand for a law that a unit draws once, such as that of its rate. They lie `spacing` apart near zero,
 * and further out a share `growth` of their size apart.
 */
export function drawnValues(law: Distribution, spacing: number, growth: number, tail: number): Atom[] {
  if (law.sd === 0) return [{ value: law.mean, chance: 1 }];
  const positionOf = (value: number): number =>
    growth === 0 ? value / spacing : Math.asinh((growth * value) / spacing) / growth;
  const valueAt = (position: number): number =>
    spacing * (growth === 0 ? position : Math.sinh(growth * position) / growth);
  const { from, to } = densityOf(law, tail);
  const first = Math.ceil(positionOf(from));
  const cuts = Array.from({ length: Math.ceil(positionOf(to)) - first }, (_, i) => valueAt(first + i));
  const masses = new Masses();
  for (const { value, chance } of atomsOf(law, { tail, cuts })) {
    addAmong(masses, positionOf(value), chance, nodesNear(positionOf(value), from < 0 ? -Infinity : 0));
  }
  masses.trim(tail);
  const total = masses.total();
  return Array.from({ length: masses.size }, (_, i) => ({
    value: valueAt(masses.from + i),
    chance: masses.at(masses.from + i) / total,
  }));
}
