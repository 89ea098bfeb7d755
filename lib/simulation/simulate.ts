import type { System } from "../model/system";
import { startProgress } from "../numerics/progress";
import { BLOCK_RUNS, playBlocks } from "./blocks";
import { checkRequest, type Request, type SimulationOptions } from "./request";
import type { Simulation } from "./results";
import { summarise } from "./summary";
import { EndlessLife } from "./shock-sequence";

/**
 * Plays a model's lives shock by shock, and estimates R(t) as the share still alive. The same seed gives the same
 * result. If some life seems endless, all stop at the last of `times`, which the result's `horizon` then shows.
 * @example simulate(model, { times, runs: 1e6, seed: 1 }).reliability
 */
export function simulate(model: System, options: SimulationOptions): Simulation {
  const request = checkRequest("simulate", model, options);
  try {
    return play(request);
  } catch (error) {
    if (error instanceof EndlessLife) return play(cutAtLastTime(request));
    throw error;
  }
}

export function cutAtLastTime(request: Request): Request {
  return { ...request, plan: { ...request.plan, horizon: request.plan.lastNeeded } };
}

function play(request: Request): Simulation {
  const { model, plan } = request;
  const kept = request.keepLives ? plan.runs : 0;
  const outcomes = { lives: new Float64Array(kept), causes: new Uint8Array(kept) };
  const report = startProgress("Simulating");
  let block = 0;
  const counts = playBlocks(model, plan, outcomes, () => {
    report(Math.min(1, (block * BLOCK_RUNS) / plan.runs));
    return block++;
  });
  return summarise(request, counts, outcomes);
}
