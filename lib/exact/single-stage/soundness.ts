import { clockOf } from "../../model/clock";
import type { Component } from "../../model/component";
import { coefficientOf } from "../../model/wear";
import type { Integral } from "../../numerics/quadrature";
import { findRoot } from "../../numerics/roots";
import { average, type Averaged } from "./average";
import type { Effort } from "./effort";
import type { Totals } from "./totals";
import { type WearLevel, wearLevel } from "./wear-level";

/** The chance of being under the threshold, as a function of the total damage. */
export type Soundness = Averaged;

/** One component, given how many shocks have damaged it. */
export interface DamagedComponent {
  readonly wear: WearLevel;
  /** The wear left to the threshold before any damage, and the clock's reading. */
  readonly room: number;
  reading(time: number, count: number, damage: number): number;
  /** The damage is `slope` times the function's argument. */
  soundness(time: number, count: number, slope: number): Soundness;
}

/** Keeps a reading finite, and its square too. */
const MOST_READING = 1e150;
const MOST_LOG_ACCELERATION = 200;
/** A fall over less than this share of the range could hide between the nodes of the quadrature. */
const STEEP = 0.1;
/** A chance this small just short of the threshold has no corner there. */
const FLAT = 1e-14;
/** Quadrature does far better than its tolerance, so a shortcut must too. The far tail of R(t) depends on both. */
const NEGLIGIBLE_SHARE = 1e-6;
const LOOSEST_TOLERANCE = 1e-2;

export function damagedComponent(component: Component, spend: Effort): DamagedComponent {
  const law = component.stages[0].wear;
  const [wear, clock] = [wearLevel(law, spend), clockOf(law)];
  const { perShock = 0, perDamage = 0 } = component.acceleration ?? {};
  const room = component.threshold - component.initial;
  const coefficient = coefficientOf(law);
  // More damage helps only where a faster clock meets a negative coefficient.
  const mostRise = perDamage === 0 ? 0 : coefficient.sd === 0 ? +(coefficient.mean < 0) : coefficient.cdf(0);
  const reading = (time: number, count: number, damage: number): number => {
    const speed = Math.exp(Math.min(perShock * count + perDamage * damage, MOST_LOG_ACCELERATION));
    return Math.min(clock.at(time * speed), MOST_READING);
  };

  const soundness = (time: number, count: number, slope: number): Soundness => {
    // A chance that only falls need not be worked out again below a point where it was 1, or above one where it was 0.
    let [surelySound, surelyFailed] = [-Infinity, Infinity];
    const at = (x: number): number => {
      if (x <= surelySound || x >= surelyFailed) return +(x <= surelySound);
      spend(1);
      const chance = wear.below(room - slope * x, reading(time, count, slope * x));
      if (mostRise === 0 && chance === 1) surelySound = x;
      if (mostRise === 0 && chance === 0) surelyFailed = x;
      return chance;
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
      return at(corner - width / 50) > FLAT ? [...points, corner] : points;
    };
    return { mostRise, at, breakpoints };
  };
  return { wear, room, reading, soundness };
}

/** The average of a soundness over the total of `count` draws. */
export function averageOverTotal(totals: Totals, count: number, soundness: Soundness, tolerance: number): Integral {
  const [least, most] = totals.range(count);
  const best = soundness.at(least);
  if (least === most) return { value: best, error: 0 };
  const worst = soundness.at(most);
  const doubt = Math.abs(best - worst) / 2 + soundness.mostRise;
  if (doubt <= NEGLIGIBLE_SHARE * tolerance) return { value: (best + worst) / 2, error: doubt };
  return average(totals.of(count), soundness, Math.min(tolerance, LOOSEST_TOLERANCE));
}
