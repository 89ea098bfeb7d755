// The simulator is built to play whole lives fast, and holds one at a time. A filter holds thousands, each of which it
// must stop, copy and take up again, so it plays them here. The tests check the one against the other.
import { limitsOf, type ShockLimits } from "../../model/shock-rules";
import { componentsNeeded, type System } from "../../model/system";
import type { Random } from "../../numerics/random";
import { PartRun } from "./part-run";
import type { Unit } from "./unit";

const MOST_REDRAWS = 50;
const MOST_SHOCKS = 1e6;

export class UnitRun {
  readonly parts: PartRun[];
  private readonly limits: ShockLimits;
  private readonly redundancy: number;

  constructor(
    private readonly model: System,
    private readonly random: Random,
  ) {
    this.parts = model.components.map((component) => new PartRun(component, random));
    this.limits = limitsOf(model.shocks?.failure ?? []);
    this.redundancy = model.components.length - componentsNeeded(model);
  }

  newUnit(): Unit {
    const tallied = this.limits.tallies.map(() => 0);
    return { age: 0, shocks: 0, lastShockTime: 0, load: 0, tallied, parts: this.parts.map((run) => run.newPart()) };
  }

  /**
   * Plays a unit on to a later age. Returns the age at which it failed, or Infinity if it still works. Given a log,
   * its shocks come at those times and no others.
   */
  play(unit: Unit, until: number, log?: readonly number[]): number {
    const runs = this.parts;
    while (unit.shocks < MOST_SHOCKS) {
      const due = log ? (log[unit.shocks] ?? Infinity) : this.nextShockTime(unit);
      const end = Math.min(due, until);
      for (let i = 0; i < runs.length; i++) runs[i].wear(unit.parts[i], unit.age, end);
      unit.age = end;
      const life = this.lifeOf(unit);
      if (due > until || life < Infinity) return life;

      const magnitude = this.model.shocks?.magnitude?.sample(this.random) ?? 0;
      if (!this.withstands(unit, magnitude)) return due;
      for (let i = 0; i < runs.length; i++) {
        if (unit.parts[i].life === Infinity) runs[i].strike(unit.parts[i], due, magnitude, unit.shocks);
      }
    }
    throw new RangeError(
      `remainingLife: a simulated unit took ${MOST_SHOCKS} shocks by age ${unit.age.toPrecision(3)}, which is the ` +
        "limit. Check the unit's age, and the shock rate and its growth.",
    );
  }

  /** Given that none has come since the last. It is drawn anew each time, so each copy has a future of its own. */
  private nextShockTime({ age, lastShockTime }: Unit): number {
    const arrivals = this.model.shocks?.arrivals;
    if (arrivals === undefined) return Infinity;
    if (arrivals.kind === "poisson") {
      const { rate, growth } = arrivals;
      const wait = this.random.exponential() / (rate && rate * Math.exp(growth * age));
      if (growth === 0) return age + wait;
      return growth * wait > -1 ? age + Math.log1p(growth * wait) / growth : Infinity;
    }
    for (let i = 0; i < MOST_REDRAWS; i++) {
      const time = lastShockTime + arrivals.gaps.sample(this.random);
      if (time > age) return time;
    }
    const share = 1 - this.random.uniform() * arrivals.gaps.survival(age - lastShockTime);
    return share < 1 ? Math.max(age, lastShockTime + arrivals.gaps.quantile(share)) : age;
  }

  private withstands(unit: Unit, magnitude: number): boolean {
    const { fatalLevel, loadLimit, minimumGap, tallies } = this.limits;
    const isTooSoon = unit.shocks++ > 0 && unit.age - unit.lastShockTime < minimumGap;
    unit.lastShockTime = unit.age;
    unit.load += magnitude;
    for (let i = 0; i < tallies.length; i++) {
      if (magnitude > tallies[i].level) unit.tallied[i]++;
      else if (tallies[i].resets) unit.tallied[i] = 0;
      if (unit.tallied[i] >= tallies[i].count) return false;
    }
    return magnitude <= fatalLevel && unit.load <= loadLimit && !isTooSoon;
  }

  private lifeOf({ parts }: Unit): number {
    let failures = 0;
    for (const { life } of parts) if (life < Infinity) failures++;
    if (failures <= this.redundancy) return Infinity;
    return new Float64Array(parts.map(({ life }) => life)).sort()[this.redundancy];
  }
}
