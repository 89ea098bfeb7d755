/** The chance that at least `needed` of some independent events happen. */
export function atLeast(needed: number, chances: readonly number[]): number {
  if (needed === chances.length) return chances.reduce((product, chance) => product * chance, 1);
  // Entry k is the chance of k or more so far. Nothing is subtracted from a sum, so a tiny result keeps its digits.
  const reached = [1];
  for (let k = 1; k <= needed; k++) reached.push(0);
  for (const chance of chances) {
    for (let k = needed; k > 0; k--) reached[k] = reached[k] * (1 - chance) + reached[k - 1] * chance;
  }
  return reached[needed];
}
