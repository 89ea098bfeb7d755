// The hazard h(t) = −R′(t) / R(t), as the slope of the cumulative hazard −log R(t). Each time is solved by itself.
import { marchedHazard } from "../../exact/general/hazard";
import { generalSolver } from "../../exact/general/solver";
import { takes } from "../../exact/parts";
import { ERROR_FLOOR, TIGHT_RELATIVE_ERROR } from "../../exact/reliability";
import { solveAt } from "../../exact/solve";
import { type AllowedError, cumulativeHazard, NoExactAnswer, orRefusal, type Point } from "../../exact/solver";
import type { System } from "../../model/system";
import type { Integral as Estimate } from "../../numerics/quadrature";
import { differentiate } from "../derivative";

/** A hazard is refused unless its estimated error is under this share of it, or negligible. */
const RELATIVE_ERROR = 0.01;
/** A hazard of 1e-14 / t is negligible at time t. At time 0, one of 1e-9 / (a typical life) is. */
const NEGLIGIBLE = 1e-14;
const NEGLIGIBLE_AT_START = 1e-9;
/** Where the curve allows, differences are refined to this relative error. */
const TARGET = 1e-9;
/** Differences need many solutions, so each gets only this share of the general solver's limit of work. */
const WORK_SHARE = 0.05;
const FIRST_STEP = 1 / 16;
const MOST_HALVINGS = 30;
const MOST_TIGHTENINGS = 3;

const UNKNOWN: Estimate = { value: 0, error: Infinity };

/** `curveError` is the largest error among the values of R that were differenced. */
type Slope = Estimate & { readonly curveError: number };

/** @param scale A typical life, which sets the step at time 0. */
export function hazardAt(model: System, time: number, tolerance: number, scale: number): Estimate {
  const negligible = time > 0 ? NEGLIGIBLE / time : NEGLIGIBLE_AT_START / scale;
  const allowedFor = ({ value }: Estimate): number => Math.max(RELATIVE_ERROR * value, negligible);
  // The general solver takes the slope on each of its grids, which is far cheaper than solving to enough digits.
  const canMarch = time > 0 && takes(generalSolver, model);
  const step = FIRST_STEP * (time > 0 ? time : FIRST_STEP * scale);
  const slopeWithin = (allowedError: AllowedError): Slope =>
    slopeOf((at) => solveAt(model, at, allowedError, canMarch ? 0 : WORK_SHARE), time, step, negligible);
  const methods = [() => tightened(slopeWithin, tolerance, allowedFor)];
  if (canMarch) methods.push(() => marchedHazard(model, time, allowedFor) ?? UNKNOWN);

  let hazard: Estimate | undefined;
  let refusal: NoExactAnswer | undefined;
  for (const method of methods) {
    const found = orRefusal(method);
    if (found instanceof NoExactAnswer) refusal = found;
    else if (found.error <= allowedFor(found)) return { value: Math.max(found.value, 0), error: found.error };
    else hazard = found;
  }
  if (!hazard) throw refusal;
  throw new NoExactAnswer(
    `The hazard at time ${time} comes out as ${hazard.value.toPrecision(2)} with an error of ` +
      `${hazard.error.toPrecision(2)}, since R(t) has a step there or is not known closely enough`,
  );
}

/** The slope of −log R, by differences of solved values of R. */
function slopeOf(pointAt: (time: number) => Point, time: number, firstStep: number, negligible: number): Slope {
  let curveError = 0;
  const probe = (at: number): Estimate[] | undefined => {
    if (at < 0) return undefined;
    const point = pointAt(at);
    curveError = Math.max(curveError, point.error);
    if (point.survival <= point.error) return undefined;
    return [{ value: cumulativeHazard(point), error: point.error / point.survival }];
  };
  if (!probe(time)) return { ...UNKNOWN, curveError };
  // Close before a time by which all units have failed, the step must be shorter.
  for (let i = 0; i < MOST_HALVINGS && !probe(time + firstStep); i++) firstStep /= 2;
  const isSettled = ({ value, error }: Estimate): boolean => error <= Math.max(TARGET * value, negligible / 100);
  const [slope] = differentiate(probe, time, { firstStep, mostHalvings: MOST_HALVINGS, isSettled }) ?? [UNKNOWN];
  return { ...slope, curveError };
}

/** Solves R again, more tightly, while its errors swamp the slope. */
function tightened(
  slopeWithin: (allowedError: AllowedError) => Slope,
  tolerance: number,
  allowedFor: (hazard: Estimate) => number,
): Estimate {
  let hazard = slopeWithin(() => tolerance);
  for (let round = 0; round < MOST_TIGHTENINGS && hazard.error > allowedFor(hazard); round++) {
    // The curve's error must fall by as much as the hazard's, with some to spare. If the hazard is lost in that error,
    // its size is unknown, and a relative error is asked for instead.
    const tighter = (hazard.curveError * allowedFor(hazard)) / hazard.error / 3;
    const isLost = round === 0 && !(hazard.value > 2 * hazard.error);
    const allowedError: AllowedError = (_, chance) =>
      Math.min(Math.max(isLost ? relativeError(chance) : tighter, ERROR_FLOOR), tolerance);
    const closer = orRefusal(() => slopeWithin(allowedError));
    if (closer instanceof NoExactAnswer) break;
    hazard = closer;
  }
  return hazard;
}

/** Far in either tail the logarithm of a chance is steep, so a larger relative error does no more harm. */
function relativeError(chance: number): number {
  const steepness = Math.max(1, -Math.log10(Math.max(chance, ERROR_FLOOR)) / 2);
  return steepness * TIGHT_RELATIVE_ERROR * chance;
}
