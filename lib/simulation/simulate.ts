import type { System } from "../model/system";
import { startProgress } from "../numerics/progress";
import { BLOCK_RUNS, playBlocks } from "./blocks";
import { EndlessLife } from "./load-model";
import { checkRequest, type Request, type SimulationOptions } from "./request";
import type { Simulation } from "./results";
import { summarise } from "./summary";
import { playOnThreads, sharedBuffer } from "./threads";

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
    if (!(error instanceof EndlessLife)) throw error;
    return play({ ...request, plan: { ...request.plan, horizon: request.plan.lastNeeded } });
  }
}

function play(request: Request): Simulation {
  const { model, plan, threads } = request;
  const kept = request.keepLives ? plan.runs : 0;
  const outcomes =
    threads > 1
      ? { lives: new Float64Array(sharedBuffer(kept, 8)), causes: new Uint8Array(sharedBuffer(kept, 1)) }
      : { lives: new Float64Array(kept), causes: new Uint8Array(kept) };
  const report = startProgress("Simulating");
  const onBlock = (block: number): void => report(Math.min(1, (block * BLOCK_RUNS) / plan.runs));
  let block = 0;
  const counts =
    (threads > 1 && playOnThreads(model, plan, outcomes, threads, onBlock)) ||
    playBlocks(model, plan, outcomes, () => {
      onBlock(block);
      return block++;
    });
  return summarise(request, counts, outcomes);
}
