// From fitted parameters to a model, whose time 0 is the first reading and whose wear always rises.
import { poisson } from "../../model/arrivals";
import type { ComponentSpec } from "../../model/component";
import { type System, system, type SystemSpec } from "../../model/system";
import {
  gammaProcess,
  inverseGaussianProcess,
  linearPath,
  powerPath,
  type Wear,
  wienerProcess,
} from "../../model/wear";
import { checkKeys, checkNumber, FINITE, reject } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { gamma } from "../../probability/distributions/gamma";
import { inverseGaussian } from "../../probability/distributions/inverse-gaussian";
import { normal } from "../../probability/distributions/normal";
import { setDataScale } from "../data-scale";
import type { ParameterValues } from "../mle";
import type { ShockLog } from "./shock-log";
import type { Steps } from "./steps";

/** What a model needs besides the fitted wear. */
export interface FitModelOptions {
  /** The reading at which a unit has failed, on the data's own scale. */
  readonly threshold: number;
  /** As in `system`. If the fit had a log of shocks, they come by default as a Poisson stream at the log's rate. */
  readonly shocks?: Partial<NonNullable<SystemSpec["shocks"]>>;
  /** The wear that a shock adds; by default the fitted damage, if there is one. */
  readonly damage?: ComponentSpec["damage"];
}

export const MODEL_KEYS = ["threshold", "shocks", "damage"];

/** A rising reading is its own wear. A falling one counts as its loss from the start. */
export function toWear({ sign, origin }: Steps, value: number): number {
  return sign > 0 ? value : origin.value - value;
}

/** Moves the estimates that lie outside the likelihood, each by so many of its standard errors. */
export interface Perturbation {
  readonly shockRate?: number;
  readonly startMean?: number;
  readonly startSd?: number;
}

export function modelOf(
  owner: string,
  steps: Steps,
  values: ParameterValues,
  options: FitModelOptions,
  moves: Perturbation = {},
): System {
  const { origin, sign, shocks: log } = steps;
  const threshold = checkNumber(owner, "threshold", options.threshold, FINITE);
  if (sign * (threshold - origin.value) <= 0) {
    const [side, move] = sign > 0 ? ["above", "rise"] : ["below", "fall"];
    reject(owner, "threshold", `${side} ${+origin.value.toPrecision(6)}, from which the readings ${move}`, threshold);
  }
  if (options.shocks !== undefined) checkKeys(`${owner}: shocks`, options.shocks, ["arrivals", "magnitude", "failure"]);
  const logged = log && { arrivals: poisson({ rate: rateOf(log, moves) }) };
  const shocks = (logged || options.shocks) && ({ ...logged, ...options.shocks } as SystemSpec["shocks"]);
  if (!shocks && options.damage !== undefined) reject(owner, "shocks", "given along with damage", undefined);
  const component = {
    initial: initialOf(steps, values, moves),
    threshold: toWear(steps, threshold),
    wear: wearOf(values, origin.time),
    damage: options.damage ?? damageOf(values),
  };
  const model = system({ shocks, components: [component] });
  setDataScale(model, origin, sign < 0);
  return model;
}

function rateOf({ events, exposure }: ShockLog, { shockRate = 0 }: Perturbation): number {
  return events === 0 ? 0 : (events / exposure) * Math.exp(shockRate / Math.sqrt(events));
}

function initialOf(steps: Steps, values: ParameterValues, moves: Perturbation): number | Distribution {
  const start = toWear(steps, steps.origin.value);
  if (!steps.starts) return start;
  const { sd, count } = steps.starts;
  // The mean's standard error comes from the variance with the divisor `count`, as `intervalFactor` expects.
  const mean = start + ((moves.startMean ?? 0) * sd * Math.sqrt(count - 1)) / count;
  const seen = sd * Math.exp((moves.startSd ?? 0) / Math.sqrt(2 * (count - 1)));
  // Errors of measurement add to the variance of the first readings, but not to that of the units' true levels.
  const variance = seen ** 2 - (steps.startsExact ? 0 : (values.measurementSd ?? 0) ** 2);
  return variance > 0 ? normal({ mean, sd: Math.sqrt(variance) }) : mean;
}

function wearOf(values: ParameterValues, age: number): Wear {
  const { mu, sigma, driftSd, b, shapeRate, scale, meanRate, shape } = values;
  const clock = b === undefined ? {} : { exponent: b, age };
  if ("shapeRate" in values) return gammaProcess({ shapeRate, scale, ...clock });
  if ("meanRate" in values) return inverseGaussianProcess({ meanRate, shape, ...clock });
  const drift = driftSd ? normal({ mean: mu, sd: driftSd }) : mu;
  if ("sigma" in values) return wienerProcess({ drift, diffusion: sigma, ...clock });
  return b === undefined ? linearPath({ rate: drift }) : powerPath({ coefficient: drift, exponent: b, age });
}

function damageOf(values: ParameterValues): Distribution | undefined {
  const { damageMean: mean, damageSd, scale, meanRate, shape } = values;
  if ("damageSd" in values) return normal({ mean, sd: damageSd });
  if (!(mean > 0)) return undefined;
  return "scale" in values
    ? gamma({ shape: mean / scale, scale })
    : inverseGaussian({ mean, shape: shape * (mean / meanRate) ** 2 });
}
