import { normalQuantile } from "../../numerics/normal";
import { overSteps } from "../lists";
import type { Steps } from "./steps";

/** A residual for each step between two readings of a unit. */
export interface Residuals {
  readonly units: string[];
  /** When each step ended. */
  readonly times: number[];
  /** The reading from which it began. */
  readonly levels: number[];
  /** Independent and standard normal, if the fitted law is right. */
  readonly scores: number[];
}

/** Three residual plots, as the argument of `plotPanels`. */
export interface ResidualPanels {
  readonly title: string;
  readonly columns: number;
  readonly panels: {
    title: string;
    xLabel: string;
    yLabel: string;
    series: { name: string; x: number[]; y: number[]; style: "points" | "dotted" }[];
  }[];
}

const MOST_POINTS = 1500;

export function residualsOf({ units }: Steps, scores: Float64Array): Residuals {
  return {
    units: units.flatMap(({ id, times }) => times.slice(1).map(() => id)),
    times: Array.from(overSteps(units, ({ times }, j) => times[j + 1])),
    levels: Array.from(overSteps(units, ({ values }, j) => values[j])),
    scores: Array.from(scores),
  };
}

export function panelsOf(name: string, { times, levels, scores }: Residuals): ResidualPanels {
  const quantiles = scores.map((_, k) => normalQuantile((k + 0.5) / scores.length));
  const panel = (title: string, xLabel: string, x: number[], y: number[], slope: number) => {
    const order = x.map((_, k) => k).sort((a, b) => x[a] - x[b]);
    const count = Math.min(order.length, MOST_POINTS);
    const shown = Array.from({ length: count }, (_, i) => order[Math.round((i * (order.length - 1)) / (count - 1))]);
    const ends = [x[shown[0]], x[shown[count - 1]]];
    const series = [
      { name: "a step", x: shown.map((k) => x[k]), y: shown.map((k) => y[k]), style: "points" as const },
      { name: "expected", x: ends, y: ends.map((end) => slope * end), style: "dotted" as const },
    ];
    return { title, xLabel, yLabel: "Residual (normal score)", series };
  };
  const sorted = scores.toSorted((a, b) => a - b);
  return {
    title: `Residuals: ${name}`,
    columns: 3,
    panels: [
      panel("Against time", "Time", times, scores, 0),
      panel("Against the level", "Reading before the step", levels, scores, 0),
      panel("Against a normal law", "Normal quantile", quantiles, sorted, 1),
    ],
  };
}
