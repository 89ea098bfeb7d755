import { checkKeys, quote } from "../numerics/validate";
import { allowanceOf, entriesOf, gapBetween, type Numbers, TOLERANCE_KEYS, type Tolerances } from "./close";
import { formatNumber, messageOf } from "./text";

/** What an exercise's answer is compared with; `relativeTolerance` is 0.01 by default. */
export interface AnswerKey extends Tolerances {
  /** A number or list; one of `choices`; or a function, which is compared with the student's at each of `inputs`. */
  readonly expected: Numbers | string | boolean | ((...input: never[]) => Numbers);
  readonly choices?: readonly string[];
  /** One entry for each call: the one argument, or the list of arguments. */
  readonly inputs?: readonly unknown[];
}

/** The keys of one notebook by exercise number, each computed from what the starter cell passes as `given`. */
export type AnswerKeys = Readonly<Record<string, (given: never) => AnswerKey>>;

/** What most keys are given: the parameters, and the time at which the notebook works out single values. */
export interface AtTime<Parameters> {
  readonly p: Parameters;
  readonly t: number;
}

export const TRENDS = ["rises", "falls", "stays"];

/** The key to "does it rise, fall or stay?". A change smaller than `least` counts as none. */
export function trendKey(before: number, after: number, least: number): AnswerKey {
  const expected = Math.abs(after - before) < least ? "stays" : after > before ? "rises" : "falls";
  return { expected, choices: TRENDS };
}

const OWNER = "checkAnswer";

function faultInNumbers(answer: unknown, expected: unknown, key: AnswerKey): string | undefined {
  const allowance = allowanceOf(OWNER, key, 0.01);
  const wanted = entriesOf(expected) as [string, number][];
  if (wanted.length === 0 || wanted.some(([, value]) => typeof value !== "number" || Number.isNaN(value))) {
    throw new RangeError(`${OWNER}: the exercise has no answer at these parameters.`);
  }
  const given = entriesOf(answer);
  const fits = ([place, value]: [string, unknown], i: number): boolean =>
    place === wanted[i][0] && typeof value === "number";
  if (given.length !== wanted.length || !given.every(fits)) {
    const shape = typeof expected === "number" ? "a number" : `a list of ${(expected as ArrayLike<unknown>).length}`;
    return `The result should be ${shape}, but is ${quote(answer)}.`;
  }
  const faults = (given as [string, number][]).flatMap(([place, value], i) => {
    if (gapBetween(value, wanted[i][1]) <= allowance(wanted[i][1])) return [];
    const subject = place ? `Entry ${place}` : "The result";
    if (Number.isNaN(value)) return [`${subject} is NaN.`];
    return [`${subject}, ${formatNumber(value)}, is too ${value > wanted[i][1] ? "high" : "low"}.`];
  });
  if (faults.length === 0) return undefined;
  return faults[0] + (faults.length > 1 ? ` In all, ${faults.length} of ${wanted.length} entries are off.` : "");
}

function faultInFunction(
  answer: unknown,
  expected: (...input: never[]) => Numbers,
  key: AnswerKey,
): string | undefined {
  if (!key.inputs?.length) throw new TypeError(`${OWNER}: a key that expects a function needs inputs.`);
  if (typeof answer !== "function") return `The answer should be a function, but is ${quote(answer)}.`;
  for (const input of key.inputs) {
    const list = argumentsOf(input);
    const call = `Called with (${list.map((x) => (typeof x === "number" ? formatNumber(x) : quote(x))).join(", ")}):`;
    const wanted = expected(...list);
    let result: unknown;
    try {
      result = answer(...list);
    } catch (error) {
      return `${call} it throws "${messageOf(error)}".`;
    }
    const fault = faultInNumbers(result, wanted, key);
    if (fault) return `${call} ${fault[0].toLowerCase()}${fault.slice(1)}`;
  }
  return undefined;
}

function faultInChoice(answer: unknown, expected: string | boolean, key: AnswerKey): string | undefined {
  const choices: readonly unknown[] = typeof expected === "boolean" ? [true, false] : (key.choices ?? []);
  if (!choices.includes(expected)) throw new TypeError(`${OWNER}: a key that expects text needs choices that hold it.`);
  const plain = (value: unknown): unknown => (typeof value === "string" ? value.trim().toLowerCase() : value);
  if (plain(answer) === plain(expected)) return undefined;
  if (choices.map(plain).includes(plain(answer))) return `It is not ${JSON.stringify(answer)}.`;
  return `Answer with one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}.`;
}

/** What is wrong with an answer, in words that keep the right one secret; undefined if it is right. */
export function faultIn(answer: unknown, key: AnswerKey): string | undefined {
  checkKeys(OWNER, key, ["expected", "choices", "inputs", ...TOLERANCE_KEYS]);
  const { expected } = key;
  if (typeof expected === "function") return faultInFunction(answer, expected, key);
  if (typeof expected === "string" || typeof expected === "boolean") return faultInChoice(answer, expected, key);
  return faultInNumbers(answer, expected, key);
}

/** An answer is missing while it is undefined, a list of nothing else, or a function that returns nothing else. */
export function isBlank(answer: unknown, inputs: readonly unknown[] = []): boolean {
  if (typeof answer !== "function")
    return entriesOf(answer).every(([, value]) => value === undefined || value === null);
  try {
    return inputs.length > 0 && inputs.every((input) => isBlank(answer(...argumentsOf(input))));
  } catch {
    return false;
  }
}

function argumentsOf(input: unknown): never[] {
  return (Array.isArray(input) ? input : [input]) as never[];
}
