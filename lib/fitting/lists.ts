// Small jobs on lists that the readers and the fits share.
import { largest } from "../numerics/grid";

/** The indexes at which each key stands, in their order. */
export function groupIndexes<Key>(keys: readonly Key[]): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  keys.forEach((key, k) => {
    const group = groups.get(key);
    if (group) group.push(k);
    else groups.set(key, [k]);
  });
  return groups;
}

/** A record with a value for each name. */
export function byName<Name extends string, Value>(
  names: readonly Name[],
  valueOf: (name: Name, index: number) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name, j) => [name, valueOf(name, j)])) as Record<Name, Value>;
}

/** Each value less the one before it. */
export function differences(values: readonly number[]): number[] {
  return values.slice(1).map((value, j) => value - values[j]);
}

/** The least value. Unlike `Math.min(...values)`, it takes a list of any length. */
export function smallest(values: readonly number[]): number {
  return values.reduce((least, value) => Math.min(least, value), Infinity);
}

/** A number for each step of each unit, in one list. A step runs from a unit's reading j to its reading j + 1. */
export function overSteps<Unit extends { times: number[] }>(
  units: readonly Unit[],
  valueOf: (unit: Unit, j: number) => number,
): Float64Array {
  const values = new Float64Array(units.reduce((total, { times }) => total + times.length - 1, 0));
  let k = 0;
  for (const unit of units) {
    for (let j = 0; j < unit.times.length - 1; j++) values[k++] = valueOf(unit, j);
  }
  return values;
}

/** The median, by quickselect (Hoare, 1961), which is several times quicker than a sort. It reorders the values. */
export function median(values: Float64Array): number {
  const middle = Math.floor(values.length / 2);
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    // A random pivot keeps any pattern in the values from slowing the search. It does not affect the result.
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i] = values[j];
      values[j] = swapped;
      i++;
      j--;
    }
    if (j < middle) low = i;
    if (i > middle) high = j;
  }
  // Now no value before the middle is greater than the one there.
  const below = values.length % 2 === 0 ? largest(values.subarray(0, middle), -Infinity) : values[middle];
  return (below + values[middle]) / 2;
}
