/**
 * The least x in [low, high] at which a rising function reaches zero, to rounding. Secant steps alternate with
 * bisection, so steps and flat stretches, which reliability curves have, cannot stall it.
 */
export function findRoot(rising: (x: number) => number, low: number, high: number): number {
  let [fLow, fHigh] = [rising(low), rising(high)];
  if (fLow >= 0) return low;
  for (let step = 0; high - low > 2e-16 * Math.max(Math.abs(low), Math.abs(high)); step++) {
    const secant = low - (fLow * (high - low)) / (fHigh - fLow);
    const x = step % 2 === 0 && secant > low && secant < high ? secant : low + (high - low) / 2;
    if (!(x > low && x < high)) break;
    const value = rising(x);
    if (value < 0) [low, fLow] = [x, value];
    else [high, fHigh] = [x, value];
  }
  return high;
}

/** The root of a rising function on the positive numbers, searched outward from a guess; 0 or Infinity if none. */
export function findPositiveRoot(rising: (x: number) => number, guess: number): number {
  let [low, high] = [guess, guess];
  while (low > 0 && rising(low) >= 0) [low, high] = [low / 4, low];
  while (high < Infinity && rising(high) < 0) [low, high] = [high, high * 4];
  return low === 0 ? 0 : high === Infinity ? high : findRoot(rising, low, high);
}
