// What the engine asks of the library, which knows the distributions and the wear laws. See ../load-model.ts.

/** Writes a batch of draws from a numbered source. */
export declare function draw(source: i32, address: usize): void;

/** How far a numbered law's clock moves between two times. */
export declare function clockSpan(law: i32, from: f64, to: f64): f64;

/** Wears by a numbered law over `STRETCH`, or until the gain first fills its room, and writes the outcome there. */
export declare function wear(law: i32): void;

/** Told of a life that has taken very many shocks. It may throw. */
export declare function onLongLife(shocks: i32, time: f64): void;

/** Told that a watched component has entered a stage. */
export declare function onStage(component: i32): void;

/** JavaScript's `Math.exp`, from which AssemblyScript's may differ in the last bit. */
export declare function exp(x: f64): f64;
