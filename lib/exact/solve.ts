// Chooses among the solvers. Each answers the times that it can, and leaves the others to the next.
import type { System } from "../model/system";
import { fallBackErrors } from "./fall-back";
import { generalSolver } from "./general/solver";
import { independentSolver } from "./independent";
import { levelSolver } from "./level-stages/level-solver";
import { lifeLawSolver } from "./life-law";
import { partsOf, takes } from "./parts";
import { nestedSolver } from "./shock-stages/nested-solver";
import { transformSolver } from "./shock-stages/transform-solver";
import { inPlainestForm } from "./simplify";
import { conditioningSolver } from "./single-stage/conditioning";
import {
  type AllowedError,
  allowedErrorAt,
  NoExactAnswer,
  orRefusal,
  type Point,
  type Question,
  type Solver,
} from "./solver";
import { wienerSolver } from "./wiener-passage";

/** They are tried in this order, so the more exact and the faster come first. */
const SOLVERS: readonly Solver[] = [
  lifeLawSolver,
  wienerSolver,
  conditioningSolver,
  // Nested quadrature costs about 50 times more with each stage, so from four stages on even a cut series goes first.
  transformSolver("refuse"),
  nestedSolver(1, 3),
  transformSolver("cut"),
  nestedSolver(4, 4),
  levelSolver,
  generalSolver,
];

export interface SolvedPoint extends Point {
  readonly method: string;
}

/** A refusal that every solver for the same criterion would repeat. */
class WearFallsBack extends NoExactAnswer {}

/** A point within its allowed error for each time. Throws `NoExactAnswer` if some time has none. */
export function solve(given: System, question: Question): SolvedPoint[] {
  const model = inPlainestForm(given);
  const solved = new Map<number, SolvedPoint>();
  const unsolved = (): number[] => [...new Set(question.times)].filter((time) => !solved.has(time));
  const refusals: NoExactAnswer[] = [];
  for (const solver of solversFor(model, question)) {
    const fallsBack = refusals.some((refusal) => refusal instanceof WearFallsBack);
    if (unsolved().length === 0 || (fallsBack && solver.computes !== question.criterion)) continue;
    const refusal = orRefusal(() => solveBy(solver, model, { ...question, times: unsolved() }, solved));
    if (refusal) refusals.push(refusal);
  }
  if (unsolved().length === 0) return question.times.map((time) => solved.get(time) as SolvedPoint);
  // The last solver is the most general, but the advice on wear that falls back is of more use than its reason.
  throw refusals.find((refusal) => refusal instanceof WearFallsBack) ?? refusals[refusals.length - 1];
}

/** The point at one time, for a life that ends at first passage. */
export function solveAt(model: System, time: number, allowedError: AllowedError, workShare?: number): Point {
  return solve(model, { times: [time], criterion: "first-passage", allowedError, workShare })[0];
}

function solversFor(model: System, { criterion, workShare }: Question): Solver[] {
  const solvers = [independentSolver(model, criterion, solve), ...SOLVERS].filter(
    (solver) => takes(solver, model) && (solver !== generalSolver || workShare !== 0),
  );
  if (solvers.length > 0) return solvers;
  throw new NoExactAnswer(`No exact solver applies to this model (${partsOf(model).join(", ")})`);
}

/** Adds the points that are within their allowed errors to `solved`, and then throws if any is not. */
function solveBy(solver: Solver, model: System, question: Question, solved: Map<number, SolvedPoint>): void {
  const { times } = question;
  const points = solver.solve(model, question);
  const allowed = points.map((point, i) => allowedErrorAt(question, times[i], point));
  const isOtherCriterion = solver.computes !== question.criterion && points.some(({ error }, i) => error <= allowed[i]);
  const gaps = isOtherCriterion ? fallBackErrors(solver, model, question, points) : times.map(() => 0);
  points.forEach((point, i) => {
    const error = point.error + gaps[i];
    if (error <= allowed[i]) solved.set(times[i], { ...point, error, method: solver.method });
  });

  const i = times.findIndex((time) => !solved.has(time));
  if (i < 0) return;
  const { error } = points[i];
  const limit = `the ${Number(allowed[i].toPrecision(2))} allowed`;
  if (error > allowed[i]) {
    const reached = error < 1 ? `an estimated error of ${error.toPrecision(2)}, against` : "no estimated error within";
    throw new NoExactAnswer(`At time ${times[i]} the exact solver reaches ${reached} ${limit} by the tolerance`);
  }
  const other = solver.computes === "level" ? "to test the wear at t alone" : "to end a life at its first passage";
  throw new WearFallsBack(
    "At these values wear can reach its threshold and fall back (by a negative damage, a negative rate or diffusion), " +
      `so the exact formula could be off by ${(error + gaps[i]).toPrecision(2)}, over ${limit}. ` +
      `Pass { criterion: "${solver.computes}" } ${other}, or a larger { tolerance }`,
  );
}
