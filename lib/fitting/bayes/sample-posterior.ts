import { startProgress } from "../../numerics/progress";
import type { Random } from "../../numerics/random";
import { checkKeys, quote, reject } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { CHAIN_KEYS, type ChainOptions, planChains } from "./chains";
import { byName, type Posterior, posteriorOf } from "./posterior";
import { type Point, sliceStep, uncorrelatedDirections, WIDTH } from "./slice";

/** The options of `samplePosterior`. */
export interface SamplePosteriorOptions<Name extends string> extends ChainOptions {
  readonly priors: Readonly<Record<Name, Distribution>>;
  /** The log of the likelihood, up to a constant; −Infinity where the data are impossible. */
  logLikelihood(values: Readonly<Record<Name, number>>): number;
}

const OWNER = "samplePosterior";
const WARM_UP_SHARE = 0.25;
/** Sweeps for each parameter between two changes of direction, in the warm-up. */
const WINDOW = 10;
const MOST_STARTS = 1000;

/** Draws from the exact posterior, priors times likelihood, by slice sampling. It is what ABC approximates. */
export function samplePosterior<Name extends string>(options: SamplePosteriorOptions<Name>): Posterior<Name> {
  checkKeys(OWNER, options, ["priors", "logLikelihood", ...CHAIN_KEYS]);
  const { names, priors, length, streams } = planChains(OWNER, options);
  const { logLikelihood } = options;
  if (typeof logLikelihood !== "function") reject(OWNER, "logLikelihood", "a function", logLikelihood);

  // A positive parameter moves on a logarithmic scale, which straightens ridges such as that of μ·t^b.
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
  const axes = priors.map((prior, j) => {
    const spread = Math.min(
      toPosition(prior.quantile(0.84), j) - toPosition(prior.quantile(0.16), j),
      isLogged[j] ? 4 : Infinity,
    );
    return priors.map((_, k) => (k === j ? (WIDTH * spread) / 2 || 1 : 0));
  });

  const warmUp = Math.floor(WARM_UP_SHARE * length);
  const report = startProgress("Sampling the posterior");
  const chains = streams.map((random, c) => {
    let point = startingPoint(
      logDensityAt,
      (source) => priors.map((prior, j) => toPosition(prior.sample(source), j)),
      random,
    );
    let directions = axes;
    const visited: (readonly number[])[] = [];
    for (let sweep = 1, nextChange = 2 * WINDOW * names.length; sweep <= length; sweep++) {
      for (const direction of directions) point = sliceStep(logDensityAt, point, direction, random);
      visited.push(point.position);
      if (sweep <= warmUp && (sweep === nextChange || (sweep === warmUp && directions !== axes))) {
        directions = uncorrelatedDirections(visited.slice(Math.floor(sweep / 2))) ?? directions;
        nextChange = Math.ceil(1.5 * sweep);
      }
      if (sweep % 64 === 0 || sweep === length) report((c + sweep / length) / streams.length);
    }
    return names.map((_, j) => visited.slice(warmUp).map((position) => toValue(position[j], j)));
  });
  return posteriorOf(names, chains);
}

function startingPoint(
  logDensityAt: (position: readonly number[]) => number,
  draw: (random: Random) => number[],
  random: Random,
): Point {
  for (let attempt = 0; attempt < MOST_STARTS; attempt++) {
    const position = draw(random);
    const logDensity = logDensityAt(position);
    if (logDensity > -Infinity) return { position, logDensity };
  }
  throw new RangeError(`${OWNER}: the data were impossible at each of ${MOST_STARTS} draws from the priors.`);
}
