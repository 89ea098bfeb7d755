import { type LifeFit, turnbull } from "../../fitting";
import { checkLives, type LifeInput, type LifeRow } from "../../fitting/lives/data";
import { FAMILIES, type LifeLawName, type Paper, PAPERS } from "../../fitting/lives/families";
import { stressValues } from "../../fitting/stress";
import { linspace } from "../../numerics/grid";
import { checkChoice, checkKeys, reject } from "../../numerics/validate";
import { extent } from "./data";
import { arrange } from "./layout";
import type { AxesOptions } from "./panel";
import { seriesPanel } from "./plot";
import type { Series } from "./series";
import { showFigure } from "./show";

/** The options of `plotProbability`. */
export interface ProbabilityPlotOptions extends Pick<AxesOptions, "title" | "xLabel" | "file"> {
  readonly lives: LifeInput;
  /** A fit to those lives. Its failure mode and its stress sort the points too. */
  readonly fit?: LifeFit;
  /** By default, the paper on which the fit is straight, and without a fit Weibull paper. */
  readonly paper?: "weibull" | "lognormal";
}

const OWNER = "plotProbability";
/** The percentages that may label the axis, with those first that are kept where room is short. */
const PERCENTS = [50, 10, 1, 90, 99, 0.1, 0.01, 99.9, 1e-3, 1e-4, 1e-5, 1e-6, 5, 20, 2, 70, 30, 0.5, 0.2, 0.05, 0.02];
/** As shares of the axis: the least gap between two labels, and the margin around the points. */
const [LABEL_GAP, MARGIN] = [0.06, 0.12];
const [MOST_POINTS, MOST_STRESSES, CURVE_POINTS] = [1000, 8, 60];
/** A share is drawn no nearer than this to 0 or 1, which lie infinitely far off the paper. */
const EDGE = 1e-12;

/**
 * A probability plot: the share failed against the age, on axes that make a Weibull law (ln(−ln R) against ln t) or a
 * lognormal law (Φ⁻¹(1 − R) against ln t) a straight line. A failure is drawn at the middle of its step in the
 * Kaplan–Meier estimate; failures in an interval, at its end and at Turnbull's estimate there.
 * @param options The `lives`; optionally a `fit`, which is drawn with its band, the `paper`, a `title` and an `xLabel`.
 * @throws RangeError if no failure can be drawn, or a fit with stress has more than 8 levels of it.
 * @example plotProbability({ lives, fit: fitLife(lives, { distribution: "weibull" }) })
 */
export function plotProbability(options: ProbabilityPlotOptions): void {
  checkKeys(OWNER, options, ["lives", "fit", "paper", "title", "xLabel", "file"]);
  const { lives, fit, paper: given, ...figure } = options;
  if (fit !== undefined && !(fit?.distribution && typeof fit.reliabilityBand === "function")) {
    reject(OWNER, "fit", "the result of fitLife", fit);
  }
  const usual = FAMILIES[(fit?.distribution.kind ?? "weibull") as LifeLawName].paper;
  const name = checkChoice(OWNER, "paper", given ?? usual, ["weibull", "lognormal"]);
  const paper = PAPERS[name];
  const groups = groupsOf(checkLives(OWNER, lives, fit?.mode).rows, fit).map((group) => ({
    ...group,
    ...pointsOf(group.rows, paper),
  }));
  const points = groups.filter(({ x }) => x.length > 0);
  if (points.length === 0) reject(OWNER, "lives", "lives with a failure that has a place on the paper", lives);

  const heights = points.flatMap(({ y }) => y);
  // The axes take in a fit's B10 life, at which 10% have failed. With a stress, the ages reach its B90 life too.
  const yRange = widened(fit ? [...heights, paper.heightOf(0.1)] : heights);
  const useLives = fit?.stress ? [0.1, 0.9].map((p) => fit.distribution.quantile(p)) : fit ? [fit.b10] : [];
  const logRange = widened([...points.flatMap(({ x }) => x), ...useLives].map(Math.log));
  const times = linspace(logRange[0], logRange[1], CURVE_POINTS).map(Math.exp);
  const series: Series[] = points.map(({ name, x, y }) => ({
    name,
    x,
    y,
    style: "points",
    ...(!fit?.stress && { color: "black" }),
  }));
  if (fit) {
    const onPaper = (chance: number): number => paper.heightOf(Math.min(Math.max(1 - chance, EDGE), 1 - EDGE));
    for (const { name, factor } of fit.stress ? groups : []) {
      series.push({ name, y: (time) => onPaper(fit.distribution.survival(time * factor)), style: "dashed" });
    }
    const band = fit.reliabilityBand(times);
    const [y, lower, upper] = [band.reliability, band.upper, band.lower].map((curve) => curve.map(onPaper));
    const color = fit.stress ? "black" : "blue";
    const percent = Number((100 * fit.confidence).toPrecision(6));
    series.push({ name: `${fit.name}, ${percent}% band`, y, lower, upper, color });
  }
  const axes = {
    xLabel: "Age",
    yLabel: `Failed (%), on ${FAMILIES[name].name} paper`,
    logX: true,
    xRange: logRange.map(Math.exp),
    yRange,
  };
  const panel = seriesPanel(OWNER, { ...axes, ...figure, x: times, series });
  // A point's height means nothing to a reader, so hovering shows the age alone.
  const traces = panel.traces.map((trace) => ({ hoverinfo: "x+name", ...trace }));
  showFigure(arrange([{ ...panel, traces, yaxis: { ...panel.yaxis, ...ticksOf(paper, yRange) } }]), OWNER, options);
}

/** The rows at each stress, and the factor by which that stress shortens a life. */
function groupsOf(rows: LifeRow[], fit?: LifeFit): { name: string; rows: LifeRow[]; factor: number }[] {
  if (!fit?.stress) return [{ name: "failures", rows, factor: 1 }];
  const { column, accelerationFactors } = fit.stress;
  if (accelerationFactors.length > MOST_STRESSES) {
    reject(OWNER, `the number of levels of ${column}`, `at most ${MOST_STRESSES}`, accelerationFactors.length);
  }
  const { values } = stressValues(OWNER, column, rows);
  return accelerationFactors
    .map(({ stress, estimate }) => ({
      name: `${column} = ${stress}`,
      rows: rows.filter((_, k) => values[k] === stress),
      factor: estimate,
    }))
    .filter((group) => group.rows.length > 0);
}

function pointsOf(rows: LifeRow[], paper: Paper): { x: number[]; y: number[] } {
  const { from, times, reliability } = turnbull({ rows });
  const shares = reliability.map(
    (after, j) => 1 - (from[j] === times[j] ? (after + (reliability[j - 1] ?? 1)) / 2 : after),
  );
  const drawable = [...times.keys()].filter((j) => times[j] > 0 && shares[j] < 1 - EDGE);
  // Of very many points, the tails are kept whole, since they spread over most of the paper.
  const stride = Math.ceil(drawable.length / MOST_POINTS);
  const kept = drawable.filter((_, i) => i % stride === 0 || Math.min(i, drawable.length - i) < MOST_POINTS / 4);
  return { x: kept.map((j) => times[j]), y: kept.map((j) => paper.heightOf(shares[j])) };
}

function widened(values: number[]): number[] {
  const [low, high] = extent(values);
  const margin = MARGIN * (high - low) || 1; // 1 if all the values are equal
  return [low - margin, high + margin];
}

function ticksOf(paper: Paper, [low, high]: number[]): { tickvals: number[]; ticktext: string[] } {
  const ticks: { height: number; text: string }[] = [];
  for (const percent of PERCENTS) {
    const height = paper.heightOf(percent / 100);
    const isClear = ticks.every((tick) => Math.abs(tick.height - height) > LABEL_GAP * (high - low));
    if (height > low && height < high && isClear) ticks.push({ height, text: String(percent) });
  }
  return { tickvals: ticks.map(({ height }) => height), ticktext: ticks.map(({ text }) => text) };
}
