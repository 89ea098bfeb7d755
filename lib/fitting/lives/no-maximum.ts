// Lives to which a law has no best fit: why not, and what they show all the same.
import { largest, sum } from "../../numerics/grid";
import { findRoot } from "../../numerics/roots";
import { betainc } from "../../numerics/beta";
import type { Stress } from "../stress";
import { boundsOf, countOf, type LifeRow } from "./data";
import { hasSpread, type LifeFamily } from "./families";

/** A cause that can be seen in the data, before any search. */
export function causeOfNoMaximum(family: LifeFamily, rows: readonly LifeRow[], stress?: Stress): string | undefined {
  let [latestRunning, earliestFailed] = [0, Infinity];
  for (const row of rows) {
    const [lower, upper] = boundsOf(row);
    [latestRunning, earliestFailed] = [Math.max(latestRunning, lower), Math.min(earliestFailed, upper)];
  }
  if (earliestFailed === Infinity) return "there are no failures, so any longer life fits better";
  if (latestRunning === 0) return "every unit had failed when it was first seen, so any shorter life fits better";
  if (hasSpread(family) && latestRunning <= earliestFailed) {
    return `all the lives could equal ${earliestFailed}, so the data do not settle their spread`;
  }
  if (!stress) return undefined;
  const failing = [...new Set(stress.values.filter((_, k) => rows[k].status !== "running"))];
  const isEdge =
    stress.values.every((value) => value <= failing[0]) || stress.values.every((value) => value >= failing[0]);
  if (failing.length > 1 || !isEdge) return undefined;
  return `units failed only at ${stress.column} = ${failing[0]}, so any greater effect of stress fits better`;
}

const rounded = (x: number): number => Number(x.toPrecision(4));

/** The one-sided bounds that need no fitted law, in words. Under stress they are those of the units nearest to use. */
export function supportedBound(all: readonly LifeRow[], confidence: number, stress?: Stress): string {
  const rows = stress ? all.filter((_, k) => stress.values[k] === stress.nearest) : all;
  const level = stress ? ` at ${stress.column} = ${stress.nearest}` : "";
  const lead = `With ${rounded(100 * confidence)}% confidence${level}, and whatever the law,`;
  const seenRunning = rows.filter((row) => boundsOf(row)[0] > 0).sort((a, b) => a.time - b.time);
  if (seenRunning.length === 0) {
    const failed = rows.filter(({ status }) => status !== "running");
    if (failed.length === 0) return "";
    const time = largest(failed.map((row) => boundsOf(row)[1]));
    return `${lead} R(${time}) is at most ${rounded(1 - binomialLowerBound(countOf(failed), 0, confidence))}.`;
  }
  // The age that half of the units are known to have reached. One that may have failed sooner counts as if it had.
  let remaining = countOf(seenRunning) / 2;
  const { time } = seenRunning.find(({ count }) => {
    remaining -= count;
    return remaining < 0;
  }) as LifeRow;
  const reached = countOf(seenRunning.filter((row) => row.time >= time));
  const lost = countOf(rows.filter((row) => row.status !== "running" && boundsOf(row)[0] < time));
  const bound = `${lead} the chance of lasting until ${time} is at least ${rounded(binomialLowerBound(reached, lost, confidence))}.`;
  if (rows.some(({ status }) => status !== "running")) return bound;
  const mean = sum(rows.map((row) => row.count * row.time)) / -Math.log1p(-confidence);
  return `${bound} If the failure rate is constant, the mean life is at least ${rounded(mean)}.`;
}

/** The exact lower confidence bound on a chance, after Clopper and Pearson (1934). */
function binomialLowerBound(successes: number, failures: number, confidence: number): number {
  return findRoot((chance) => betainc(chance, successes, failures + 1) - (1 - confidence), 0, 1);
}
