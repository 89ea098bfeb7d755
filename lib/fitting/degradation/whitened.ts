// Normal steps, turned into independent ones of equal variance and summed up for each unit.
import type { ParameterValues } from "../mle";
import { whitenIncrements } from "../noisy-increments";
import type { Steps } from "./steps";

export interface Whitened {
  /** The variance of each whitened step, given the unit's drift. */
  readonly noise: number;
  /** ln det of the steps' covariance, given the drifts. */
  readonly logDeterminant: number;
  /** For each unit, Σ clock², and the slopes of its gains and of its shock counts on its clock. */
  readonly weights: Float64Array;
  readonly gainRates: Float64Array;
  readonly shockRates: Float64Array;
  /** What those slopes leave: the slope of gains on shock counts, its weight, and the squares left after that too. */
  readonly within: { readonly damage: number; readonly shockWeight: number; readonly squares: number };
  /** Every step's whitened gain, clock gain and, if there is a log, shock count. */
  readonly columns: readonly Float64Array[];
}

/** The sums depend only on the clock and the noises' shares, so they are kept while a search moves the other parameters. */
export function whitener(steps: Steps): (values: ParameterValues) => Whitened {
  let last: { key: string; sums: Omit<Whitened, "noise"> } | undefined;
  return ({ b = 1, stressEffect = 0, sigma = 0, measurementSd = 0, damageSd = 0 }) => {
    const variances = [sigma ** 2, measurementSd ** 2, damageSd ** 2];
    const noise = variances[0] + variances[1] + variances[2];
    const shares = variances.map((variance) => variance / noise);
    const key = [b, stressEffect, ...shares].join();
    if (last?.key !== key) last = { key, sums: summarise(steps, steps.clockGains({ b, stressEffect }), shares) };
    return { ...last.sums, noise, logDeterminant: last.sums.logDeterminant + steps.gains.length * Math.log(noise) };
  };
}

function summarise(steps: Steps, clockGains: Float64Array, shares: number[]): Omit<Whitened, "noise"> {
  const { units, offsets } = steps;
  const { whitened: columns, logDeterminant } = whitenAll(steps, clockGains, shares);
  const [gains, clock, shocks] = columns;
  const [weights, gainRates, shockRates] = [0, 1, 2].map(() => new Float64Array(units.length));
  let [gainSquares, shockWeight, products] = [0, 0, 0];
  for (let i = 0; i < units.length; i++) {
    const [from, to] = [offsets[i], offsets[i + 1]];
    weights[i] = dot(clock, clock, from, to);
    gainRates[i] = dot(gains, clock, from, to) / weights[i];
    if (shocks) shockRates[i] = dot(shocks, clock, from, to) / weights[i];
    for (let k = from; k < to; k++) {
      const gain = gains[k] - gainRates[i] * clock[k];
      const shock = shocks ? shocks[k] - shockRates[i] * clock[k] : 0;
      gainSquares += gain * gain;
      shockWeight += shock * shock;
      products += gain * shock;
    }
  }
  const slope = shockWeight > 0 ? products / shockWeight : 0;
  const within = { damage: slope, shockWeight, squares: Math.max(0, gainSquares - slope * products) };
  return { logDeterminant, weights, gainRates, shockRates, within, columns };
}

function whitenAll(
  steps: Steps,
  clockGains: Float64Array,
  [diffusion, errorVariance, damage]: number[],
): ReturnType<typeof whitenIncrements> {
  const { units, offsets, startsExact } = steps;
  const counts = steps.shocks?.counts;
  const variances = new Float64Array(clockGains.length);
  for (let k = 0; k < variances.length; k++)
    variances[k] = diffusion * clockGains[k] + (counts ? damage * counts[k] : 0);
  const columns = [steps.gains, clockGains, ...(counts ? [counts] : [])];
  // Only errors of measurement link one step to the next, so without them all units can be whitened in one pass.
  if (errorVariance === 0) return whitenIncrements(columns, { variances, errorVariance, startsExact });

  const whitened = columns.map(() => new Float64Array(variances.length));
  let logDeterminant = 0;
  for (let i = 0; i < units.length; i++) {
    const part = (column: Float64Array): Float64Array => column.subarray(offsets[i], offsets[i + 1]);
    const unit = whitenIncrements(columns.map(part), { variances: part(variances), errorVariance, startsExact });
    unit.whitened.forEach((column, c) => whitened[c].set(column, offsets[i]));
    logDeterminant += unit.logDeterminant;
  }
  return { whitened, logDeterminant };
}

function dot(a: Float64Array, b: Float64Array, from: number, to: number): number {
  let total = 0;
  for (let k = from; k < to; k++) total += a[k] * b[k];
  return total;
}
