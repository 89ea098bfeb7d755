/**
 * A function from a package that loads on first call. Each of @stdlib's special functions takes 40–100 ms to load,
 * and most programs need few of them.
 */
export function lazyFunction<F extends (...args: never[]) => unknown>(packageName: string): F {
  let loaded: F | undefined;
  return ((...args: never[]) => (loaded ??= require(packageName) as F)(...args)) as F;
}
