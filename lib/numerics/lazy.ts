/**
 * A function from a package that loads on first call. Each of @stdlib's special functions takes 40–100 ms to load,
 * and most programs need few of them. `load` must name the package literally, so that a bundler can find it.
 */
export function lazyFunction<F extends (...args: never[]) => unknown>(load: () => F): F {
  let loaded: F | undefined;
  return ((...args: never[]) => {
    loaded ??= load();
    return loaded(...args);
  }) as F;
}

/** What a `Map` or a `WeakMap` holds for a key. The value is computed and stored on first use. */
export function cached<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  compute: () => Value,
): Value {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const value = compute();
  cache.set(key, value);
  return value;
}
