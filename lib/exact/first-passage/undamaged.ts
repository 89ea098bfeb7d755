// Wiener wear that shocks do not add to: each component's first passage is independent of the shocks and of the others.
import { clockOf } from "../../model/clock";
import { type Component, isMagnitudeDamage } from "../../model/component";
import { componentsNeeded, type System } from "../../model/system";
import type { WienerProcess } from "../../model/wear";
import { largest, sum } from "../../numerics/grid";
import type { Integral } from "../../numerics/quadrature";
import { shockCounts } from "../shock-counts";
import { atLeast } from "../single-stage/structure";
import type { Answer, Question, Solver } from "../solver";
import { mixedWienerSurvival } from "./wiener";

export const undamagedWienerSolver: Solver = {
  method: "the first-passage law of a Wiener process",
  computes: "first-passage",
  applies: (model) => model.components.every((component) => isPlainWiener(component) && isUndamaged(model, component)),
  solve,
};

/** True of Wiener wear in one stage that has no hard threshold of its own. */
function isPlainWiener({ stages }: Component): boolean {
  return stages.length === 1 && stages[0].wear.kind === "wiener" && stages[0].hardThreshold === undefined;
}

function isUndamaged({ shocks }: System, { damage }: Component): boolean {
  if (!shocks || !damage || (shocks.arrivals.kind === "poisson" && shocks.arrivals.rate === 0)) return true;
  return isMagnitudeDamage(damage) ? damage.slope === 0 : damage.mean === 0 && damage.sd === 0;
}

function solve(model: System, { times }: Question): Answer {
  const counts = shockCounts(model.shocks);
  const points = times.map((time) => {
    const parts = model.components.map((component) => survival(component, time));
    const sound = atLeast(
      componentsNeeded(model),
      parts.map(({ value }) => value),
    );
    const terms = sound > 0 ? counts.at(time) : [];
    return {
      reliability: sound * sum(terms.map(({ chance }) => chance)),
      hardFailureDensity: sound * sum(terms.map(({ breakDensity }) => breakDensity)),
      error: sum(parts.map(({ error }) => error)),
    };
  });
  return {
    reliability: points.map((point) => point.reliability),
    hardFailureDensity: points.map((point) => point.hardFailureDensity),
    error: largest(points.map((point) => point.error)) + counts.error(),
  };
}

function survival({ threshold, initial, stages }: Component, time: number): Integral {
  const wear = stages[0].wear as WienerProcess;
  return mixedWienerSurvival(threshold - initial, wear.drift, wear.diffusion, clockOf(wear).at(time));
}
