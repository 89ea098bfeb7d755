import { clockOf } from "../../model/clock";
import { sum } from "../../numerics/grid";
import { hasMemory, RULES } from "../parts";
import { allowedErrorAt, type Point, pointOf, type Solver } from "../solver";
import { LEAST_ERROR, refinementOf } from "./refinement";

/** It follows the wear down as well as up, so it needs no assumption that wear never falls. */
export const levelSolver: Solver = {
  method: "a pass up the wear levels in the Laplace transform over time",
  computes: "first-passage",
  takes: [
    ...["linear-path wear", "power-path wear", "wiener wear", "stages by level", "hardThreshold"],
    ...["damage", "damage by magnitude", "poisson shocks", ...RULES],
  ],
  applies: ({ components: [{ stages }], shocks }) =>
    !hasMemory(shocks) && stages.every(({ wear }) => !wear || clockOf(wear).isLinear),
  solve: (model, question) => {
    const { times } = question;
    const refinement = refinementOf(model);
    const pointsWithin = (tolerances: number[]): Point[] =>
      refinement.occupancies(times, tolerances, "total").map(({ chances, error }) => {
        const density = sum(chances.map((chance, j) => chance * refinement.states[j].breakRate));
        return pointOf("survival", { value: sum(chances), error }, density);
      });
    // A tolerance of 0 skips a time that this solver could never reach.
    const reachable = (tolerance: number): number => (tolerance < LEAST_ERROR ? 0 : tolerance);
    const first = pointsWithin(times.map((time) => reachable(question.allowedError(time, 1))));
    // A relative tolerance is known only once the chance is.
    const allowed = first.map((point, i) => reachable(allowedErrorAt(question, times[i], point)));
    const canImprove = first.some(({ error }, i) => error > allowed[i] && error <= question.allowedError(times[i], 1));
    return canImprove
      ? pointsWithin(allowed).map((point, i) => (point.error < first[i].error ? point : first[i]))
      : first;
  },
};
