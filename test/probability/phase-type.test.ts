import * as math from "mathjs";
import { describe, expect, it } from "vitest";
import {
  coxian,
  discretePhaseType,
  erlang,
  exponential,
  gamma,
  phaseType,
  phaseTypeSum,
  randomSource,
} from "../../lib";
import { agrees, expectRelative, followsLaw } from "../expectations";

const twoHeads = discretePhaseType({
  initial: [1, 0],
  transitions: [
    [0.5, 0.5],
    [0.5, 0],
  ],
});
const geometric = (chance) => discretePhaseType({ initial: [1], transitions: [[1 - chance]] });

describe("discrete phase-type laws", () => {
  it("gives the wait for two heads: Fibonacci numbers over powers of two, mean 6, variance 22", () => {
    expect([0, 1, 2, 3, 4, 5, 6].map(twoHeads.pmf)).toEqual([0, 0, 1 / 4, 1 / 8, 2 / 16, 3 / 32, 5 / 64]);
    expectRelative(twoHeads.mean, 6);
    expectRelative(twoHeads.sd, Math.sqrt(22));
  });

  it("gives a geometric law's third moment and far tail", () => {
    expectRelative(geometric(0.25).moment(3), (6 - 6 * 0.25 + 0.25 ** 2) / 0.25 ** 3);
    expectRelative(geometric(2 ** -20).survival(1e8), Math.exp(1e8 * Math.log1p(-(2 ** -20))), 1e-7);
  });

  it("is sampled rightly", () => {
    const random = randomSource(1);
    const draws = Array.from({ length: 1e5 }, () => twoHeads.sample(random));
    const counts = [1, 2, 3, 5, 10, 30];
    const reliability = counts.map((n) => draws.filter((draw) => draw > n).length / draws.length);
    expect(agrees(counts.map(twoHeads.survival), { reliability, runs: draws.length })).toBe(true);
  });
});

describe("continuous phase-type laws", () => {
  const general = phaseType({
    initial: [0.2, 0.5, 0.3],
    generator: [
      [-0.7, 0.3, 0.4],
      [0, -2, 1],
      [0.1, 0, -1],
    ],
  });

  it.each([1, 4, 60])("makes an Erlang law of %d phases that is a gamma law, in both tails", (phases) => {
    const [law, same] = [erlang({ phases, rate: 2e-4 }), gamma({ shape: phases, scale: 5e3 })];
    for (const x of [1e-3, 1, 4].map((factor) => factor * same.mean)) {
      for (const key of ["cdf", "survival", "density"]) expectRelative(law[key](x), same[key](x));
    }
    expectRelative(law.moment(3), phases * (phases + 1) * (phases + 2) * 5e3 ** 3);
    expect([law.survival(0), law.survival(1e300), law.cdf(1e300)]).toEqual([1, 0, 1]);
  });

  it("makes a Coxian law", () => {
    const law = coxian({ rates: [3, 1], continuation: [0.4] });
    expectRelative(law.survival(2), 0.6 * Math.exp(-6) + 0.4 * (1.5 * Math.exp(-2) - 0.5 * Math.exp(-6)));
    expectRelative(law.mean, 1 / 3 + 0.4);
  });

  it("agrees with mathjs's matrix exponential", () => {
    const exponentiated = math.expm(math.matrix(math.multiply(1.5, general.generator)));
    expectRelative(general.survival(1.5), math.sum(math.multiply(general.initial, exponentiated)));
  });

  it("is sampled rightly", () => {
    const random = randomSource(1);
    expect(
      followsLaw(
        Array.from({ length: 2e5 }, () => general.sample(random)),
        general,
      ),
    ).toBe(true);
  });

  it("is closed under random sums", () => {
    expectRelative(phaseTypeSum({ count: geometric(0.1), gaps: exponential({ rate: 2 }) }).survival(7), Math.exp(-1.4));
    const total = phaseTypeSum({ count: twoHeads, gaps: general });
    expectRelative(total.mean, 6 * general.mean);
    expectRelative(total.sd ** 2, 6 * general.sd ** 2 + 22 * general.mean ** 2);
  });
});

it.each([
  [{ initial: [1], generator: [[0.5]] }, /generator\[0\]\[0\] must be negative/],
  [
    {
      initial: [1, 0],
      generator: [
        [-1, -1],
        [0, -1],
      ],
    },
    /generator\[0\]\[1\] must be 0 or more/,
  ],
  [
    {
      initial: [1, 0],
      generator: [
        [-1, 2],
        [0, -1],
      ],
    },
    /sum of generator\[0\] must be at most 0/,
  ],
  [
    {
      initial: [1, 0],
      generator: [
        [-1, 1],
        [1, -1],
      ],
    },
    /generator\[0\] must be a phase that can lead to absorption/,
  ],
  [
    {
      initial: [0.5, 0.2],
      generator: [
        [-1, 0],
        [0, -1],
      ],
    },
    /sum of initial must be 1/,
  ],
  [{ initial: [1], generator: [[-1, 0]] }, /generator must be 1 rows of 1 numbers/],
  [{ initial: [1], generator: [[NaN]] }, /generator\[0\]\[0\] must be a finite number/],
  [{ initial: Array(501).fill(1 / 501), generator: [] }, /number of phases must be from 1 to 500/],
])("names what is wrong with a generator: case %#", (parameters, message) => {
  expect(() => phaseType(parameters)).toThrow(message);
});
