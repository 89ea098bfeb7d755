import { checkNumbers, FINITE, reject } from "../../numerics/validate";

/** A piece of Plotly's JSON. */
export type Json = Record<string, unknown>;

export const MOST_POINTS = 100_000;
const MOST_LISTED = 12;
/** Errors too small to show: relative to a value and to the range of all values, and relative to a grid's step. */
const [VALUE_TOLERANCE, GRID_TOLERANCE] = [1e-5, 1e-9];

/** Checks the numbers of one series: there are some, all finite, and `length` of them if that is given. */
export function checkData(owner: string, key: string, values: unknown, length?: number): number[] {
  const numbers = checkNumbers(owner, key, values, FINITE);
  if (numbers.length === 0) reject(owner, key, "a list with at least one number", numbers);
  if (length !== undefined && numbers.length !== length) {
    throw new RangeError(`${owner}: ${key} has ${numbers.length} values, but needs ${length}.`);
  }
  if (numbers.length > MOST_POINTS) {
    throw new RangeError(`${owner}: ${key} has ${numbers.length} values; a figure takes ${MOST_POINTS} at most.`);
  }
  return numbers;
}

export function extent(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/**
 * Numbers in Plotly's base64 form, since a saved notebook gives each entry of a plain list an indented line of its own.
 * They are rounded to single precision unless that would show. NaN breaks a line.
 */
export function pack(values: readonly number[]): Json | (number | null)[] {
  if (values.length <= MOST_LISTED) return values.map((x) => (Number.isNaN(x) ? null : Number(x.toPrecision(12))));
  const finite = values.filter(Number.isFinite);
  const [low, high] = extent(finite);
  const isSingle = finite.every(
    (x) => Math.abs(Math.fround(x) - x) <= VALUE_TOLERANCE * Math.min(Math.abs(x), high - low),
  );
  const typed = isSingle ? Float32Array.from(values) : Float64Array.from(values);
  return { dtype: isSingle ? "f4" : "f8", bdata: Buffer.from(typed.buffer).toString("base64") };
}

/** The x of a trace: a start and a step if the grid is even. */
export function packX(x: readonly number[]): Json {
  const dx = (x[x.length - 1] - x[0]) / (x.length - 1);
  const isEven =
    x.length > MOST_LISTED && dx > 0 && x.every((value, i) => Math.abs(x[0] + i * dx - value) < GRID_TOLERANCE * dx);
  return isEven ? { x0: x[0], dx } : { x: pack(x) };
}
