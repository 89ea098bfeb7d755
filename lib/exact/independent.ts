// A component that shocks do not touch is independent of the rest of the system, so it can have a solver of its own.
import { type Component, isMagnitudeDamage } from "../model/component";
import { type Diagram, diagramOf, placesIn, type Structure } from "../model/structure";
import { type Criterion, type System, system } from "../model/system";
import { cached } from "../numerics/lazy";
import { lifeLawSolver } from "./life-law";
import { partsOf, partsOfComponent, PATHS, PROCESSES, takes } from "./parts";
import { hardFailuresAlone } from "./simplify";
import { NoExactAnswer, type Outcome, type Point, pointOf, type Question, type Solver } from "./solver";

type Solve = (model: System, question: Question) => Point[];

const UNTOUCHED_PARTS = [...PATHS, ...PROCESSES, "stages by level", "random threshold", "random initial wear"];

/** It passes every part on to another solver, which then takes or refuses it. */
export function independentSolver(model: System, criterion: Criterion, solve: Solve): Solver {
  return {
    method: "a product of independent components and shocks, each solved alone",
    computes: criterion,
    takes: partsOf(model),
    applies: ({ components, shocks }) => {
      // A lone component gains by this only if it has a closed form, which knows nothing of shocks.
      const [{ stages }] = components;
      const hasClosedForm = (): boolean =>
        stages.length === 1 && (stages[0].wear.kind === "wiener" || takes(lifeLawSolver, withoutShocks(components[0])));
      const canGain = components.length > 1 || (shocks !== undefined && hasClosedForm());
      return canGain && !partsOf(model).includes("perWear") && components.some((each) => isUntouched(model, each));
    },
    solve: (_, question) => solveApart(model, question, solve),
  };
}

function isUntouched({ shocks }: System, { damage, ...component }: Component): boolean {
  if (!shocks || (shocks.arrivals.kind === "poisson" && shocks.arrivals.rate === 0)) return true;
  const isUndamaged =
    !damage || (isMagnitudeDamage(damage) ? damage.slope === 0 : damage.mean === 0 && damage.sd === 0);
  return isUndamaged && partsOfComponent(component).every((part) => UNTOUCHED_PARTS.includes(part));
}

/** What is left of a diagram once some components' states are known. It is true or false if they settle the matter. */
type Remainder = Diagram | boolean;

/** A pivotal decomposition: each untouched component in turn works or fails, and what is left of the diagram is noted. */
interface Split {
  /** Each untouched component, as a model of its own. */
  readonly alone: System[];
  /** For each of those, and each remainder before it, the number of the remainder that each outcome leads to. */
  readonly branches: Record<Outcome, number>[][];
  /** The last remainders, as systems of touched components; undefined where the system has failed already. */
  readonly rests: (System | undefined)[];
}

/** Solvers remember their work by the model object, so each model is split once. */
const splits = new WeakMap<System, Split>();
/** A flat structure has at most one remainder more than it has components. Each may need a solution of its own. */
const MOST_REMAINDERS = 256;

function split(model: System): Split {
  const { components, shocks } = model;
  let remainders: Remainder[] = [diagramOf(model)];
  const untouched = placesIn(diagramOf(model)).filter((place) => isUntouched(model, components[place]));
  const branches = untouched.map((place) => {
    const known: string[] = [];
    const numberOf = (remainder: Remainder): number => {
      const text = JSON.stringify(remainder);
      return known.includes(text) ? known.indexOf(text) : known.push(text) - 1;
    };
    const outcomes = remainders.map((remainder) => ({
      survival: numberOf(given(remainder, place, true)),
      failure: numberOf(given(remainder, place, false)),
    }));
    if (known.length > MOST_REMAINDERS)
      throw new NoExactAnswer("The block diagram has too many cases to solve one by one");
    remainders = known.map((text) => JSON.parse(text) as Remainder);
    return outcomes;
  });
  const alone = untouched.map((place) => withoutShocks(components[place]));
  const shocksAlone = hardFailuresAlone(system({ ...alone[0], shocks }));
  const rests = remainders.map((rest) =>
    rest === false ? undefined : rest === true ? shocksAlone : partOf(model, rest),
  );
  return { alone, branches, rests };
}

/** What is left, given whether the component at a place works. */
function given(remainder: Remainder, place: number, works: boolean): Remainder {
  if (typeof remainder !== "object") return remainder === place ? works : remainder;
  const blocks = remainder.of.map((block) => given(block, place, works));
  const of = blocks.filter((block) => typeof block !== "boolean");
  const atLeast = remainder.atLeast - blocks.filter((block) => block === true).length;
  return atLeast <= 0 ? true : atLeast > of.length ? false : { atLeast, of };
}

/** The system of the components that a diagram holds. */
function partOf({ components, shocks }: System, diagram: Diagram): System {
  const places = placesIn(diagram);
  const renumber = (block: Diagram): Diagram =>
    typeof block === "number" ? places.indexOf(block) : { ...block, of: block.of.map(renumber) };
  return system({
    shocks,
    components: places.map((place) => components[place]),
    structure: renumber(diagram) as Structure,
  });
}

function withoutShocks(component: Component): System {
  const stages = component.stages
    .filter(({ from }) => !from || !("shocks" in from || "kind" in from))
    .map((stage) => ({ ...stage, hardThreshold: undefined }));
  return system({ components: [{ ...component, stages, damage: undefined, acceleration: undefined }] });
}

const FAILED: Point = { survival: 0, failure: 1, error: 0, hardFailureDensity: 0 };

function solveApart(model: System, question: Question, solve: Solve): Point[] {
  const { alone, branches, rests } = cached(splits, model, () => split(model));
  // The parts share the allowed error equally. A part's error counts twice, in its survival and in its failure.
  const share = 1 / (2 * (alone.length + 1));
  const each = { ...question, allowedError: (t: number, chance: number) => share * question.allowedError(t, chance) };
  const curves = new Map([...new Set([...alone, ...rests])].map((part) => [part, part && solve(part, each)]));

  return question.times.map((_, i) => {
    const [own, rest] = [alone, rests].map((parts) => parts.map((part) => curves.get(part)?.[i] ?? FAILED));
    const outcome = overCases(branches, own, rest, "failure") < 0.5 ? "failure" : "survival";
    const value = overCases(branches, own, rest, outcome);
    // Every term is a product of chances, so raising each by its error bounds the error of the sum.
    const bound = overCases(branches, own.map(raisedByError), rest.map(raisedByError), outcome);
    const error = bound - value + own.length * Number.EPSILON * value;
    return pointOf(outcome, { value, error }, overCases(branches, own, rest, "hardFailureDensity"));
  });
}

function raisedByError(point: Point): Point {
  return { ...point, survival: point.survival + point.error, failure: point.failure + point.error };
}

/** A figure of the system from that of the last remainders, by the law of total probability for each component. */
function overCases(branches: Split["branches"], components: Point[], rests: Point[], figure: keyof Point): number {
  let values = rests.map((point) => point[figure]);
  for (let i = components.length - 1; i >= 0; i--) {
    const { survival, failure } = components[i];
    values = branches[i].map((next) => survival * values[next.survival] + failure * values[next.failure]);
  }
  return values[0];
}
