// One simulated unit of the particle filter, and what is noted of its past while it is advanced.
import type { WearDependence } from "../../model/arrivals";
import { isRandom } from "../../model/component";
import type { Random } from "../../numerics/random";
import type { ComponentSimulator, StageLaw } from "../../simulation/component";
import { type ComponentState, copyUnit, type Unit } from "../../simulation/unit";
import { copyTrend, type Trend, TrendObserver } from "./trend";

export interface Particle {
  readonly unit: Unit;
  /** These two have an entry for each component. */
  readonly trends: Trend[];
  /** The highest wear so far. */
  readonly peaks: number[];
  /** The log-likelihood of the logged shocks since the last resampling, where their intensity depends on the wear. */
  logWeight: number;
}

export function copyParticle(from: Particle, to: Particle): void {
  copyUnit(from.unit, to.unit);
  for (let j = 0; j < from.trends.length; j++) {
    copyTrend(from.trends[j], to.trends[j]);
    to.peaks[j] = from.peaks[j];
  }
  to.logWeight = 0;
}

/**
 * All that a working unit's past says of its threshold is that it lies above the peak of its wear. So it can be drawn
 * afresh, without which resampling would soon leave a handful of thresholds.
 */
export function redrawThreshold(
  simulator: ComponentSimulator,
  state: ComponentState,
  peak: number,
  random: Random,
): void {
  const law = simulator.component.threshold;
  if (!isRandom(law) || state.cause !== "none") return;
  const share = 1 - random.uniform() * law.survival(peak);
  if (share < 1) simulator.setThreshold(state, law.quantile(share));
}

/** Keeps the trends, the peaks and the weight of the particle that is being advanced. */
export class ParticleObserver extends TrendObserver {
  private particle?: Particle;
  /** Each component's wear at its last event, and the first one's time then. */
  private readonly lastWear: number[] = [];
  private lastTime = 0;

  /** @param logged How the intensity depends on the wear, if it does and the shocks were logged. */
  constructor(
    stages: StageLaw[][],
    private readonly hasRandomThreshold: readonly boolean[],
    private readonly logged: WearDependence | undefined,
    private readonly random: Random,
  ) {
    super(stages);
  }

  follow(particle: Particle): void {
    this.particle = particle;
    this.trends = particle.trends;
    particle.unit.components.forEach(({ wear }, j) => {
      this.lastWear[j] = wear.total;
      particle.peaks[j] = Math.max(particle.peaks[j], wear.total);
    });
    this.lastTime = particle.unit.time;
  }

  /** The likelihood of a log is the product of the intensities at its shocks, times exp(−∫ intensity dt). */
  onShock(): void {
    const particle = this.particle as Particle;
    if (this.logged) particle.logWeight += Math.log(this.intensity(this.logged, particle.unit.time, this.lastWear[0]));
  }

  override onWear(index: number, state: ComponentState, elapsed: number): void {
    super.onWear(index, state, elapsed);
    if (this.logged) {
      const middle = this.intensity(
        this.logged,
        (this.lastTime + state.time) / 2,
        (this.lastWear[0] + state.wear.total) / 2,
      );
      (this.particle as Particle).logWeight -= middle * (state.time - this.lastTime);
      this.lastTime = state.time;
    }
    const { diffusion = 0 } = this.stages[index][state.stage].law;
    this.notePeak(index, state, diffusion * diffusion * elapsed);
  }

  override onDamage(index: number, state: ComponentState, damage: number, elapsed: number): void {
    super.onDamage(index, state, damage, elapsed);
    this.notePeak(index, state, 0);
  }

  private intensity({ perWear, withoutWear }: WearDependence, time: number, wear: number): number {
    return Math.max(0, withoutWear({ ...(this.particle as Particle).unit, time }) + perWear * wear);
  }

  /** A Brownian bridge from a to b rises above m with chance exp(−2·(m − a)·(m − b) / variance). */
  private notePeak(index: number, state: ComponentState, variance: number): void {
    const [a, b] = [this.lastWear[index], state.wear.total];
    this.lastWear[index] = b;
    if (!this.hasRandomThreshold[index]) return;
    let peak = Math.max(a, b);
    const barrier = Math.min(this.stages[index][state.stage].nextLevel, state.threshold);
    if (variance > 0 && peak < barrier) {
      // The bridge is known to have stayed under the barrier, so the exponential variate is truncated.
      const stayedUnder = -Math.expm1((-2 * (barrier - a) * (barrier - b)) / variance);
      const exponent = -Math.log1p(-this.random.uniform() * stayedUnder);
      peak = (a + b + Math.sqrt((b - a) ** 2 + 2 * variance * exponent)) / 2;
    }
    const { peaks } = this.particle as Particle;
    peaks[index] = Math.max(peaks[index], peak);
  }
}
