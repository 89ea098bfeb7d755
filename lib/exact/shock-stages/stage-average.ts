// Given the times at which the stages began, the wear is normal. This averages over them, one integral inside another.
import { type Integral, integrate } from "../../numerics/quadrature";
import { findRoot } from "../../numerics/roots";
import type { ArrivalLaw } from "../arrival-laws";
import { NoExactAnswer, normalChance, type Outcome } from "../solver";
import type { CountWork } from "../work-limit";
import { type GaussianStage, type GaussianWear, varianceOver } from "./stages";

/** A margin of this many deviations decides the matter, to 1e-19. */
const CERTAIN = 9;
/** A smaller chance is too near underflow to divide by. */
const LEAST_NORMALISER = 1e-280;

export interface Given {
  readonly time: number;
  readonly count: number;
  readonly outcome: Outcome;
  /** "density" also takes it as given that one more shock comes at `time`. */
  readonly next: "chance" | "density";
}

/** The chance that the wear at t is under the threshold ("survival") or not ("failure"), given the shock count. */
export class StageAverage {
  private readonly stages: GaussianStage[];
  /** The room that the mean damage leaves, and the variance of the damage. */
  private readonly margin: number;
  private readonly variance: number;

  constructor(
    private readonly wear: GaussianWear,
    private readonly law: ArrivalLaw,
    private readonly given: Given,
    private readonly countWork: CountWork = () => 0,
  ) {
    this.stages = wear.stages.filter(({ entry }) => entry <= given.count);
    this.margin = wear.room - given.count * wear.damage.mean;
    this.variance = given.count * wear.damage.sd ** 2;
  }

  within(tolerance: number): Integral {
    return this.from(0, 0, this.margin, this.variance, tolerance);
  }

  /** For at most two stages: the chance if the first ended at a given time, as Lyu et al. (2021) print it. */
  givenChange(change: number): number {
    const [first] = this.stages;
    const span = first.clock.at(change);
    const variance = this.variance + varianceOver(first, span);
    return this.from(this.stages.length - 1, change, this.margin - first.drift * span, variance, 0).value;
  }

  /** The times of change about which `givenChange` turns sharply. */
  steepChanges(): number[] {
    return this.crossings(0, 0, this.margin, this.variance);
  }

  /** The chance of the shocks still to come, once stage k has begun at `start`. */
  private rest(k: number, start: number): number {
    const { time, count, next } = this.given;
    return this.law[next](count + (next === "density" ? 1 : 0) - this.stages[k].entry, start, time);
  }

  /** The same probability, given also that stage k began at `start` with `margin` left and `variance` gathered. */
  private from(k: number, start: number, margin: number, variance: number, tolerance: number): Integral {
    this.countWork(1);
    const { time, outcome } = this.given;
    const stage = this.stages[k];
    const origin = stage.clock.at(start);
    if (k === this.stages.length - 1) {
      const span = stage.clock.at(time) - origin;
      return {
        value: normalChance(outcome, margin - stage.drift * span, variance + varianceOver(stage, span)),
        error: 0,
      };
    }
    const certain = this.certainty(k, start, margin, variance);
    if (certain !== undefined) return { value: certain === outcome ? 1 : 0, error: 0 };
    const normaliser = this.rest(k, start);
    if (!(normaliser > LEAST_NORMALISER)) return { value: 0, error: 0 };

    const gap = this.stages[k + 1].entry - stage.entry;
    let innerError = 0;
    const integrand = (end: number): number => {
      const weight = (this.law.density(gap, start, end) * this.rest(k + 1, end)) / normaliser;
      const span = stage.clock.at(end) - origin;
      const inner = this.from(k + 1, end, margin - stage.drift * span, variance + varianceOver(stage, span), tolerance);
      innerError = Math.max(innerError, inner.error);
      return weight * inner.value;
    };
    const breakpoints = [...this.peak(k, start), ...this.crossings(k, start, margin, variance)];
    const { value, error } = integrate(integrand, start, time, { tolerance, breakpoints });
    return { value, error: error + innerError };
  }

  /** The outcome, if no times of change could alter it. */
  private certainty(k: number, start: number, margin: number, variance: number): Outcome | undefined {
    const { time } = this.given;
    let [least, most, widest] = [Infinity, -Infinity, variance];
    for (const stage of this.stages.slice(k)) {
      const span = stage.clock.at(time) - stage.clock.at(start);
      if (!Number.isFinite(span)) throw new NoExactAnswer(`By time ${time} a clock is too large to hold`);
      widest += varianceOver(stage, span);
      least = Math.min(least, stage.speed(start), stage.speed(time));
      most = Math.max(most, stage.speed(start), stage.speed(time));
    }
    const reach = CERTAIN * Math.sqrt(widest);
    if (margin - most * (time - start) > reach) return "survival";
    return margin - least * (time - start) < -reach ? "failure" : undefined;
  }

  /** Among many shocks the next stage begins in a narrow window. For Poisson shocks its place has a beta law. */
  private peak(k: number, start: number): number[] {
    const { time, count } = this.given;
    const left = count - this.stages[k].entry;
    const centre = (this.stages[k + 1].entry - this.stages[k].entry) / (left + 1);
    const sd = Math.sqrt((centre * (1 - centre)) / (left + 2));
    // Only a narrow peak could hide between the quadrature's nodes. The outer z-scores take in a skewed tail.
    const shares = sd > 0.05 ? [] : [-30, -6, 0, 6, 30].map((z) => Math.min(Math.max(centre + z * sd, 0), 1));
    return shares.map((share) => this.law.timeOfShare(share, start, time));
  }

  /** The ends of stage k about which the outcome turns sharply, were one later stage to take all the time left. */
  private crossings(k: number, start: number, margin: number, variance: number): number[] {
    const { time } = this.given;
    const stage = this.stages[k];
    const origin = stage.clock.at(start);
    return this.stages.slice(k + 1).flatMap((later) => {
      const finish = later.clock.at(time);
      const excess = (end: number, z: number): number => {
        const [first, second] = [stage.clock.at(end) - origin, finish - later.clock.at(end)];
        const sd = Math.sqrt(variance + varianceOver(stage, first) + varianceOver(later, second));
        return stage.drift * first + later.drift * second + z * sd - margin;
      };
      const edges = [start, ...turningPoint(stage, later, start, time), time];
      return edges.slice(1).flatMap((to, i) =>
        [-CERTAIN, CERTAIN].flatMap((z) => {
          const sign = Math.sign(excess(to, z));
          return excess(edges[i], z) * sign < 0 ? [findRoot((end) => sign * excess(end, z), edges[i], to)] : [];
        }),
      );
    });
  }
}

/** Where two stages wear equally fast, if they do so between `from` and `to`. */
function turningPoint(first: GaussianStage, second: GaussianStage, from: number, to: number): number[] {
  const lead = (time: number): number => first.speed(time) - second.speed(time);
  // The search starts just after 0, where the speed of a clock t^b may be 0 or infinite.
  const [low, sign] = [Math.max(from, 1e-9 * to), Math.sign(lead(to))];
  return lead(low) * sign < 0 ? [findRoot((time) => sign * lead(time), low, to)] : [];
}
