// The steps between a unit's successive readings, which every likelihood here is built on. Times and gains are
// scaled to be near 1, so that no fit depends on the units of measurement.
import { sum } from "../../numerics/grid";
import { meanOf } from "../../numerics/statistics";
import { checkUnits, type DegradationInput, type Note, pooledGroups, type UnitReadings } from "../data";
import { CannotFit } from "../inference";
import { overSteps, smallest } from "../lists";
import type { ParameterValues } from "../mle";
import { inspectPaths } from "../path-warnings";
import { type Stress, stressOf } from "../stress";
import type { FitSettings } from "./options";
import { matchShocks, type ShockLog } from "./shock-log";

export interface Steps {
  /** The units that were read at least twice. */
  readonly units: readonly UnitReadings[];
  /** Unit i owns the steps from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: readonly number[];
  /** The wear gained in each step, over `gainScale`. */
  readonly gains: Float64Array;
  readonly gainScale: number;
  readonly timeScale: number;
  /** +1 if wear raises the readings, −1 if it lowers them. */
  readonly sign: number;
  /** The earliest time read, and the mean reading then. */
  readonly origin: { readonly time: number; readonly value: number };
  /** If the units start from different levels: the deviation of those about `origin.value`, and how many there are. */
  readonly starts?: { readonly sd: number; readonly count: number };
  readonly startsExact: boolean;
  readonly shocks?: ShockLog;
  readonly stress?: Stress;
  readonly notes: readonly Note[];
  readonly warnings: readonly string[];
  /** What the clock exp(stressEffect·severity)·(t / timeScale)^b gains in each step. By default it is linear. */
  clockGains(values?: ParameterValues): Float64Array;
}

export function stepsOf(owner: string, data: DegradationInput, settings: FitSettings): Steps {
  const all = checkUnits(owner, data);
  const units = all.filter(({ times }) => times.length > 1);
  if (units.length === 0) {
    throw new CannotFit(
      "no unit was read twice, as in a destructive test, and a fit needs the change between a unit's readings.",
      owner,
    );
  }
  const offsets = [0];
  for (const { times } of units) offsets.push(offsets[offsets.length - 1] + times.length - 1);
  const changes = overSteps(units, ({ values }, j) => values[j + 1] - values[j]);
  const sign = (settings.direction ?? (sum(changes) < 0 ? "falling" : "rising")) === "falling" ? -1 : 1;
  const gainScale = sum(changes.map(Math.abs)) / units.length;
  if (gainScale === 0) throw new CannotFit("the readings never change, so there is no wear to fit.", owner);
  const timeScale = units.reduce((most, { times }) => Math.max(most, -times[0], times[times.length - 1]), 0);

  const stress = settings.stress === undefined ? undefined : stressOf(owner, settings.stress, units);
  const starters = stress ? startersUnder(stress, units) : units;
  const time = smallest(starters.map(({ times }) => times[0]));
  const firsts = starters.filter(({ times }) => times[0] === time).map(({ values }) => values[0]);
  const isOneStart = firsts.every((value) => value === firsts[0]);
  const paths = inspectPaths(units);
  const differing = (starters === units ? paths : inspectPaths(starters)).starts;
  const origin = { time, value: differing?.mean ?? (isOneStart ? firsts[0] : meanOf(firsts)) };
  const startsAlike = units.every(({ values }) => values[0] === firsts[0]) && (units.length > 1 || firsts[0] === 0);
  const notes = [
    units.length < all.length && `${all.length - units.length} of the units had one reading only, and were left out.`,
    sign < 0 && `The readings fall, so wear is their loss from ${+origin.value.toPrecision(6)}.`,
    time !== 0 && `The first reading is at time ${time}, which is time 0 of the fit's model.`,
    starters.length < units.length &&
      "Stress had acted before the first readings, so the model starts as the units nearest the stress of use did.",
    differing !== undefined &&
      `The first readings have the mean ${+differing.mean.toPrecision(6)} and the deviation ${+differing.sd.toPrecision(4)}, ` +
        "so each unit of the model draws its initial wear from a normal law.",
    !differing &&
      firsts.length < starters.length &&
      `Only ${firsts.length} of ${starters.length} units were read at time ${time}; the model starts from their mean.`,
    ...pooledGroups(units, stress?.column).map((note) => `${note} See splitBy, or the option stress.`),
    ...(stress?.notes ?? []),
  ];
  const shocks = settings.shocks === undefined ? undefined : matchShocks(owner, settings.shocks, all, data.calendar);
  const warnings = [data, paths, shocks, stress].flatMap((part) => part?.warnings ?? []);
  return {
    units,
    offsets,
    gains: changes.map((change) => (sign * change) / gainScale),
    gainScale,
    timeScale,
    sign,
    origin,
    starts: differing && { sd: differing.sd, count: starters.length },
    startsExact: settings.exactStart ?? startsAlike,
    shocks,
    stress,
    notes,
    warnings: [...new Set(warnings)],
    clockGains: clockFor(units, offsets, timeScale, stress),
  };
}

/** The units whose first readings best show how one would start at the stress of use. At time 0, all do. */
function startersUnder({ values, nearest }: Stress, units: UnitReadings[]): UnitReadings[] {
  return units.every(({ times }) => times[0] === 0) ? units : units.filter((_, i) => values[i] === nearest);
}

function clockFor(units: UnitReadings[], offsets: number[], timeScale: number, stress?: Stress): Steps["clockGains"] {
  const linear = overSteps(units, ({ times }, j) => (times[j + 1] - times[j]) / timeScale);
  let logEnds: Float64Array | undefined;
  let logRatios: Float64Array | undefined;
  let last = { b: 1, gains: linear };
  const unstressed = (b: number): Float64Array => {
    if (b === 1) return linear;
    if (b === last.b) return last.gains;
    logEnds ??= overSteps(units, ({ times }, j) => Math.log(times[j + 1] / timeScale));
    logRatios ??= overSteps(units, ({ times }, j) => Math.log1p((times[j] - times[j + 1]) / times[j + 1]));
    const gains = new Float64Array(linear.length);
    // end^b·(1 − (start / end)^b), which does not cancel over a short step.
    for (let k = 0; k < gains.length; k++) gains[k] = -Math.exp(b * logEnds[k]) * Math.expm1(b * logRatios[k]);
    last = { b, gains };
    return gains;
  };
  return ({ b = 1, stressEffect = 0 } = {}) => {
    if (!stress || stressEffect === 0) return unstressed(b);
    const gains = unstressed(b).slice();
    stress.severities.forEach((severity, i) => {
      const factor = Math.exp(stressEffect * severity);
      for (let k = offsets[i]; k < offsets[i + 1]; k++) gains[k] *= factor;
    });
    return gains;
  };
}
