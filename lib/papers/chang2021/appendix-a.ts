import { wienerChance } from "../../exact/wiener-passage";
import { clockOf } from "../../model/clock";
import { type Wear, WEAR } from "../../model/wear";
import { gammaLower } from "../../numerics/gamma";
import { leastReaching } from "../../numerics/ties";
import { checkFields, FINITE, NON_NEGATIVE, reject } from "../../numerics/validate";
import { inverseGaussian } from "../../probability/distributions/inverse-gaussian";
import { OWNER } from "./parameters";

/**
 * Equation (A.1), (A.2) or (A.3): the chance that wear has stayed under a level.
 * @param wear A Wiener, inverse Gaussian or gamma process.
 * @param at `room`, the distance from the starting wear to the level, and the `time`.
 * @returns P(the wear has gained less than `room` at all times up to `time`).
 * @throws RangeError if a value is out of range, or the wear is of another kind.
 */
export function printedWearSurvival(wear: Wear, at: { room: number; time: number }): number {
  const owner = `${OWNER}.printedWearSurvival`;
  const law = WEAR.check(owner, "wear", wear);
  if (law.kind !== "wiener" && law.kind !== "gamma-process" && law.kind !== "inverse-gaussian-process") {
    return reject(owner, "wear", "a Wiener, inverse Gaussian or gamma process", law);
  }
  checkFields(owner, at, { room: FINITE, time: NON_NEGATIVE });
  const room = leastReaching(at.room);
  const clock = clockOf(law).at(at.time);
  if (room <= 0 || clock === 0) return room > 0 ? 1 : 0;
  if (law.kind === "wiener")
    return wienerChance("survival", { room, diffusion: law.diffusion, clock }, law.drift).value; // (A.1)
  if (law.kind === "gamma-process") return gammaLower(law.shapeRate * clock, room / law.scale); // (A.3)
  return inverseGaussian({ mean: law.meanRate * clock, shape: law.shape * clock ** 2 }).cdf(room); // (A.2)
}
