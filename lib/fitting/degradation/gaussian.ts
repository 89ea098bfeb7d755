// Wiener wear and straight paths. A step with n shocks gains v·ΔΛ + n·damageMean, plus normal noise of variance
// sigma²·ΔΛ + n·damageSd², plus the errors of its two readings. A unit's drift v is normal(mu, driftSd).
import { sum } from "../../numerics/grid";
import { LOG_ROOT_TWO_PI } from "../../numerics/normal";
import { CannotFit } from "../inference";
import type { ParameterValues } from "../mle";
import { checkClock, clockSearch, type Family, type Grid, maximiseProfile } from "./family";
import type { WearCandidate } from "./options";
import type { Steps } from "./steps";
import { type Whitened, whitener } from "./whitened";

/** A deviation's ratio to a reference deviation is searched as an angle, so that 0 and ∞ are ordinary points. */
const ANGLE_GRID = [0, 0.1, 0.4, 0.8, 1.2, 1.47, Math.PI / 2];

/** A deviation that adds less than this to the log-likelihood is reported as zero. */
const NEGLIGIBLE_LOG_LIKELIHOOD = 1e-7;

/** The greatest ratio to the reference deviation that one search resolves well. */
const MOST_RATIO = 10;

/** Scatter below this share of a step is only rounding. */
const LEAST_SCATTER = 1e-7;

export function gaussianFamily(steps: Steps, candidate: Required<WearCandidate>): Family {
  const clock = clockSearch(candidate.timeScale === "power", steps.stress !== undefined);
  const count = steps.gains.length;
  const meanStep = sum(steps.clockGains()) / count;
  // Each source of noise, with the deviation at which it matters about as much as a sigma of 1.
  const sizes = Object.entries({
    sigma: candidate.process === "wiener" && 1,
    driftSd: candidate.randomDrift && Math.sqrt(steps.units.length / (meanStep * count)),
    measurementSd: candidate.measurementError && Math.sqrt(meanStep),
    damageSd: steps.shocks !== undefined && Math.sqrt((meanStep * count) / sum(steps.shocks.counts)),
  }).filter((entry): entry is [string, number] => entry[1] !== false);
  const whiten = whitener(steps);

  /** The best means, and the best common factor of the deviations, both in closed form. */
  function profile(shape: ParameterValues): { values: ParameterValues; logLikelihood: number } {
    const whitened = whiten(shape);
    const means = bestMeans(whitened, shape, steps.shocks !== undefined);
    const { squares, logDeterminant } = sumOfSquares(whitened, { ...shape, ...means });
    const factor = Math.sqrt(squares / count);
    return {
      values: { ...shape, ...means, ...Object.fromEntries(sizes.map(([name]) => [name, factor * shape[name]])) },
      logLikelihood: -0.5 * logDeterminant - count * (Math.log(factor) + 0.5 + LOG_ROOT_TWO_PI),
    };
  }

  function search(reference: string): ReturnType<typeof profile> {
    const others = sizes.map(([name]) => name).filter((name) => name !== reference);
    const shapeAt = (x: number[]): ParameterValues => {
      const ratio = (name: string): number => (name === reference ? 1 : Math.abs(Math.tan(x[others.indexOf(name)])));
      const deviations = Object.fromEntries(sizes.map(([name, size]) => [name, size * ratio(name)]));
      return { ...deviations, ...clock.valuesAt(x) };
    };
    const grids = others.map((): Grid => (others.length > 1 ? ANGLE_GRID.slice(0, -1) : ANGLE_GRID));
    return profile(shapeAt(maximiseProfile((x) => profile(shapeAt(x)).logLikelihood, [...grids, ...clock.grids])));
  }

  function estimate(): ParameterValues {
    let best = search(sizes[0][0]);
    // Ratios to a deviation near zero are badly conditioned, so the search is then repeated relative to the largest.
    const weights = sizes.map(([name, size]) => best.values[name] / size);
    if (sizes.length > 2 && Math.max(...weights) > MOST_RATIO * weights[0]) {
      const again = search(sizes[weights.indexOf(Math.max(...weights))][0]);
      if (again.logLikelihood > best.logLikelihood) best = again;
    }
    const { sigma = 0, measurementSd = 0 } = best.values;
    if (!(Math.hypot(sigma * Math.sqrt(meanStep), measurementSd) > LEAST_SCATTER * meanStep)) {
      throw new CannotFit(
        "the readings follow their paths without any scatter, so the likelihood has no maximum. " +
          "If they are exact, take each unit's rate from its slope.",
      );
    }
    for (const [name] of sizes.length > 1 ? sizes.toReversed() : []) {
      const without = profile({ ...best.values, [name]: 0 });
      if (
        Number.isFinite(without.logLikelihood) &&
        without.logLikelihood > best.logLikelihood - NEGLIGIBLE_LOG_LIKELIHOOD
      )
        best = without;
    }
    checkClock(best.values);
    return best.values;
  }

  const spreads = sizes.map(([name]) => name).filter((name) => name !== "damageSd");
  return {
    names: ["mu", ...spreads, ...clock.names, ...(steps.shocks ? ["damageMean", "damageSd"] : [])],
    estimate,
    logLikelihood(values) {
      const { squares, logDeterminant } = sumOfSquares(whiten(values), values);
      const value = -0.5 * (logDeterminant + squares) - count * LOG_ROOT_TWO_PI;
      return Number.isFinite(value) ? value : -Infinity;
    },
    scores: (values) => innovations(whiten(values), values, steps),
  };
}

// A unit's whitened steps split into its least-squares drift, of variance driftSd² + noise / weight, and the residuals
// around that drift. The two parts are independent, and neither needs a subtraction of large sums.

function sumOfSquares(whitened: Whitened, values: ParameterValues): { squares: number; logDeterminant: number } {
  const { mu, driftSd = 0, damageMean = 0 } = values;
  const { noise, weights, gainRates, shockRates, within } = whitened;
  let squares = (within.squares + within.shockWeight * (damageMean - within.damage) ** 2) / noise;
  let logDeterminant = whitened.logDeterminant;
  for (let i = 0; i < weights.length; i++) {
    const own = noise / weights[i];
    squares += (gainRates[i] - mu - damageMean * shockRates[i]) ** 2 / (own + driftSd ** 2);
    if (driftSd !== 0) logDeterminant += Math.log1p(driftSd ** 2 / own);
  }
  return { squares, logDeterminant };
}

/** Generalised least squares for mu and damageMean. */
function bestMeans(whitened: Whitened, { driftSd = 0 }: ParameterValues, hasShocks: boolean): ParameterValues {
  const { noise, weights, gainRates, shockRates, within } = whitened;
  const precisions = weights.map((weight) => 1 / (noise / weight + driftSd ** 2));
  const total = (term: (i: number) => number): number => precisions.reduce((all, each, i) => all + each * term(i), 0);
  const gainRate = total((i) => gainRates[i]) / sum(precisions);
  if (!hasShocks) return { mu: gainRate };
  const shockRate = total((i) => shockRates[i]) / sum(precisions);
  const inner = within.shockWeight / noise;
  const damageMean =
    (inner * within.damage + total((i) => (shockRates[i] - shockRate) * (gainRates[i] - gainRate))) /
    (inner + total((i) => (shockRates[i] - shockRate) ** 2));
  return { mu: gainRate - damageMean * shockRate, damageMean };
}

/** The standardised innovations of a Kalman filter on each unit's drift: each step less its forecast from earlier ones. */
function innovations(
  whitened: Whitened,
  { mu, driftSd = 0, damageMean = 0 }: ParameterValues,
  steps: Steps,
): Float64Array {
  const scores = new Float64Array(steps.gains.length);
  const [gains, clock, shocks] = whitened.columns;
  steps.units.forEach((_, i) => {
    let [drift, driftVariance] = [mu, driftSd ** 2];
    for (let j = steps.offsets[i]; j < steps.offsets[i + 1]; j++) {
      const innovation = gains[j] - drift * clock[j] - damageMean * (shocks?.[j] ?? 0);
      const variance = whitened.noise + driftVariance * clock[j] ** 2;
      scores[j] = innovation / Math.sqrt(variance);
      drift += (driftVariance * clock[j] * innovation) / variance;
      driftVariance *= whitened.noise / variance;
    }
  });
  return scores;
}
