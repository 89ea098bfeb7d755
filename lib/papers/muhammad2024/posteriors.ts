// Section 3: the posterior of every parameter, by Algorithm 1 or from the exact likelihood.
import type { NumberedProblem } from "../../fitting/bayes/abc-chain";
import { ABC_KEYS, type AbcPosterior, type AbcSettings, runAbcGibbs } from "../../fitting/bayes/abc-gibbs";
import { CHAIN_KEYS, type ChainOptions, planChains } from "../../fitting/bayes/chains";
import type { Posterior } from "../../fitting/bayes/posterior";
import { samplePosterior } from "../../fitting/bayes/sample-posterior";
import { byName } from "../../fitting/lists";
import { checkSeed, randomSource } from "../../numerics/random";
import { checkChoice, checkKeys, checkNumber, reject, wholeNumber } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { toDistribution } from "../../probability/revive";
import { type Block, countBlock, endsBlock, normalBlock, STATE_KEYS, stateBlock } from "./blocks";
import { MOST_STATES, OWNER } from "./parameters";
import { drawSeed, type Muhammad2024Record, segmentsOf } from "./record";

/** The prior of each kind of parameter. A state's parameter takes one prior for all states, or a list. */
export interface Muhammad2024Priors {
  readonly lambda: Distribution;
  readonly muH: Distribution;
  readonly sigmaH: Distribution;
  readonly muW: Distribution;
  readonly sigmaW: Distribution;
  readonly mu: Distribution | readonly Distribution[];
  readonly sigma: Distribution | readonly Distribution[];
  readonly b: Distribution | readonly Distribution[];
  readonly sigmaEpsilon: Distribution | readonly Distribution[];
}

/** The options of `muhammad2024.exactPosterior`. */
export interface Muhammad2024FitOptions extends ChainOptions {
  /** How many states the model has. */
  readonly states: number;
  readonly priors: Muhammad2024Priors;
}

/** The options of `muhammad2024.abcPosterior`. */
export interface Muhammad2024AbcOptions extends Muhammad2024FitOptions, AbcSettings {
  /** "informative" (the default) gives each parameter a summary of its own; "mean" is the paper's. */
  readonly summaries?: "informative" | "mean";
}

const SHOCK_KEYS = ["lambda", "muH", "sigmaH", "muW", "sigmaW"] as const;
const LEAST_READINGS = 3;

/**
 * Fits every parameter by ABC-Gibbs. Algorithm 1 of the paper is `{ summaries: "mean", tries: 1 }`.
 * @param record One unit's `times`, `readings` and `shocks`, as `simulateRecord` gives them.
 * @param options The number of `states`, the `priors`, the `summaries`, and the settings of `abcGibbs`.
 * @returns The posterior, with parameters under paths such as "mu[2]".
 * @throws RangeError if a value is out of range, or a state has under three readings, or a tolerance is never met.
 */
export function abcPosterior(record: Muhammad2024Record, options: Muhammad2024AbcOptions): AbcPosterior {
  checkKeys(OWNER, options, ["states", "priors", "summaries", ...ABC_KEYS]);
  const { states, priors: given, summaries = "informative", ...settings } = options;
  checkChoice(OWNER, "summaries", summaries, ["informative", "mean"]);
  blocksOf(record, states); // checks the record, and the number of states that the priors rely on
  const plan = planChains("abcGibbs", { ...settings, priors: priorsByPath(given, states) });
  const blockOfState = summaries === "mean" ? endsBlock : stateBlock;
  return runAbcGibbs(plan, settings, () => problemOf(blocksOf(record, states, blockOfState), plan.names, summaries));
}

/** The data are one block's numbers; null stands for those observed. */
function problemOf(
  blocks: Block[],
  names: string[],
  summaries: "informative" | "mean",
): NumberedProblem<number[] | null> {
  const owners = names.map((name) => blocks.find((block) => block.names.includes(name)) as Block);
  const places = names.map((name, j) => owners[j].names.indexOf(name));
  const summaryOf = owners.map((block, j) => (summaries === "mean" ? block.mean : block.informative[places[j]]));
  return {
    observed: null,
    set: (j, value) => {
      owners[j].values[places[j]] = value;
    },
    simulate: (j, random) => owners[j].simulate(random),
    summarise: (j, data) => summaryOf[j](data ?? owners[j].observed),
  };
}

/**
 * The posterior that ABC approximates, from the true likelihood of the increments and the shocks.
 * @param record One unit's `times`, `readings` and `shocks`, as `simulateRecord` gives them.
 * @param options The number of `states`, the `priors`, and the settings of `samplePosterior`.
 * @returns The posterior, with parameters under paths such as "mu[2]".
 * @throws RangeError if a value is out of range, or a state has under three readings.
 */
export function exactPosterior(record: Muhammad2024Record, options: Muhammad2024FitOptions): Posterior {
  checkKeys(OWNER, options, ["states", "priors", ...CHAIN_KEYS]);
  const { states, priors: given, ...settings } = options;
  const blocks = blocksOf(record, states);
  const priors = priorsByPath(given, states);
  const seeds = randomSource(checkSeed(OWNER, options.seed ?? 1));
  // The blocks are independent, so each is sampled alone.
  const parts = blocks.map(({ names, logLikelihood }) =>
    samplePosterior({
      ...settings,
      priors: byName(names, (name) => priors[name]),
      logLikelihood,
      seed: drawSeed(seeds),
    }),
  );
  return {
    ...parts[0],
    draws: Object.fromEntries(parts.flatMap(({ draws }) => Object.entries(draws))),
    estimates: Object.fromEntries(parts.flatMap(({ estimates }) => Object.entries(estimates))),
    warnings: parts.flatMap(({ warnings }) => warnings),
  };
}

function blocksOf(record: Muhammad2024Record, states: number, blockOfState = stateBlock): Block[] {
  checkNumber(OWNER, "states", states, wholeNumber(1, MOST_STATES));
  const segments = segmentsOf(record, states);
  const { shocks, times } = record;
  const short = segments.flatMap(({ times: { length } }, s) =>
    length < LEAST_READINGS ? `state ${s} has ${length}` : [],
  );
  if (short.length > 0) {
    throw new RangeError(
      `${OWNER}: each state needs at least ${LEAST_READINGS} readings, but ${short.join(" and ")}. ` +
        "Read the wear more often or for longer, or fit fewer states.",
    );
  }
  if (shocks.length === 0)
    reject(OWNER, "record.shocks", "a list of at least one shock, for their distributions to be estimated", shocks);
  const [jumps, magnitudes] = [shocks.map(({ jump }) => jump), shocks.map(({ magnitude }) => magnitude)];
  for (const [what, values] of Object.entries({ jumps, magnitudes })) {
    // Equal values have an unbounded likelihood as their deviation falls to 0.
    if (values.length > 1 && new Set(values).size === 1)
      reject(OWNER, `the record's ${what}`, "unequal, for their deviation to be estimated", values);
  }
  return [
    countBlock(shocks.length, times[times.length - 1]),
    normalBlock(jumps, "muH", "sigmaH"),
    normalBlock(magnitudes, "muW", "sigmaW"),
    ...segments.map(blockOfState),
  ];
}

/** The priors under the paths that `withParameter` reads, such as "mu[2]". */
function priorsByPath(priors: Muhammad2024Priors, states: number): Record<string, Distribution> {
  checkKeys(`${OWNER}: priors`, priors, [...SHOCK_KEYS, ...STATE_KEYS]);
  const checked = (key: string, given: unknown): Distribution => {
    const prior = toDistribution(OWNER, `priors.${key}`, given);
    if (key.startsWith("mu") || prior.quantile(0) >= 0) return prior;
    return reject(OWNER, `priors.${key}`, "a law of positive numbers, such as gamma or truncatedNormal", prior);
  };
  const byPath: Record<string, Distribution> = byName(SHOCK_KEYS, (key) => checked(key, priors[key]));
  for (let s = 0; s < states; s++) {
    for (const key of STATE_KEYS) {
      const given = priors[key];
      if (Array.isArray(given) && given.length !== states)
        reject(OWNER, `priors.${key}`, `one prior, or a list of ${states}`, given);
      byPath[`${key}[${s}]`] = checked(key, Array.isArray(given) ? given[s] : given);
    }
  }
  return byPath;
}
