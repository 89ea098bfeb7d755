// ABC-Gibbs (Clarté, Robert, Ryder and Stoehr, 2021). Whether an update finds a match does not depend on the value that
// it would replace, so keeping that value after a few misses leaves the conditional distribution unchanged.
import { sum } from "../../numerics/grid";
import { startProgress } from "../../numerics/progress";
import { quantileOf } from "../../numerics/statistics";
import { checkFunction, checkKeys, checkNumber, NON_NEGATIVE, wholeNumber } from "../../numerics/validate";
import { byName } from "../lists";
import { AbcChain, type AbcProblem, numbered, type NumberedProblem } from "./abc-chain";
import { CHAIN_KEYS, type ChainOptions, type ChainPlan, planChains } from "./chains";
import { type Posterior, posteriorOf } from "./posterior";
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
/** The default tolerance, which widens a normal posterior's standard deviation by about 1%. */
const TOLERANCE_IN_SDS = 0.25;
const PILOT = { sweeps: 5, proposals: 30, sdSimulations: 20 };
const WARM_UP_SHARE = 0.1;
const FEWEST_SWEEPS = 10;
const DEFAULT_BUDGET = 5e7;
const SWEEPS_PER_REPORT = 16;
/** If this many proposals for a parameter all miss, no budget would be enough to sample it. */
const MOST_MISSES = 1e6;

/**
 * Approximate Bayesian computation (ABC), which needs no likelihood. It updates one parameter at a time: a value drawn
 * from the prior is accepted if |summary(simulated data) − summary(observed)| ≤ tolerance.
 * @param options `priors`, `observed`, `simulate` and `summaries`; also `tolerance`, `iterations`, `seed`,
 * `confidence`.
 * @returns Each parameter's `draws`, `estimates` and `acceptanceRates`, and `warnings` if the chains mixed poorly.
 * @throws RangeError if a summary is NaN, or a parameter's tolerance is never met.
 */
export function abcGibbs<Name extends string, Data>(
  options: AbcProblem<Name, Data> & AbcSettings<NoInference<Name>>,
): AbcPosterior<Name> {
  checkKeys(OWNER, options, ["priors", "observed", "simulate", "summaries", ...ABC_KEYS]);
  const plan = planChains(OWNER, options);
  const { names } = plan;
  checkFunction(OWNER, "simulate", options.simulate);
  checkKeys(`${OWNER}: summaries`, options.summaries, names);
  for (const name of names) checkFunction(OWNER, `summaries.${name}`, options.summaries[name]);
  return runAbcGibbs(plan, options, () => numbered(options, names));
}

/** `abcGibbs` for a problem with numbered parameters, of which each chain makes its own. */
export function runAbcGibbs<Name extends string, Data>(
  plan: ChainPlan<Name>,
  options: AbcSettings<NoInference<Name>>,
  makeProblem: () => NumberedProblem<Data>,
): AbcPosterior<Name> {
  const { names, priors, length, streams } = plan;
  const given = givenTolerances(options.tolerance, names);
  const tries = checkNumber(OWNER, "tries", options.tries ?? 10, wholeNumber(1, MOST_MISSES));
  const updates = streams.length * names.length;
  const pilotCost = updates * PILOT.sweeps * (PILOT.proposals + PILOT.sdSimulations);
  const leastBudget = pilotCost + FEWEST_SWEEPS * updates * tries;
  const defaultBudget = Math.max(DEFAULT_BUDGET, leastBudget);
  const budget = checkNumber(OWNER, "budget", options.budget ?? defaultBudget, wholeNumber(leastBudget));

  const chains = streams.map((random) => new AbcChain(makeProblem(), names, priors, random));
  const logs = runPilot(chains, names).map((sd, j) => new TrialLog(given[j] ?? TOLERANCE_IN_SDS * sd));
  const draws = chains.map(() => names.map((): number[] => []));
  const spent = (): number => pilotCost + sum(logs.map(({ proposals }) => proposals));
  const neverMatches = (log: TrialLog): boolean => log.acceptances === 0 && log.proposals >= MOST_MISSES;
  const report = startProgress("ABC-Gibbs");
  let sweeps = 0;
  for (; sweeps < length && spent() + updates * tries <= budget && !logs.some(neverMatches); sweeps++) {
    for (let c = 0; c < chains.length; c++) {
      for (let j = 0; j < names.length; j++) draws[c][j].push(chains[c].update(j, logs[j], tries));
    }
    // A report of 1 means that the work is done, so these stop short of it.
    if (sweeps % SWEEPS_PER_REPORT === 0) report(Math.min(0.99, Math.max(sweeps / length, spent() / budget)));
  }
  report(1);
  requireMatches(names, logs, spent(), budget);

  const kept = draws.map((chain) => chain.map((values) => values.slice(Math.floor(WARM_UP_SHARE * sweeps))));
  const posterior = posteriorOf(plan, kept);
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

/** Brings the chains near the data, and measures there how much each summary varies by chance. */
function runPilot<Name extends string, Data>(chains: AbcChain<Name, Data>[], names: Name[]): number[] {
  const sds = names.map((): number[] => []);
  for (const chain of chains) {
    for (let sweep = 0; sweep < PILOT.sweeps; sweep++) {
      names.forEach((_, j) => chain.moveToNearest(j, PILOT.proposals));
      // A summary that is mostly infinite has a standard deviation of NaN or Infinity, which is no use.
      names.forEach((_, j) => sds[j].push(Math.min(chain.summarySd(j, PILOT.sdSimulations) || 0, Number.MAX_VALUE)));
    }
  }
  return sds.map((values) => quantileOf(Float64Array.from(values).sort(), 0.5));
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
