// The shape that this folder solves: one component whose wear is normal once the times of the shocks are known.
import { type Clock, clockOf } from "../../model/clock";
import { type Component, entryShocks } from "../../model/component";
import { coefficientOf } from "../../model/wear";
import { productOrZero } from "../../numerics/product";
import type { Distribution } from "../../probability/distribution";
import { isNormal } from "../../probability/sums";
import { roomOf } from "../solver";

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
  /** Only the stages that have a wear law of their own. The others are merged with the stage before them. */
  readonly stages: readonly GaussianStage[];
}

export const GAUSSIAN_PARTS = ["wiener wear", "linear-path wear", "power-path wear", "stages by shocks", "damage"];

/** Whether the damage and every coefficient are normal or constant. */
export function isGaussian({ stages, damage }: Component): boolean {
  const coefficients = stages.flatMap(({ wear }) => (wear ? [coefficientOf(wear)] : []));
  return coefficients.every(isNormal) && (!damage || isNormal(damage as Distribution));
}

export function gaussianWear(component: Component): GaussianWear {
  const stages = component.stages.flatMap((stage, i) => {
    const { wear } = stage;
    if (!wear) return [];
    const { mean: drift, sd: driftSd } = coefficientOf(wear);
    const diffusion = wear.kind === "wiener" ? wear.diffusion : 0;
    const { exponent, age } = "exponent" in wear ? wear : { exponent: 1, age: 0 };
    const speed = (time: number): number => productOrZero(drift, exponent * (age + time) ** (exponent - 1));
    return [{ entry: i === 0 ? 0 : entryShocks(stage), clock: clockOf(wear), drift, driftSd, diffusion, speed }];
  });
  const { mean, sd } = (component.damage as Distribution | undefined) ?? { mean: 0, sd: 0 };
  return { room: roomOf(component), damage: { mean, sd }, stages };
}

/** The variance of what a stage adds while its clock gains `span`. */
export function varianceOver({ driftSd, diffusion }: GaussianStage, span: number): number {
  return (driftSd * span) ** 2 + diffusion ** 2 * span;
}
