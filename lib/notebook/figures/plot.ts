import { checkKeys } from "../../numerics/validate";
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

export function seriesPanel(owner: string, options: PlotOptions, palette = new Map<string, string>()): Panel {
  checkKeys(owner, options, [...AXES_KEYS, "x", "series"]);
  const curves = readSeries(owner, options.series, options, palette);
  const hasHistogram = curves.some(({ style }) => style === "histogram");
  return panelOf(owner, { ...options, yLabel: options.yLabel ?? (hasHistogram ? "Density" : undefined) }, curves);
}

/**
 * Draws lines, points, bands, steps, bars and histograms on one pair of axes.
 * @param options The `series`, each with a `name` and `y` or `samples`; their shared `x`; labels, ranges, `logY`,
 * `marks`.
 * @throws RangeError if a value is not finite, or lists differ in length.
 * @example plot({ xLabel: "t", yLabel: "Hazard", x: times, series: [{ name: "exact", y: hazard }] })
 */
export function plot(options: PlotOptions): void {
  showFigure(arrange([seriesPanel("plot", options)]), "plot", options);
}
