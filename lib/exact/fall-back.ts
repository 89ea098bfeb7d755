// How far the level criterion can overstate reliability. It counts a unit as working that has reached its threshold
// and fallen back, by a negative jump, a negative rate or diffusion. If the wear at t lies D below its own maximum,
// the excess is P(H − D ≤ wear < H), which a second solution with the threshold lowered by a typical D estimates.
import { expectedShocks, shockRate } from "../model/arrivals";
import { type Component, entryLevel, isMagnitudeDamage } from "../model/component";
import { type System, system } from "../model/system";
import { coefficientOf, type Wear } from "../model/wear";
import { largest, sum } from "../numerics/grid";
import { integrate } from "../numerics/quadrature";
import type { Distribution } from "../probability/distribution";
import { partsOf } from "./parts";
import { allowedErrorAt, type Point, type Question, type Solver } from "./solver";
import { clockSpan } from "./time-scales";

/** A way for the wear to lie below its maximum: how likely, and how far if so. */
interface Fall {
  readonly chance: number;
  readonly depth: number;
}

/** The estimate takes D and the wear as independent, which they are not quite. */
const SAFETY = 2;
/** A fall deeper than this share of the threshold is counted in full. */
const DEEP = 0.2;
/** Falls whose whole chance is under this share of the allowed error need no second solution. */
const NEGLIGIBLE_SHARE = 0.1;
const NEGLIGIBLE_CHANCE = 1e-20;

/** Estimates, at each of a solver's points, the gap between the level criterion and first passage. */
export function fallBackErrors(solver: Solver, model: System, question: Question, points: readonly Point[]): number[] {
  const { times } = question;
  const falls = model.components.map((component) => fallsOf(model, component, largest(times)).filter(canHappen));
  const anyFall = sum(falls.flat().map(({ chance }) => chance));
  const isNegligible = points.every(
    (point, i) => anyFall <= NEGLIGIBLE_SHARE * allowedErrorAt(question, times[i], point),
  );
  if (isNegligible) return times.map((time) => (time > 0 ? anyFall : 0));
  // A first-passage curve does not tell how many failed units fall back, so any fall is counted in full.
  if (solver.computes !== "level") return times.map(() => Math.min(anyFall, 1));

  let [deepChance, shallowChance] = [0, 0];
  const components = model.components.map((component, i) => {
    const room =
      component.threshold - largest(component.stages.map(entryLevel).filter(Number.isFinite), component.initial);
    const shallow = falls[i].filter(({ depth }) => depth <= DEEP * room);
    deepChance += sum(falls[i].filter((fall) => !shallow.includes(fall)).map(({ chance }) => chance));
    const chance = Math.min(1, sum(shallow.map((fall) => fall.chance)));
    shallowChance = Math.max(shallowChance, chance);
    const depth = chance === 0 ? 0 : sum(shallow.map((fall) => fall.chance * fall.depth)) / chance;
    return { ...component, threshold: component.threshold - Math.min(depth, room / 2) };
  });
  const lowered =
    shallowChance > 0
      ? solver.solve(system({ ...model, components }), { ...question, wantsHardFailures: false })
      : points;
  return points.map(({ survival, failure }, i) => {
    const near = failure < survival ? lowered[i].failure - failure : survival - lowered[i].survival;
    return times[i] > 0 ? Math.min(deepChance + SAFETY * shallowChance * Math.abs(near), survival) : 0;
  });
}

function fallsOf(model: System, component: Component, horizon: number): Fall[] {
  const laws = component.stages.flatMap(({ wear }) => (wear ? [wear] : []));
  const arrivals = model.shocks?.arrivals;
  // A rate that the wear or earlier shocks raise has no bound here, so any fall that can happen is taken as certain.
  const isDependent = partsOf(model).some((part) => part === "perWear" || part === "perShock");
  const shocks = isDependent ? Infinity : arrivals ? expectedShocks(arrivals, horizon) : 0;
  const { damage } = component;
  // A single path with a negative rate only ever falls, so it cannot have reached the threshold earlier.
  const canAlsoRise = laws.length > 1 || (shocks > 0 && damage !== undefined) || laws[0].kind === "wiener";
  const falls = laws.flatMap((wear) => [
    ...(canAlsoRise ? [negativeRate(wear, horizon)] : []),
    diffusion(wear, horizon),
  ]);
  if (!arrivals || !damage || isMagnitudeDamage(damage)) return falls;
  if (isDependent) return [...falls, { chance: negativePart(damage).chance > 0 ? 1 : 0, depth: Infinity }];
  const rate = Math.max(shockRate(arrivals, 0), shockRate(arrivals, horizon));
  const rise = Math.min(...laws.map((wear) => slowestRise(wear, horizon)));
  return [...falls, negativeDamage(damage, shocks, rate, rise)];
}

function canHappen({ chance, depth }: Fall): boolean {
  return chance > 0 && depth > 0;
}

function negativeRate(wear: Wear, horizon: number): Fall {
  const { chance, first, second } = negativePart(coefficientOf(wear));
  return { chance, depth: (second / first) * clockSpan(wear, horizon) };
}

/** A Wiener process lies below its maximum by σ² / 2μ on average in the long run, and by less than σ√Λ. */
function diffusion(wear: Wear, horizon: number): Fall {
  if (wear.kind !== "wiener") return { chance: 0, depth: 0 };
  const drift = Math.max(0, wear.drift.mean - 2 * wear.drift.sd);
  const depth = Math.min(wear.diffusion ** 2 / (2 * drift), wear.diffusion * Math.sqrt(clockSpan(wear, horizon)));
  return { chance: 1, depth };
}

/** The fall is the work in a queue, fed by the negative jumps and served by the wear: Pollaczek–Khinchine's mean. */
function negativeDamage(damage: Distribution, shocks: number, rate: number, rise: number): Fall {
  const { chance, first, second } = negativePart(damage);
  const service = rise - rate * first;
  const depth = second / first;
  const servedByWear = service > 0 ? (rate * second) / (2 * service) : Infinity;
  // Where shocks are frequent, it is the positive jumps that make up for a fall.
  const servedByJumps = damage.mean > 0 ? first + second / damage.mean : Infinity;
  const meanFall = Math.min(servedByWear, servedByJumps, shocks * first);
  const share = Math.min(meanFall / depth, shocks * chance, 1);
  return { chance: share, depth: meanFall / share };
}

/** P(X < 0), and the first two moments of max(−X, 0). */
function negativePart(law: Distribution): { chance: number; first: number; second: number } {
  const chance = law.cdf(-Number.MIN_VALUE);
  if (chance < NEGLIGIBLE_CHANCE) return { chance: 0, first: 0, second: 0 };
  const [first, second] = [1, 2].map(
    (power) => integrate((u) => Math.abs(law.quantile(u * chance)) ** power, 0, 1, { relativeTolerance: 0.02 }).value,
  );
  return { chance, first: chance * first, second: chance * second };
}

/** The wear per unit of time of a slow unit, at the 10th percentile, over the slower half of the horizon. */
function slowestRise(wear: Wear, horizon: number): number {
  const half = clockSpan(wear, horizon / 2);
  return (coefficientOf(wear).quantile(0.1) * Math.min(half, clockSpan(wear, horizon) - half)) / (horizon / 2);
}
