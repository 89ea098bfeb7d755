import { sensitivity } from "../../analysis/sensitivity";
import { reliability } from "../../exact/reliability";
import { gammaLower, logGamma } from "../../numerics/gamma";
import { largest } from "../../numerics/grid";
import { normalCdf } from "../../numerics/normal";
import { integrate } from "../../numerics/quadrature";
import { muhammad2024, type Muhammad2024Parameters } from "../../papers";
import type { Distribution } from "../../probability/distribution";
import { type AnswerKeys, type AtTime, trendKey } from "../answer-key";

const exactAt = (p: Muhammad2024Parameters, t: number): number =>
  reliability(muhammad2024.model(p), [t], { criterion: "level" })[0];

const released: AnswerKeys = {
  "5.1": ({ p, t }: AtTime<Muhammad2024Parameters>) =>
    trendKey(exactAt(p, t), exactAt({ ...p, sigmaEpsilon: 2 * p.sigmaEpsilon }, t), 1e-9),
  "5.2": ({ mu }: { mu: number[] }) => ({
    expected: (lambda: number, hours: number) => gammaLower(mu.length - 1, lambda * hours),
    inputs: [
      [0.004, 100],
      [0.04, 100],
      [0.5, 3],
    ],
  }),
  "5.3": ({ p, t }: AtTime<Muhammad2024Parameters>) => ({
    expected: (time: number) =>
      sensitivity(p, (q) => muhammad2024.printedReliability(q, [time])[0], { paths: ["muW"] })[0].derivative,
    inputs: [t / 4, t / 2, t],
    absoluteTolerance: 1e-9,
  }),
  "5.4": ({ p, t }: AtTime<Muhammad2024Parameters>) => ({
    expected: -sensitivity(p, (q) => exactAt(q, t), { paths: ["Xf"] })[0].elasticity,
    absoluteTolerance: 1e-6,
  }),
  "5.5": () => ({
    expected: (sigma: number, sigmaEpsilon: number, span: number) =>
      -(sigmaEpsilon ** 2) / (sigma ** 2 * span + 2 * sigmaEpsilon ** 2),
    inputs: [
      [0.58, 0.32, 0.02],
      [2, 0.5, 1],
      [0, 1, 3],
    ],
  }),
  "5.6": ({ prior: { shape, scale }, count }: { prior: { shape: number; scale: number }; count: number }) => {
    const logWays = logGamma(shape + count) - logGamma(shape) - logGamma(count + 1);
    return { expected: Math.exp(logWays + count * Math.log(scale) - (shape + count) * Math.log1p(scale)) };
  },
};

/** The keys to the exercises of notebook 05. */
export const keys: AnswerKeys = {
  ...released,
  // The inverse Gaussian cdf at time 1, with drift, diffusion and threshold all 1.
  "5A": () => ({ expected: normalCdf(0) + Math.exp(2) * normalCdf(-2), absoluteTolerance: 0.04 }),
  "5B": ({ p, t }: AtTime<Muhammad2024Parameters>) => ({
    expected: (time: number) => {
      const [room, strength] = sensitivity(p, (q) => exactAt(q, time), { paths: ["Xf", "Xw"] });
      return room.elasticity - strength.elasticity;
    },
    inputs: [t / 2, t, 1.5 * t],
    absoluteTolerance: 0.01,
  }),
  "5C": released["5.4"],
  "5D": released["5.3"],
  "5E": released["5.6"],
  "5F": ({ loads, prior }: { loads: number[]; prior: Distribution }) => {
    // The likelihood is top^−n above the largest load, and 0 below it.
    const least = largest(loads);
    const posterior = (top: number): number => prior.density(top) * (least / top) ** loads.length;
    const [mass, first, second] = [0, 1, 2].map(
      (power) => integrate((top) => top ** power * posterior(top), least, least + prior.quantile(1 - 1e-9)).value,
    );
    return { expected: Math.sqrt(second / mass - (first / mass) ** 2), relativeTolerance: 0.15 };
  },
};
