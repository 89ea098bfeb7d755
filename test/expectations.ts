import { expect } from "vitest";
import { agreement } from "../lib";

export function expectRelative(actual, expected, tolerance = 1e-8) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

export function expectCurve(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...expected.map((value, i) => Math.abs(actual[i] - value)))).toBeLessThanOrEqual(tolerance);
}

/** The suite makes hundreds of such checks, so each may raise a false alarm only once in 100,000. */
export function agrees(curve, simulated, tolerance = 1e-7) {
  return agreement(curve, simulated, { falseAlarmRate: 1e-5, tolerance }).agrees;
}

/** Tests draws against a law by the share above each of its quantiles, far tails included. */
export function followsLaw(draws, law) {
  const shares = [1e-5, 1e-4, 1e-3, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4].flatMap((p) => [p, 1 - p]).concat(0.5);
  const reliability = shares.map((p) => {
    const x = law.quantile(p);
    let above = 0;
    for (let i = 0; i < draws.length; i++) above += +(draws[i] > x);
    return above / draws.length;
  });
  return agrees(
    shares.map((p) => 1 - p),
    { reliability, runs: draws.length },
  );
}
