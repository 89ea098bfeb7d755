// One component's chance of working or failing, given the number of shocks and their total damage.
import { clockOf } from "../../model/clock";
import type { Component } from "../../model/component";
import { coefficientOf } from "../../model/wear";
import type { Integral } from "../../numerics/quadrature";
import { findRoot } from "../../numerics/roots";
import { type Outcome, roomOf } from "../solver";
import type { CountWork } from "../work-limit";
import { average, type Integrand } from "./average";
import type { Totals } from "./totals";
import { WearLevel } from "./wear-level";

/** The chance of an outcome, as a function of the total damage. */
export interface ChanceGivenDamage extends Integrand {
  /** The most by which more damage can make survival likelier; 0 if it never does. */
  readonly mostReversal: number;
}

export interface DamagedComponent {
  readonly component: Component;
  readonly wear: WearLevel;
  /** The wear left to the threshold before any damage. */
  readonly room: number;
  /** The reading of the wear's clock, which shocks may have sped up. */
  reading(time: number, count: number, damage: number): number;
  /** The damage is `slope` times the function's argument. */
  givenDamage(outcome: Outcome, time: number, count: number, slope: number): ChanceGivenDamage;
}

/** Keeps a reading finite, and its square too. */
const MOST_READING = 1e150;
const MOST_LOG_ACCELERATION = 200;
/** A change over less than this share of the range could hide between the nodes of the quadrature. */
const STEEP = 0.1;
/** A survival this small just short of the threshold has no corner there. */
const FLAT = 1e-14;
/** Quadrature is skipped only for an error under this share of the tolerance, which keeps the far tail of R(t). */
const NEGLIGIBLE_SHARE = 1e-6;
const LOOSEST_TOLERANCE = 1e-2;

export function damagedComponent(component: Component, countWork: CountWork): DamagedComponent {
  const law = component.stages[0].wear;
  const [wear, clock, room] = [new WearLevel(law, countWork), clockOf(law), roomOf(component)];
  const { perShock = 0, perDamage = 0 } = component.acceleration ?? {};
  // More damage helps only where a faster clock meets a negative coefficient.
  const mostReversal = perDamage === 0 ? 0 : coefficientOf(law).cdf(-Number.MIN_VALUE);
  const reading = (time: number, count: number, damage: number): number => {
    const speed = Math.exp(Math.min(perShock * count + perDamage * damage, MOST_LOG_ACCELERATION));
    return Math.min(clock.at(time * speed), MOST_READING);
  };

  const givenDamage = (outcome: Outcome, time: number, count: number, slope: number): ChanceGivenDamage => {
    const chance = (of: Outcome, x: number): number =>
      wear.chance(of, room - slope * x, reading(time, count, slope * x));
    // A monotone chance need not be worked out again beyond a point where it has reached 0 or 1.
    const [ifWorking, ifFailed] = outcome === "survival" ? [1, 0] : [0, 1];
    let [surelyWorking, surelyFailed] = [-Infinity, Infinity];
    const at = (x: number): number => {
      if (x <= surelyWorking) return ifWorking;
      if (x >= surelyFailed) return ifFailed;
      countWork(1);
      const value = chance(outcome, x);
      if (mostReversal === 0 && value === ifWorking) surelyWorking = x;
      if (mostReversal === 0 && value === ifFailed) surelyFailed = x;
      return value;
    };
    const breakpoints = (from: number, to: number): number[] => {
      if (slope === 0) return [];
      // Where a unit whose wear is z deviations above the mean just reaches the threshold.
      const crossing = (z: number): number => {
        const excess = (x: number): number => {
          const now = reading(time, count, slope * x);
          return slope * x + wear.mean(now) + z * wear.sd(now) - room;
        };
        if (perDamage === 0) return -excess(0) / slope;
        return excess(to) <= 0 ? to : findRoot(excess, from, to);
      };
      const [middle, corner] = [crossing(0), room / slope];
      // Nearly all of the change lies within 8 deviations of the wear.
      const width = middle - crossing(8);
      if (width >= STEEP * (to - from)) return [corner];
      if (!(width > 0)) return [middle, corner];
      // On a grid of powers of two, like components share their breakpoints.
      const unit = 2 ** Math.floor(Math.log2(width));
      const around = [
        Math.floor((middle - width) / unit),
        Math.round(middle / unit),
        Math.ceil((middle + width) / unit),
      ];
      const points = around.map((multiple) => multiple * unit);
      // The survival is read a small part of that width short of the threshold.
      return chance("survival", corner - width / 50) > FLAT ? [...points, corner] : points;
    };
    return { isFalling: outcome === "survival" && mostReversal === 0, mostReversal, at, breakpoints };
  };
  return { component, wear, room, reading, givenDamage };
}

/** The average of a chance over the total of `count` draws. */
export function averageOverTotal(
  totals: Totals,
  count: number,
  chance: ChanceGivenDamage,
  tolerance: number,
): Integral {
  const [least, most, outside] = totals.range(count);
  const first = chance.at(least);
  if (least === most) return { value: first, error: outside };
  const last = chance.at(most);
  const error = Math.abs(first - last) / 2 + chance.mostReversal;
  if (error <= NEGLIGIBLE_SHARE * tolerance) return { value: (first + last) / 2, error: error + outside };
  return average(totals.of(count), chance, Math.min(tolerance, LOOSEST_TOLERANCE));
}
