// The types of the WebAssembly engine, whose source in engine/ says what each of its functions does.

/** Where an object or a list lies in the engine's memory; 0 for none. */
export type Address = number;

/** What the engine asks of the library: engine/host.ts. */
export interface Host {
  draw(source: number, address: Address): void;
  clockSpan(law: number, from: number, to: number): number;
  wear(law: number): void;
  onLongLife(shocks: number, time: number): void;
  onStage(component: number): void;
}

/** What the engine offers: engine/index.ts. Any call may grow its memory, which empties every view of that. */
export interface Engine {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly LIVES: { readonly value: Address };
  readonly CAUSES: { readonly value: Address };
  readonly SPARES: { readonly value: Address };
  readonly STRETCH: { readonly value: Address };

  setLayer(law: number, layer: number, width: number, core: number, floor: number, ceiling: number): void;
  setTails(normal: number, exponential: number): void;
  restart(a: number, b: number, c: number, d: number): void;
  refillSpares(): void;
  fillNormal(batch: Address, mean: number, sd: number): void;
  fillExponential(batch: Address, mean: number): void;

  setSystem(
    redundancy: number,
    horizon: number,
    firstStretch: number,
    gaps: number,
    magnitudes: number,
    growth: number,
    loadLimit: number,
    minimumGap: number,
  ): void;
  addTally(level: number, count: number, resets: boolean): void;
  newTape(source: number): Address;
  newStage(
    previous: Address,
    law: number,
    coefficients: Address,
    slopePerCoefficient: number,
    hardThreshold: number,
    barrier: number,
    lastShock: number,
    isBarrierFatal: boolean,
  ): Address;
  addComponent(
    firstStage: Address,
    initial: number,
    firstReading: number,
    threshold: number,
    damages: Address,
    damageSlope: number,
    harmlessLevel: number,
    accelerates: boolean,
    perShock: number,
    perDamage: number,
  ): void;

  newNumbers(length: number): Address;
  newCensus(times: Address): Address;
  playLives(census: Address, runs: number): void;
  playLevels(census: Address, runs: number): void;
  countByCause(census: Address, cause: number): number;
  countByTime(census: Address, i: number): number;

  renew(): void;
  playUntil(time: number): 0 | 1;
  life(): number;
  cause(): number;
  timeOf(component: number): number;
  levelOf(component: number): number;
  stageOf(component: number): number;
  causeOf(component: number): number;
  watch(component: number): void;
  readyShocks(): number;
  gapBefore(shock: number): number;
  magnitudeOf(shock: number): number;
}
