import { checkBoolean, checkKeys, reject } from "../../numerics/validate";
import { optionalText, plotlyText } from "../text";
import { checkData, extent, MOST_POINTS, pack } from "./data";
import { arrange } from "./layout";
import { AXES_KEYS, type AxesOptions, checkRange, type Panel, panelOf } from "./panel";
import { readSeries, type Series } from "./series";
import { showFigure } from "./show";

/** The options of `plotHeatmap`. */
export interface HeatmapOptions extends AxesOptions {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** A function of x and y, or a row of values for each y. */
  readonly z: ((x: number, y: number) => number) | readonly ArrayLike<number>[];
  readonly zLabel?: string;
  /** The ends of the colour scale; values beyond them take the end colours. */
  readonly zRange?: readonly number[];
  /** Filled contours in place of cells. */
  readonly contours?: boolean;
  /** Points or lines drawn on top, as in `plot`. */
  readonly series?: readonly Series[];
}

/** ColorBrewer's YlGnBu, whose lightness falls steadily. */
const SCALE = ["#ffffd9", "#c7e9b4", "#41b6c4", "#225ea8", "#081d58"].map((color, i) => [i / 4, color]);

export function heatmapPanel(owner: string, options: HeatmapOptions, palette = new Map<string, string>()): Panel {
  checkKeys(owner, options, [...AXES_KEYS, "x", "y", "z", "zLabel", "zRange", "contours", "series"]);
  const [x, y] = [checkData(owner, "x", options.x), checkData(owner, "y", options.y)];
  if (x.length * y.length > MOST_POINTS) {
    throw new RangeError(`${owner}: x and y make ${x.length * y.length} cells; a figure takes ${MOST_POINTS} at most.`);
  }
  const { z, series } = options;
  const rows = typeof z === "function" ? y.map((v) => x.map((u) => z(u, v))) : z;
  if (!Array.isArray(rows) || rows.length !== y.length)
    reject(owner, "z", `a function, or ${y.length} rows, one for each y`, z);
  const values = rows.map((row, i) => checkData(owner, `z[${i}]`, row, x.length));
  const range = options.zRange ? checkRange(owner, "zRange", options.zRange) : extent(values.flat());
  const contours = checkBoolean(owner, "contours", options.contours ?? false);
  const zLabel = optionalText(owner, "zLabel", options.zLabel);
  const packed = pack(values.flat());
  const surface = {
    ...(contours ? { type: "contour", ncontours: 12, line: { width: 0.5, color: "#555555" } } : { type: "heatmap" }),
    name: plotlyText(zLabel ?? "z"),
    x: pack(x),
    y: pack(y),
    z: Array.isArray(packed) ? values : { ...packed, shape: `${y.length},${x.length}` },
    ...(range[0] < range[1] && { zmin: range[0], zmax: range[1] }),
    zhoverformat: ".5~g",
    colorscale: SCALE,
    colorbar: {
      thickness: 12,
      ypad: 0,
      xpad: 6,
      outlinewidth: 0,
      exponentformat: "power",
      tickfont: { size: 12 },
      title: { text: plotlyText(zLabel ?? ""), side: "right", font: { size: 13 } },
    },
    showlegend: false,
  };
  const overlay = series === undefined ? [] : readSeries(owner, series, options, palette);
  const panel = panelOf(owner, options, overlay, { x, y });
  const shown = `${zLabel ?? "z"} as ${contours ? "contours" : "colours"}`;
  return { ...panel, traces: [surface, ...panel.traces], contents: [shown, ...panel.contents] };
}

/**
 * Draws a function of two variables as coloured cells or contours.
 * @param options The grids `x` and `y`, and `z` as a function or a row for each y; also `contours`, `zRange`, labels.
 * @throws RangeError if a value is not finite, or there are over 100,000 cells.
 * @example plotHeatmap({ x: grid, y: grid, z: (u, v) => u * v, contours: true })
 */
export function plotHeatmap(options: HeatmapOptions): void {
  showFigure(arrange([heatmapPanel("plotHeatmap", options)]), "plotHeatmap", options);
}
