import { checkKeys } from "../../numerics/validate";
import { checkList } from "../text";
import { arrange } from "./layout";
import { AXES_KEYS, type AxesOptions, type Panel, panelOf } from "./panel";
import { readSeries, type Series } from "./series";
import { showFigure } from "./show";

/** The options of `plot`. */
export interface PlotOptions extends AxesOptions {
  /** The x of every series that has none of its own. */
  readonly x?: ArrayLike<number>;
  readonly series: readonly Series[];
}

export const MOST_SERIES = 500;

export function seriesPanel(owner: string, options: PlotOptions, palette: Map<string, string>): Panel {
  checkKeys(owner, options, [...AXES_KEYS, "x", "series"]);
  const curves = readSeries(owner, checkList(owner, "series", options.series, MOST_SERIES), options, palette);
  const hasHistogram = curves.some(({ style }) => style === "histogram");
  return panelOf(owner, { ...options, yLabel: options.yLabel ?? (hasHistogram ? "Density" : undefined) }, curves);
}

/**
 * Draws lines, points, bands, steps, bars and histograms on one pair of axes.
 * @example plot({ xLabel: "t", yLabel: "Hazard", x: times, series: [{ name: "exact", y: hazard }] })
 */
export function plot(options: PlotOptions): void {
  showFigure(arrange([seriesPanel("plot", options, new Map())]));
}
