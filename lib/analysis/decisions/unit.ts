import type { Trend } from "./trend";

/** One component of a simulated unit. */
export interface Part {
  level: number;
  stage: number;
  /** Its own rate, coefficient or drift in this stage. */
  coefficient: number;
  /** How many times faster than time its clock runs, under acceleration. */
  speed: number;
  /** Infinity while it works. */
  life: number;
  readonly trend: Trend;
}

/** A simulated unit at some age, with all that its future depends on. */
export interface Unit {
  age: number;
  shocks: number;
  lastShockTime: number;
  /** What the cumulative rule, and each counting rule, remembers. */
  load: number;
  readonly tallied: number[];
  readonly parts: Part[];
}

/** Units are overwritten, never made afresh: collecting the old ones would take most of the time. */
export function copyUnit(from: Unit, to: Unit): void {
  to.age = from.age;
  to.shocks = from.shocks;
  to.lastShockTime = from.lastShockTime;
  to.load = from.load;
  for (let i = 0; i < from.tallied.length; i++) to.tallied[i] = from.tallied[i];
  for (let i = 0; i < from.parts.length; i++) copyPart(from.parts[i], to.parts[i]);
}

function copyPart(from: Part, to: Part): void {
  to.level = from.level;
  to.stage = from.stage;
  to.coefficient = from.coefficient;
  to.speed = from.speed;
  to.life = from.life;
  to.trend.base = from.trend.base;
  to.trend.slope = from.trend.slope;
  to.trend.variance = from.trend.variance;
  to.trend.information = from.trend.information;
  to.trend.score = from.trend.score;
}
