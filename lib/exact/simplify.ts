// Simpler models that have the same curve as a given one, or one part of that curve.
import { extremeShock } from "../model/shock-rules";
import { type System, system } from "../model/system";
import { linearPath } from "../model/wear";
import { cached } from "../numerics/lazy";
import { partsOf } from "./parts";
import { NoExactAnswer } from "./solver";

/** Solvers remember their work by the model object, so each model must keep one plainest form. */
const plainestForms = new WeakMap<System, System>();

/** A lone component's hard threshold that never changes is an extreme-shock rule, which more solvers take. */
export function inPlainestForm(model: System): System {
  const { components, shocks } = model;
  const [{ hardThreshold: threshold }, ...later] = components[0].stages;
  const isFixed =
    threshold !== undefined && later.every(({ hardThreshold = threshold }) => hardThreshold === threshold);
  if (components.length > 1 || !isFixed || !shocks) return model;
  return cached(plainestForms, model, () => {
    const failure = [...shocks.failure, extremeShock({ threshold })];
    return system({ ...softFailuresAlone(model), shocks: { ...shocks, failure } });
  });
}

export function softFailuresAlone(model: System): System {
  const components = model.components.map((component) => ({
    ...component,
    stages: component.stages.map((stage) => ({ ...stage, hardThreshold: undefined })),
  }));
  return system({ ...model, components, shocks: model.shocks && { ...model.shocks, failure: [] } });
}

/** The same shocks, on a component that never wears. */
export function hardFailuresAlone(given: System): System {
  const model = inPlainestForm(given);
  if (partsOf(model).some((part) => ["hardThreshold", "perWear"].includes(part))) {
    throw new NoExactAnswer(
      "Hard failure has no curve of its own where its threshold belongs to a stage or a component, " +
        "or where the shock rate depends on the wear",
    );
  }
  return system({ shocks: model.shocks, components: [{ threshold: 1, wear: linearPath({ rate: 0 }) }] });
}
