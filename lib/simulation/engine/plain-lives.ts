// A short cut for a lone component that wears along straight lines and takes its damage from a tape. It plays the
// same lives as `ComponentRun`, from the same draws, but calls nothing, so that its whole state stays in registers.
import { ComponentRun, HARD, NONE, SOFT } from "./component-run";
import { record } from "./outcomes";
import { FIRST_CAPACITY } from "./shock-sequence";
import { Stage } from "./stage";
import { Tape } from "./tape";

/** Where the life being played began to read. */
const NEXT_SHOCK = memory.data(4, 4);
const NEXT_DAMAGE = memory.data(4, 4);

export function hasPlainLives(component: ComponentRun): bool {
  for (let stage: Stage | null = component.firstStage; stage; stage = stage.next) {
    if (stage.coefficients && stage.slopePerCoefficient != 1) return false;
    if (!(stage.hardThreshold > 0)) return false;
  }
  return component.damages != null && !component.accelerates && !component.shocks.hasMemory;
}

/**
 * Plays lives numbered from `from` up to `to`, each at most to a finite time. It stops early at one that reads past its
 * draws, into the NaN at their end, and puts back what that life took. Returns the number of the next life to play.
 */
export function playPlainLives(component: ComponentRun, lastTime: f64, from: i32, to: i32): i32 {
  const shocks = component.shocks;
  // Lives long enough to have grown the buffer would mostly be put back.
  if (shocks.capacity != FIRST_CAPACITY) return from;
  const damages = changetype<Tape>(component.damages);
  store<usize>(NEXT_SHOCK, shocks.start);
  store<usize>(NEXT_DAMAGE, damages.top);
  while (from < to && PlainLife.play(component, lastTime, from)) from++;
  shocks.start = min(load<usize>(NEXT_SHOCK), shocks.ready);
  damages.top = load<usize>(NEXT_DAMAGE);
  return from;
}

/** A class, since only a method can be marked for inlining in syntax that TypeScript's tools accept. */
class PlainLife {
  @inline static play(component: ComponentRun, lastTime: f64, life: i32): bool {
    let shock = load<usize>(NEXT_SHOCK);
    let damage = load<usize>(NEXT_DAMAGE);
    let stage = component.firstStage;
    let level = component.initial;
    let time: f64 = 0;
    let shockTime: f64 = 0;
    let slope: f64 = 0;
    for (; ; stage = changetype<Stage>(stage.next)) {
      const rates = stage.coefficients;
      if (rates) slope = load<f64>((rates.top -= 8));
      const barrier = stage.barrier;
      // Against a positive number, bits compare as the numbers do, and sooner.
      const hardThreshold = load<i64>(changetype<usize>(stage), offsetof<Stage>("hardThreshold"));
      let bytesLeft = load<usize>(NEXT_SHOCK) + 8 * stage.lastShock - shock;
      while (level < barrier) {
        const next = shockTime + load<f64>(shock);
        const reached = level + slope * (next - time);
        if (!(reached < barrier)) {
          if (next > lastTime) {
            // Decided as `ComponentRun` decides it, lest the two round a tie differently.
            if (level + slope * (lastTime - time) < barrier) return PlainLife.end(life, Infinity, NONE, shock, damage);
          }
          time += (barrier - level) / abs(slope);
          if (!(time <= next)) return PlainLife.putBackRates(component.firstStage, stage);
          if (time > lastTime) return PlainLife.end(life, Infinity, NONE, shock, damage);
          if (stage.isBarrierFatal) return PlainLife.end(life, time, SOFT, shock, damage);
          level = barrier;
          break;
        }
        if (next > lastTime) return PlainLife.end(life, Infinity, NONE, shock, damage);
        time = shockTime = next;
        const magnitude = load<i64>(shock, FIRST_CAPACITY);
        shock += 8;
        if (magnitude > hardThreshold) return PlainLife.end(life, time, HARD, shock, damage);
        level = reached + load<f64>((damage -= 8));
        if (!(bytesLeft -= 8)) break;
      }
      if (isNaN(level + slope)) return PlainLife.putBackRates(component.firstStage, stage);
      if (level < barrier) continue;
      if (stage.isBarrierFatal) break;
    }
    return PlainLife.end(life, time, SOFT, shock, damage);
  }

  @inline private static end(life: i32, time: f64, cause: i32, shock: usize, damage: usize): bool {
    record(life, time, cause);
    store<usize>(NEXT_SHOCK, shock + 8);
    store<usize>(NEXT_DAMAGE, damage);
    return true;
  }

  @inline private static putBackRates(first: Stage, last: Stage): bool {
    for (let stage = first; stage != last.next; stage = changetype<Stage>(stage.next)) {
      const rates = stage.coefficients;
      if (rates) rates.top += 8;
    }
    return false;
  }
}
