// The simulator's event loop, in AssemblyScript, which the build compiles to WebAssembly: in JavaScript, straight wear
// took three times as long. These are the functions that the library calls; ../engine.ts gives their types there.
import { Census } from "./census";
import { ComponentRun } from "./component-run";
import { Numbers } from "./numbers";
import { ShockSequence, Tally } from "./shock-sequence";
import { Stage } from "./stage";
import { SystemRun } from "./system-run";
import { Tape } from "./tape";
import { setState } from "./xoshiro";

export { fillExponential, fillNormal } from "./batches";
export { CAUSES, LIVES } from "./outcomes";
export { STRETCH } from "./stretch";
export { refillSpares, SPARES } from "./xoshiro";
export { setLayer, setTails } from "./ziggurat";

/** An instance of the engine plays one system at a time. */
let system = changetype<SystemRun>(0);
let tapes: Tape[] = [];

/** Begins a new system, in the memory of the last. */
export function setSystem(
  redundancy: i32,
  horizon: f64,
  firstStretch: f64,
  gaps: i32,
  magnitudes: i32,
  growth: f64,
  loadLimit: f64,
  minimumGap: f64,
): void {
  // @ts-expect-error AssemblyScript's typings leave this one out.
  heap.reset();
  tapes = new Array<Tape>();
  const shocks = new ShockSequence(gaps, magnitudes, growth, loadLimit, minimumGap);
  system = new SystemRun(shocks, redundancy, horizon, firstStretch);
}

export function addTally(level: f64, count: f64, resets: bool): void {
  system.shocks.addTally(new Tally(level, count, resets));
}

export function newTape(source: i32): Tape {
  tapes.push(new Tape(source));
  return tapes[tapes.length - 1];
}

export function newStage(
  previous: Stage | null,
  law: i32,
  coefficients: Tape | null,
  slopePerCoefficient: f64,
  hardThreshold: f64,
  barrier: f64,
  lastShock: i32,
  isBarrierFatal: bool,
): Stage {
  const stage = new Stage(law, coefficients, slopePerCoefficient, hardThreshold, barrier, lastShock, isBarrierFatal);
  if (previous) {
    previous.next = stage;
    stage.number = previous.number + 1;
  }
  return stage;
}

export function addComponent(
  firstStage: Stage,
  initial: f64,
  firstReading: f64,
  threshold: f64,
  damages: Tape | null,
  damageSlope: f64,
  harmlessLevel: f64,
  accelerates: bool,
  perShock: f64,
  perDamage: f64,
): void {
  system.components.push(
    new ComponentRun(
      system.shocks,
      firstStage,
      initial,
      firstReading,
      threshold,
      damages,
      damageSlope,
      harmlessLevel,
      accelerates,
      perShock,
      perDamage,
    ),
  );
}

/** Moves to another random stream, with nothing left over from the last. */
export function restart(a: i32, b: i32, c: i32, d: i32): void {
  setState(a, b, c, d);
  for (let i = 0; i < tapes.length; i++) tapes[i].discard();
  system.shocks.discard();
}

// Whole lives, a block at a time.

export function newNumbers(length: i32): Numbers {
  return new StaticArray<f64>(length);
}

export function newCensus(times: Numbers): Census {
  return new Census(times);
}

export function playLives(census: Census, runs: i32): void {
  system.playLives(runs);
  census.count(runs);
}

export function playLevels(census: Census, runs: i32): void {
  for (let i = 0; i < runs; i++) {
    system.playLevels(census.times, census.byTime);
    census.byCause[system.cause] += 1;
  }
}

export function countByCause(census: Census, cause: i32): i32 {
  return census.byCause[cause];
}

export function countByTime(census: Census, i: i32): i32 {
  return census.byTime[i];
}

// One life, step by step.

export function renew(): void {
  system.renew();
}

export function playUntil(time: f64): bool {
  return system.playUntil(time);
}

export function life(): f64 {
  return system.life;
}

export function cause(): i32 {
  return system.cause;
}

export function timeOf(component: i32): f64 {
  return system.components[component].time;
}

export function levelOf(component: i32): f64 {
  return system.components[component].level;
}

export function stageOf(component: i32): i32 {
  return system.components[component].stage.number;
}

export function causeOf(component: i32): i32 {
  return system.components[component].cause;
}

export function watch(component: i32): void {
  system.components[component].watchedAs = component;
}

export function readyShocks(): i32 {
  return i32((system.shocks.ready - system.shocks.start) / 8);
}

export function gapBefore(shock: i32): f64 {
  return system.shocks.gapBefore(system.shocks.at(shock));
}

export function magnitudeOf(shock: i32): f64 {
  const magnitude = system.shocks.magnitudeOf(system.shocks.at(shock));
  return magnitude == Infinity ? system.shocks.trippingMagnitude : magnitude;
}
