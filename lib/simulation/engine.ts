// Starts the WebAssembly engine, whose source in engine/ says what each of its functions does.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { WORDS, WordStream } from "../numerics/random";
import { EXPONENTIAL, layersOf, NORMAL, TAILS } from "../numerics/ziggurat";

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

type Imports = Host & { exp: typeof Math.exp };

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: { host: Imports }) => { exports: Engine };
};

let compiled: object | undefined;
/** Starting an engine takes as long as thousands of lives, so the last is kept, unless its memory has grown large. */
let idle: Engine | undefined;
const MOST_IDLE_BYTES = 1 << 23;
const seats = new WeakMap<Engine, { host: Host }>();

/** An engine that serves this host alone, until `releaseEngine`. One that an error or Interrupt strands is garbage. */
export function takeEngine(host: Host): Engine {
  const engine = idle ?? startEngine({ host });
  idle = undefined;
  (seats.get(engine) as { host: Host }).host = host;
  return engine;
}

export function releaseEngine(engine: Engine): void {
  if (engine.memory.buffer.byteLength <= MOST_IDLE_BYTES) idle = engine;
}

function startEngine(seat: { host: Host }): Engine {
  // The build's, even when this file is run from source.
  compiled ??= new WebAssembly.Module(readFileSync(join(__dirname, "..", "..", "dist", "simulation", "engine.wasm")));
  const engine = instantiate(compiled, {
    draw: (source, address) => seat.host.draw(source, address),
    clockSpan: (law, from, to) => seat.host.clockSpan(law, from, to),
    wear: (law) => seat.host.wear(law),
    onLongLife: (shocks, time) => seat.host.onLongLife(shocks, time),
    onStage: (component) => seat.host.onStage(component),
    exp: Math.exp,
  });
  seats.set(engine, seat);
  engine.setTails(TAILS[NORMAL], TAILS[EXPONENTIAL]);
  for (const law of [NORMAL, EXPONENTIAL]) {
    layersOf(law).forEach(({ width, core, floor, ceiling }, i) => engine.setLayer(law, i, width, core, floor, ceiling));
  }
  return engine;
}

function instantiate(module: object, host: Imports): Engine {
  try {
    return new WebAssembly.Instance(module, { host }).exports;
  } catch (cause) {
    if ((cause as Error).name !== "RangeError") throw cause;
    throw new RangeError(
      "The simulator could not reserve its address space. If `ulimit -v` limits that, lift the limit or set " +
        "NODE_OPTIONS=--disable-wasm-trap-handler.",
      { cause },
    );
  }
}

/** The engine's random stream. Its words are read in place, since a call costs more than a variate. */
export class EngineStream extends WordStream {
  constructor(private readonly engine: Engine) {
    super();
  }

  protected refill(): void {
    const { engine } = this;
    if (this.words.length === 0) this.words = new Int32Array(engine.memory.buffer, engine.SPARES.value, WORDS + 1);
    if (this.words[WORDS] === WORDS) engine.refillSpares();
  }
}
