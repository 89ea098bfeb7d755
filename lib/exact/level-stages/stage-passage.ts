// One state, for one drift, in the Laplace transform over time.
//
// With p = s + (the rate of shocks that matter), the wear between two shocks rises by an exponential length and then
// falls by another (the Wiener–Hopf factors of a Brownian motion). On a straight path one of the two is zero, and the
// density u of the wear obeys β·u′ + p·u = arrivals. That is solved exactly across each cell, with the arrivals spread
// evenly in it; the spreading is the only approximation, of order width². Numbers are complex, as pairs re and im.
import { type Complex, divided } from "../../numerics/complex";
import { NoExactAnswer } from "../solver";
import type { State } from "./states";
import type { Landing, WearGrid } from "./wear-grid";

/** A complex mass in each cell, all of it at or above cell `lowest`. */
export class ComplexMasses {
  readonly re: Float64Array;
  readonly im: Float64Array;
  lowest: number;

  constructor(cells: number) {
    this.re = new Float64Array(cells);
    this.im = new Float64Array(cells);
    this.lowest = cells;
  }
}

const MOST_SWEEPS = 2000;
/** What a cell costs, in units of one landing. */
const CELL_WORK = 30;

export class StagePassage {
  /** The units that shocks have put in each cell, and that are still to be followed. */
  readonly arrivals: ComplexMasses;
  /** The units that wear, and not a jump, carries across the level: into the state before `cross`, and out of it after. */
  readonly crossing: Complex = { re: 0, im: 0 };
  /** The transform of the chance of being in the state, after `cross`. */
  readonly occupancy: Complex = { re: 0, im: 0 };
  /** A count of the arithmetic done so far. */
  work = 0;
  /** Masses under this are dropped. */
  negligible = 0;

  private readonly peaks: ComplexMasses;
  /** 1 / p. */
  private readonly stay: Complex = { re: 0, im: 0 };
  private landings: Landing[] = [];
  private entry = 0;
  private exit = 0;

  constructor(private readonly grid: WearGrid) {
    this.arrivals = new ComplexMasses(grid.widths.length);
    this.peaks = new ComplexMasses(grid.widths.length);
  }

  /** Follows every unit under the state's upper level until it passes that level or breaks. */
  cross(state: State, drift: number, s: Complex): void {
    const { arrivals, crossing, occupancy, peaks, grid } = this;
    occupancy.re = occupancy.im = 0;
    if (state.to === 0) return;
    this.entry = grid.edgeAt(state.from);
    this.exit = grid.edgeAt(state.to);
    if (state.jumps) this.landings = grid.knownLandings(state.jumps);
    const p = { re: s.re + state.breakRate + state.jumpRate, im: s.im };
    Object.assign(this.stay, divided({ re: 1, im: 0 }, p));
    const [rise, fall] = decayRates(drift, state.diffusion, p);
    let entering = { ...crossing };
    crossing.re = crossing.im = 0;
    arrivals.lowest = this.entry;

    // Jumps against the direction of a pass are left for the next sweep.
    for (let sweep = 0; arrivals.lowest < this.exit; sweep++, entering = { re: 0, im: 0 }) {
      if (sweep === MOST_SWEEPS) throw new NoExactAnswer("The wear goes up and down too often for the exact solver");
      if (rise && fall) {
        this.pass(state, 1, rise, entering, arrivals, peaks);
        this.pass(state, -1, fall, { re: 0, im: 0 }, peaks, undefined);
      } else this.pass(state, fall ? -1 : 1, rise ?? fall, entering, arrivals, undefined);
    }
  }

  /** Moves the masses of `source` by an exponential length. They stop in `target`, or else where a shock finds them. */
  private pass(
    state: State,
    direction: 1 | -1,
    decay: Complex | undefined,
    entering: Complex,
    source: ComplexMasses,
    target: ComplexMasses | undefined,
  ): void {
    const { exit, negligible } = this;
    const { widths } = this.grid;
    const lowest = source.lowest;
    const entryCell = direction > 0 ? this.entry : this.entry - 1;
    const solvesOwnCell = !target && source === this.arrivals && state.jumpRate > 0;
    const jumpRe = state.jumpRate * this.stay.re;
    const jumpIm = state.jumpRate * this.stay.im;
    const stops = { ofFlow: { re: 1, im: 0 }, ofSpread: { re: 1, im: 0 } };
    const { ofFlow, ofSpread } = stops;
    let flowRe = 0;
    let flowIm = 0;
    let stoppedRe = 0;
    let stoppedIm = 0;
    let width = NaN;
    source.lowest = exit;

    for (let cell = direction > 0 ? lowest : exit - 1; cell >= 0 && cell < exit; cell += direction) {
      if (cell === entryCell) {
        flowRe += entering.re;
        flowIm += entering.im;
      }
      const massRe = source.re[cell];
      const massIm = source.im[cell];
      source.re[cell] = source.im[cell] = 0;
      if (Math.abs(massRe) + Math.abs(massIm) + Math.abs(flowRe) + Math.abs(flowIm) < negligible) {
        if (direction < 0 && cell < lowest && cell < entryCell && cell < source.lowest) break;
        continue;
      }
      if (direction < 0 && cell === 0) stoppingShares(undefined, 0, stops);
      else if (widths[cell] !== width) {
        width = widths[cell];
        stoppingShares(decay, width, stops);
      }

      let re = ofFlow.re * flowRe - ofFlow.im * flowIm + ofSpread.re * massRe - ofSpread.im * massIm;
      let im = ofFlow.re * flowIm + ofFlow.im * flowRe + ofSpread.re * massIm + ofSpread.im * massRe;
      const own = solvesOwnCell ? this.chanceOfOwnCell(state, cell) : 0;
      if (own > 0) {
        // Jumps that stay in the cell form a geometric series.
        const a = 1 - own * (ofSpread.re * jumpRe - ofSpread.im * jumpIm);
        const b = own * (ofSpread.re * jumpIm + ofSpread.im * jumpRe);
        const summedRe = (re * a - im * b) / (a * a + b * b);
        im = (re * b + im * a) / (a * a + b * b);
        re = summedRe;
      }
      const leavingRe = re * jumpRe - im * jumpIm;
      const leavingIm = re * jumpIm + im * jumpRe;
      flowRe += massRe + own * leavingRe - re;
      flowIm += massIm + own * leavingIm - im;
      this.work += CELL_WORK;
      if (target) {
        target.re[cell] = re;
        target.im[cell] = im;
        target.lowest = Math.min(target.lowest, cell);
        continue;
      }
      stoppedRe += re;
      stoppedIm += im;
      if (state.jumpRate > 0) this.scatter(state, cell, leavingRe, leavingIm);
      if (solvesOwnCell) source.re[cell] = source.im[cell] = 0;
    }
    if (direction > 0) {
      this.crossing.re += flowRe;
      this.crossing.im += flowIm;
    }
    this.occupancy.re += stoppedRe * this.stay.re - stoppedIm * this.stay.im;
    this.occupancy.im += stoppedRe * this.stay.im + stoppedIm * this.stay.re;
  }

  private landingFrom({ jumps }: State, cell: number): Landing {
    this.landings[cell] ??= this.grid.landing(jumps as NonNullable<State["jumps"]>, cell);
    return this.landings[cell];
  }

  private chanceOfOwnCell(state: State, cell: number): number {
    const { first, chances } = this.landingFrom(state, cell);
    return cell >= first && cell - first < chances.length ? chances[cell - first] : 0;
  }

  private scatter(state: State, cell: number, massRe: number, massIm: number): void {
    const { first, chances } = this.landingFrom(state, cell);
    const { re, im } = this.arrivals;
    for (let i = 0; i < chances.length; i++) {
      re[first + i] += chances[i] * massRe;
      im[first + i] += chances[i] * massIm;
    }
    if (first < this.arrivals.lowest) this.arrivals.lowest = first;
    this.work += chances.length;
  }
}

/** The rates of the exponential rise and fall: 2p / (√(β² + 2σ²p) ± β). Undefined stands for no movement. */
function decayRates(drift: number, diffusion: number, p: Complex): [Complex | undefined, Complex | undefined] {
  const speed = Math.abs(drift);
  let along = speed > 0 ? { re: p.re / speed, im: p.im / speed } : undefined;
  let against: Complex | undefined;
  if (diffusion > 0) {
    const variance = diffusion ** 2;
    const square = { re: speed ** 2 + 2 * variance * p.re, im: 2 * variance * p.im };
    const root = Math.sqrt((Math.hypot(square.re, square.im) + square.re) / 2);
    const sum = { re: root + speed, im: square.im / (2 * root) };
    along = divided({ re: 2 * p.re, im: 2 * p.im }, sum);
    against = { re: sum.re / variance, im: sum.im / variance };
  }
  return drift < 0 ? [against, along] : [along, against];
}

/** The shares that stop in a cell: 1 − e^(−a) of what flows in, and 1 − (1 − e^(−a)) / a of what is spread over it. */
function stoppingShares(
  decay: Complex | undefined,
  width: number,
  shares: { ofFlow: Complex; ofSpread: Complex },
): void {
  const { ofFlow, ofSpread } = shares;
  const re = decay ? decay.re * width : Infinity;
  const im = decay ? decay.im * width : 0;
  const norm = re * re + im * im;
  if (!(norm < 1e40)) {
    // At so large an |a| everything stops in the cell, to rounding.
    ofFlow.re = ofSpread.re = 1;
    ofFlow.im = ofSpread.im = 0;
  } else if (norm < 1e-8) {
    // At so small an |a| the differences would cancel, so the Taylor series a / 2 − a² / 6 is taken.
    ofSpread.re = re / 2 - (re * re - im * im) / 6;
    ofSpread.im = im / 2 - (re * im) / 3;
    ofFlow.re = re * (1 - ofSpread.re) + im * ofSpread.im;
    ofFlow.im = im * (1 - ofSpread.re) - re * ofSpread.im;
  } else {
    const size = Math.exp(-re);
    ofFlow.re = 1 - size * Math.cos(im);
    ofFlow.im = size * Math.sin(im);
    ofSpread.re = 1 - (ofFlow.re * re + ofFlow.im * im) / norm;
    ofSpread.im = (ofFlow.re * im - ofFlow.im * re) / norm;
  }
}
