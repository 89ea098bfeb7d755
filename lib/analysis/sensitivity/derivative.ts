// Derivatives by differences, extrapolated to a step of zero (Ridders, 1982). Steps follow the parameter's own size.
import { largest } from "../../numerics/grid";

/** The results at a value of the parameter, or undefined where that value is refused. */
export type Probe = (value: number) => readonly number[] | undefined;

export interface Derivative {
  readonly derivative: number[];
  readonly error: number[];
}

const FIRST_STEP = 1 / 64;
const MOST_HALVINGS = 8;
const RELATIVE_TARGET = 1e-6;
/** An elasticity this small is lost in the noise of any solver. */
const NEGLIGIBLE_ELASTICITY = 1e-8;

/** Central where both sides are allowed, and one-sided at the edge of the range. Undefined if neither side is. */
export function differentiate(probe: Probe, at: number, centre: readonly number[]): Derivative | undefined {
  const first = at === 0 ? stepFromZero(probe, centre) : Math.abs(at) * FIRST_STEP;
  for (const step of [first, first / 1000]) {
    const [up, down] = [probe(at + step), probe(at - step)];
    if (!up && !down) continue;
    const quotient = (h: number): number[] | undefined => {
      const high = !up ? centre : h === step ? up : probe(at + h);
      const low = !down ? centre : h === step ? down : probe(at - h);
      return high && low && high.map((value, i) => (value - low[i]) / (up && down ? 2 * h : h));
    };
    const floor = (NEGLIGIBLE_ELASTICITY * FIRST_STEP * largest(centre.map(Math.abs))) / first;
    const { derivative, error } = extrapolate(quotient, step, up && down ? 4 : 2, floor);
    // Differences that round to nothing agree perfectly, and still leave this much unknown.
    return { derivative, error: error.map((size, i) => size + (4 * Number.EPSILON * Math.abs(centre[i])) / step) };
  }
  return undefined;
}

/** A parameter at 0 has no size of its own, so the step grows until the results feel it. */
function stepFromZero(probe: Probe, centre: readonly number[]): number {
  const felt = 1e-6 * largest(centre.map(Math.abs));
  for (let power = -40; power <= 40; power += 2) {
    const moved = probe(10 ** power) ?? probe(-(10 ** power));
    if (!moved) return 10 ** (power - 2);
    if (moved.some((value, i) => Math.abs(value - centre[i]) > felt)) return 10 ** power;
  }
  return 1;
}

/** Neville's table. Halving the step divides the leading error by `gain`; each entry keeps its steadiest value. */
function extrapolate(
  quotient: (step: number) => number[] | undefined,
  step: number,
  gain: number,
  floor: number,
): Derivative {
  let previous = [quotient(step) as number[]];
  const derivative = [...previous[0]];
  const error = derivative.map(() => Infinity);
  for (let halvings = 1; halvings <= MOST_HALVINGS; halvings++) {
    const plain = quotient(step / 2 ** halvings);
    if (!plain) break;
    const row = [plain];
    previous.forEach((above, order) => {
      const refined = row[order].map((value, i) => value + (value - above[i]) / (gain ** (order + 1) - 1));
      refined.forEach((value, i) => {
        const change = Math.abs(value - above[i]);
        if (change <= error[i]) [derivative[i], error[i]] = [value, change];
      });
      row.push(refined);
    });
    if (largest(error) <= RELATIVE_TARGET * largest(derivative.map(Math.abs)) + floor) break;
    previous = row;
  }
  return { derivative, error };
}
