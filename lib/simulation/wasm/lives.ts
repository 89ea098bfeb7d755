// The accelerator's loop, in AssemblyScript, which the build compiles to WebAssembly. It makes the draws and the
// roundings of `Simulator` in the same order, for the models that ../accelerator.ts lets through. Memory is addressed
// in bytes, 8 to a number. It is only a quicker way to the same lives, so a reader can skip this folder.
import { EXPONENTIAL, fill, NORMAL, restart } from "./random";

export { EDGES, FLOORS, prepare, STATES } from "./random";

/** `BLOCK_RUNS` of ../blocks.ts, `MOST_STAGES` of model/component.ts, and the indices into `CAUSES` of ../results.ts. */
const BLOCK_RUNS = 1 << 14;
const MOST_STAGES = 100;
const NONE = 0;
const SOFT = 1;
const HARD = 2;

/** What holds in every stage. ../accelerator.ts writes these fields at `MODEL`, in this order. */
class Model {
  horizon!: f64;
  latestShock!: f64;
  initial!: f64;
  meanGap!: f64;
  damageMean!: f64;
  damageSd!: f64;
}

/** As `StageLaw` of ../component.ts. */
class Stage {
  rateMean!: f64;
  rateSd!: f64;
  barrier!: f64;
  reachedAt!: f64;
  /** The normal variates that give a fatal magnitude, as a range of their bits, since integers compare sooner. */
  firstFatal!: u64;
  fatalCount!: u64;
  endsAtShockCount!: i32;
  drawsRate!: bool;
  isBarrierFatal!: bool;
}

export const MODEL = memory.data(offsetof<Model>(), 16);
const STAGE_BYTES = 64;
const STAGES = memory.data(MOST_STAGES * STAGE_BYTES, 16);
export const LIVES = memory.data(BLOCK_RUNS * 8, 16);
export const CAUSES = memory.data(BLOCK_RUNS, 16);

/** Variates are made ahead, in pools. A life starts only while they hold a rate a stage, and two variates a shock. */
const MOST_SHOCKS = 100;
const POOL_BYTES = 4096 * 8;
const LAST_START: usize = POOL_BYTES - (MOST_STAGES + 2 * MOST_SHOCKS) * 8;
const NORMALS = memory.data(POOL_BYTES, 16);
const GAPS = memory.data(POOL_BYTES, 16);
/** How far each pool has been used. */
let normalsUsed: usize;
let gapsUsed: usize;

/** A `rateSd` of 0 keeps the earlier rate. A shock is fatal if its magnitude's normal variate is above `fatalAbove`. */
export function setStage(
  index: i32,
  rateMean: f64,
  rateSd: f64,
  barrier: f64,
  reachedAt: f64,
  fatalAbove: f64,
  endsAtShockCount: f64,
  isBarrierFatal: bool,
): void {
  const stage = changetype<Stage>(STAGES + index * STAGE_BYTES);
  stage.rateMean = rateMean;
  stage.rateSd = rateSd;
  stage.barrier = barrier;
  stage.reachedAt = reachedAt;
  // In the order of their bits, the positive numbers come first and then the negative ones, each by rising size.
  const bits = reinterpret<u64>(fatalAbove);
  stage.firstFatal = fatalAbove < 0 ? 0 : bits + 1;
  stage.fatalCount = fatalAbove < 0 ? bits : reinterpret<u64>(Infinity) - bits;
  stage.endsAtShockCount = i32(min(endsAtShockCount, MOST_SHOCKS));
  stage.drawsRate = rateSd > 0;
  stage.isBarrierFatal = isBarrierFatal;
}

/** Writes each run's life and cause. Returns false if it gave up on a life. */
export function simulateLives(runs: i32): bool {
  restart();
  normalsUsed = gapsUsed = POOL_BYTES;
  for (let run = 0; run < runs; run++) {
    if (normalsUsed > LAST_START) normalsUsed = topUp(NORMAL, NORMALS, normalsUsed);
    if (gapsUsed > LAST_START) gapsUsed = topUp(EXPONENTIAL, GAPS, gapsUsed);
    if (!inline.always(simulateLife(run))) return false;
  }
  return true;
}

/** Moves a pool's unused variates to its front, fills the rest, and returns how far it is now used. */
function topUp(law: i32, pool: usize, used: usize): usize {
  memory.copy(pool, pool + used, usize(POOL_BYTES) - used);
  fill(law, pool + POOL_BYTES - used, pool + POOL_BYTES, changetype<Model>(MODEL).meanGap);
  return 0;
}

/** Gives up on a life that takes `MOST_SHOCKS`, or in which two events lie within a rounding error of each other. */
function simulateLife(run: i32): bool {
  const model = changetype<Model>(MODEL);
  const firstGap = gapsUsed;
  let gap = firstGap;
  let normal = normalsUsed;
  let wear = model.initial;
  let rate: f64 = 0;
  let time: f64 = 0;
  let lastShockTime: f64 = 0;
  for (let row = STAGES; gap != firstGap + 8 * MOST_SHOCKS; row += STAGE_BYTES) {
    const stage = changetype<Stage>(row);
    if (stage.drawsRate) {
      rate = stage.rateMean + stage.rateSd * load<f64>(normal, NORMALS);
      normal += 8;
    }
    const reachedAt = stage.reachedAt;
    const lastGap = firstGap + 8 * stage.endsAtShockCount;
    while (wear < reachedAt) {
      // If the life ends before this shock, `Simulator` has still drawn it, so its gap is spent.
      const shockTime = lastShockTime + load<f64>(gap, GAPS);
      if (shockTime > model.latestShock) {
        if (wear + rate * (model.horizon - time) < reachedAt) return end(run, Infinity, NONE, normal, gap + 8);
      }
      const worn = wear + rate * (shockTime - time);
      if (worn >= reachedAt) {
        time += (stage.barrier - wear) / rate;
        if (time >= shockTime) return false;
        if (time >= model.horizon) return false;
        if (stage.isBarrierFatal) return end(run, time, SOFT, normal, gap + 8);
        wear = stage.barrier;
        break;
      }
      gap += 8;
      time = lastShockTime = shockTime;
      if (load<u64>(normal, NORMALS) - stage.firstFatal < stage.fatalCount)
        return end(run, time, HARD, normal + 8, gap);
      wear = worn + (model.damageMean + model.damageSd * load<f64>(normal, NORMALS + 8));
      normal += 16;
      if (gap == lastGap) break;
    }
    if (wear < reachedAt) continue;
    if (stage.isBarrierFatal) return time == lastShockTime && end(run, time, SOFT, normal, gap);
  }
  return false;
}

function end(run: i32, life: f64, cause: i32, normal: usize, gap: usize): bool {
  store<f64>(run * 8, life, LIVES);
  store<u8>(run, cause, CAUSES);
  normalsUsed = normal;
  gapsUsed = gap;
  return true;
}
