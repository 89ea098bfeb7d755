// Poisson arrivals fitted to event times. The intensity r·exp(c·t) is that of Cox and Lewis (1966).
import { type Arrivals, expectedShocks, poisson, powerLawArrivals } from "../model/arrivals";
import { largest, sum } from "../numerics/grid";
import { normalCdf } from "../numerics/normal";
import { findPositiveRoot } from "../numerics/roots";
import { checkChoice, checkKeys, checkNumber, FINITE, reject } from "../numerics/validate";
import { gamma } from "../probability/distributions/gamma";
import { checkConfidence, logWald, normalFactor, wald } from "./confidence";
import { type EventInput, remarksOf } from "./data";
import { asFit, CannotFit, type Estimates, type Fitted, summaryOf } from "./inference";
import { powerIntensity } from "./power-intensity";
import { type UnitWatch, type Watch, watchOf, type WatchOptions } from "./watch";

/** The options of `fitArrivals`. */
export interface ArrivalOptions extends WatchOptions {
  /**
   * "constant" (the default) is a Poisson stream of rate r; "exponential" has the intensity r·exp(c·(t − start));
   * "power" has the mean count ((t − origin) / scale)^shape.
   */
  readonly intensity?: "constant" | "exponential" | "power";
  /** For a power intensity: the time at which the units were new, if that was before the watch began. */
  readonly origin?: number;
  /** Of the intervals and the test for trend; default 0.95. */
  readonly confidence?: number;
}

/** A stream of arrivals fitted to event times. */
export interface ArrivalFit extends Estimates {
  readonly intensity: "constant" | "exponential" | "power";
  readonly events: number;
  readonly start: number;
  readonly end: number;
  /** Each unit's own watch, and its events that were counted. */
  readonly watches: UnitWatch[];
  /** Laplace's test. At a constant rate `laplace` is nearly standard normal; `pValue` is two-sided. */
  readonly trend: {
    readonly laplace: number;
    readonly pValue: number;
    readonly direction: "rising" | "falling" | "none";
  };
  /** The fitted stream for `system`. Its time 0 is `start`, or the option `origin` if that was given. */
  readonly arrivals: Arrivals;
  /** The events that one unit expects from `start` up to a time on the data's own clock. */
  expectedCount(time: number): number;
}

const OWNER = "fitArrivals";
const INTENSITIES = ["constant", "exponential", "power"] as const;

/**
 * Fits a Poisson stream to event times by maximum likelihood, and tests them for a trend. The intensity is
 * λ(t) = rate·exp(growth·(t − start)), or the slope of ((t − origin) / scale)^shape, and the log-likelihood is
 * Σ ln λ(tᵢ) − ∫ λ(t) dt over every unit's watch.
 * @param events The result of `readEventTimes`, a list of times, or a list for each unit.
 * @param options The form of the intensity, the `start` and `end` of the watch, and the `confidence`.
 * @returns The estimates `r` and `c` (also named `rate` and `growth`) or `shape` and `scale`, their intervals, and
 *   the `arrivals` for a model.
 * @throws CannotFit if the events cannot show a trend; RangeError if the watch is empty or its ends are unknown.
 * @example fitArrivals(readEventTimes("coal.csv"), { intensity: "exponential", start: 1851, end: 1963 })
 */
export function fitArrivals(events: EventInput, options: ArrivalOptions = {}): ArrivalFit {
  checkKeys(OWNER, options, ["intensity", "origin", "start", "end", "confidence"]);
  const intensity = checkChoice(OWNER, "intensity", options.intensity ?? "constant", INTENSITIES);
  const confidence = checkConfidence(OWNER, options.confidence);
  const watch = watchOf(OWNER, events, options);
  const origin = originOf(options, watch);
  const fitted = {
    constant: () => constantRate(watch, confidence),
    exponential: () => exponentialRate(watch, confidence),
    power: () => powerIntensity(OWNER, watch, origin, confidence),
  }[intensity]();
  const summary = summaryOf(fitted, confidence, { rate: "r", growth: "c" });
  const { r, c, shape, scale } = summary.parameters;
  const arrivals = intensity === "power" ? powerLawArrivals({ shape, scale }) : poisson({ rate: r, growth: c });
  const isOriginAssumed = intensity === "power" && options.origin === undefined && origin !== 0;
  const trend = laplaceTest(watch, confidence);
  const isMisfit = intensity === "constant" && trend.direction !== "none";
  const figures = {
    intensity,
    ...summary,
    events: watch.count,
    start: watch.start,
    end: watch.end,
    watches: watch.units,
    trend,
    arrivals,
    ...remarksOf(watch.warnings, [
      ...watch.notes,
      isMisfit && `The rate is ${trend.direction}: try intensity: "exponential" or "power".`,
      isOriginAssumed && `The units are taken to be new at ${origin}. If the times are ages, pass origin: 0.`,
    ]),
  };
  return asFit(figures, {
    expectedCount: (time: number) =>
      expectedShocks(arrivals, Math.max(watch.start, checkNumber("expectedCount", "time", time, FINITE)) - origin) -
      expectedShocks(arrivals, watch.start - origin),
  });
}

function originOf({ intensity, origin }: ArrivalOptions, { start }: Watch): number {
  if (origin === undefined) return start;
  if (intensity !== "power") reject(OWNER, "origin", 'left out, unless the intensity is "power"', origin);
  if (checkNumber(OWNER, "origin", origin, FINITE) > start) reject(OWNER, "origin", `at most start (${start})`, origin);
  return origin;
}

/** With Garwood's (1936) exact interval, which also serves when there were no events. */
function constantRate({ units, count }: Watch, confidence: number): Fitted {
  const exposure = sum(units.map(({ start, end }) => end - start));
  const limit = (shape: number, p: number): number =>
    shape === 0 ? 0 : gamma({ shape, scale: 1 }).quantile(p) / exposure;
  const r = count / exposure;
  const upperShape = units.every((unit) => unit.endsAtEvent) ? count : count + 1;
  const [lower, upper] = [limit(count, (1 - confidence) / 2), limit(upperShape, (1 + confidence) / 2)];
  return {
    estimates: { r: { estimate: r, standardError: Math.sqrt(count) / exposure, lower, upper } },
    logLikelihood: count === 0 ? 0 : count * (Math.log(r) - 1),
  };
}

/** The best c makes the mean event time equal its expectation, and r then makes the counts agree. */
function exponentialRate(watch: Watch, confidence: number): Fitted {
  const { count } = watch;
  const longest = watch.end - watch.start;
  const meanTime = sum(watch.units.flatMap(({ times }) => times.map((time) => time - watch.start))) / count;
  const gap = (c: number): number => eventTimeLaw(watch, c).mean - meanTime;
  const side = -Math.sign(gap(0));
  const isInside = count >= 2 && meanTime > 0 && meanTime < longest;
  const c = isInside && side !== 0 ? side * findPositiveRoot((size) => side * gap(side * size), 1 / longest) : 0;
  const { logMass, mean, variance } = eventTimeLaw(watch, c);
  const logR = Math.log(count) - logMass;
  const r = Math.exp(logR);
  if (!isInside || !(r > 0 && r < Infinity)) {
    throw new CannotFit(
      `a trend needs at least two events, not all at one end of the watch, but the ${count} given are not ` +
        "so. Check start and end, or fit a constant intensity.",
      OWNER,
    );
  }
  const [logError, cError] = [Math.sqrt((1 + mean ** 2 / variance) / count), 1 / Math.sqrt(count * variance)];
  const z = normalFactor(confidence);
  return {
    estimates: { r: logWald(r, logError, z), c: wald(c, cError, z) },
    logLikelihood: count * (logR + c * meanTime - 1),
  };
}

/** The density ∝ exp(c·t) over every unit's watch: the logarithm of its mass, its mean and its variance. */
function eventTimeLaw(watch: Watch, c: number): { logMass: number; mean: number; variance: number } {
  // The greatest exponent is taken out of every mass, so that none overflows.
  const topOf = ({ start, end }: UnitWatch): number => c * ((c > 0 ? end : start) - watch.start);
  const peak = largest(watch.units.map(topOf));
  const parts = watch.units.map((unit) => {
    const length = unit.end - unit.start;
    const x = c * length;
    // The mean and variance of the density ∝ exp(x·u) on [0, 1]. Near x = 0 the closed forms cancel, so Taylor series serve.
    const isSmall = Math.abs(x) < 0.01;
    const mean = isSmall ? 1 / 2 + x / 12 - x ** 3 / 720 : -1 / Math.expm1(-x) - 1 / x;
    const variance = isSmall ? 1 / 12 - x ** 2 / 240 : 1 / x ** 2 - 1 / (2 * Math.sinh(x / 2)) ** 2;
    const mass = length * Math.exp(topOf(unit) - peak) * (x === 0 ? 1 : -Math.expm1(-Math.abs(x)) / Math.abs(x));
    return { mass, mean: unit.start - watch.start + length * mean, variance: length ** 2 * variance };
  });
  const mass = sum(parts.map((part) => part.mass));
  const mean = sum(parts.map((part) => part.mass * part.mean)) / mass;
  const variance = sum(parts.map((part) => part.mass * (part.variance + (part.mean - mean) ** 2))) / mass;
  return { logMass: peak + Math.log(mass), mean, variance };
}

/** At a constant rate the events are uniform over the watch, but for one that closes it. */
function laplaceTest({ units }: Watch, confidence: number): ArrivalFit["trend"] {
  let [excess, variance] = [0, 0];
  for (const { times, start, end, endsAtEvent } of units) {
    const free = endsAtEvent ? times.slice(0, -1) : times;
    excess += sum(free.map((time) => time - (start + end) / 2));
    // A uniform time on a span of length L has the variance L² / 12.
    variance += (free.length * (end - start) ** 2) / 12;
  }
  const laplace = variance > 0 ? excess / Math.sqrt(variance) : 0;
  const pValue = 2 * normalCdf(-Math.abs(laplace));
  return { laplace, pValue, direction: pValue >= 1 - confidence ? "none" : laplace > 0 ? "rising" : "falling" };
}
