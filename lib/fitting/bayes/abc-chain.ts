import type { Random } from "../../numerics/random";
import { quote } from "../../numerics/validate";
import type { Distribution } from "../../probability/distribution";
import { quantileOf } from "./diagnostics";
import { byName } from "./posterior";

/** A model that can be simulated, and the data that it is to explain. */
export interface AbcProblem<Name extends string, Data> {
  readonly priors: Readonly<Record<Name, Distribution>>;
  readonly observed: Data;
  /** Data like `observed`. `name` is the parameter being updated: what its summary does not read may be left out. */
  simulate(values: Readonly<Record<Name, number>>, random: Random, name: Name): Data;
  /** For each parameter, a number that tells of it. A summary may read the other parameters, but not its own. */
  readonly summaries: Readonly<Record<Name, (data: Data, others: Readonly<Record<Name, number>>) => number>>;
}

/** One chain's current values, and the moves that change one of them. */
export class AbcChain<Name extends string, Data> {
  readonly values: Record<Name, number>;

  constructor(
    private readonly problem: AbcProblem<Name, Data>,
    private readonly names: readonly Name[],
    private readonly priors: readonly Distribution[],
    private readonly random: Random,
  ) {
    this.values = byName(names, (_, j) => priors[j].sample(random));
  }

  /** The observed summary of parameter j, given the others. */
  target(j: number): number {
    const summary = this.summarise(j, this.problem.observed);
    if (Number.isFinite(summary)) return summary;
    throw new RangeError(
      `abcGibbs: the summary of ${this.names[j]} is ${quote(summary)} for the observed data. It must be a finite ` +
        "number, and may read the other parameters but not its own.",
    );
  }

  propose(j: number): number {
    return this.priors[j].sample(this.random);
  }

  /** The summary of data simulated with parameter j at `value`. */
  simulateSummary(j: number, value: number): number {
    const { values, problem } = this;
    const name = this.names[j];
    const current = values[name];
    values[name] = value;
    const summary = this.summarise(j, problem.simulate(values, this.random, name));
    values[name] = current;
    if (typeof summary === "number" && !Number.isNaN(summary)) return summary;
    const where = quote({ ...values, [name]: value });
    throw new RangeError(`abcGibbs: the summary of ${name} is ${quote(summary)} for data simulated at ${where}.`);
  }

  /** Moves parameter j to the best of several proposals, which needs no tolerance. */
  approach(j: number, proposals: number): void {
    const target = this.target(j);
    let [best, nearest] = [this.values[this.names[j]], Infinity];
    for (let k = 0; k < proposals; k++) {
      const value = k === 0 ? best : this.propose(j);
      const distance = Math.abs(this.simulateSummary(j, value) - target);
      if (distance < nearest) [best, nearest] = [value, distance];
    }
    this.values[this.names[j]] = best;
  }

  /** How much the summary of parameter j varies by chance alone: a deviation taken from its quartiles. */
  noise(j: number, simulations: number): number {
    const value = this.values[this.names[j]];
    const sorted = Float64Array.from({ length: simulations }, () => this.simulateSummary(j, value)).sort();
    return (quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25)) / 1.349;
  }

  /** Hiding the parameter makes a summary that reads it fail, where it would bias the draws in silence. */
  private summarise(j: number, data: Data): number {
    const { values } = this;
    const name = this.names[j];
    const current = values[name];
    values[name] = NaN;
    const summary = this.problem.summaries[name](data, values);
    values[name] = current;
    return summary;
  }
}
