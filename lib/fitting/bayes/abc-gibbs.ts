// ABC-Gibbs (Clarté, Robert, Ryder and Stoehr, 2021). Whether an update finds a match does not depend on the value that
// it would replace, so keeping that value after a few misses leaves the conditional distribution unchanged.
import { sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import { checkKeys, checkNumber, NON_NEGATIVE, reject, wholeNumber } from "../../numerics/validate";
import { AbcChain, type AbcProblem } from "./abc-chain";
import { CHAIN_KEYS, type ChainOptions, planChains } from "./chains";
import { quantileOf } from "./diagnostics";
import { byName, type Posterior, posteriorOf } from "./posterior";
import { type AbcTrials, TrialLog } from "./trials";

/** How closely, and for how long, `abcGibbs` looks for matches. */
export interface AbcSettings<Name extends string = string> extends ChainOptions {
  /**
   * How far a simulated summary may lie from the observed one, in the summary's unit: one number, or one for each of
   * some parameters. By default it is a quarter of the deviation that the summary has by chance, at any scale.
   */
  readonly tolerance?: number | Readonly<Partial<Record<Name, number>>>;
  /** The most proposals in one update, after which the parameter keeps its value; default 10. */
  readonly tries?: number;
  /** The most simulations in all; default 50 million. The chains end early if it is spent. */
  readonly budget?: number;
}

/** What `abcGibbs` returns. */
export interface AbcPosterior<Name extends string = string> extends Posterior<Name> {
  readonly tolerances: Record<Name, number>;
  /** The share of each parameter's proposals that were accepted. */
  readonly acceptanceRates: Record<Name, number>;
  /** Some of each parameter's proposals, for drawing. */
  readonly trials: Record<Name, AbcTrials>;
  /** How many data sets were simulated. */
  readonly simulations: number;
}

export const ABC_KEYS = [...CHAIN_KEYS, "tolerance", "tries", "budget"];
const OWNER = "abcGibbs";
/** It widens a normal posterior's deviation by about 1%. */
const TOLERANCE_IN_DEVIATIONS = 0.25;
const PILOT = { sweeps: 5, proposals: 30, noiseSimulations: 20 };
const WARM_UP_SHARE = 0.1;
const FEWEST_SWEEPS = 10;
/** A parameter that this many proposals have all missed will not be sampled within any budget. */
const HOPELESS = 1e6;

/**
 * Approximate Bayesian computation, one parameter at a time: a value drawn from its prior is accepted if data
 * simulated with it have a summary within the tolerance of the observed one. It needs no likelihood.
 */
export function abcGibbs<Name extends string, Data>(
  options: AbcProblem<Name, Data> & AbcSettings<NoInference<Name>>,
): AbcPosterior<Name> {
  checkKeys(OWNER, options, ["priors", "observed", "simulate", "summaries", ...ABC_KEYS]);
  const { names, priors, length, streams } = planChains(OWNER, options);
  checkFunctions(options, names);
  const given = givenTolerances(options.tolerance, names);
  const tries = checkNumber(OWNER, "tries", options.tries ?? 10, wholeNumber(1, HOPELESS));
  const updates = streams.length * names.length;
  const pilotCost = updates * PILOT.sweeps * (PILOT.proposals + PILOT.noiseSimulations);
  const leastBudget = pilotCost + FEWEST_SWEEPS * updates * tries;
  const budget = checkNumber(OWNER, "budget", options.budget ?? Math.max(5e7, leastBudget), wholeNumber(leastBudget));

  const chains = streams.map((random) => new AbcChain(options, names, priors, random));
  const logs = runPilot(chains, names).map((noise, j) => new TrialLog(given[j] ?? TOLERANCE_IN_DEVIATIONS * noise));
  const draws = chains.map(() => names.map((): number[] => []));
  const spent = (): number => pilotCost + sum(logs.map(({ proposals }) => proposals));
  const isHopeless = (log: TrialLog): boolean => log.acceptances === 0 && log.proposals >= HOPELESS;
  const report = startProgress("ABC-Gibbs");
  let sweeps = 0;
  for (; sweeps < length && spent() + updates * tries <= budget && !logs.some(isHopeless); sweeps++) {
    chains.forEach((chain, c) => names.forEach((name, j) => draws[c][j].push(update(chain, name, j, logs[j], tries))));
    if (sweeps % 16 === 0) report(Math.min(0.99, Math.max(sweeps / length, spent() / budget)));
  }
  report(1);
  requireMatches(names, logs, spent(), budget);

  const kept = draws.map((chain) => chain.map((values) => values.slice(Math.floor(WARM_UP_SHARE * sweeps))));
  const posterior = posteriorOf(names, kept);
  const early = `The budget of ${budget} simulations was spent after ${sweeps * chains.length} iterations.`;
  return {
    ...posterior,
    warnings: [...(sweeps < length ? [early] : []), ...posterior.warnings],
    tolerances: byName(names, (_, j) => logs[j].tolerance),
    acceptanceRates: byName(names, (_, j) => logs[j].acceptances / logs[j].proposals),
    trials: byName(names, (_, j) => logs[j].trials),
    simulations: spent(),
  };
}

/** Keeps a tolerance for only some parameters from narrowing `Name`. TypeScript 5.0, in cells, has no `NoInfer`. */
type NoInference<Type> = [Type][Type extends unknown ? 0 : never];

function update<Name extends string, Data>(
  chain: AbcChain<Name, Data>,
  name: Name,
  j: number,
  log: TrialLog,
  tries: number,
): number {
  const target = chain.target(j);
  for (let k = 0; k < tries; k++) {
    const value = chain.propose(j);
    if (log.judge(value, chain.simulateSummary(j, value) - target)) return (chain.values[name] = value);
  }
  return chain.values[name];
}

/** Brings the chains near the data, and measures there how much each summary varies by chance. */
function runPilot<Name extends string, Data>(chains: AbcChain<Name, Data>[], names: Name[]): number[] {
  const noises = names.map((): number[] => []);
  for (const chain of chains) {
    for (let sweep = 0; sweep < PILOT.sweeps; sweep++) {
      names.forEach((_, j) => chain.approach(j, PILOT.proposals));
      // A summary that is mostly infinite has no spread to measure.
      names.forEach((_, j) => noises[j].push(Math.min(chain.noise(j, PILOT.noiseSimulations) || 0, Number.MAX_VALUE)));
    }
  }
  return noises.map((values) => quantileOf(Float64Array.from(values).sort(), 0.5));
}

function checkFunctions<Name extends string, Data>(problem: AbcProblem<Name, Data>, names: Name[]): void {
  if (typeof problem.simulate !== "function") reject(OWNER, "simulate", "a function", problem.simulate);
  checkKeys(`${OWNER}: summaries`, problem.summaries, names);
  for (const name of names) {
    const summary = problem.summaries[name];
    if (typeof summary !== "function") reject(OWNER, `summaries.${name}`, "a function", summary);
  }
}

function givenTolerances(tolerance: unknown, names: string[]): (number | undefined)[] {
  if (typeof tolerance === "number") return names.map(() => checkNumber(OWNER, "tolerance", tolerance, NON_NEGATIVE));
  checkKeys(`${OWNER}: tolerance`, tolerance ?? {}, names);
  return names.map((name) => {
    const value = (tolerance as Record<string, unknown> | undefined)?.[name];
    return value === undefined ? value : checkNumber(OWNER, `tolerance.${name}`, value, NON_NEGATIVE);
  });
}

function requireMatches(names: string[], logs: TrialLog[], spent: number, budget: number): void {
  const unmet = names.filter((_, j) => logs[j].acceptances === 0);
  if (unmet.length === 0) return;
  const { tolerance, proposals, nearest } = logs[names.indexOf(unmet[0])];
  const others = unmet.length > 1 ? ` Nor was it met for ${unmet.slice(1).join(", ")}.` : "";
  throw new RangeError(
    `${OWNER}: the tolerance of ${Number(tolerance.toPrecision(3))} for ${unmet[0]} was not met in ${proposals} ` +
      `proposals: the nearest summary missed by ${nearest.toPrecision(3)}.${others} Stopped after ${spent} simulations ` +
      `of a budget of ${budget}. Widen the tolerance, or check that the priors can produce data like those observed.`,
  );
}
