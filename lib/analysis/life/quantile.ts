// The time by which a share of the units have failed. It is read from the life curve where that is close enough, and
// otherwise searched for by solving the model again, more tightly.
import { ERROR_FLOOR, TIGHT_RELATIVE_ERROR } from "../../exact/reliability";
import { solveAt } from "../../exact/solve";
import { type Chances, NoExactAnswer } from "../../exact/solver";
import type { System } from "../../model/system";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { findPositiveRoot } from "../../numerics/roots";
import type { LifeCurve } from "./curve";

type Reader = (time: number) => Chances & { readonly error: number };

/** A quantile is given only once the true one is shown to lie within this share of it. */
const RELATIVE_ERROR = 0.005;
/** A steep curve fixes its quantile even with this relative error in the chance, which is much cheaper to reach. */
const LOOSE_RELATIVE_ERROR = 0.02;
/** Far from the quantile, a chance need only be known to this share of its distance from the target. */
const FAR_SHARE = 0.1;

/** The further time within which a share p of the units that work at `age` fail; of all units, if `age` is left out. */
export function lifeQuantile(model: System, curve: LifeCurve, p: number, age?: number): Estimate {
  const working = age === undefined ? 1 : curve.at(age).survival;
  const remaining = (1 - p) * working;
  const { value: neverFails, error } = curve.neverFails;
  // The allowance for error is capped, so that a rough `neverFails` does not make a clearly finite quantile infinite.
  const isNeverReached = neverFails > 0 && remaining <= neverFails + Math.min(error, remaining / 1e4);
  if (isNeverReached) return { value: Infinity, error: 0 };
  const target = Math.min(1 - working + p * working, remaining);
  const solvedWithin = (share: number): Reader => {
    const near = Math.max(share * Math.min(p, 1 - p) * working, ERROR_FLOOR);
    return (time) => solveAt(model, time, (_, chance) => near + FAR_SHARE * Math.abs(chance - target));
  };

  for (const read of [curve.at, solvedWithin(LOOSE_RELATIVE_ERROR), solvedWithin(TIGHT_RELATIVE_ERROR)]) {
    const found = search(read, p, age, curve.scale);
    if (found.error <= RELATIVE_ERROR * found.value) return found;
  }
  throw new NoExactAnswer(`The time by which a share ${p} fail is lost in the error of R(t), which is too flat there`);
}

/** The error is Infinity unless the chances on either side, with their errors, enclose the target. */
function search(read: Reader, p: number, age: number | undefined, guess: number): Estimate {
  const start = age === undefined ? { survival: 1, failure: 0, error: 0 } : read(age);
  const isEarly = start.failure + p * start.survival < 0.5;
  const excess = (further: number): Estimate => {
    const { survival, failure, error } = read((age ?? 0) + further);
    const value = isEarly ? failure - start.failure - p * start.survival : (1 - p) * start.survival - survival;
    return { value, error: error + (1 - p) * start.error };
  };
  const atOnce = excess(0);
  if (atOnce.value >= atOnce.error) return { value: 0, error: 0 };
  const time = findPositiveRoot((further) => excess(further).value, guess);
  if (time === 0 || time === Infinity) return { value: 0, error: Infinity };
  const width = RELATIVE_ERROR * time;
  const [before, after] = [excess(time - width), excess(time + width)];
  // The error in the chance, over the slope of the chance on each side.
  const shares = [before.error / -before.value, after.error / after.value];
  return { value: time, error: shares.every((share) => share >= 0) ? width * Math.max(...shares) : Infinity };
}
