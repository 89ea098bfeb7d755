import { NoExactAnswer } from "../../exact/solver";
import { startProgress } from "../../numerics/progress";
import { checkKeys, checkNumber, checkNumbers, FINITE, reject } from "../../numerics/validate";
import { parameterAt, withParameter } from "../sweep";
import { type Derivative, differentiate } from "./derivative";

/** How a result responds to one parameter. Each figure is a number or a list, as the result is. */
export interface Sensitivity<Result> {
  readonly path: string;
  /** The parameter's value θ. */
  readonly value: number;
  /** ∂R/∂θ, in the result's unit per unit of the parameter. */
  readonly derivative: Result;
  /** (θ / R)·∂R/∂θ: the per cent by which R changes when θ changes by one per cent. It has no unit. */
  readonly elasticity: Result;
  /** An estimate of the absolute error in `derivative`. */
  readonly error: Result;
}

/** The options of `sensitivity`. */
export interface SensitivityOptions {
  /** The parameters, as `withParameter` reads paths. By default, every number but counts and zeros. */
  readonly paths?: readonly string[];
}

const OWNER = "sensitivity";

/**
 * The derivatives and elasticities of anything computed from a model, or from a paper's parameters; a row a parameter.
 * @example sensitivity(p, (q) => reliability(lyu2021.model(q), times), { paths: ["lambda", "H"] })
 */
export function sensitivity<Subject extends object, Result extends number | readonly number[]>(
  subject: Subject,
  evaluate: (changed: Subject) => Result,
  options: SensitivityOptions = {},
): Sensitivity<Result extends number ? number : number[]>[] {
  if (typeof subject !== "object" || subject === null) reject(OWNER, "subject", "a model or parameters", subject);
  if (typeof evaluate !== "function") reject(OWNER, "evaluate", "a function", evaluate);
  checkKeys(OWNER, options, ["paths"]);
  const paths = options.paths ?? nonZeroPaths(subject, "");
  if (!Array.isArray(paths)) reject(OWNER, "paths", 'a list such as ["lambda", "mu[1]"]', paths);
  const values = paths.map((path) => checkNumber(OWNER, path, parameterAt(subject, path), FINITE));

  const result = evaluate(subject);
  const centre = asList(result);
  const shaped = (list: number[]): never => (typeof result === "number" ? list[0] : list) as never;
  const report = startProgress("Differentiating");
  return paths.flatMap((path: string, k) => {
    const value = values[k];
    const found = derivativeBy((x) => evaluate(withParameter(subject, path, x)), value, centre);
    report((k + 1) / paths.length);
    if (found instanceof Error) {
      if (!options.paths && found.message.includes("a whole number")) return [];
      const advice = options.paths ? "" : " Choose other parameters with { paths }.";
      throw new RangeError(`${OWNER}: ${path} cannot be varied to either side of ${value}. ${found.message}${advice}`);
    }
    const { derivative, error } = found;
    // A result of 0 is an underflow or a bound, and has no relative change.
    const elasticity = derivative.map((slope, i) => (centre[i] && (value * slope) / centre[i]) || 0);
    return [{ path, value, derivative: shaped(derivative), elasticity: shaped(elasticity), error: shaped(error) }];
  });
}

/** The derivative, or the refusal that prevented it. */
function derivativeBy(evaluate: (value: number) => unknown, at: number, centre: number[]): Derivative | Error {
  let refusal: Error | undefined;
  const probe = (value: number): number[] | undefined => {
    let result: unknown;
    try {
      result = evaluate(value);
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof NoExactAnswer)) throw error;
      refusal ??= error;
      return undefined;
    }
    const list = asList(result);
    return list.length === centre.length ? list : reject(OWNER, "the result", `of length ${centre.length}`, result);
  };
  return differentiate(probe, at, centre) ?? (refusal as Error);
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
