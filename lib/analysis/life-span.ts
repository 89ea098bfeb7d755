import { solve } from "../exact/reliability";
import { NoExactAnswer, type Question } from "../exact/solver";
import { expectedShocks } from "../model/arrivals";
import { clockOf } from "../model/clock";
import { isMagnitudeDamage } from "../model/component";
import { limitsOf } from "../model/shock-rules";
import type { System } from "../model/system";
import { coefficientOf } from "../model/wear";
import { findPositiveRoot } from "../numerics/roots";

/** The stretch of time over which a model's lives end. */
export interface LifeSpan {
  /** From 0 by doublings, to where R(t) has vanished or settled. */
  readonly edges: number[];
  /** R at the last edge, if R settles there or falls too slowly for a finite mean; else undefined. */
  readonly remainder: number | undefined;
}

const MOST_DOUBLINGS = 60;

export function lifeSpan(model: System, settings: Pick<Question, "criterion" | "tolerance">): LifeSpan {
  const at = (time: number): { value: number; error: number } => {
    const { reliability, error } = solve(model, { ...settings, times: [time], wantsHardFailures: false });
    return { value: reliability[0], error };
  };
  const start = at(0).value;
  let time = typicalLife(model) / 2;
  let { value } = at(time);
  for (let i = 0; i < MOST_DOUBLINGS && value < start / 2; i++) ({ value } = at((time /= 4)));

  const edges = [0, time];
  let [area, flatDoublings] = [time * value, 0];
  while (edges.length < MOST_DOUBLINGS) {
    let next;
    try {
      next = at((time *= 2));
    } catch (error) {
      if (error instanceof NoExactAnswer && flatDoublings >= 3) break;
      throw error;
    }
    edges.push(time);
    area += (time / 2) * next.value;
    const isLostInError = next.value <= next.error && next.value < value / 100;
    if (time * next.value <= 1e-9 * area || isLostInError) return { edges, remainder: undefined };
    flatDoublings = value - next.value <= 1e-9 * value ? flatDoublings + 1 : 0;
    value = next.value;
  }
  return { edges, remainder: value };
}

/** A first guess at the scale of a life: when the mean wear reaches a threshold, or a fatal shock is due. */
export function typicalLife({ components, shocks }: System): number {
  const count = (time: number): number => (shocks ? expectedShocks(shocks.arrivals, time) : 0);
  const byWear = components.map(({ threshold, initial, damage, stages: [{ wear }] }) => {
    const [clock, coefficient] = [clockOf(wear), coefficientOf(wear)];
    const pace = Math.abs(coefficient.mean) + coefficient.sd;
    const jump = isMagnitudeDamage(damage)
      ? damage.slope * Math.max(0, (shocks?.magnitude?.quantile(0.75) ?? 0) - damage.harmlessLevel)
      : Math.abs(damage?.mean ?? 0);
    const noise = wear.kind === "wiener" ? wear.diffusion : 0;
    return findPositiveRoot((time) => {
      const span = clock.at(time) - clock.at(0);
      return (
        (pace && pace * span) +
        (noise && noise * Math.sqrt(span)) +
        (jump && jump * count(time)) -
        (threshold - initial)
      );
    }, 1);
  });
  const fatalChance = shocks?.magnitude?.survival(limitsOf(shocks.failure).fatalLevel) ?? 0;
  // However mild they are, the guess stays within a hundred shocks, where every solver is quick.
  const byShocks = findPositiveRoot((time) => count(time) * Math.max(fatalChance, 0.01) - 1, 1);
  const guess = Math.min(...byWear, byShocks);
  return guess > 0 && guess < Infinity ? guess : 1;
}
