// The complete likelihood is a product of blocks that share no parameter: the shock count, the jumps, the magnitudes,
// and each state's readings. Each block simulates and summarises its own data, and gives their likelihood.
import { logPoissonTerm } from "../../numerics/gamma";
import { sum } from "../../numerics/grid";
import type { Random } from "../../numerics/random";
import { meanOf } from "../../numerics/statistics";
import { logNormalDensity, segmentLogLikelihood } from "./likelihood";
import type { Segment } from "./record";

/** A summary reads the block's other parameters from its `values`. */
export type Summary = (data: number[]) => number;

/** ABC simulates a block millions of times, so a block keeps its parameters by number, and reuses its lists. */
export interface Block {
  /** The paths of its parameters. */
  readonly names: readonly string[];
  /** The values at which it simulates and summarises, in the order of `names`. */
  readonly values: Float64Array;
  readonly observed: number[];
  /** For each of the block's parameters, a summary that is informative about it, given the others. */
  readonly informative: readonly Summary[];
  /** The paper's one summary. */
  readonly mean: Summary;
  /** The next call overwrites the result. */
  simulate(random: Random): number[];
  logLikelihood(named: Readonly<Record<string, number>>): number;
}

/** A count beyond this many times the observed one matches nothing, so its simulation may stop. */
const FAR_TOO_MANY = 100;

export function countBlock(count: number, duration: number): Block {
  const values = new Float64Array(1);
  return {
    names: ["lambda"],
    values,
    observed: [count],
    informative: [meanOf],
    mean: meanOf,
    simulate(random) {
      const expected = values[0] * duration;
      const most = FAR_TOO_MANY * (count + 1);
      let shocks = 0;
      for (let at = random.exponential(); at < expected && shocks < most; at += random.exponential()) shocks++;
      return [shocks];
    },
    logLikelihood: ({ lambda }) => logPoissonTerm(count, lambda * duration),
  };
}

const [MEAN, SD] = [0, 1];

/** Independent normal draws. Given the other parameter, each summary is sufficient. */
export function normalBlock(observed: number[], meanKey: string, sdKey: string): Block {
  const values = new Float64Array(2);
  const draws = [...observed];
  return {
    names: [meanKey, sdKey],
    values,
    observed,
    informative: [meanOf, (data) => logRootMeanSquare(data, values[MEAN])],
    mean: meanOf,
    simulate(random) {
      for (let j = 0; j < draws.length; j++) draws[j] = values[MEAN] + values[SD] * random.normal();
      return draws;
    },
    logLikelihood: (named) => sum(observed.map((x) => logNormalDensity(x - named[meanKey], named[sdKey] ** 2))),
  };
}

export const STATE_KEYS = ["mu", "sigma", "b", "sigmaEpsilon"] as const;
const [MU, SIGMA, B, SIGMA_EPSILON] = STATE_KEYS.keys();

/** One state's readings. No summary depends on the level at which they start. */
export function stateBlock(segment: Segment, s: number): Block {
  const { times, readings } = segment;
  const names = STATE_KEYS.map((key) => `${key}[${s}]`);
  const values = new Float64Array(names.length);
  const clockAt = cachedClocks(times);
  const [simulated, residuals] = [[...readings], [...readings]];
  const detrended = (data: number[]): number[] => {
    const { readings: clocks } = clockAt(values[B]);
    for (let j = 0; j < data.length; j++) residuals[j] = data[j] - values[MU] * clocks[j];
    return residuals;
  };
  return {
    names,
    values,
    observed: readings,
    informative: [
      (data) => slope(clockAt(values[B]).readings, data),
      (data) => logSd(detrended(data)),
      (data) => slope(times, data),
      (data) => logIncrementSd(detrended(data)),
    ],
    mean: (data) => (data[data.length - 1] - data[0]) / (data.length - 1),
    // Equation (22), from a level of 0.
    simulate(random) {
      const { spans, rootSpans } = clockAt(values[B]);
      let level = 0;
      for (let j = 0; j < simulated.length; j++) {
        level += values[MU] * spans[j] + values[SIGMA] * rootSpans[j] * random.normal();
        simulated[j] = level + values[SIGMA_EPSILON] * random.normal();
      }
      return simulated;
    },
    logLikelihood: (named) => {
      const [mu, sigma, b, sigmaEpsilon] = names.map((name) => named[name]);
      return segmentLogLikelihood({ mu, sigma, b, sigmaEpsilon }, segment);
    },
  };
}

/**
 * A state's block for the paper's summary, the mean increment. That reads only the first and the last reading, and a
 * Wiener process goes from one to the other in a single step, so the readings between them are not simulated.
 */
export function endsBlock({ times, readings }: Segment, s: number): Block {
  const ends = (list: number[]): number[] => [list[0], list[list.length - 1]];
  const block = stateBlock({ times: ends(times), readings: ends(readings) }, s);
  return { ...block, mean: (data) => block.mean(data) / (times.length - 1) };
}

/** The clock t^b at each time, how far it has run since the time before, and the root of that. */
interface Clock {
  b: number;
  readonly readings: number[];
  readonly spans: number[];
  readonly rootSpans: number[];
}

/** Powers are the main cost of a simulation, so the last two clocks are kept: the chain's own, and a proposal's. */
function cachedClocks(times: number[]): (b: number) => Clock {
  const logs = times.map(Math.log);
  const unset = (): Clock => ({ b: NaN, readings: [...times], spans: [...times], rootSpans: [...times] });
  let [latest, earlier] = [unset(), unset()];
  return (b) => {
    if (b === latest.b) return latest;
    [latest, earlier] = [earlier, latest];
    if (b === latest.b) return latest;
    const { readings, spans, rootSpans } = latest;
    latest.b = b;
    for (let j = 0; j < logs.length; j++) {
      readings[j] = Math.exp(b * logs[j]);
      spans[j] = j === 0 ? 0 : readings[j] - readings[j - 1];
      rootSpans[j] = Math.sqrt(spans[j]);
    }
    return latest;
  };
}

/** The least-squares slope of y on x; 0 if x stands still. */
function slope(x: number[], y: number[]): number {
  const centre = meanOf(x);
  let [products, squares] = [0, 0];
  for (let j = 0; j < x.length; j++) {
    products += (x[j] - centre) * (y[j] - y[0]);
    squares += (x[j] - centre) ** 2;
  }
  return squares === 0 ? 0 : products / squares;
}

function logRootMeanSquare(data: number[], centre: number): number {
  let squares = 0;
  for (const x of data) squares += (x - centre) ** 2;
  return Math.log(squares / data.length) / 2;
}

/** The scatter of the residuals shows the diffusion, which builds up over time as measurement error does not. */
function logSd(residuals: number[]): number {
  return logRootMeanSquare(residuals, meanOf(residuals));
}

/** How much the residuals change from one reading to the next, which is mostly measurement error. */
function logIncrementSd(residuals: number[]): number {
  let squares = 0;
  for (let j = 1; j < residuals.length; j++) squares += (residuals[j] - residuals[j - 1]) ** 2;
  return Math.log(squares / (residuals.length - 1)) / 2;
}
