import { type Clock, clockOf } from "../../model/clock";
import { type Component, entryLevel, entryShocks, hardThresholds, isMagnitudeDamage } from "../../model/component";
import { coefficientOf } from "../../model/wear";
import type { Random } from "../../numerics/random";
import type { Distribution } from "../../probability/distribution";
import { type Step, type Stepper, stepperOf } from "../../simulation/wear-steps";
import { newTrend } from "./trend";
import type { Part } from "./unit";

export interface StageLaw {
  /** Whether a unit draws a new rate on entering. */
  readonly isFresh: boolean;
  readonly prior: Distribution;
  readonly diffusion: number;
  readonly clock: Clock;
  readonly stepper: Stepper;
  readonly hardThreshold: number;
  /** The levels between which a change of rate leaves a unit in this stage. */
  readonly floor: number;
  readonly barrier: number;
}

/** Past this a clock's factor, times any life, could overflow. */
const MOST_SPEED = 1e100;

/** Moves one component of any simulated unit through wear and shocks, and keeps its trend in step. */
export class PartRun {
  readonly stages: StageLaw[];
  private readonly step: Step = { coefficient: NaN, span: NaN, room: NaN, elapsed: NaN, gain: NaN };

  constructor(
    readonly component: Component,
    private readonly random: Random,
  ) {
    const { stages, threshold } = component;
    const hard = hardThresholds(component);
    let wear = stages[0].wear;
    this.stages = stages.map((stage, i) => {
      wear = stage.wear ?? wear;
      return {
        isFresh: stage.wear !== undefined,
        prior: coefficientOf(wear),
        diffusion: wear.kind === "wiener" ? wear.diffusion : 0,
        clock: clockOf(wear),
        stepper: stepperOf(wear, random),
        hardThreshold: hard[i],
        floor: stage.wear || entryLevel(stage) === Infinity ? -Infinity : entryLevel(stage),
        barrier: Math.min(entryLevel(stages[i + 1]), threshold),
      };
    });
  }

  newPart(): Part {
    const [{ prior, clock }] = this.stages;
    const { initial } = this.component;
    const coefficient = prior.sample(this.random);
    const trend = { ...newTrend(initial), slope: clock.at(0) };
    return { level: initial + coefficient * clock.at(0), stage: 0, coefficient, speed: 1, life: Infinity, trend };
  }

  wear(part: Part, from: number, to: number): void {
    const { step } = this;
    const { speed, trend } = part;
    for (let time = from; this.passBarriers(part, time) && time < to;) {
      const { clock, stepper, barrier, diffusion } = this.stages[part.stage];
      const start = clock.at(time * speed);
      step.coefficient = part.coefficient;
      step.span = clock.at(to * speed) - start;
      step.room = barrier - part.level;
      if (!(step.span > 0)) return;
      const hasPassed = stepper(step);
      part.level = Math.max(part.level + step.gain, hasPassed ? barrier : -Infinity);
      trend.slope += step.elapsed;
      trend.variance += diffusion ** 2 * step.elapsed;
      time = hasPassed ? Math.min(Math.max(clock.timeAt(start + step.elapsed) / speed, time), to) : to;
    }
  }

  /** Takes the unit's `count`-th shock. */
  strike(part: Part, time: number, magnitude: number, count: number): void {
    const { damage, acceleration, stages } = this.component;
    const { hardThreshold, clock } = this.stages[part.stage];
    if (magnitude > hardThreshold) return void (part.life = time);
    const isByMagnitude = isMagnitudeDamage(damage);
    if (!isByMagnitude || magnitude > damage.harmlessLevel) {
      const jump = isByMagnitude
        ? damage.slope * (magnitude - damage.harmlessLevel)
        : (damage?.sample(this.random) ?? 0);
      part.level += jump;
      part.trend.base += jump;
      if (acceleration) {
        const before = clock.at(time * part.speed);
        part.speed = Math.min(part.speed * Math.exp(acceleration.perShock + acceleration.perDamage * jump), MOST_SPEED);
        const leap = clock.at(time * part.speed) - before;
        part.level += part.coefficient && part.coefficient * leap;
        part.trend.slope += leap;
      }
    }
    if (this.passBarriers(part, time) && count === entryShocks(stages[part.stage + 1])) this.nextStage(part);
  }

  /** Enters each stage whose level the wear has reached. Returns false if the component has failed. */
  private passBarriers(part: Part, time: number): boolean {
    while (part.life === Infinity && part.level >= this.stages[part.stage].barrier) {
      if (part.level >= this.component.threshold) part.life = time;
      else this.nextStage(part);
    }
    return part.life === Infinity;
  }

  private nextStage(part: Part): void {
    const { isFresh, prior } = this.stages[++part.stage];
    if (!isFresh) return;
    part.coefficient = prior.sample(this.random);
    Object.assign(part.trend, newTrend(part.level));
  }
}
