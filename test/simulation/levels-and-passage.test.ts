// The simulator against closed forms, for the parts that Chang et al. (2021) bring.
import { describe, expect, it } from "vitest";
import * as sw from "../../lib";
import { normalCdf } from "../../lib/numerics/normal";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const poisson = (n, mean) => (Math.exp(-mean) * mean ** n) / factorial(n);
const sumTo = (last, term) => Array.from({ length: last + 1 }, (_, n) => term(n)).reduce((a, b) => a + b);
const never = [{ threshold: 1, wear: sw.linearPath({ rate: 0 }) }];

function expectCurve(spec, times, expected) {
  const simulated = sw.simulate(sw.system(spec), { times, runs: 1e5, seed: 1 });
  expect(sw.agreement(times.map(expected), simulated, { falseAlarmRate: 1e-4 }).rejected).toEqual([]);
}

describe("stages entered at a level", () => {
  const slope = (rate) => sw.linearPath({ rate });
  const stages = [{ wear: slope(1) }, { from: { level: 2 }, wear: slope(2) }, { from: { level: 2.5 }, wear: slope(4) }];

  it("change the rate where the drift reaches the level", () => {
    const { lives } = sw.simulate(sw.system({ components: [{ threshold: 4.5, stages }] }), { times: [1], runs: 3 });
    expect(Array.from(lives)).toEqual([2.75, 2.75, 2.75]);
  });

  it("keep a jump's overshoot, and skip the stages that it clears", () => {
    const shocks = { arrivals: sw.renewal({ gaps: 1.5 }) };
    const model = sw.system({ shocks, components: [{ threshold: 4.5, damage: 2, stages }] });
    const [{ life, components }] = sw.simulate(model, { times: [9], runs: 1, histories: 1 }).histories;
    expect(components[0].stageChanges.at(-1)).toEqual({ time: 1.5, level: 3.5, stage: 2 });
    expect(life).toBe(1.75);
  });

  it("judge a shock by the stage that it finds", () => {
    const frail = [
      { wear: slope(0), hardThreshold: 2 },
      { from: { level: 1 }, hardThreshold: 0.5 },
    ];
    const shocks = { arrivals: sw.poisson({ rate: 1 }), magnitude: 1 };
    const spec = { shocks, components: [{ threshold: 9, damage: 1.5, stages: frail }] };
    expectCurve(spec, [0.5, 2, 5], (t) => poisson(0, t) + poisson(1, t));
  });
});

describe("first passage", () => {
  const times = [0.5, 1.5, 3, 5, 9];
  // Harmless shocks cut each life into stretches, which must not change its law.
  const unit = (wear, rate) => ({ shocks: { arrivals: sw.poisson({ rate }) }, components: [{ threshold: 3, wear }] });

  describe.each([0, 2])("among %d shocks a unit of time", (rate) => {
    it.each([0.8, -0.2])("of a Wiener process with drift %d follows (A.1)", (drift) => {
      const passage = (t) =>
        normalCdf((3 - drift * t) / Math.sqrt(t)) - Math.exp(6 * drift) * normalCdf(-(3 + drift * t) / Math.sqrt(t));
      expectCurve(unit(sw.wienerProcess({ drift, diffusion: 1 }), rate), times, passage);
    });

    it("of an inverse Gaussian process follows (A.2)", () => {
      const below = (mu, theta) =>
        normalCdf(Math.sqrt(theta / 3) * (3 / mu - 1)) +
        Math.exp((2 * theta) / mu) * normalCdf(-Math.sqrt(theta / 3) * (3 / mu + 1));
      const wear = sw.inverseGaussianProcess({ meanRate: 1, shape: 1.5 });
      expectCurve(unit(wear, rate), times, (t) => below(t, 1.5 * t * t));
    });

    it("of a gamma process follows (A.3)", () => {
      const wear = sw.gammaProcess({ shapeRate: 2, scale: 0.5 });
      expectCurve(unit(wear, rate), times, (t) => 1 - sumTo(2 * t - 1, (n) => poisson(n, 6)));
    });
  });

  it("of a gamma process with gamma jumps of its own scale is a Poisson mixture", () => {
    const component = { threshold: 3, wear: sw.gammaProcess({ shapeRate: 2, scale: 0.5 }) };
    const components = [{ ...component, damage: sw.exponential({ rate: 2 }) }];
    const below = (shape) => 1 - sumTo(shape - 1, (n) => poisson(n, 6));
    const spec = { shocks: { arrivals: sw.poisson({ rate: 1 }) }, components };
    expectCurve(spec, times, (t) => sumTo(50, (n) => poisson(n, t) * below(2 * t + n)));
  });
});

describe("shock rules", () => {
  const times = [0.2, 1, 3, 8];
  const magnitude = sw.exponential({ rate: 1 });
  const under = (...failure) => ({
    shocks: { arrivals: sw.poisson({ rate: 1 }), magnitude, failure },
    components: never,
  });
  const spaced = (n, t) => (n < 2 ? 1 : Math.max(0, 1 - ((n - 1) * 0.3) / t) ** n);
  const [delta, third] = [sw.deltaShock({ minimumGap: 0.3 }), sw.mShock({ level: 1, count: 3 })];

  it("δ: no two of n uniform times may be close", () => {
    expectCurve(under(delta), times, (t) => sumTo(50, (n) => poisson(n, t) * spaced(n, t)));
  });

  it("m: the shocks above the level are a thinned Poisson process", () => {
    expectCurve(under(third), times, (t) => sumTo(2, (n) => poisson(n, t / Math.E)));
  });

  it("δ, m and extreme at once: times and magnitudes are independent given the count", () => {
    const [mild, strong] = [magnitude.cdf(1), magnitude.cdf(2.5) - magnitude.cdf(1)];
    const ways = (n, i) => factorial(n) / factorial(i) / factorial(n - i);
    const held = (n) => sumTo(Math.min(n, 2), (i) => ways(n, i) * strong ** i * mild ** (n - i));
    const spec = under(delta, third, sw.extremeShock({ threshold: 2.5 }));
    const expected = (t) => sumTo(50, (n) => poisson(n, t) * spaced(n, t) * held(n));
    expectCurve(spec, times, expected);
    sw.reliability(sw.system(spec), times).forEach((value, i) => expect(value).toBeCloseTo(expected(times[i]), 10));
  });
});
