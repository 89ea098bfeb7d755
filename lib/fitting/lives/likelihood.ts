// The likelihood of censored lives.
import { largest, sum } from "../../numerics/grid";
import type { ParameterValues } from "../mle";
import type { Stress } from "../stress";
import type { LifeRow, LifeStatus } from "./data";
import { type LifeFamily, type LogLife, logLifeAt, MOST_LOG_SPREAD } from "./families";

/**
 * The parameters `location`, `effect` and `logSpread` of ln T = location − effect·severity + U, where U has the spread
 * exp(logSpread). What a fit does not estimate is 0.
 */
export type Point = ParameterValues;

export interface Likelihood {
  logLikelihood(point: Point): number;
  /** The best location for a point's spread and effect, where that has a closed form. */
  bestLocation?(point: Point): number;
}

/** The rows of one status, with the logarithms of their times. */
type Group = Record<"times" | "uppers" | "counts" | "severities", Float64Array>;

/** Each unit adds ln f(t), ln R(t), ln F(t) or ln(F(upper) − F(t)), by its status. */
export function likelihoodOf(family: LifeFamily, rows: readonly LifeRow[], stress?: Stress): Likelihood {
  const group = (...statuses: LifeStatus[]): Group => {
    // A unit that has not yet run says nothing.
    const isMember = ({ time, upper = time, status }: LifeRow): boolean => statuses.includes(status) && upper > 0;
    const size = rows.reduce((total, row) => total + Number(isMember(row)), 0);
    const [times, uppers, counts, severities] = Array.from({ length: 4 }, () => new Float64Array(size));
    for (let k = 0, i = 0; i < size; k++) {
      if (!isMember(rows[k])) continue;
      const { time, upper, count } = rows[k];
      times[i] = Math.log(time);
      uppers[i] = upper === undefined ? Infinity : Math.log(upper);
      counts[i] = count;
      severities[i] = stress?.severities[k] ?? 0;
      i++;
    }
    return { times, uppers, counts, severities };
  };
  const [failed, left, interval] = [group("failed"), group("left"), group("interval")];
  if (family.paper === "weibull" && left.times.length + interval.times.length === 0) {
    return weibullLikelihood(failed, group("failed", "running"));
  }
  const running = group("running");
  // The density of T is that of ln T, over T.
  const logTimes = weightedSum(failed, failed.times);
  return {
    logLikelihood(point) {
      const law = logLifeAt(family, point);
      const over = ({ times, uppers, counts, severities }: Group, term: (u: number, upper: number) => number): number =>
        times.reduce((total, time, k) => {
          const shift = point.effect * severities[k] - point.location;
          return total + counts[k] * term(time + shift, uppers[k] + shift);
        }, 0);
      if (!isAllowed(point)) return -Infinity;
      const between = over(interval, (from, to) => logBetween(law, from, to));
      const total =
        over(failed, law.logDensity) - logTimes + over(running, law.logSurvival) + over(left, law.logCdf) + between;
      return Number.isFinite(total) ? total : -Infinity;
    },
  };
}

function isAllowed({ location, logSpread, effect }: Point): boolean {
  return Math.abs(logSpread) < MOST_LOG_SPREAD && Number.isFinite(location + effect);
}

function weightedSum({ counts }: Group, values: Float64Array): number {
  return values.reduce((total, value, k) => total + counts[k] * value, 0);
}

/** ln P(from < U ≤ to), from whichever tail is the smaller, so that the difference keeps its digits. */
function logBetween(law: LogLife, from: number, to: number): number {
  const above = law.logSurvival(from);
  const [whole, part] = above < -Math.LN2 ? [above, law.logSurvival(to)] : [law.logCdf(to), law.logCdf(from)];
  return whole + Math.log(-Math.expm1(part - whole));
}

/** The differences that give the standard errors come back to the same few spreads, so that many are remembered. */
const RECENT_POINTS = 8;

/**
 * The same likelihood for the commonest case, a Weibull law and lives that are exact or right-censored, in a tenth of the
 * time. With z = (ln t + effect·severity − location) / spread, it is Σ (z − ln(spread·t)) over the failures, less Σ exp(z)
 * over all units. At the best location, the second sum equals the number of failures.
 */
function weibullLikelihood(failed: Group, { times, counts, severities }: Group): Likelihood {
  const failures = sum(failed.counts);
  const [logTimes, severity] = [weightedSum(failed, failed.times), weightedSum(failed, failed.severities)];
  const latest = largest(times, -Infinity);
  const recent: Point[] = [];
  function bestLocation({ logSpread, effect }: Point): number {
    const known = recent.find((point) => point.logSpread === logSpread && point.effect === effect);
    if (known) return known.location;
    const spread = Math.exp(logSpread);
    // The greatest exponent is taken out of every term, so that none overflows.
    let top = -Infinity;
    let total = 0;
    if (effect === 0) top = latest;
    else for (let k = 0; k < times.length; k++) top = Math.max(top, times[k] + effect * severities[k]);
    const shape = 1 / spread;
    for (let k = 0; k < times.length; k++)
      total += counts[k] * Math.exp((times[k] + effect * severities[k] - top) * shape);
    const location = top + spread * Math.log(total / failures);
    if (recent.push({ logSpread, effect, location }) > RECENT_POINTS) recent.shift();
    return location;
  }
  return {
    bestLocation,
    logLikelihood(point) {
      if (!isAllowed(point)) return -Infinity;
      const { location, logSpread, effect } = point;
      const spread = Math.exp(logSpread);
      const heights = (logTimes + effect * severity - failures * location) / spread;
      return heights - logTimes - failures * (logSpread + Math.exp((bestLocation(point) - location) / spread));
    },
  };
}
