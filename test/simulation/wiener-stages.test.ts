import { describe, expect, it } from "vitest";
import {
  agreement,
  muhammad2024,
  normal,
  poisson,
  simulate,
  simulateInspections,
  system,
  wienerProcess,
} from "../../lib";
import { normalCdf } from "../../lib/numerics/normal";

const [drift, diffusion, exponent, threshold] = [1, 1.5, 1.4, 3];
const wear = wienerProcess({ drift, diffusion, exponent });
const times = [0.5, 1, 2, 4];
const mean = (values) => values.reduce((total, x) => total + x) / values.length;

describe("Wiener stages that are all alike are one Wiener process", () => {
  const stages = [{ wear }, ...[1, 2, 3].map((shocks) => ({ from: { shocks }, wear }))];
  const model = system({ shocks: { arrivals: poisson({ rate: 2 }) }, components: [{ threshold, stages }] });
  const below = (level, t) => normalCdf((level - drift * t ** exponent) / (diffusion * t ** (exponent / 2)));
  const expected = {
    level: times.map((t) => below(threshold, t)),
    "first-passage": times.map(
      (t) => below(threshold, t) - Math.exp((2 * drift * threshold) / diffusion ** 2) * below(-threshold, t),
    ),
  };

  it.each([
    ["level", "first-passage"],
    ["first-passage", "level"],
  ] as const)("under %s, and not %s", (criterion, other) => {
    const simulated = simulate(model, { times, runs: 2e5, criterion });
    expect(agreement(expected[criterion], simulated).agrees).toBe(true);
    expect(agreement(expected[other], simulated).agrees).toBe(false);
  });
});

describe("inspections", () => {
  const units = 2e4;

  it("follow each state's drift and diffusion on the common clock", () => {
    const p = { ...muhammad2024.study.parameters, Xf: 1e9, Xw: 1e9, sigmaH: 0 };
    const scores = simulateInspections(muhammad2024.model(p), { times: [1], units }).map((record) => {
      const edges = [0, ...record.shockTimes.slice(0, 3), 1];
      const spans = edges.slice(1).map((end, s) => end ** p.b[s] - edges[s] ** p.b[s]);
      const expected = spans.reduce((total, span, s) => total + p.mu[s] * span, p.muH * record.shockTimes.length);
      expect(record.stages[0][0]).toBe(spans.length - 1);
      return (
        (record.levels[0][0] - expected) /
        Math.sqrt(spans.reduce((total, span, s) => total + p.sigma[s] ** 2 * span, 0))
      );
    });
    expect(Math.abs(mean(scores))).toBeLessThan(4 / Math.sqrt(units));
    expect(Math.abs(mean(scores.map((z) => z * z)) - 1)).toBeLessThan(4 * Math.sqrt(2 / units));
  });

  it("give increments two errors each, one shared with the neighbour", () => {
    const model = system({ components: [{ threshold: 1e9, wear: wienerProcess({ drift: 0, diffusion: 0.5 }) }] });
    const readings = simulateInspections(model, { times: [1, 2, 3], units, measurementSd: 1 }).map(
      (r) => r.readings[0],
    );
    const bound = 4 * 2.25 * Math.sqrt(2 / units);
    expect(Math.abs(mean(readings.map(([a, b]) => (b - a) ** 2)) - 2.25)).toBeLessThan(bound);
    expect(Math.abs(mean(readings.map(([a, b, c]) => (b - a) * (c - b))) + 1)).toBeLessThan(bound);
  });

  it("break no unit by their error", () => {
    const damage = normal({ mean: 0.3, sd: 0.1 });
    const model = system({ shocks: { arrivals: poisson({ rate: 1 }) }, components: [{ threshold, wear, damage }] });
    const lives = (measurementSd) => simulateInspections(model, { times, units: 50, measurementSd }).map((r) => r.life);
    expect(lives(100)).toEqual(lives(0));
  });
});
