// Refines the three approximations (wear cells, drift nodes, Fourier terms) until their estimated errors are small.
import type { System } from "../../model/system";
import { largest, sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import { NoExactAnswer } from "../solver";
import { fadingWeights, frequency, octaveEnd, seriesAt } from "./inversion";
import type { Complex } from "./march";
import { type State, statesOf } from "./states";
import { type Step, stepsAt, stepsOf, withoutSteps } from "./steps";
import { StateTransform } from "./transform";
import { WearGrid } from "./wear-grid";

export interface Occupancy {
  /** For each time, the chance of being alive in each state. Not clipped at 0: errors cancel in the sum. */
  readonly chances: number[][];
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

/** The terms of the series for each state, and the work of finding them. */
interface Spectrum {
  readonly terms: Complex[][];
  readonly work: number[];
}

const COARSEST: Resolution = { parts: 1, driftSteps: 12, terms: 66 };
const GROWTH = 1.5;
/** About two seconds of arithmetic, for each octave of time and each four states. */
const MOST_WORK = 8e8;
const MOST_TERMS = 2e4;
/** From aliasing, the damage table, and the tails of the drifts. */
const LEAST_ERROR = 1e-6;
/** At a step, the envelope of the last third of the terms is a quarter of the error. */
const ENVELOPE_SAFETY = 4;
/** Earlier than this nothing has happened, and the frequencies would overflow. */
const EARLIEST = 1e-150;

const ladders = new WeakMap<System, Ladder>();

/** A model's solver. It remembers its transforms, since `life` asks about one model many times. */
export function ladderOf(model: System): Ladder {
  if (!ladders.has(model)) ladders.set(model, new Ladder(statesOf(model)));
  return ladders.get(model) as Ladder;
}

export class Ladder {
  private readonly steps: Step[][];
  /** A coarse grid blurs such jumps, and with them the error of having too few drifts. */
  private readonly hasSharpJumps: boolean;
  private readonly mostWork: number;
  private readonly grids = new Map<number, WearGrid>();
  private readonly spectra = new Map<string, Spectrum>();

  constructor(readonly states: readonly State[]) {
    this.steps = stepsOf(states);
    this.mostWork = MOST_WORK * Math.max(1, states.length / 4);
    this.hasSharpJumps = states.some(({ jumps }) => jumps && jumps.sd < 0.15 * jumps.size);
  }

  /** The error exceeds the tolerance if the limit on work was reached first. */
  occupancy(times: readonly number[], tolerance: number, watched: Watched): Occupancy {
    const chances = times.map((time) => this.steps.map((steps) => stepsAt(steps, time)));
    const octaves = new Map<number, number[]>();
    times.forEach((time, i) => {
      const end = octaveEnd(time);
      if (time > EARLIEST) (octaves.get(end) ?? (octaves.set(end, []).get(end) as number[])).push(i);
    });
    const report = startProgress("Solving for the states");
    let [error, done] = [0, 0];
    for (const [end, indices] of octaves) {
      const inOctave = indices.map((i) => times[i]);
      const smooth = this.solveOctave(end, inOctave, tolerance, watched);
      indices.forEach((i, n) => (chances[i] = chances[i].map((step, j) => step + smooth.chances[n][j])));
      error = Math.max(error, smooth.error);
      if (!(error <= tolerance)) break;
      report(++done / (octaves.size + 1));
    }
    report(1);
    return { chances, error };
  }

  private solveOctave(end: number, times: readonly number[], tolerance: number, watched: Watched): Occupancy {
    const terms = Math.min(Math.max(COARSEST.terms, termsForRipples(this.states, end)), MOST_TERMS);
    for (let resolution = { ...COARSEST, terms }; ;) {
      const { chances, errors, work } = this.estimate(end, times, resolution, watched);
      const error = LEAST_ERROR + errors.grid + errors.drift + errors.series;
      const isSpent = work > this.mostWork / 2 || resolution.terms > MOST_TERMS || !Number.isFinite(error);
      if (error <= Math.max(tolerance, 1.1 * LEAST_ERROR) || isSpent) return { chances, error };
      const { parts, driftSteps, terms } = resolution;
      // Too few drifts make steps, which more terms would only chase.
      if (errors.grid > Math.max(errors.drift, errors.series)) resolution = { ...resolution, parts: 2 * parts };
      else if (errors.drift > Math.min(errors.series, Math.max(errors.series / 10, tolerance / 3)))
        resolution = { ...resolution, driftSteps: finer(driftSteps) };
      else resolution = { ...resolution, terms: finer(terms) };
    }
  }

  private estimate(
    end: number,
    times: readonly number[],
    { parts, driftSteps, terms }: Resolution,
    watched: Watched,
  ): { chances: number[][]; errors: Record<"grid" | "drift" | "series", number>; work: number } {
    const spectra = [
      ...[1, 2, 4].map((factor) => this.spectrum(end, factor * parts, driftSteps, terms)),
      this.spectrum(end, (this.hasSharpJumps ? 4 : 2) * parts, finer(driftSteps), terms),
    ];
    const [middle, fine] = this.hasSharpJumps ? [0, -1] : [-1, 0];
    const blend = (...factors: number[]): Complex[][] =>
      this.states.map((_, j) =>
        combined(
          spectra.map((spectrum) => spectrum.terms[j]),
          factors,
          terms,
        ),
      );
    const weights = fadingWeights(terms);
    const watchedIn = (byState: Complex[][]): Complex[][] => [
      combined(
        byState,
        byState.map(() => 1),
        terms,
      ),
      ...(watched === "states" ? byState : []),
    ];
    // A difference may pass through zero just at a time that was asked for, so its neighbours are read too.
    const probes = times.flatMap((time) => [0.95 * time, time, 1.05 * time]);
    const difference = (byState: Complex[][]): number =>
      largest(
        watchedIn(byState).flatMap((series) => probes.map((t) => Math.abs(seriesAt(series, weights, end, t).re))),
      );

    // Richardson's extrapolation from the two finer grids, plus the change that finer drifts make.
    const best = blend(0, middle - 1 / 3, fine + 4 / 3, 1);
    const fewer = fadingWeights(Math.round(terms / GROWTH));
    const lastTerms = weights.map((weight, k) => weight - (fewer[k] ?? 0));
    const envelope = watchedIn(best).flatMap((series) => times.map((t) => seriesAt(series, lastTerms, end, t)));
    return {
      chances: times.map((time) => best.map((series) => seriesAt(series, weights, end, time).re)),
      errors: {
        grid: difference(blend(1 / 3, -5 / 3, 4 / 3, 0)),
        drift: difference(blend(0, middle, fine, 1)),
        series: ENVELOPE_SAFETY * largest(envelope.map(({ re, im }) => Math.hypot(re, im))),
      },
      work: sum(spectra.map(({ work }) => work[terms - 1])),
    };
  }

  private spectrum(end: number, parts: number, driftSteps: number, count: number): Spectrum {
    const key = [end, parts, driftSteps].join();
    const spectrum = this.spectra.get(key) ?? { terms: this.states.map(() => []), work: [] };
    this.spectra.set(key, spectrum);
    if (spectrum.work.length >= count) return spectrum;

    if (!this.grids.has(parts)) this.grids.set(parts, new WearGrid(this.states, parts));
    const transform = new StateTransform(this.states, this.grids.get(parts) as WearGrid, driftSteps);
    for (let k = spectrum.work.length; k < count; k++) {
      const spent = spectrum.work[k - 1] ?? 0;
      if (spent > 2 * this.mostWork) throw new NoExactAnswer("At these values the exact solver would take too long");
      const s = frequency(end, k);
      const { values, work } = transform.at(s);
      values.forEach((value, j) => spectrum.terms[j].push(withoutSteps(value, this.steps[j], s)));
      spectrum.work.push(spent + work);
    }
    return spectrum;
  }
}

/**
 * Jumps of nearly one size ripple R(t) at the rate at which the drift covers one jump. A series that stops short of
 * that frequency looks settled when it is not.
 */
function termsForRipples(states: readonly State[], end: number): number {
  const start = end / 2;
  const room = states[states.length - 1].to;
  const needs = states.map(({ drift, diffusion, jumps, jumpRate }) => {
    if (!jumps || Math.abs(drift.mean) * start > 2 * room) return 0;
    const fewestJumps = Math.max(0, jumpRate * start - 4 * Math.sqrt(jumpRate * start));
    const blur = (drift.sd * start) ** 2 / states.length + diffusion ** 2 * start + fewestJumps * jumps.sd ** 2;
    const isRippled = jumps.sd < jumps.size / 2 && blur < 0.6 * jumps.size ** 2;
    return isRippled ? (3 * Math.abs(drift.mean) * end) / jumps.size : 0;
  });
  return Math.ceil(largest(needs));
}

function finer(count: number): number {
  return Math.round(GROWTH * count);
}

/** The first `count` terms of a linear combination of series. */
function combined(series: readonly Complex[][], factors: readonly number[], count: number): Complex[] {
  return Array.from({ length: count }, (_, k) => {
    const total = { re: 0, im: 0 };
    series.forEach((terms, i) => {
      total.re += factors[i] * terms[k].re;
      total.im += factors[i] * terms[k].im;
    });
    return total;
  });
}
