// Any number of single-stage components in any structure. Given the shocks, the components are independent.
import { type Component, isMagnitudeDamage, type MagnitudeDamage } from "../../model/component";
import { extremeShock, limitsOf } from "../../model/shock-rules";
import { componentsNeeded, type Shocks, type System } from "../../model/system";
import { largest, sum } from "../../numerics/grid";
import { normalBelow } from "../../numerics/normal";
import { startProgress } from "../../numerics/progress";
import type { Integral } from "../../numerics/quadrature";
import type { Distribution } from "../../probability/distribution";
import { isNormal } from "../../probability/sums";
import { type Answer, NoExactAnswer, type Question, type Solver } from "../solver";
import { type Effort, effortLimit } from "./effort";
import { countTerms, type ShockTerm, zoneTerms } from "./shared-shocks";
import { averageOverTotal, type DamagedComponent, damagedComponent, type Soundness } from "./soundness";
import { atLeast } from "./structure";
import { excessTotals, totalsOf } from "./totals";

export const conditioningSolver: Solver = {
  method: "conditioning on the shocks: a sum over their number, with quadrature over their damage",
  computes: "level",
  applies: ({ components }) => components.every(({ stages }) => stages.length === 1),
  solve,
};

/** The absolute error allowed in one term of the sum. */
const TERM_TOLERANCE = 1e-7;
const ROUNDING = 1e-14;
/** About two seconds of each kind of work; a long list of times or components is allowed more. */
const MOST_CONVOLUTION_STEPS = 8e6;
const MOST_STEPS = 3e6;
const STEPS_FOR_EACH_POINT = 1e4;
const TOO_MANY = "So many shocks count by these times that summing their damage would take too long";

function solve(model: System, { times, tolerance }: Question): Answer {
  // Each component is read at every node, and adds nodes of its own.
  const size = model.components.length * (1 + model.components.length / 10);
  const spend = effortLimit(MOST_STEPS + STEPS_FOR_EACH_POINT * times.length * size, TOO_MANY);
  const { terms, soundGiven, wearError } = condition(model, spend, effortLimit(MOST_CONVOLUTION_STEPS, TOO_MANY));
  const termTolerance = Math.min(TERM_TOLERANCE, tolerance / 100);
  const report = startProgress("Exact reliability");
  const points = times.map((time, i) => {
    let [reliability, hardFailureDensity, error] = [0, 0, 0];
    for (const term of terms.at(time)) {
      const sound = soundGiven(time, term, termTolerance / term.chance);
      reliability += term.chance * sound.value;
      hardFailureDensity += term.breakDensity * sound.value;
      error += term.chance * sound.error;
    }
    report((i + 1) / times.length);
    return { reliability, hardFailureDensity, error };
  });
  return {
    reliability: points.map((point) => point.reliability),
    hardFailureDensity: points.map((point) => point.hardFailureDensity),
    error: largest(points.map((point) => point.error)) + terms.error() + wearError() + ROUNDING,
  };
}

/** Splits a model into the law of its shocks, and the chance that it is sound given them. */
function condition(model: System, spend: Effort, convolve: Effort) {
  const shocks = withHardThresholds(model);
  const needed = componentsNeeded(model);
  const parts = model.components.map((component) => ({ component, damaged: damagedComponent(component, spend) }));
  const shared = parts.flatMap(({ component: { damage }, damaged }) =>
    shocks && isMagnitudeDamage(damage) ? [{ damage, damaged }] : [],
  );
  const apart = parts.filter(({ component }) => !shocks || !isMagnitudeDamage(component.damage));
  const ownChances = apart.map(({ component, damaged }) => ownChance(component, damaged, convolve));
  const wearError = (): number => sum(parts.map(({ damaged }) => damaged.wear.error()));

  const givenCount = (time: number, count: number, tolerance: number): { chances: number[]; error: number } => {
    const own = ownChances.map((chance) => chance(time, count, tolerance));
    spend(own.length);
    return { chances: own.map(({ value }) => value), error: sum(own.map(({ error }) => error)) };
  };
  if (!shocks || shared.length === 0) {
    const soundGiven = (time: number, { count }: ShockTerm, tolerance: number): Integral => {
      const { chances, error } = givenCount(time, count, tolerance);
      return { value: atLeast(needed, chances), error };
    };
    return { terms: countTerms(shocks), soundGiven, wearError };
  }

  const harmlessLevel = commonHarmlessLevel(shared.map(({ damage }) => damage));
  const needsCount = apart.some(({ component }) => component.damage || component.acceleration);
  const terms = zoneTerms(shocks, harmlessLevel, needsCount, spend);
  const excess = excessTotals(
    shocks.magnitude as Distribution,
    harmlessLevel,
    limitsOf(shocks.failure).fatalLevel,
    convolve,
  );
  const soundGiven = (time: number, { count, damaging }: ShockTerm, tolerance: number): Integral => {
    const own = givenCount(time, count, tolerance);
    const each = shared.map(({ damage, damaged }) => damaged.soundness(time, damaging, damage.slope));
    const { value, error } = averageOverTotal(excess, damaging, together(each, own.chances, needed), tolerance);
    return { value, error: error + own.error };
  };
  return { terms, soundGiven, wearError };
}

/** The soundness of a structure, some of whose components share a total damage while the others have fixed chances. */
function together(each: readonly Soundness[], others: readonly number[], needed: number): Soundness {
  const chances = [...each.map(() => 0), ...others];
  return {
    mostRise: sum(each.map(({ mostRise }) => mostRise)),
    at: (x) => {
      for (let i = 0, spare = chances.length - needed; i < each.length; i++) {
        if ((chances[i] = each[i].at(x)) === 0 && spare-- === 0) return 0;
      }
      return atLeast(needed, chances);
    },
    breakpoints: (from, to) => each.flatMap((soundness) => soundness.breakpoints(from, to)),
  };
}

/** The chance that a component which draws its own damage, if any, is sound after a number of shocks. */
function ownChance(
  { damage, acceleration }: Component,
  { wear, room, reading, soundness }: DamagedComponent,
  convolve: Effort,
): (time: number, count: number, tolerance: number) => Integral {
  if (!damage || isMagnitudeDamage(damage)) {
    return (time, count) => ({ value: wear.below(room, reading(time, count, 0)), error: 0 });
  }
  if (wear.isNormal && isNormal(damage) && !acceleration?.perDamage) {
    return (time, count) => {
      const now = reading(time, count, 0);
      const variance = wear.sd(now) ** 2 + count * damage.sd ** 2;
      return { value: normalBelow(room - wear.mean(now) - count * damage.mean, variance), error: 0 };
    };
  }
  const totals = totalsOf(damage, convolve);
  return (time, count, tolerance) => averageOverTotal(totals, count, soundness(time, count, 1), tolerance);
}

function commonHarmlessLevel(damages: readonly MagnitudeDamage[]): number {
  const levels = new Set(damages.map(({ harmlessLevel }) => harmlessLevel));
  if (levels.size === 1) return damages[0].harmlessLevel;
  throw new NoExactAnswer("The exact solver needs one harmless level for all the components damaged by magnitude");
}

/** The components' own hard thresholds, as a rule of the system. That needs one shock to break enough or none. */
function withHardThresholds(model: System): Shocks | undefined {
  const { shocks, components } = model;
  const thresholds = components.map(({ stages }) => stages[0].hardThreshold ?? Infinity).sort((a, b) => a - b);
  const [threshold] = thresholds;
  if (!shocks || threshold >= limitsOf(shocks.failure).fatalLevel) return shocks;
  if (thresholds[components.length - componentsNeeded(model)] > threshold) {
    throw new NoExactAnswer("The exact solver takes no hard threshold that can break a component and spare the system");
  }
  return { ...shocks, failure: [...shocks.failure, extremeShock({ threshold })] };
}
