/** The value that sorting would put at a rank, from 0, by Hoare's selection. It reorders the list, and allocates nothing. */
export function valueAtRank(values: f64[], rank: i32): f64 {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) low = i;
    if (i > rank) high = j;
  }
  return values[rank];
}
