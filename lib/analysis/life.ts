import { DEFAULT_TOLERANCE, reliability } from "../exact/reliability";
import { checkModel, type System } from "../model/system";
import { checkTimes, sum } from "../numerics/grid";
import { findRoot } from "../numerics/roots";
import { checkKeys, checkNumber, INSIDE_UNIT, reject } from "../numerics/validate";
import type { Cause, Simulation } from "../simulation/results";
import { lifeCurve } from "./life-curve";

/** Figures of a life's distribution. */
export interface Life {
  /** Infinity if the unit may never fail. */
  readonly mean: number;
  readonly median: number;
  /** The age by which a tenth of the units have failed. */
  readonly b10: number;
  /** The chance of each ending; "none" is the chance of never failing. */
  readonly causeShares: Readonly<Record<Cause, number>>;
  /** The age by which a share p of the units have failed; Infinity if so many never do. */
  quantile(p: number): number;
  /** The failure rate −R′(t) / R(t) of the survivors at each time. */
  hazard(times: ArrayLike<number>): number[];
}

type Basis = Pick<Life, "mean" | "causeShares" | "quantile"> & {
  hazardAt(times: number[]): number[];
};

/**
 * The mean, quantiles, hazard and causes of a life. Given a model they are exact, and `tolerance` is as for
 * `reliability`. For a model with no exact solver, pass the result of `simulate`.
 */
export function life(source: System | Simulation, options: { tolerance?: number } = {}): Life {
  checkKeys("life", options, ["tolerance"]);
  const tolerance = checkNumber("life", "tolerance", options.tolerance ?? DEFAULT_TOLERANCE, INSIDE_UNIT);
  const basis = isSimulation(source) ? fromLives(source) : fromModel(checkModel("life", source), tolerance);
  const figures = {
    mean: basis.mean,
    median: basis.quantile(0.5),
    b10: basis.quantile(0.1),
    causeShares: basis.causeShares,
  };
  return Object.defineProperties(figures, {
    quantile: { value: (p: number) => basis.quantile(checkNumber("life.quantile", "p", p, INSIDE_UNIT)) },
    hazard: { value: (times: ArrayLike<number>) => basis.hazardAt(checkTimes("life.hazard", times)) },
  }) as Life;
}

export function isSimulation(source: unknown): source is Simulation {
  return ArrayBuffer.isView((source as Simulation | undefined)?.lives);
}

function fromModel(model: System, tolerance: number): Basis {
  const curve = lifeCurve(model, { criterion: "first-passage", tolerance });
  const quantile = (p: number): number =>
    curve.neverFails > 1 - p ? Infinity : findRoot((time) => 1 - p - curve.survival(time), 0, curve.end);
  const none = curve.neverFails;
  const hard = Math.min(Math.max(curve.hardShare, 0), 1 - none);
  const scale = none < 1 - 1e-6 ? quantile((1 - none) / 2) : curve.end;
  return {
    mean: curve.mean,
    causeShares: { soft: 1 - none - hard, hard, none },
    quantile,
    hazardAt: (times) => {
      const windows = times.map((time) => {
        const step = 1e-4 * Math.max(time, scale / 100);
        return [Math.max(0, time - step), time + step];
      });
      const values = reliability(model, windows.flat(), { tolerance });
      return windows.map(([from, to], i) => {
        if (values[2 * i + 1] < 1e-10)
          reject("life.hazard", `times[${i}]`, "a time at which R exceeds 1e-10", times[i]);
        return Math.max(0, Math.log(values[2 * i] / values[2 * i + 1]) / (to - from));
      });
    },
  };
}

function fromLives({ lives, causeShares, horizon }: Simulation): Basis {
  if (lives.length === 0) {
    throw new RangeError(
      'life: the simulation holds no lives. Run it with keepLives: true, and not under criterion "level".',
    );
  }
  if (horizon < Infinity && causeShares.none > 0) {
    throw new RangeError(
      `life: the simulation stopped at time ${horizon} with ${(100 * causeShares.none).toPrecision(3)}% of the units ` +
        "still working, so their lives are unknown, and may be endless. Simulate to a later time or horizon.",
    );
  }
  const sorted = lives.slice().sort();
  const quantile = (p: number): number => sorted[Math.ceil(p * sorted.length) - 1];
  const failing = 1 - causeShares.none;
  const halfWidth =
    failing > 0 ? (quantile(0.75 * failing) - quantile(0.25 * failing)) * sorted.length ** -0.2 || 1 : 1;
  // Failures over exposure, in a window that narrows as the runs grow.
  const hazardAt = (time: number, i: number): number => {
    const [from, to] = [Math.max(0, time - halfWidth / 2), time + halfWidth / 2];
    let [failures, exposure] = [0, 0];
    for (let k = sorted.length - 1; k >= 0 && sorted[k] > from; k--) {
      failures += +(sorted[k] <= to);
      exposure += Math.min(sorted[k], to) - from;
    }
    return exposure > 0
      ? failures / exposure
      : reject("life.hazard", `times[${i}]`, "a time that some run lived to", time);
  };
  return { mean: sum(sorted) / sorted.length, causeShares, quantile, hazardAt: (times) => times.map(hazardAt) };
}
