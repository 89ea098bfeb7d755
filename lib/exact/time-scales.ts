// Rough times at which a model's units fail, from the means of its parts. They only start searches and size grids.
import { expectedShocks, poisson } from "../model/arrivals";
import { clockOf } from "../model/clock";
import { type Component, hardThresholds, isMagnitudeDamage, meanOf, meanRange } from "../model/component";
import { hasLimits, limitsOf } from "../model/shock-rules";
import type { Shocks, System } from "../model/system";
import { coefficientOf, type Wear } from "../model/wear";
import { productOrZero } from "../numerics/product";
import { findPositiveRoot } from "../numerics/roots";

/** A way of failing that needs more shocks than this could not be seen within the solvers' error. */
const MOST_SHOCKS = 1e12;
/** Every solver is quick within this many shocks. */
const FEW_SHOCKS = 100;

/** A first guess at the scale of a life, but no later than the time of `mostShocks`. */
export function typicalLife(model: System, mostShocks = FEW_SHOCKS): number {
  const guess = Math.min(...dueTimes(model), timeOfShock(model.shocks, mostShocks));
  return guess > 0 && guess < Infinity ? guess : 1;
}

/** When so many shocks are expected; Infinity if they never are. */
export function timeOfShock(shocks: Shocks | undefined, count: number): number {
  if (!shocks || !(count <= MOST_SHOCKS)) return Infinity;
  return findPositiveRoot((time) => expectedShocks(shocks.arrivals, time) - count, 1);
}

/** How far a wear's clock runs from time 0 to `time`. A logarithmic clock need not start at 0. */
export function clockSpan(wear: Wear, time: number): number {
  const clock = clockOf(wear);
  return clock.at(time) - clock.at(0);
}

/** Roughly when each way of failing is due; Infinity if never. */
export function dueTimes(model: System): number[] {
  const { components } = model;
  const shocks = shocksAtMidLife(model);
  const byWear = components.map((component) => dueByWear(component, shocks));
  if (!shocks) return byWear;
  const { magnitude, arrivals } = shocks;
  const { fatalLevel, loadLimit, minimumGap, tallies } = limitsOf(shocks.failure.filter(hasLimits));
  const above = (level: number): number => magnitude?.survival(level) ?? 0;
  const meanGap = timeOfShock(shocks, 1);
  const shocksNeeded = [
    ...[fatalLevel, ...components.flatMap(hardThresholds)].map((level) => 1 / above(level)),
    magnitude ? loadLimit / (Math.abs(magnitude.mean) + magnitude.sd) : Infinity,
    ...tallies.map(({ count, level, resets }) => (resets ? above(level) ** -count : count / above(level))),
    1 / (arrivals.kind === "renewal" ? arrivals.gaps.cdf(minimumGap) : -Math.expm1(-minimumGap / meanGap)),
    // The slowest units are worn out by the damage alone.
    ...components.map((component) => meanRange(component) / meanDamage(component, shocks)),
    ...components.flatMap(({ stages }) =>
      stages.map(({ from }) => (from && "shocks" in from ? from.shocks : Infinity)),
    ),
  ];
  return [...byWear, ...shocksNeeded.map((count) => timeOfShock(shocks, count))];
}

/** The shocks, with what the wear adds to their rate when it is half-way to the threshold. */
function shocksAtMidLife({ components: [component], shocks }: System): Shocks | undefined {
  if (shocks?.arrivals.kind !== "poisson" || !shocks.arrivals.perWear) return shocks;
  const { rate, growth, perWear } = shocks.arrivals;
  const wear = Math.max(0, meanOf(component.initial) + meanRange(component) / 2);
  return { ...shocks, arrivals: poisson({ rate: rate + perWear * wear, growth: Math.max(growth, 0) }) };
}

function dueByWear(component: Component, shocks: Shocks | undefined): number {
  const { wear } = component.stages[0];
  const coefficient = coefficientOf(wear);
  const pace = Math.abs(coefficient.mean) + coefficient.sd;
  const noise = wear.kind === "wiener" ? wear.diffusion : 0;
  const damage = meanDamage(component, shocks);
  return findPositiveRoot((time) => {
    const span = clockSpan(wear, time);
    const byShocks = shocks ? productOrZero(damage, expectedShocks(shocks.arrivals, time)) : 0;
    return productOrZero(pace, span) + productOrZero(noise, Math.sqrt(span)) + byShocks - meanRange(component);
  }, 1);
}

/** Roughly the mean size of a shock's damage. */
function meanDamage({ damage }: Component, shocks: Shocks | undefined): number {
  if (!isMagnitudeDamage(damage)) return Math.abs(damage?.mean ?? 0) || (damage?.sd ?? 0);
  const magnitude = shocks?.magnitude;
  if (!magnitude) return 0;
  const excess = Math.max(magnitude.mean - damage.harmlessLevel, magnitude.sd / 2);
  return damage.slope * excess * magnitude.survival(damage.harmlessLevel);
}
