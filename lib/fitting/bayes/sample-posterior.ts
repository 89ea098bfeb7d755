import { startProgress } from "../../numerics/progress";
import type { Random } from "../../numerics/random";
import { checkFunction, checkKeys, quote } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { byName } from "../lists";
import { CHAIN_KEYS, type ChainOptions, planChains } from "./chains";
import { type Posterior, posteriorOf } from "./posterior";
import { type Point, sliceStep, uncorrelatedDirections, WIDTH } from "./slice";

/** The options of `samplePosterior`. */
export interface SamplePosteriorOptions<Name extends string> extends ChainOptions {
  readonly priors: Readonly<Record<Name, Distribution>>;
  /** The log of the likelihood, up to a constant; −Infinity where the data are impossible. */
  logLikelihood(values: Readonly<Record<Name, number>>): number;
}

const OWNER = "samplePosterior";
const WARM_UP_SHARE = 0.25;
/** The warm-up first learns new directions after this many sweeps for each parameter, and then ever less often. */
const [FIRST_ADAPTATION, ADAPTATION_GROWTH] = [20, 1.5];
const SWEEPS_PER_REPORT = 64;
const MOST_STARTS = 1000;
/** A vague prior spans many powers of ten, which would make the first steps too long. */
const MOST_LOG_SD = 2;

/**
 * Draws from the exact posterior, which is proportional to prior × likelihood, by slice sampling.
 * @param options `priors` by parameter and `logLikelihood(values)`; also `iterations`, `chains`, `seed`, `confidence`.
 * @returns Each parameter's `draws` and `estimates`, and `warnings` if the chains mixed poorly.
 * @throws RangeError if the log-likelihood is NaN or +Infinity, or the data are impossible under the priors.
 */
export function samplePosterior<Name extends string>(options: SamplePosteriorOptions<Name>): Posterior<Name> {
  checkKeys(OWNER, options, ["priors", "logLikelihood", ...CHAIN_KEYS]);
  const plan = planChains(OWNER, options);
  const { names, priors, length, streams } = plan;
  const { logLikelihood } = options;
  checkFunction(OWNER, "logLikelihood", logLikelihood);

  // A positive parameter moves on a logarithmic scale, on which a pair such as μ and b in μ·t^b is nearly linear.
  const isLogged = priors.map((prior) => prior.quantile(0) >= 0);
  const toValue = (x: number, j: number): number => (isLogged[j] ? Math.exp(x) : x);
  const toPosition = (value: number, j: number): number => (isLogged[j] ? Math.log(value) : value);
  const values = byName(names, () => 0);
  const logDensityAt = (position: readonly number[]): number => {
    let logPrior = 0;
    position.forEach((x, j) => {
      values[names[j]] = toValue(x, j);
      logPrior += Math.log(priors[j].density(values[names[j]])) + (isLogged[j] ? x : 0);
    });
    if (!Number.isFinite(logPrior)) return -Infinity;
    const value = logLikelihood(values);
    if (typeof value === "number" && value < Infinity) return logPrior + value;
    throw new RangeError(`${OWNER}: logLikelihood is ${quote(value)} at ${quote(values)}.`);
  };
  // The first directions lie along the axes. A prior's 16% and 84% quantiles are about two standard deviations apart.
  const axes = priors.map((prior, j) => {
    const range = toPosition(prior.quantile(0.84), j) - toPosition(prior.quantile(0.16), j);
    const sd = Math.min(range / 2, isLogged[j] ? MOST_LOG_SD : Infinity);
    // Where the two quantiles give no spread, the direction has length 1.
    return priors.map((_, k) => (k === j ? WIDTH * sd || 1 : 0));
  });
  const startingPoint = (random: Random): Point => {
    for (let attempt = 0; attempt < MOST_STARTS; attempt++) {
      const position = priors.map((prior, j) => toPosition(prior.sample(random), j));
      const logDensity = logDensityAt(position);
      if (logDensity > -Infinity) return { position, logDensity };
    }
    throw new RangeError(`${OWNER}: the data were impossible at each of ${MOST_STARTS} draws from the priors.`);
  };

  const warmUp = Math.floor(WARM_UP_SHARE * length);
  const report = startProgress("Sampling the posterior");
  const chains = streams.map((random, c) => {
    let point = startingPoint(random);
    let directions = axes;
    const visited: (readonly number[])[] = [];
    for (let sweep = 1, nextChange = FIRST_ADAPTATION * names.length; sweep <= length; sweep++) {
      for (const direction of directions) point = sliceStep(logDensityAt, point, direction, random);
      visited.push(point.position);
      if (sweep <= warmUp && (sweep === nextChange || (sweep === warmUp && directions !== axes))) {
        directions = uncorrelatedDirections(visited.slice(Math.floor(sweep / 2))) ?? directions;
        nextChange = Math.ceil(ADAPTATION_GROWTH * sweep);
      }
      if (sweep % SWEEPS_PER_REPORT === 0 || sweep === length) report((c + sweep / length) / streams.length);
    }
    return names.map((_, j) => visited.slice(warmUp).map((position) => toValue(position[j], j)));
  });
  return posteriorOf(plan, chains);
}
