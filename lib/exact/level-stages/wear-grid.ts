import { cached } from "../../numerics/lazy";
import { countUpTo } from "../../numerics/search";
import type { JumpLaw } from "./jump-law";
import type { State } from "./states";

/** Where a jump from one cell lands: the chance of cell `first`, of the next, and so on. The rest is past the threshold. */
export interface Landing {
  readonly first: number;
  readonly chances: Float64Array;
}

const FEWEST_CELLS = 12;
const MOST_CELLS = 200;
/** Cells stop narrowing toward the initial wear at about this share of the usual width. */
const NARROWEST_SHARE = 1e-4;
/** Cells under the initial wear widen by this factor, down to this many times the distance to the threshold. */
const WIDENING = 1.4;
const DEPTH = 1e4;

/** Cells of wear, with an edge at the initial wear and at every level. Cell i lies between edges i and i + 1. */
export class WearGrid {
  readonly edges: number[] = [];
  readonly widths: number[] = [];
  private readonly landings = new Map<JumpLaw, Landing[]>();

  /** @param parts Into how many equal parts each cell of the coarsest grid is cut. */
  constructor(states: readonly State[], parts: number) {
    for (const { from, to, cells } of coarsestStretches(states)) {
      const width = (to - from) / (cells * parts);
      for (let i = 0; i < cells * parts; i++) {
        this.edges.push(from + i * width);
        this.widths.push(width);
      }
    }
    this.edges.push(states[states.length - 1].to);
  }

  /** The last edge at or under a level; 0 if there is none. */
  edgeAt(level: number): number {
    return Math.max(0, countUpTo(this.edges, level) - 1);
  }

  /** The landings by starting cell. Most cells are never reached, so the caller fills it in from `landing`. */
  knownLandings(jumps: JumpLaw): Landing[] {
    return cached(this.landings, jumps, () => new Array<Landing>(this.widths.length));
  }

  landing(jumps: JumpLaw, cell: number): Landing {
    const { edges, widths } = this;
    const first = this.edgeAt(edges[cell] + jumps.least);
    const end = Math.min(this.edgeAt(edges[cell + 1] + jumps.most) + 1, widths.length);
    const chances = new Float64Array(end - first);
    for (let i = 0, before = 0; i < chances.length; i++) {
      const below = jumps.landsBelow(edges[first + i + 1], edges[cell], widths[cell]);
      chances[i] = below - before;
      before = below;
    }
    return { first, chances };
  }
}

interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
}

function coarsestStretches(states: readonly State[]): Stretch[] {
  const room = states[states.length - 1].to;
  // Jumps of nearly one size leave ripples, which all three grids would blur alike if their cells were wider than this.
  // The bounds, as shares of a jump's size, trade that blur against the number of cells.
  const widest = ({ size, sd }: JumpLaw): number => Math.min(0.6 * size, Math.max(2 * sd, 0.25 * size));
  const forJumps = Math.min(...states.map(({ jumps }) => (jumps ? widest(jumps) : Infinity)));
  const width = Math.min(room / FEWEST_CELLS, Math.max(forJumps, room / MOST_CELLS));
  const stretch = (from: number, to: number): Stretch => ({
    from,
    to,
    // The 1e-9 keeps rounding from adding a cell, and even the shortest stretch gets one.
    cells: Math.ceil((to - from) / width - 1e-9) || 1,
  });
  const [first, ...later] = states.filter(({ to }) => to > 0);

  // A unit that drifts little between shocks takes its first near the initial wear, so the cells narrow toward it.
  const { drift, diffusion, jumpRate } = first;
  const wander = jumpRate > 0 ? (Math.abs(drift.mean) + drift.sd) / jumpRate + diffusion / Math.sqrt(jumpRate) : room;
  const stretches = later.map(({ from, to }) => stretch(from, to));
  let top = first.to;
  for (let cut = Math.min(width, top) / 3; 3 * cut > Math.max(wander, NARROWEST_SHARE * width); cut /= 3) {
    stretches.unshift(stretch(cut, top));
    top = cut;
  }
  stretches.unshift(stretch(0, top));
  for (let to = 0, step = Math.min(width, top); to > -DEPTH * room; step *= step < width ? 3 : WIDENING) {
    stretches.unshift({ from: to - step, to, cells: 1 });
    to -= step;
  }
  return stretches;
}
