// The shape that this folder solves: one component whose wear is normal once the times of the shocks are known.
import { type Clock, clockOf } from "../../model/clock";
import { type Component, entryShocks, isMagnitudeDamage } from "../../model/component";
import type { System } from "../../model/system";
import { coefficientOf, type Wear } from "../../model/wear";
import type { Distribution } from "../../probability/distribution";
import { isNormal } from "../../probability/sums";

/** While its clock gains ΔΛ, the wear gains a normal amount: mean drift·ΔΛ, variance (driftSd·ΔΛ)² + diffusion²·ΔΛ. */
export interface GaussianStage {
  /** The shock count at which it begins. */
  readonly entry: number;
  readonly clock: Clock;
  readonly drift: number;
  readonly driftSd: number;
  readonly diffusion: number;
  /** The mean wear per unit of time, which only rises or only falls. */
  speed(time: number): number;
}

export interface GaussianWear {
  /** From the initial wear up to the threshold. */
  readonly room: number;
  readonly damage: { readonly mean: number; readonly sd: number };
  /** A stage of the model that keeps the wear law before it is no stage here. */
  readonly stages: readonly GaussianStage[];
}

export function hasGaussianShockStages({ components }: System): boolean {
  const [{ stages, damage, acceleration }] = components;
  const isGaussian = (wear: Wear): boolean =>
    ["wiener", "linear-path", "power-path"].includes(wear.kind) && isNormal(coefficientOf(wear));
  return (
    components.length === 1 &&
    !acceleration &&
    (!damage || (!isMagnitudeDamage(damage) && isNormal(damage))) &&
    stages.slice(1).every((stage) => entryShocks(stage) < Infinity) &&
    stages.every(({ wear }) => !wear || isGaussian(wear))
  );
}

export function gaussianWear(component: Component): GaussianWear {
  const stages = component.stages.flatMap((stage, i) => {
    const { wear } = stage;
    if (!wear) return [];
    const { mean: drift, sd: driftSd } = coefficientOf(wear);
    const diffusion = wear.kind === "wiener" ? wear.diffusion : 0;
    const { exponent, age } = "exponent" in wear ? wear : { exponent: 1, age: 0 };
    const speed = (time: number): number => drift && drift * exponent * (age + time) ** (exponent - 1);
    return [{ entry: i === 0 ? 0 : entryShocks(stage), clock: clockOf(wear), drift, driftSd, diffusion, speed }];
  });
  const { mean, sd } = (component.damage as Distribution | undefined) ?? { mean: 0, sd: 0 };
  return { room: component.threshold - component.initial, damage: { mean, sd }, stages };
}

/** The variance of what a stage adds while its clock gains `span`. */
export function varianceOver({ driftSd, diffusion }: GaussianStage, span: number): number {
  return (driftSd * span) ** 2 + diffusion ** 2 * span;
}
