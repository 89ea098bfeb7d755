// Starts engines, and lends them out.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { EXPONENTIAL, layersOf, NORMAL, TAILS } from "../numerics/ziggurat";
import type { Engine, Host } from "./engine";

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
