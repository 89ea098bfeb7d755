// Any number of single-stage components in any structure. Given the shocks, the components are independent.
import { isMagnitudeDamage, type MagnitudeDamage } from "../../model/component";
import { extremeShock, limitsOf } from "../../model/shock-rules";
import { type Diagram, diagramOf, dualOf, fewestNeeded, structureFunction } from "../../model/structure";
import type { Shocks, System } from "../../model/system";
import { sum } from "../../numerics/grid";
import type { Integral } from "../../numerics/quadrature";
import type { Distribution } from "../../probability/distribution";
import { isNormal } from "../../probability/sums";
import { INDEPENDENT_SHOCKS, PATHS, PROCESSES, RULES } from "../parts";
import { shockCounts, sumOverShocks } from "../shock-counts";
import { type ChanceAt, NoExactAnswer, normalChance, type Outcome, pointByPoint, type Solver } from "../solver";
import { type CountWork, workLimit } from "../work-limit";
import { averageOverTotal, type ChanceGivenDamage, type DamagedComponent, damagedComponent } from "./given-damage";
import { zoneCounts } from "./shared-shocks";
import { chanceOf } from "./structure";
import { excessTotals, totalsOf } from "./totals";

/** The absolute error allowed in one term of the sum: this, or a share of the whole tolerance if that is less. */
const TERM_TOLERANCE = 1e-7;
const TERM_SHARE = 0.01;
/** About two seconds of each kind of work; a long list of times or components is allowed more. */
const MOST_CONVOLUTION_STEPS = 8e6;
const MOST_STEPS = 3e6;
const STEPS_FOR_EACH_POINT = 1e4;
const TOO_MANY = "So many shocks count by these times that summing their damage would take too long";

export const conditioningSolver: Solver = {
  method: "conditioning on the shocks: a sum over their number, with quadrature over their damage",
  computes: "level",
  takes: [
    ...[PATHS, PROCESSES, INDEPENDENT_SHOCKS, RULES].flat(),
    ...["several components", "damage", "damage by magnitude", "acceleration", "hardThreshold"],
  ],
  solve: (model, question) => {
    // Each component is read at every node, and adds nodes of its own.
    const size = model.components.length * (1 + model.components.length / 10);
    const countWork = workLimit(MOST_STEPS + STEPS_FOR_EACH_POINT * question.times.length * size, TOO_MANY);
    const parts = model.components.map((component) => damagedComponent(component, countWork));
    const chanceAt = conditioned(model, parts, countWork);
    return pointByPoint(question, (time, outcome, tolerance) => {
      const chance = chanceAt(time, outcome, Math.min(TERM_TOLERANCE, TERM_SHARE * tolerance));
      return { ...chance, error: chance.error + sum(parts.map(({ wear }) => wear.takeError())) };
    });
  },
};

function conditioned(model: System, parts: readonly DamagedComponent[], countWork: CountWork): ChanceAt {
  const shocks = withHardThresholds(model);
  const countConvolutions = workLimit(MOST_CONVOLUTION_STEPS, TOO_MANY);
  const diagrams = { survival: diagramOf(model), failure: dualOf(diagramOf(model)) };
  const shared = parts.filter(({ component }) => shocks && isMagnitudeDamage(component.damage));
  const apart = parts.filter((part) => !shared.includes(part));
  // The chances of the components with shared damage are filled in later, by `systemChance`.
  const ownChances = parts.map((part) => (apart.includes(part) ? ownChance(part, countConvolutions) : undefined));
  const givenCount = (...question: Parameters<OwnChance>): { chances: number[]; error: number } => {
    const own = ownChances.map((chance) => chance?.(...question) ?? { value: 0, error: 0 });
    countWork(apart.length);
    return { chances: own.map(({ value }) => value), error: sum(own.map(({ error }) => error)) };
  };
  if (!shocks || shared.length === 0) {
    return sumOverShocks(shockCounts(shocks), ({ count }, time, outcome, tolerance) => {
      const { chances, error } = givenCount(count, time, outcome, tolerance);
      return { value: chanceOf(diagrams[outcome], chances), error };
    });
  }

  const damages = shared.map(({ component }) => component.damage as MagnitudeDamage);
  const { harmlessLevel } = damages[0];
  if (damages.some((damage) => damage.harmlessLevel !== harmlessLevel)) {
    throw new NoExactAnswer("The exact solver needs one harmless level for all the components damaged by magnitude");
  }
  const needsCount = apart.some(({ component }) => component.damage || component.acceleration);
  const counts = zoneCounts(shocks, harmlessLevel, needsCount, countWork);
  const { fatalLevel } = limitsOf(shocks.failure);
  const excess = excessTotals(shocks.magnitude as Distribution, harmlessLevel, fatalLevel, countConvolutions);
  const places = shared.map((part) => parts.indexOf(part));
  return sumOverShocks(counts, ({ count, damaging }, time, outcome, tolerance) => {
    const own = givenCount(count, time, outcome, tolerance);
    const each = shared.map((part, i) => part.givenDamage(outcome, time, damaging, damages[i].slope));
    const { value, error } = averageOverTotal(
      excess,
      damaging,
      systemChance(each, places, own.chances, diagrams[outcome]),
      tolerance,
    );
    return { value, error: error + own.error };
  });
}

/** The chance that the system has an outcome. The components at `places` share a total damage; the other chances are fixed. */
function systemChance(
  each: readonly ChanceGivenDamage[],
  places: readonly number[],
  chances: number[],
  diagram: Diagram,
): ChanceGivenDamage {
  const needed = fewestNeeded(diagram);
  return {
    isFalling: each.every(({ isFalling }) => isFalling),
    mostReversal: sum(each.map(({ mostReversal }) => mostReversal)),
    at: (x) => {
      let zeros = 0;
      for (let i = 0; i < each.length; i++) {
        chances[places[i]] = each[i].at(x);
        if (chances[places[i]] === 0) zeros++;
        if (chances.length - zeros < needed) return 0;
      }
      return chanceOf(diagram, chances);
    },
    breakpoints: (from, to) => each.flatMap((chance) => chance.breakpoints(from, to)),
  };
}

type OwnChance = (count: number, time: number, outcome: Outcome, tolerance: number) => Integral;

/** The chance of an outcome after a number of shocks, for a component that draws its own damage, if any. */
function ownChance({ component, wear, room, reading, givenDamage }: DamagedComponent, countWork: CountWork): OwnChance {
  const { damage, acceleration } = component;
  if (!damage || isMagnitudeDamage(damage)) {
    return (count, time, outcome) => ({ value: wear.chance(outcome, room, reading(time, count, 0)), error: 0 });
  }
  if (wear.isNormal && isNormal(damage) && !acceleration?.perDamage) {
    return (count, time, outcome) => {
      const now = reading(time, count, 0);
      const variance = wear.sd(now) ** 2 + count * damage.sd ** 2;
      return { value: normalChance(outcome, room - wear.mean(now) - count * damage.mean, variance), error: 0 };
    };
  }
  const totals = totalsOf(damage, countWork);
  return (count, time, outcome, tolerance) =>
    averageOverTotal(totals, count, givenDamage(outcome, time, count, 1), tolerance);
}

/** The components' own hard thresholds, as a rule of the system. That needs one shock to break enough or none. */
function withHardThresholds(model: System): Shocks | undefined {
  const { shocks, components } = model;
  const thresholds = components.map(({ stages }) => stages[0].hardThreshold ?? Infinity);
  const threshold = Math.min(...thresholds);
  if (!shocks || threshold >= limitsOf(shocks.failure).fatalLevel) return shocks;
  if (structureFunction(diagramOf(model))(thresholds) > threshold) {
    throw new NoExactAnswer("The exact solver takes no hard threshold that can break a component and spare the system");
  }
  return { ...shocks, failure: [...shocks.failure, extremeShock({ threshold })] };
}
