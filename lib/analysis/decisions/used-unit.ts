// Where the readings tell all that matters, the rest of a unit's life is the whole life of another model.
import { hasMemory, partsOf, PROCESSES, RULES } from "../../exact/parts";
import { poisson, shockRate } from "../../model/arrivals";
import { clockOf } from "../../model/clock";
import { type Component, isRandom } from "../../model/component";
import { diagramOf, fewestNeeded } from "../../model/structure";
import { type Shocks, type System, system } from "../../model/system";
import { type WienerProcess } from "../../model/wear";
import type { Distribution } from "../../probability/distribution";
import { normal } from "../../probability/distributions/normal";
import type { Evidence } from "./evidence";

/** The parts that are known here. A model with any other goes to the particle filter. */
const TAKES = [
  ...PROCESSES,
  ...RULES,
  ...["several components", "poisson shocks", "growth", "damage", "damage by magnitude", "hardThreshold"],
  "random initial wear",
];

/** The model of the unit from its last reading on; undefined if that has no closed form. */
export function usedUnit(model: System, evidence: Evidence): System | undefined {
  if (!partsOf(model).every((part) => TAKES.includes(part))) return undefined;
  const { shocks } = model;
  const now = evidence.times.at(-1);
  const usesLog = evidence.shockTimes !== undefined && evidence.age !== now;
  const isSeries = fewestNeeded(diagramOf(model)) === model.components.length;
  if (now === undefined || evidence.measurementSd > 0 || usesLog || !isSeries || hasMemory(shocks)) return undefined;

  const components = model.components.map((each, i) => usedComponent(each, shocks, evidence.times, evidence.values[i]));
  if (!components.every((component) => component !== undefined)) return undefined;
  if (shocks?.arrivals.kind !== "poisson") return system({ ...model, components });
  const arrivals = poisson({ rate: shockRate(shocks.arrivals, now), growth: shocks.arrivals.growth });
  return system({ ...model, components, shocks: { ...shocks, arrivals } });
}

function usedComponent(
  component: Component,
  shocks: Shocks | undefined,
  times: readonly number[],
  values: readonly number[],
): Component | undefined {
  const [stage] = component.stages;
  const law = stage.wear;
  const { kind } = law;
  const hasIndependentIncrements = kind === "wiener" || kind === "gamma-process" || kind === "inverse-gaussian-process";
  if (component.stages.length > 1 || !hasIndependentIncrements) return undefined;
  const [now, level] = [times[times.length - 1], values[values.length - 1]];
  let wear = { ...law, age: law.age + now };
  if (kind === "wiener" && law.drift.sd > 0) {
    const isDamaged = shocks !== undefined && component.damage !== undefined;
    if (isDamaged || law.drift.kind !== "normal" || law.diffusion === 0) return undefined;
    const start = times[0] === 0 ? values[0] : component.initial;
    if (isRandom(start)) return undefined;
    wear = { ...law, age: wear.age, drift: updatedDrift(law, level - start, clockOf(law).at(now)) };
  }
  return { ...component, initial: level, stages: [{ ...stage, wear }] };
}

/** The normal drift, given that the wear gained so much over a span of its clock. The path between adds nothing. */
function updatedDrift({ drift, diffusion }: WienerProcess, gain: number, span: number): Distribution {
  const priorSpan = (diffusion / drift.sd) ** 2;
  return normal({
    mean: (drift.mean * priorSpan + gain) / (priorSpan + span),
    sd: diffusion / Math.sqrt(priorSpan + span),
  });
}
