// Remaining life for any model, by a particle filter (Gordon, Salmond and Smith, 1993). Simulated units are advanced
// from reading to reading, and at each are kept, copied or dropped by how well they match it. The survivors are then
// advanced to their end.
import { ARRIVALS, type ArrivalState } from "../../model/arrivals";
import { entryLevel, isRandom, meanRange } from "../../model/component";
import type { System } from "../../model/system";
import { largest, sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import { PooledRandom, type Random, streamStates } from "../../numerics/random";
import { setSum } from "../../numerics/ties";
import { stageLaws } from "../../simulation/component";
import { Simulator } from "../../simulation/simulator";
import { lifeOf, type Unit } from "../../simulation/unit";
import { type Evidence, OWNER } from "./evidence";
import type { LifeLaw } from "./life-law";
import { copyParticle, type Particle, ParticleObserver, redrawThreshold } from "./particle";
import { horizonOf, sampledLaw, type Sampling } from "./sampled-law";
import { newTrend, redrawRate, updateTrend } from "./trend";

/**
 * No simulated unit matches an exact reading, so a reading is widened by a normal kernel. Its bandwidth, as a share of
 * the way from new to failed, is just enough for `MATCHING_SHARE` of the units to lie within `MATCH` bandwidths.
 */
const MATCHING_SHARE = 0.02;
const MATCH = 4;
const LEAST_BANDWIDTH = 1e-4;
/** A reading is an outlier if it misses every unit by `MATCH` deviations and this share of the way as well. */
const OUTLIER_MARGIN = 1e-3;
const FEWEST_SURVIVORS = 20;
/** Under this effective sample size, a chance is uncertain by more than 0.05. */
const FEW_MATCHES = 100;
/** The intensity is integrated by the midpoint rule, in steps of at most this share of the age. */
const LOG_STEP = 0.02;
/** About a minute's work. */
const MOST_STEPS = 5e7;

/** The law of the life that is left after `evidence.age`. */
export function filteredLaw(model: System, evidence: Evidence, { runs, seed }: Sampling): LifeLaw {
  const { age, times, values } = evidence;
  if (runs * times.length * model.components.length > MOST_STEPS) {
    throw new RangeError(
      `${OWNER}: runs × readings must be at most ${MOST_STEPS}, but is ${runs} × ${values.flat().length}. ` +
        "Give fewer runs, or thin the readings.",
    );
  }
  const random = new PooledRandom(streamStates(seed).next().value);
  const filter = new ParticleFilter(model, evidence, runs, random);
  const report = startProgress("Weighing simulated units");
  for (const [i, time] of times.entries()) {
    report(i / (times.length + 1));
    const reading = values.map((list) => list[i]);
    filter.observe(time, reading);
  }
  const units = filter.unitsAt(age);
  const simulator = new Simulator(model, random);
  const horizon = age + horizonOf(model, { runs, seed });
  const lives = Float64Array.from(units, (unit) => {
    simulator.advance(unit, horizon);
    return lifeOf(unit) - age;
  });
  report(1);

  const { outliers, fewestMatches } = filter;
  const notes = [`The figures come from ${runs} simulated units, weighted by how well they match this one.`];
  if (outliers.length > 0) {
    notes.push(
      `${outliers.length} of the readings, the first at time ${outliers[0]}, lay beyond every simulated unit. The model ` +
        "fits this unit badly, or measurementSd is too small, so the interval may be too narrow.",
    );
  }
  if (fewestMatches < FEW_MATCHES) {
    notes.push(
      `At one point only about ${Math.round(fewestMatches)} of them matched, so the figures are rough. Raise runs.`,
    );
  }
  return sampledLaw(lives, notes);
}

class ParticleFilter {
  /** The times of the readings that no particle came near. */
  readonly outliers: number[] = [];
  /** The least effective sample size so far, (Σw)² / Σw². */
  fewestMatches = Infinity;

  private readonly simulator: Simulator;
  private readonly observer: ParticleObserver;
  /** Where the wear draws shocks, those tell of the rate too. The trend does not know that, so rates stay as drawn. */
  private readonly keepsRates: boolean;
  private readonly longestStep: number;
  private readonly sd: number;
  private particles: Particle[];
  /** Resampling overwrites these, since making new particles at each reading would take most of the time. */
  private spares: Particle[];

  constructor(
    private readonly model: System,
    { age, measurementSd, shockTimes }: Evidence,
    runs: number,
    private readonly random: Random,
  ) {
    this.sd = measurementSd;
    const byWear = model.shocks && ARRIVALS.lawOf(model.shocks.arrivals).byWear;
    const logged = shockTimes && byWear;
    this.keepsRates = byWear !== undefined;
    this.longestStep = logged ? LOG_STEP * age : Infinity;
    const hasRandomThreshold = model.components.map(({ threshold }) => isRandom(threshold));
    this.observer = new ParticleObserver(model.components.map(stageLaws), hasRandomThreshold, logged, random);
    const arrivals = shockTimes && { sampleNext: ({ shocks }: ArrivalState) => shockTimes[shocks] ?? Infinity };
    this.simulator = new Simulator(model, random, { observer: this.observer, arrivals });
    this.particles = Array.from({ length: runs }, () => this.newParticle());
    this.spares = Array.from({ length: runs }, () => this.newParticle());
  }

  /** Takes in a reading, which has a value for each component. */
  observe(time: number, reading: number[]): void {
    // A noisy reading of a random initial wear is weighed against its distribution, like any later reading.
    const setsStart = this.sd === 0 || !this.model.components.some(({ initial }) => isRandom(initial));
    if (time === 0 && setsStart && this.simulator.components.every(({ stages }) => stages[0].law.clock.at(0) === 0)) {
      for (const particle of this.particles) this.startAt(particle, reading);
      return;
    }
    const survivors = this.survivorsAt(time);
    const { weights, bandwidth, isOutlier } = this.weigh(survivors, reading);
    if (isOutlier) this.outliers.push(time);
    this.resample(survivors, weights);
    for (const particle of this.particles) this.moveOnto(particle, reading, bandwidth);
  }

  /** Equally likely states of the unit, given that it works at this age. */
  unitsAt(age: number): Unit[] {
    const survivors = this.survivorsAt(age);
    this.resample(survivors, new Float64Array(survivors.length).fill(1));
    const units = this.particles.map(({ unit }) => unit);
    const states = units.map(({ components }) => components[0]);
    const { stages } = this.simulator.components[0];
    if (this.keepsRates && states.every(({ stage }) => stages[stage].law.coefficient.sd > 0)) {
      this.fewestMatches = Math.min(this.fewestMatches, new Set(states.map(({ coefficient }) => coefficient)).size);
    }
    return units;
  }

  private newParticle(): Particle {
    // Stages that a unit enters at once are told to the observer, which must not note them on another particle.
    this.observer.trends = [];
    const unit = this.simulator.newUnit();
    const trends = this.simulator.components.map(({ component: { initial }, stages }, j) => {
      const { wear, coefficient } = unit.components[j];
      const slope = stages[0].law.clock.at(0);
      // A normal initial wear is one more normal noise. Any other is taken as this particle drew it.
      const isNormal = isRandom(initial) && initial.kind === "normal";
      const first = isNormal
        ? newTrend(initial.mean, slope, initial.sd ** 2)
        : newTrend(wear.total - coefficient * slope, slope);
      return this.observer.trends[j] ?? first;
    });
    return { unit, trends, peaks: unit.components.map(({ wear }) => wear.total), logWeight: 0 };
  }

  /** A reading at age 0 gives the unit's own starting wear, in place of the model's. */
  private startAt(particle: Particle, reading: number[]): void {
    const { unit, trends, peaks } = particle;
    this.observer.follow(particle);
    this.simulator.components.forEach((component, j) => {
      peaks[j] = reading[j] + this.sd * this.random.normal();
      component.renew(unit.components[j], peaks[j]);
      trends[j] = newTrend(reading[j], 0, this.sd ** 2);
    });
  }

  private survivorsAt(time: number): Particle[] {
    const survivors = this.particles.filter((particle) => {
      const { unit } = particle;
      this.observer.follow(particle);
      // A reading may have moved the wear past a barrier.
      this.simulator.components.forEach((component, j) => component.passBarriers(unit.components[j]));
      let works: boolean;
      do works = this.simulator.advance(unit, Math.min(time, unit.time + this.longestStep));
      while (works && unit.time < time);
      return works && particle.logWeight > -Infinity;
    });
    if (survivors.length >= FEWEST_SURVIVORS) return survivors;
    throw new RangeError(
      `${OWNER}: only ${survivors.length} of ${this.particles.length} simulated units like this one live to age ${time}. ` +
        "Check that the model and the unit use the same scales of time and wear, or raise runs.",
    );
  }

  private weigh(
    particles: Particle[],
    reading: number[],
  ): { weights: Float64Array; bandwidth: number; isOutlier: boolean } {
    const { components } = this.model;
    const ranges = components.map(meanRange);
    // A failed component may read anything from its threshold up.
    const residuals = components.map((_, j) =>
      new Float64Array(particles.length).map((_, i) => {
        const { wear, cause, threshold } = particles[i].unit.components[j];
        if (cause === "none") return reading[j] - wear.total;
        return Math.min(reading[j], threshold) - Math.min(wear.total, threshold);
      }),
    );
    const squaredDistances = (scales: number[]): Float64Array => {
      const squares = new Float64Array(particles.length);
      for (const [j, list] of residuals.entries()) {
        for (let i = 0; i < list.length; i++) squares[i] += (list[i] / scales[j]) ** 2;
      }
      return squares;
    };
    const nearEnough = squaredDistances(ranges).sort()[Math.floor(MATCHING_SHARE * particles.length)];
    const bandwidth = Math.max(Math.sqrt(nearEnough) / MATCH, LEAST_BANDWIDTH);
    const isOutlier = residuals.some((list, j) => {
      const margin = MATCH * this.sd + OUTLIER_MARGIN * ranges[j];
      return list.every((residual) => residual > margin) || list.every((residual) => residual < -margin);
    });
    const squares = squaredDistances(ranges.map((range) => Math.max(this.sd, bandwidth * range)));
    return { weights: squares.map((square) => Math.exp(-square / 2)), bandwidth, isOutlier };
  }

  /** Systematic resampling, by how well each matches the reading and the log of shocks. */
  private resample(candidates: Particle[], matches: Float64Array): void {
    const logWeights = matches.map((match, i) => Math.log(match) + candidates[i].logWeight);
    const most = largest(logWeights, -Infinity);
    const weights = logWeights.map((logWeight) => Math.exp(logWeight - most));
    const total = sum(weights);
    this.fewestMatches = Math.min(this.fewestMatches, total ** 2 / sum(weights.map((weight) => weight * weight)));
    const step = total / this.spares.length;
    const offset = this.random.uniform();
    let [index, reached] = [0, weights[0]];
    for (let i = 0; i < this.spares.length; i++) {
      const copy = this.spares[i];
      while (reached < (i + offset) * step && index < candidates.length - 1) {
        index++;
        reached += weights[index];
      }
      copyParticle(candidates[index], copy);
      this.simulator.components.forEach((simulator, j) =>
        redrawThreshold(simulator, copy.unit.components[j], copy.peaks[j], this.random),
      );
    }
    [this.particles, this.spares] = [this.spares, this.particles];
  }

  /** The kernel's variance beyond the reading's own is taken as noise in the wear just before it, which is now drawn. */
  private moveOnto({ unit, trends }: Particle, reading: number[], bandwidth: number): void {
    const { sd, random } = this;
    this.simulator.components.forEach((simulator, j) => {
      const { component, stages } = simulator;
      const state = unit.components[j];
      if (state.cause !== "none") return;
      const noise = Math.max(0, (bandwidth * meanRange(component)) ** 2 - sd * sd);
      const gain = noise / (noise + sd * sd);
      const mean = reading[j] - (1 - gain) * (reading[j] - state.wear.total);
      setSum(state.wear, mean + Math.sqrt(gain) * sd * random.normal());

      // The trend holds only for a random rate under normal noise.
      const stage = stages[state.stage];
      if (this.keepsRates || stage.law.coefficient.sd === 0 || stage.law.diffusion === undefined) return;
      trends[j].variance += noise;
      updateTrend(trends[j], reading[j], sd * sd);
      // A stage that kept its rate was opened by that rate, so the wear must stay above the level that opened it.
      const entry = entryLevel(component.stages[state.stage]);
      const floor = stage.drawsRate || entry === Infinity ? -Infinity : entry;
      redrawRate(state, trends[j], stage, [floor, state.barrier], random);
    });
  }
}
