import type { Random } from "../../numerics/random";
import { quantileOf } from "../../numerics/statistics";
import { quote } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { byName } from "../lists";
import type { TrialLog } from "./trials";

/** A model that can be simulated, and the data that it is to explain. */
export interface AbcProblem<Name extends string, Data> {
  readonly priors: Readonly<Record<Name, Distribution>>;
  readonly observed: Data;
  /** Data like `observed`. `name` is the parameter being updated: what its summary does not read may be left out. */
  simulate(values: Readonly<Record<Name, number>>, random: Random, name: Name): Data;
  /** For each parameter, a statistic that is informative about it. A summary may read the other parameters, but not its own. */
  readonly summaries: Readonly<Record<Name, (data: Data, others: Readonly<Record<Name, number>>) => number>>;
}

/**
 * A problem as one chain sees it, with the parameters by number and at that chain's values. Looking them up by name
 * costs more than a small simulation does, so a model that is fitted often can provide this directly.
 */
export interface NumberedProblem<Data> {
  readonly observed: Data;
  set(j: number, value: number): void;
  /** Data for the summary of parameter j. They need only last until the next call. */
  simulate(j: number, random: Random): Data;
  summarise(j: number, data: Data): number;
}

export function numbered<Name extends string, Data>(
  problem: AbcProblem<Name, Data>,
  names: readonly Name[],
): NumberedProblem<Data> {
  const values = byName(names, () => NaN);
  return {
    observed: problem.observed,
    set: (j, value) => {
      values[names[j]] = value;
    },
    simulate: (j, random) => problem.simulate(values, random, names[j]),
    summarise: (j, data) => problem.summaries[names[j]](data, values),
  };
}

const NORMAL_INTERQUARTILE_RANGE = 1.349;

/** One chain's current values, and the moves that change one of them. */
export class AbcChain<Name extends string, Data> {
  private readonly values: number[];

  constructor(
    private readonly problem: NumberedProblem<Data>,
    private readonly names: readonly Name[],
    private readonly priors: readonly Distribution[],
    private readonly random: Random,
  ) {
    this.values = priors.map((prior) => prior.sample(random));
    this.values.forEach((value, j) => problem.set(j, value));
  }

  /** The observed summary of parameter j, given the others. */
  observedSummary(j: number): number {
    const summary = this.summarise(j, this.problem.observed);
    if (Number.isFinite(summary)) return summary;
    throw new RangeError(
      `abcGibbs: the summary of ${this.names[j]} is ${quote(summary)} for the observed data. It must be a finite ` +
        "number, and may read the other parameters but not its own.",
    );
  }

  /** The summary of data simulated with parameter j at `value`. */
  simulateSummary(j: number, value: number): number {
    this.problem.set(j, value);
    const summary = this.summarise(j, this.problem.simulate(j, this.random));
    if (typeof summary === "number" && !Number.isNaN(summary)) return summary;
    const where = quote(byName(this.names, (_, k) => (k === j ? value : this.values[k])));
    throw new RangeError(
      `abcGibbs: the summary of ${this.names[j]} is ${quote(summary)} for data simulated at ${where}.`,
    );
  }

  /** Moves parameter j to the first of `tries` proposals that the log accepts, if any, and returns its value. */
  update(j: number, log: TrialLog, tries: number): number {
    const target = this.observedSummary(j);
    for (let k = 0; k < tries; k++) {
      const value = this.priors[j].sample(this.random);
      if (log.judge(value, this.simulateSummary(j, value) - target)) return this.move(j, value);
    }
    return this.values[j];
  }

  /** Moves parameter j to the best of several proposals, which needs no tolerance. */
  moveToNearest(j: number, proposals: number): void {
    const target = this.observedSummary(j);
    let [best, nearest] = [this.values[j], Infinity];
    for (let k = 0; k < proposals; k++) {
      const value = k === 0 ? best : this.priors[j].sample(this.random);
      const distance = Math.abs(this.simulateSummary(j, value) - target);
      if (distance < nearest) [best, nearest] = [value, distance];
    }
    this.move(j, best);
  }

  /** The standard deviation that the summary of parameter j has by chance alone, estimated from its quartiles. */
  summarySd(j: number, simulations: number): number {
    const value = this.values[j];
    const sorted = Float64Array.from({ length: simulations }, () => this.simulateSummary(j, value)).sort();
    return (quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25)) / NORMAL_INTERQUARTILE_RANGE;
  }

  /** A summary that read its own parameter would bias the draws, so that one is NaN here and the summary fails. */
  private summarise(j: number, data: Data): number {
    this.problem.set(j, NaN);
    const summary = this.problem.summarise(j, data);
    this.problem.set(j, this.values[j]);
    return summary;
  }

  private move(j: number, value: number): number {
    this.problem.set(j, value);
    this.values[j] = value;
    return value;
  }
}
