import { describe, expect, it } from "vitest";
import { fitArrivals, readEventTimes } from "../../lib";
import reference from "../reference/fits.json";

const coal = readEventTimes("data/coal.csv");
const expected = reference["coal.csv"];
const watch = { start: 1851, end: 1963 };

describe("the coal-mine explosions", () => {
  it.each([1, 1e5, 1e-9])("match SciPy's fit with times × %d", (scale) => {
    const times = coal.times.map((time) => time * scale);
    const fit = fitArrivals(times, { intensity: "exponential", start: 1851 * scale, end: 1963 * scale });
    expect(fit.logLikelihood + 191 * Math.log(scale)).toBeCloseTo(expected.loglik, 6);
    expect(fit.parameters.r * scale).toBeCloseTo(expected.r, 7);
    expect(fit.parameters.c * scale).toBeCloseTo(expected.c, 9);
    expect(fit.standardErrors.r / fit.parameters.r).toBeCloseTo(expected.se_log_r, 8);
    expect(fit.standardErrors.c * scale).toBeCloseTo(expected.se_c, 10);
    expect(fit.expectedCount(1963 * scale)).toBeCloseTo(191, 7);
  });

  it("fail the test for a constant rate", () => {
    const fit = fitArrivals(coal, watch);
    expect(fit.logLikelihood).toBeCloseTo(expected.loglik_homogeneous, 6);
    expect(fit.arrivals).toEqual({ kind: "poisson", rate: 191 / 112, growth: 0 });
    expect(fit.trend.direction).toBe("falling");
    expect(fit.notes.join()).toMatch(/try intensity: "exponential"/);
  });

  it("are not taken to have been watched since the year 0", () => {
    expect(() => fitArrivals(coal)).toThrow(/\{ start: 1851 \}/);
  });
});

describe("fitArrivals", () => {
  it("gives the tabulated limits of a Poisson count", () => {
    const { r } = fitArrivals([1, 2, 3, 4, 5], { end: 10 }).intervals;
    expect(r[0]).toBeCloseTo(0.16235, 5);
    expect(r[1]).toBeCloseTo(1.16683, 5);
    expect(fitArrivals([], { end: 1 }).intervals.r).toEqual([0, expect.closeTo(-Math.log(0.025), 9)]);
  });

  it("leaves out of Laplace's test an event that closes the watch", () => {
    expect(fitArrivals([6, 8, 10], { end: 10 }).trend.laplace).toBeCloseTo((24 - 15) / Math.sqrt(300 / 12), 12);
    expect(fitArrivals([6, 8, 10]).trend.laplace).toBeCloseTo((14 - 10) / Math.sqrt(200 / 12), 12);
  });

  it("finds no growth in evenly placed events", () => {
    const { parameters, standardErrors } = fitArrivals([1, 3, 5, 7], { intensity: "exponential", end: 8 });
    expect(parameters).toEqual({ r: expect.closeTo(0.5, 12), c: expect.closeTo(0, 12) });
    expect(standardErrors.c).toBeCloseTo(Math.sqrt(12 / (4 * 64)), 12);
  });

  it("pools units that were watched for different times", () => {
    const [events, end] = [
      { A: [2, 7, 9], B: [4.5] },
      { A: 10, B: 5, C: 5 },
    ];
    expect(fitArrivals(events, { end }).parameters.r).toBe(4 / 20);
    const fit = fitArrivals(events, { end, intensity: "exponential" });
    const direct = (r, c) => 4 * Math.log(r) + 22.5 * c - (r * (Math.expm1(10 * c) + 2 * Math.expm1(5 * c))) / c;
    const { r, c } = fit.parameters;
    expect(fit.logLikelihood).toBeCloseTo(direct(r, c), 10);
    for (const factor of [0.999, 1.001]) {
      expect(Math.max(direct(r * factor, c), direct(r, c * factor))).toBeLessThan(fit.logLikelihood);
    }
  });

  it.each([
    [[], {}, /end must be a finite number/],
    [[3], { intensity: "exponential", end: 5 }, /at least two events/],
    [[5, 5], { intensity: "exponential" }, /not all at one end/],
    [[1, 2], { start: 3, end: 2 }, /end must be after start/],
    [[1, NaN], {}, /events\[1\] must be a finite number/],
    [{ A: [1], B: [2] }, { end: { A: 3 } }, /end\["B"\]/],
  ])("refuses %j with %j", (events, options, message) => {
    expect(() => fitArrivals(events, options)).toThrow(message);
  });
});
