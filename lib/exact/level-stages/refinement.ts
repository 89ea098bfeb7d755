// Refines the three approximations (wear cells, drift nodes, Fourier terms) until their estimated errors are small.
import type { System } from "../../model/system";
import { type Complex, linearCombination } from "../../numerics/complex";
import { largest, sum } from "../../numerics/grid";
import { type Contour, contourNode, contourWeight, taper } from "../../numerics/laplace";
import { cached } from "../../numerics/lazy";
import { startProgress } from "../../numerics/progress";
import { NoExactAnswer } from "../solver";
import { type State, statesOf } from "./states";
import { type Step, stepsAt, stepsOf, withoutSteps } from "./steps";
import { StateTransform } from "./transform";
import { WearGrid } from "./wear-grid";

export interface Occupancy {
  /** The chance of being alive in each state. Not clipped at 0, since errors cancel in the sum. */
  readonly chances: number[];
  readonly error: number;
}

/** Whose error counts: that of the sum over the states, or each state's as well. */
export type Watched = "total" | "states";

interface Resolution {
  /** The parts into which the coarsest of three grids cuts its cells; the other two have twice and four times as many. */
  readonly parts: number;
  readonly driftSteps: number;
  readonly terms: number;
}

/** For each term of the series, every state's transform, and the work of finding the terms up to it. */
interface Spectrum {
  readonly terms: Complex[][];
  readonly work: number[];
}

/** From aliasing, the damage table, and the tails of the drifts. */
export const LEAST_ERROR = 1e-6;
const COARSEST: Resolution = { parts: 1, driftSteps: 12, terms: 66 };
const GROWTH = 1.5;
/** About two seconds of arithmetic, for each octave of time and each four states. */
const MOST_WORK = 8e8;
const MOST_TERMS = 2e4;
/** Jumps are sharp if their deviation is under this share of their size. */
const SHARP_JUMPS = 0.15;
/** The damping over one period. The next period adds e^(−16) of its values, which is the aliasing error. */
const DAMPING = 16;
/** At a step, the envelope of the last third of the terms is a quarter of the error. */
const ENVELOPE_SAFETY = 4;
/** Earlier than this nothing has happened, and the frequencies would overflow. */
const EARLIEST = 1e-150;

// Combinations of four spectra: those of the coarse, the middle and the fine grid, and one with finer drifts.
/** Richardson's extrapolation from the middle and the fine grid. */
const EXTRAPOLATION = [0, -1 / 3, 4 / 3, 0];
/** How far that lies from the extrapolation from the coarse and the middle grid. */
const GRID_ERROR = [1 / 3, -5 / 3, 4 / 3, 0];

const refinements = new WeakMap<System, Refinement>();

/** It remembers a model's transforms, since `life` asks about one model many times. */
export function refinementOf(model: System): Refinement {
  return cached(refinements, model, () => new Refinement(statesOf(model)));
}

export class Refinement {
  private readonly steps: Step[][];
  /** Under jumps of nearly one size, only the finest grid shows the error of having too few drift nodes. */
  private readonly hasSharpJumps: boolean;
  private readonly mostWork: number;
  private readonly grids = new Map<number, WearGrid>();
  private readonly spectra = new Map<string, Spectrum>();

  constructor(readonly states: readonly State[]) {
    this.steps = stepsOf(states);
    this.mostWork = MOST_WORK * Math.max(1, states.length / 4);
    this.hasSharpJumps = states.some(({ jumps }) => jumps && jumps.sd < SHARP_JUMPS * jumps.size);
  }

  /**
   * Times are taken an octave at a time, (end / 2, end], with the period 2·end. That keeps them far from the kink at
   * t = 0 and from its periodic copy. An error exceeds its tolerance if the limit on work was reached first.
   */
  occupancies(times: readonly number[], tolerances: readonly number[], watched: Watched): Occupancy[] {
    const results = times.map((time) => ({
      chances: this.steps.map((steps) => stepsAt(steps, time)),
      error: time > EARLIEST ? Infinity : 0,
    }));
    const ends = times.map((time, i) => (time > EARLIEST && tolerances[i] > 0 ? 2 ** Math.ceil(Math.log2(time)) : 0));
    const octaves = [...new Set(ends)].filter((end) => end > 0);
    const report = startProgress("Solving for the states");
    for (const [done, end] of octaves.entries()) {
      const indices = [...times.keys()].filter((i) => ends[i] === end);
      const tolerance = indices.reduce((least, i) => Math.min(least, tolerances[i]), Infinity);
      const inOctave = indices.map((i) => times[i]);
      const { chances, error } = this.solveOctave(end, inOctave, tolerance, watched);
      indices.forEach((i, n) => {
        results[i] = { chances: results[i].chances.map((step, j) => step + chances[n][j]), error };
      });
      if (!(error <= tolerance)) break;
      report((done + 1) / (octaves.length + 1));
    }
    report(1);
    return results;
  }

  private solveOctave(
    end: number,
    times: readonly number[],
    tolerance: number,
    watched: Watched,
  ): { chances: number[][]; error: number } {
    const contour = { period: 2 * end, damping: DAMPING / (2 * end) };
    const terms = Math.min(Math.max(COARSEST.terms, termsForRipples(this.states, end)), MOST_TERMS);
    for (let resolution = { ...COARSEST, terms }; ;) {
      const { chances, errors, work } = this.estimate(contour, times, resolution, watched);
      const error = LEAST_ERROR + errors.grid + errors.drift + errors.series;
      const isSpent = work > this.mostWork / 2 || resolution.terms > MOST_TERMS || !Number.isFinite(error);
      // No refinement removes the least error, so within 10% of it is near enough.
      if (error <= Math.max(tolerance, 1.1 * LEAST_ERROR) || isSpent) return { chances, error };
      const { parts, driftSteps, terms } = resolution;
      // With too few drifts the curve is a staircase, whose series converges slowly. So drifts are added before terms.
      const needsDrifts = errors.drift > Math.min(errors.series, Math.max(errors.series / 10, tolerance / 3));
      if (errors.grid > Math.max(errors.drift, errors.series)) resolution = { ...resolution, parts: 2 * parts };
      else if (needsDrifts) resolution = { ...resolution, driftSteps: finer(driftSteps) };
      else resolution = { ...resolution, terms: finer(terms) };
    }
  }

  private estimate(
    contour: Contour,
    times: readonly number[],
    { parts, driftSteps, terms }: Resolution,
    watched: Watched,
  ): { chances: number[][]; errors: Record<"grid" | "drift" | "series", number>; work: number } {
    const spectra = [
      ...[1, 2, 4].map((factor) => this.spectrum(contour, factor * parts, driftSteps, terms)),
      this.spectrum(contour, (this.hasSharpJumps ? 4 : 2) * parts, finer(driftSteps), terms),
    ];
    const driftChange = this.hasSharpJumps ? [0, 0, -1, 1] : [0, -1, 0, 1];
    const best = EXTRAPOLATION.map((factor, i) => factor + driftChange[i]);
    const whole = Array.from({ length: terms }, (_, k) => taper(k, terms));
    const lastThird = whole.map((factor, k) => factor - taper(k, Math.round(terms / GROWTH)));

    // For each time, each state's series. Its real part is the function, and its modulus is the envelope of that.
    const seriesAt = (at: readonly number[], factors: number[], fading: number[]): Complex[][] => {
      const combined = (k: number, j: number): Complex => {
        const terms = spectra.map((spectrum) => spectrum.terms[k][j]);
        return linearCombination(terms, factors);
      };
      const transforms = this.states.map((_, j) => fading.map((_, k) => combined(k, j)));
      return at.map((time) => {
        const weights = fading.map((_, k) => contourWeight(contour, k, time));
        return transforms.map((values) => sumOfProducts(values, weights, fading));
      });
    };
    const watchedIn = (byState: Complex[]): Complex[] => {
      const total = { re: sum(byState.map(({ re }) => re)), im: sum(byState.map(({ im }) => im)) };
      return watched === "states" ? [total, ...byState] : [total];
    };
    // A difference may pass through zero just at a time that was asked for, so it is read 5% to each side too.
    const probes = times.flatMap((time) => [0.95 * time, time, 1.05 * time]);
    const difference = (factors: number[]): number => {
      const changes = seriesAt(probes, factors, whole).flatMap(watchedIn);
      return largest(changes.map(({ re }) => Math.abs(re)));
    };
    const envelope = seriesAt(times, best, lastThird).flatMap(watchedIn);
    return {
      chances: seriesAt(times, best, whole).map((byState) => byState.map(({ re }) => re)),
      errors: {
        grid: difference(GRID_ERROR),
        drift: difference(driftChange),
        series: ENVELOPE_SAFETY * largest(envelope.map(({ re, im }) => Math.hypot(re, im))),
      },
      work: sum(spectra.map(({ work }) => work[terms - 1])),
    };
  }

  private spectrum(contour: Contour, parts: number, driftSteps: number, count: number): Spectrum {
    const key = [contour.period, parts, driftSteps].join();
    const spectrum = cached(this.spectra, key, () => ({ terms: [], work: [] }));
    if (spectrum.work.length >= count) return spectrum;

    const grid = cached(this.grids, parts, () => new WearGrid(this.states, parts));
    const transform = new StateTransform(this.states, grid, driftSteps);
    for (let k = spectrum.work.length; k < count; k++) {
      const spent = spectrum.work[k - 1] ?? 0;
      if (spent > 2 * this.mostWork) throw new NoExactAnswer("At these values the exact solver would take too long");
      const s = contourNode(contour, k);
      const { values, work } = transform.at(s);
      spectrum.terms.push(values.map((value, j) => withoutSteps(value, this.steps[j], s)));
      spectrum.work.push(spent + work);
    }
    return spectrum;
  }
}

/** Σ a[k]·b[k]·factors[k]. */
function sumOfProducts(a: readonly Complex[], b: readonly Complex[], factors: readonly number[]): Complex {
  const total = { re: 0, im: 0 };
  for (let k = 0; k < factors.length; k++) {
    total.re += factors[k] * (a[k].re * b[k].re - a[k].im * b[k].im);
    total.im += factors[k] * (a[k].re * b[k].im + a[k].im * b[k].re);
  }
  return total;
}

/**
 * Jumps of nearly one size ripple R(t) at the rate at which the drift covers one jump, until the wear's spread smooths
 * them out. A series that stops short of that frequency looks settled when it is not.
 */
function termsForRipples(states: readonly State[], end: number): number {
  const start = end / 2;
  const room = states[states.length - 1].to;
  const needs = states.map(({ drift, diffusion, jumps, jumpRate }) => {
    if (!jumps || Math.abs(drift.mean) * start > 2 * room) return 0;
    const fewestJumps = Math.max(0, jumpRate * start - 4 * Math.sqrt(jumpRate * start));
    const variance = (drift.sd * start) ** 2 / states.length + diffusion ** 2 * start + fewestJumps * jumps.sd ** 2;
    // A normal spread damps the ripple by exp(−2π²·variance / size²), which is under 1e-5 at a ratio of 0.6.
    const isRippled = jumps.sd < jumps.size / 2 && variance < 0.6 * jumps.size ** 2;
    return isRippled ? (3 * Math.abs(drift.mean) * end) / jumps.size : 0;
  });
  return Math.ceil(largest(needs));
}

function finer(count: number): number {
  return Math.round(GROWTH * count);
}
