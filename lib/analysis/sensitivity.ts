import { tracked } from "../exact/error-tracking";
import { NoExactAnswer, orRefusal } from "../exact/solver";
import { largest } from "../numerics/grid";
import { startProgress } from "../numerics/progress";
import type { Integral as Estimate } from "../numerics/quadrature";
import { checkFunction, checkKeys, checkNumber, checkNumbers, FINITE, reject } from "../numerics/validate";
import { differentiate } from "./derivative";
import { parameterAt, withParameter } from "./sweep";

/** How a result responds to one parameter. Each figure is a number or a list, as the result is. */
export interface Sensitivity<Result> {
  readonly path: string;
  /** The parameter's value θ. */
  readonly value: number;
  /** ∂R/∂θ, in the result's unit per unit of the parameter. */
  readonly derivative: Result;
  /** (θ / R)·∂R/∂θ: the per cent by which R changes when θ changes by one per cent. It has no unit. */
  readonly elasticity: Result;
  /** An estimate of the absolute error in `derivative`, from the differencing and from the solvers. */
  readonly error: Result;
}

/** The options of `sensitivity`. */
export interface SensitivityOptions {
  /** The parameters, as `withParameter` reads paths. By default, every number but counts and zeros. */
  readonly paths?: readonly string[];
}

const OWNER = "sensitivity";
/** The first step as a share of the parameter, and a shorter one for a parameter close to both ends of its range. */
const FIRST_STEPS = [1 / 64, 1 / 64000];
const MOST_HALVINGS = 8;
const RELATIVE_TARGET = 1e-6;
/** An elasticity this small is of no interest, so its error need be no smaller. */
const NEGLIGIBLE_ELASTICITY = 1e-10;

/**
 * The derivative ∂R/∂θ and the elasticity (θ / R)·∂R/∂θ of any result R, for each parameter θ.
 * @param subject A model, or a paper's parameters.
 * @param evaluate Computes a number or a list from a changed subject. It must be smooth, so it must not simulate.
 * @param options `paths` chooses the parameters.
 * @returns A row for each parameter, with the error that it carries from the solvers.
 * @throws A RangeError if a parameter cannot be varied. `NoExactAnswer` if the solvers' error swamps a derivative.
 * @example sensitivity(p, (q) => reliability(lyu2021.model(q), times), { paths: ["lambda", "H"] })
 */
export function sensitivity<Subject extends object, Result extends number | readonly number[]>(
  subject: Subject,
  evaluate: (changed: Subject) => Result,
  options: SensitivityOptions = {},
): Sensitivity<Result extends number ? number : number[]>[] {
  if (typeof subject !== "object" || subject === null) reject(OWNER, "subject", "a model or parameters", subject);
  checkFunction(OWNER, "evaluate", evaluate);
  checkKeys(OWNER, options, ["paths"]);
  const paths = options.paths ?? nonZeroPaths(subject, "");
  if (!Array.isArray(paths)) reject(OWNER, "paths", 'a list such as ["lambda", "mu[1]"]', paths);
  const values = paths.map((path) => checkNumber(OWNER, path, parameterAt(subject, path), FINITE));

  // Curves get a small relative error if the solvers can reach that, and else their usual one.
  const tight = orRefusal(() => tracked({ isRelative: true, isShifted: false }, () => evaluate(subject)));
  const isRelative = !(tight instanceof NoExactAnswer);
  const result = isRelative ? tight.result : evaluate(subject);
  const centre = asList(result);
  const shaped = (list: number[]): never => (typeof result === "number" ? list[0] : list) as never;
  const report = startProgress("Differentiating");
  return paths.flatMap((path: string, k) => {
    const value = values[k];
    const found = derivativesBy((x) => evaluate(withParameter(subject, path, x)), value, centre, isRelative);
    report((k + 1) / paths.length);
    if (found instanceof Error) {
      // A whole number that can be varied to neither side is a count.
      if (!options.paths && Number.isInteger(value) && found instanceof RangeError) return [];
      const advice = options.paths ? "" : " Choose other parameters with { paths }.";
      throw new RangeError(`${OWNER}: ${path} cannot be varied to either side of ${value}. ${found.message}${advice}`);
    }
    if (!isRelative) found.forEach((slope, i) => refuseIfSwamped(path, value, centre[i], slope));
    // A result of 0 is an underflow or a bound, and has no relative change.
    const elasticity = found.map((slope, i) =>
      centre[i] === 0 || value === 0 ? 0 : (value * slope.value) / centre[i],
    );
    const [derivative, error] = [found.map((slope) => slope.value), found.map((slope) => slope.error)];
    return [{ path, value, derivative: shaped(derivative), elasticity: shaped(elasticity), error: shaped(error) }];
  });
}

/** Like `orRefusal`, but a value that is out of range counts as a refusal too. */
function attempt<Result>(compute: () => Result): Result | Error {
  try {
    return compute();
  } catch (error) {
    if (error instanceof RangeError || error instanceof NoExactAnswer) return error;
    throw error;
  }
}

/** Refuses a derivative that is smaller than its error, where the curve cannot even tell the result from 0 or 1. */
function refuseIfSwamped(path: string, at: number, result: number, { value, error }: Estimate): void {
  const change = error * Math.abs(at);
  const distance = Math.min(Math.abs(result), Math.abs(1 - result));
  if (error <= Math.abs(value) / 2 || change <= Math.max(distance, 100 * NEGLIGIBLE_ELASTICITY * Math.abs(result)))
    return;
  throw new NoExactAnswer(
    `The derivative by ${path} comes out as ${value.toPrecision(2)} with an error of ${error.toPrecision(2)}, ` +
      "and the exact curve cannot be made any closer",
  );
}

/** The derivatives, or the refusal that prevented them. */
function derivativesBy(
  evaluate: (value: number) => unknown,
  at: number,
  centre: number[],
  isRelative: boolean,
): Estimate[] | Error {
  let refusal: Error | undefined;
  let hasErrors = false;
  const resultsAt = (value: number, isShifted = false): number[] | undefined => {
    const run = attempt(() => tracked({ isRelative, isShifted }, () => evaluate(value)));
    if (run instanceof Error) {
      refusal ??= run;
      return undefined;
    }
    hasErrors ||= run.hasErrors;
    const list = asList(run.result);
    return list.length === centre.length ? list : reject(OWNER, "the result", `of length ${centre.length}`, run.result);
  };

  // The solvers' errors hardly change over a step, so they are measured at the first probe alone.
  let errors: number[] | undefined;
  const probe = (value: number): Estimate[] | undefined => {
    const results = resultsAt(value);
    if (results && !errors) {
      const shifted = (hasErrors && resultsAt(value, true)) || results;
      errors = shifted.map((result, i) => Math.abs(result - results[i]));
    }
    return results?.map((result, i) => ({ value: result, error: errors?.[i] ?? 0 }));
  };

  const size = at === 0 ? stepFromZero(resultsAt, centre) / FIRST_STEPS[0] : Math.abs(at);
  const isSettled = ({ value, error }: Estimate, i: number): boolean =>
    error <= RELATIVE_TARGET * Math.abs(value) + (NEGLIGIBLE_ELASTICITY * Math.abs(centre[i])) / size;
  for (const share of FIRST_STEPS) {
    const found = differentiate(probe, at, { firstStep: share * size, mostHalvings: MOST_HALVINGS, isSettled });
    if (found) return found;
  }
  return refusal as Error;
}

/** A parameter at 0 has no size of its own, so the step grows from 1e-40 to 1e40, until the results feel it. */
function stepFromZero(resultsAt: (value: number) => number[] | undefined, centre: readonly number[]): number {
  const felt = RELATIVE_TARGET * largest(centre.map(Math.abs));
  for (let power = -40; power <= 40; power += 2) {
    const moved = resultsAt(10 ** power) ?? resultsAt(-(10 ** power));
    if (!moved) return 10 ** (power - 2);
    if (moved.some((value, i) => Math.abs(value - centre[i]) > felt)) return 10 ** power;
  }
  return 1;
}

function asList(result: unknown): number[] {
  return checkNumbers(OWNER, "the result", typeof result === "number" ? [result] : result, FINITE);
}

function nonZeroPaths(node: unknown, path: string): string[] {
  if (typeof node === "number") return node !== 0 && Number.isFinite(node) ? [path] : [];
  if (typeof node !== "object" || node === null) return [];
  return Object.entries(node).flatMap(([key, child]) =>
    nonZeroPaths(child, Array.isArray(node) ? `${path}[${key}]` : path ? `${path}.${key}` : key),
  );
}
