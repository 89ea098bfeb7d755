import { system, type SystemSpec } from "../model/system";
import { startProgress } from "../numerics/progress";
import { checkFunction, checkNumbers, NOT_NAN, quote, reject, suggest } from "../numerics/validate";
import { isDistribution } from "../probability/distribution";
import { toDistribution } from "../probability/revive";

/** One step of a sweep. */
export interface SweepPoint<Result> {
  readonly value: number;
  /** Such as "lambda = 1e-4", for a legend. */
  readonly label: string;
  readonly result: Result;
}

/**
 * A copy of a paper's parameters, or of a model, with one value replaced.
 * @param subject The parameters or the model, which stays as it is.
 * @param path A key such as "lambda", "muBeta[1]" or "shocks.arrivals.rate".
 * @param value The new value or part.
 * @returns The changed copy. A model is checked again.
 * @throws A TypeError if there is no such path. A RangeError if the model refuses the value.
 */
export function withParameter<Subject extends object>(subject: Subject, path: string, value: unknown): Subject {
  parameterAt(subject, path);
  const replace = (node: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    const copy = (Array.isArray(node) ? [...node] : { ...(node as object) }) as Record<string, unknown>;
    copy[key] = replace(copy[key], rest);
    if (isDistribution(node)) return toDistribution("withParameter", path, copy);
    return copy.kind === "system" ? system(copy as unknown as SystemSpec) : copy;
  };
  return replace(subject, keysOf(path)) as Subject;
}

/** The value at a path, as `withParameter` reads paths. */
export function parameterAt(subject: object, path: string): unknown {
  return keysOf(path).reduce<unknown>((node, key) => {
    const known = typeof node === "object" && node !== null ? Object.keys(node) : [];
    if (known.includes(key)) return (node as Record<string, unknown>)[key];
    const advice = known.length > 0 ? suggest(key, known) : `The path ends earlier, at ${quote(node)}.`;
    throw new TypeError(`There is no parameter "${path}": unknown key "${key}". ${advice}`);
  }, subject);
}

/**
 * Evaluates anything at each of several values of one parameter.
 * @param subject A paper's parameters, or a model.
 * @param path The parameter, as `withParameter` reads paths.
 * @param values The values to give it.
 * @param evaluate Computes a result from a changed subject.
 * @returns For each value: that value, a label for a legend, and the result.
 * @throws As `withParameter` does, or whatever `evaluate` throws.
 * @example sweep(p, "lambda", [2e-5, 5e-5], (q) => reliability(lyu2021.model(q), times))
 */
export function sweep<Subject extends object, Result>(
  subject: Subject,
  path: string,
  values: readonly number[],
  evaluate: (changed: Subject) => Result,
): SweepPoint<Result>[] {
  const checked = checkNumbers("sweep", "values", values, NOT_NAN);
  checkFunction("sweep", "evaluate", evaluate);
  const report = startProgress(`Sweeping ${path}`);
  return checked.map((value, i) => {
    const result = evaluate(withParameter(subject, path, value));
    report((i + 1) / checked.length);
    return { value, label: `${path} = ${shortForm(value)}`, result };
  });
}

function keysOf(path: string): string[] {
  const keys = typeof path === "string" ? path.match(/[^.[\]]+/g) : null;
  return keys ?? reject("withParameter", "path", 'a key such as "lambda" or "muBeta[1]"', path);
}

function shortForm(value: number): string {
  const rounded = Number(value.toPrecision(6));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential().replace("+", "");
}
