// The complete likelihood is a product of blocks that share no parameter: the shock count, the jumps, the magnitudes,
// and each state's readings. Each block knows how to simulate, summarise and weigh its own data.
import { meanOf } from "../../fitting/bayes/diagnostics";
import { logPoissonTerm } from "../../numerics/gamma";
import { sum } from "../../numerics/grid";
import type { Random } from "../../numerics/random";
import { logNormalDensity, segmentLogLikelihood, type StateLaw } from "./likelihood";
import type { Segment } from "./record";

export type Values = Readonly<Record<string, number>>;
export type Summary = (data: number[], others: Values) => number;

export interface Block {
  readonly observed: number[];
  /** For each of the block's parameters, a summary that tells of it given the others. */
  readonly informative: Readonly<Record<string, Summary>>;
  /** The paper's one summary. */
  readonly mean: Summary;
  simulate(values: Values, random: Random): number[];
  logLikelihood(values: Values): number;
}

/** A count beyond this many times the observed one matches nothing, so its simulation may stop. */
const FAR_TOO_MANY = 100;

export function countBlock(count: number, duration: number): Block {
  return {
    observed: [count],
    informative: { lambda: meanOf },
    mean: meanOf,
    simulate: ({ lambda }, random) => {
      const most = FAR_TOO_MANY * (count + 1);
      let shocks = 0;
      for (let left = lambda * duration; shocks < most && (left -= random.exponential()) > 0;) shocks++;
      return [shocks];
    },
    logLikelihood: ({ lambda }) => logPoissonTerm(count, lambda * duration),
  };
}

/** Independent normal draws. Given the other parameter, each summary is sufficient. */
export function normalBlock(observed: number[], meanKey: string, sdKey: string): Block {
  return {
    observed,
    informative: { [meanKey]: meanOf, [sdKey]: (data, others) => logSpread(data, others[meanKey]) },
    mean: meanOf,
    simulate: (values, random) => observed.map(() => values[meanKey] + values[sdKey] * random.normal()),
    logLikelihood: (values) => sum(observed.map((x) => logNormalDensity(x - values[meanKey], values[sdKey] ** 2))),
  };
}

export function stateKeys(s: number): string[] {
  return ["mu", "sigma", "b", "sigmaEpsilon"].map((key) => `${key}[${s}]`);
}

/** One state's readings. No summary depends on the level at which they start. */
export function stateBlock(segment: Segment, s: number): Block {
  const { times, readings } = segment;
  const [mu, sigma, b, sigmaEpsilon] = stateKeys(s);
  const clocksAt = rememberingClocks(times);
  const detrended = (data: number[], others: Values): number[] => {
    const [clocks, drift] = [clocksAt(others[b]), others[mu]];
    return data.map((x, j) => x - drift * clocks[j]);
  };
  const lawOf = (values: Values): StateLaw => ({
    mu: values[mu],
    sigma: values[sigma],
    b: values[b],
    sigmaEpsilon: values[sigmaEpsilon],
  });
  return {
    observed: readings,
    informative: {
      [mu]: (data, others) => slope(clocksAt(others[b]), data),
      [sigma]: (data, others) => logWander(detrended(data, others)),
      [b]: (data) => slope(times, data),
      [sigmaEpsilon]: (data, others) => logRoughness(detrended(data, others)),
    },
    mean: (data) => (data[data.length - 1] - data[0]) / (data.length - 1),
    simulate: (values, random) => simulateReadings(lawOf(values), clocksAt(values[b]), random),
    logLikelihood: (values) => segmentLogLikelihood(lawOf(values), segment),
  };
}

/** Equation (22), from a level of 0. */
function simulateReadings({ mu, sigma, sigmaEpsilon }: StateLaw, clocks: number[], random: Random): number[] {
  let level = 0;
  return clocks.map((clock, j) => {
    const span = j === 0 ? 0 : clock - clocks[j - 1];
    level += mu * span + sigma * Math.sqrt(span) * random.normal();
    return level + sigmaEpsilon * random.normal();
  });
}

/** Powers cost more than the rest of a simulation, and most updates leave b as it was. */
function rememberingClocks(times: number[]): (b: number) => number[] {
  const logs = times.map(Math.log);
  let [exponent, clocks] = [1, times];
  return (b) => {
    if (b !== exponent) [exponent, clocks] = [b, logs.map((log) => Math.exp(b * log))];
    return clocks;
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
  return squares && products / squares;
}

function logSpread(data: number[], centre: number): number {
  let squares = 0;
  for (const x of data) squares += (x - centre) ** 2;
  return Math.log(squares / data.length) / 2;
}

/** How far the residuals stray from their mean: diffusion builds up, and measurement error does not. */
function logWander(residuals: number[]): number {
  return logSpread(residuals, meanOf(residuals));
}

/** How much the residuals change from one reading to the next, which is mostly measurement error. */
function logRoughness(residuals: number[]): number {
  let squares = 0;
  for (let j = 1; j < residuals.length; j++) squares += (residuals[j] - residuals[j - 1]) ** 2;
  return Math.log(squares / (residuals.length - 1)) / 2;
}
