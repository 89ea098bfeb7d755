import { checkModelOrLaw, isSystem, type System } from "../../model/system";
import { withHidden } from "../../numerics/hidden";
import { checkTimes } from "../../numerics/grid";
import { checkKeys, checkNumber, INSIDE_UNIT, NON_NEGATIVE } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { FEW_EVENTS } from "../../simulation/estimate";
import { checkEvidence, OWNER, type UnitHistory } from "./evidence";
import { lifeLaw } from "./exact-law";
import { endlessLife, type LifeLaw } from "./life-law";
import { filteredLaw } from "./particle-filter";
import { checkSampling, LIFE_RUNS, type SamplingOptions } from "./sampled-law";
import { usedUnit } from "./used-unit";

/** What is known of the unit, and how to answer. */
export interface RemainingLifeOptions extends UnitHistory, SamplingOptions {
  /** The chance that the interval holds the remaining life; default 0.95. */
  readonly confidence?: number;
}

/** The life that a working unit has left. All its times count from `age`. */
export interface RemainingLife {
  readonly age: number;
  readonly median: number;
  /** The ends of an interval that holds the remaining life with chance `confidence`, if the model is right. */
  readonly lower: number;
  readonly upper: number;
  readonly confidence: number;
  /** Infinity if the unit may never fail. */
  readonly mean: number;
  /** The chance that it never does. */
  readonly neverFails: number;
  readonly method: "exact" | "simulated";
  /** Each thing that was assumed or simulated along the way, as a sentence. */
  readonly notes: string[];
  /** The further time within which the unit fails with chance p. It is refused beyond every simulated life. */
  quantile(p: number): number;
  /** The chance of lasting each further time. */
  reliability(times: ArrayLike<number>): number[];
}

/**
 * How much longer a working unit will last, given its age, or its own readings of wear. Readings update the unit's
 * level, its random rate or drift, its stage and its shocks. The answer is exact where that is possible. Otherwise it
 * is simulated, and says so: by default from 200,000 lives, or 20,000 units weighted by the readings.
 * For a unit of age a, the chance of lasting a further time u is R(a + u) / R(a), with R conditioned on the readings.
 * @param model A model, or a life distribution such as `weibull`, which takes an age alone.
 * @param options The `age` or the `readings`, and optionally `measurementSd`, `shockTimes`, `confidence`, `runs`, `seed`.
 * @returns The median, the mean and an interval of the life that is left, with `notes` on how far to trust them.
 * @throws If an option is unknown or out of range, the readings show a failed unit, or the model gives the unit almost
 * no chance of having lived so long.
 * @example remainingLife(model, { readings: { times: [1e4, 2e4], values: [9e-5, 2.8e-4] }, measurementSd: 1e-5 })
 */
export function remainingLife(model: System | Distribution, options: RemainingLifeOptions): RemainingLife {
  const source = checkModelOrLaw(OWNER, model);
  checkKeys(OWNER, options, ["age", "readings", "measurementSd", "shockTimes", "confidence", "runs", "seed"]);
  const confidence = checkNumber(OWNER, "confidence", options.confidence ?? 0.95, INSIDE_UNIT);
  const { age, law, elapsed } = lawFor(source, options);

  const working = law.survival(elapsed);
  if (!(working >= law.resolution(elapsed))) {
    throw new RangeError(
      `${OWNER}: the model gives a unit a chance of only ${working.toPrecision(2)} of living to age ${age}, too ` +
        `small to tell what follows. Check the age and its unit${law.lives ? ", or raise runs" : ""}.`,
    );
  }
  const quantile = (p: number): number =>
    law.quantileAfter?.(elapsed, p) ?? Math.max(0, law.timeAt((1 - p) * working) - elapsed);
  const neverFails = law.neverFails / working;
  const notes = [...law.notes];
  if (law.mean === Infinity) notes.push(`${endlessLife({ ...law, neverFails })} Go by the median and the interval.`);
  // How many simulated lives outlast the unit's age.
  const sampleSize = law.lives ? Math.round(working * law.lives.length) : Infinity;
  if (law.lives) notes.push(...samplingNotes(sampleSize, confidence));
  const checkedQuantile = (p: number): number => {
    checkNumber(`${OWNER}.quantile`, "p", p, INSIDE_UNIT);
    if (Math.min(p, 1 - p) >= 1 / (sampleSize + 1)) return quantile(p);
    throw new RangeError(`${OWNER}.quantile: p = ${p} lies beyond all ${sampleSize} simulated lives. Raise runs.`);
  };
  return withHidden(
    {
      age,
      median: quantile(0.5),
      lower: quantile((1 - confidence) / 2),
      upper: quantile((1 + confidence) / 2),
      confidence,
      mean: law.area(elapsed, Infinity) / working,
      neverFails,
      method: law.method,
      notes,
    },
    {
      quantile: checkedQuantile,
      reliability: (times: ArrayLike<number>) =>
        checkTimes(`${OWNER}.reliability`, times).map((time) => Math.min(1, law.survival(elapsed + time) / working)),
    },
  );
}

/** Says which chances a sample of this size cannot resolve. */
function samplingNotes(size: number, confidence: number): string[] {
  const tail = (1 - confidence) / 2;
  // The exact binomial bound after no events: the chance p for which (1 − p)^size = tail.
  const unseen = -Math.expm1(Math.log(tail) / size);
  const notes = [
    `A chance within ${(FEW_EVENTS / size).toPrecision(2)} of 0 or 1 rests on fewer than ${FEW_EVENTS} of ${size} lives. ` +
      `One that is given as 0 or 1 may be off by ${unseen.toPrecision(2)}.`,
  ];
  if (tail * size < FEW_EVENTS)
    notes.push("So few lives lie outside the interval that its ends are rough. Raise runs.");
  return notes;
}

/** The law of a life, of which the unit is known to have survived the time `elapsed`. */
function lawFor(
  source: System | Distribution,
  options: RemainingLifeOptions,
): { age: number; law: LifeLaw; elapsed: number } {
  const sampling = checkSampling(OWNER, options, LIFE_RUNS);
  if (options.readings === undefined && options.shockTimes === undefined) {
    if (options.age === undefined) throw new TypeError(`${OWNER}: give the unit's age, or its readings.`);
    const age = checkNumber(OWNER, "age", options.age, NON_NEGATIVE);
    return { age, law: lifeLaw(source, sampling), elapsed: age };
  }
  if (!isSystem(source)) {
    throw new TypeError(`${OWNER}: a life distribution has no wear or shocks. Give a model, or the age alone.`);
  }
  const evidence = checkEvidence(source, options);
  const { age, times } = evidence;
  const used = usedUnit(source, evidence);
  if (used) return { age, law: lifeLaw(used, sampling), elapsed: age - times[times.length - 1] };
  return {
    age,
    law: filteredLaw(source, evidence, checkSampling(OWNER, options, { usual: 2e4, most: 5e5 })),
    elapsed: 0,
  };
}
