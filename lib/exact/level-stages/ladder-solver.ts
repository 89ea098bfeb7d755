import { sum } from "../../numerics/grid";
import type { Solver } from "../solver";
import { ladderOf } from "./ladder";
import { isLadder } from "./states";

/** It follows the wear down as well as up, so it needs no assumption that wear never falls. */
export const ladderSolver: Solver = {
  method: "a march up the wear levels in the Laplace transform over time",
  computes: "first-passage",
  applies: isLadder,
  solve: (model, { times, tolerance }) => {
    const ladder = ladderOf(model);
    const { chances, error } = ladder.occupancy(times, tolerance, "total");
    return {
      reliability: chances.map(sum),
      hardFailureDensity: chances.map((row) => sum(row.map((chance, j) => chance * ladder.states[j].breakRate))),
      error,
    };
  },
};
