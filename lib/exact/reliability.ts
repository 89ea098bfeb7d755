import { isMagnitudeDamage } from "../model/component";
import { extremeShock } from "../model/shock-rules";
import { checkCriterion, checkModel, type Criterion, type System, system } from "../model/system";
import { checkTimes, sum } from "../numerics/grid";
import { checkChoice, checkKeys, checkNumber, INSIDE_UNIT } from "../numerics/validate";
import { fallBackError } from "./fall-back";
import { shockCounts } from "./shock-counts";
import { type Answer, NoExactAnswer, type Question, type Solver } from "./solver";
import { SOLVERS } from "./solvers";

export interface ReliabilityOptions {
  /** Default "first-passage". */
  readonly criterion?: Criterion;
  /** The estimated absolute error above which to refuse; default 1e-4. Most solvers do far better. */
  readonly tolerance?: number;
  /** Count one kind of failure alone: "soft" (wear) or "hard" (shock rules). */
  readonly only?: "soft" | "hard";
}

/** An exact curve, with how it was found. */
export interface ExactCurve {
  readonly reliability: number[];
  /** An estimate of the largest absolute error. */
  readonly error: number;
  readonly method: string;
}

/** A refusal that every solver for the level criterion would repeat. */
class WearFallsBack extends NoExactAnswer {}

export const DEFAULT_TOLERANCE = 1e-4;

/**
 * The exact reliability R(t) of a model at each time, by analysis and quadrature. Where no solver applies, or the
 * estimated error is too large, it throws an error that says why and points to `simulate`.
 */
export function reliability(model: System, times: ArrayLike<number>, options: ReliabilityOptions = {}): number[] {
  return curveFor("reliability", model, times, options).reliability;
}

/** `reliability`, with an estimate of its error and the name of the method. */
export function exactCurve(model: System, times: ArrayLike<number>, options: ReliabilityOptions = {}): ExactCurve {
  return curveFor("exactCurve", model, times, options);
}

function curveFor(owner: string, model: System, times: ArrayLike<number>, options: ReliabilityOptions): ExactCurve {
  const checked = checkModel(owner, model);
  checkKeys(owner, options, ["criterion", "tolerance", "only"]);
  const question: Question = {
    times: checkTimes(owner, times),
    criterion: checkCriterion(owner, options.criterion),
    tolerance: checkNumber(owner, "tolerance", options.tolerance ?? DEFAULT_TOLERANCE, INSIDE_UNIT),
    wantsHardFailures: false,
  };
  const only = options.only === undefined ? undefined : checkChoice(owner, "only", options.only, ["soft", "hard"]);
  const { reliability, error, method } =
    only === "hard"
      ? solveHardAlone(checked, question)
      : solve(only ? withoutHardFailures(checked) : checked, question);
  return { reliability, error, method };
}

/** Tries the solvers that fit the model's shape, and answers within the tolerance or throws `NoExactAnswer`. */
export function solve(given: System, question: Question): Answer & { method: string } {
  const model = inPlainestForm(given);
  let refusal: NoExactAnswer | undefined;
  let fallsBack = false;
  for (const solver of SOLVERS) {
    const isOfUse = solver.computes === "level" ? !fallsBack : question.criterion === "first-passage";
    if (!isOfUse || !solver.applies(model)) continue;
    try {
      return solveBy(solver, model, question);
    } catch (error) {
      if (!(error instanceof NoExactAnswer)) throw error;
      refusal ??= error;
      fallsBack ||= error instanceof WearFallsBack;
    }
  }
  throw refusal ?? new NoExactAnswer(`No exact solver applies to this model (${describe(model)})`);
}

function solveBy(solver: Solver, model: System, question: Question): Answer & { method: string } {
  const { criterion, times, tolerance } = question;
  if (times.length === 0) return { reliability: [], hardFailureDensity: [], error: 0, method: solver.method };

  const answer = accepted(solver.solve(model, question), solver.method, tolerance);
  if (solver.computes === criterion) return answer;
  const solveLevel = (lowered: System): number[] =>
    solver.solve(lowered, { ...question, wantsHardFailures: false }).reliability;
  const error = answer.error + fallBackError(model, times, answer.reliability, solveLevel, tolerance / 10);
  if (error <= tolerance) return { ...answer, error };
  throw new WearFallsBack(
    "At these values wear can reach its threshold and fall back (by a negative damage, a negative rate or diffusion), " +
      `so the exact formula could overstate R(t) by ${error.toPrecision(2)}, over the tolerance of ${tolerance}. ` +
      'Pass { criterion: "level" } to test the wear at t alone, or a larger { tolerance }',
  );
}

function accepted(answer: Answer, method: string, tolerance: number): Answer & { method: string } {
  if (!(answer.error <= tolerance) || !answer.reliability.every(Number.isFinite)) {
    const reached = Number.isFinite(answer.error)
      ? `an estimated error of ${answer.error.toPrecision(2)}`
      : "no result";
    throw new NoExactAnswer(`At these values the exact solver reaches ${reached}, against a tolerance of ${tolerance}`);
  }
  return { ...answer, method, reliability: answer.reliability.map((value) => Math.min(Math.max(value, 0), 1)) };
}

function solveHardAlone(given: System, { times, tolerance }: Question): ExactCurve {
  const model = inPlainestForm(given);
  if (model.components.some(({ stages }) => stages.some(({ hardThreshold }) => hardThreshold !== undefined))) {
    throw new NoExactAnswer(
      "Hard failure has no curve of its own where its threshold belongs to a stage or a component",
    );
  }
  const counts = shockCounts(model.shocks);
  const reliability = times.map((time) => sum(counts.at(time).map(({ chance }) => chance)));
  return accepted({ reliability, error: counts.error() }, "a sum over the shock count", tolerance);
}

function withoutHardFailures(model: System): System {
  const components = model.components.map((component) => ({
    ...component,
    stages: component.stages.map((stage) => ({ ...stage, hardThreshold: undefined })),
  }));
  return system({ ...model, components, shocks: model.shocks && { ...model.shocks, failure: [] } });
}

/** A lone component's hard threshold that never changes is an extreme-shock rule, which more solvers take. */
function inPlainestForm(model: System): System {
  const [{ hardThreshold: threshold }, ...later] = model.components[0].stages;
  const isFixed =
    threshold !== undefined && later.every(({ hardThreshold = threshold }) => hardThreshold === threshold);
  if (model.components.length > 1 || !isFixed || !model.shocks) return model;
  const failure = [...model.shocks.failure, extremeShock({ threshold })];
  return system({ ...withoutHardFailures(model), shocks: { ...model.shocks, failure } });
}

function describe({ components, shocks }: System): string {
  const parts = components.flatMap(({ stages, damage }) => [
    stages.length > 1 && `${stages.length} stages`,
    ...stages.map(({ wear }) => wear && `${wear.kind} wear`),
    damage && (isMagnitudeDamage(damage) ? "damage by magnitude" : `${damage.kind} damage`),
  ]);
  const rules = shocks?.failure.map(({ kind }) => `${kind} rule`) ?? [];
  const count = components.length > 1 && `${components.length} components`;
  return [...new Set([count, ...parts, shocks && `${shocks.arrivals.kind} shocks`, ...rules])]
    .filter(Boolean)
    .join(", ");
}
