import { checkKeys, checkNumber, reject, wholeNumber } from "../../numerics/validate";
import { checkList, optionalText } from "../text";
import { type HeatmapOptions, heatmapPanel } from "./heatmap";
import { arrange } from "./layout";
import { type PlotOptions, seriesPanel } from "./plot";
import { CURVE_KEYS, MOST_SIMULATED, type ReliabilityPlotOptions, reliabilityPanel } from "./reliability";
import { type FileOption, showFigure } from "./show";

/** The options of `plotPanels`. */
export interface PanelsOptions extends FileOption {
  readonly title?: string;
  /** Panels in a row, up to 4; by default 3, or 2 for two or four panels. */
  readonly columns?: number;
  /** For the panels that have no label of their own. */
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** Each holds the options of `plot`, `plotReliability` or `plotHeatmap`. */
  readonly panels: readonly (PlotOptions | ReliabilityPlotOptions | HeatmapOptions)[];
}

const OWNER = "plotPanels";
const MOST_PANELS = 36;

/**
 * Draws several plots side by side, or in a grid.
 * @param options `panels`, each the options of `plot`, `plotReliability` or `plotHeatmap`; also `columns`, labels.
 * @throws RangeError, with the panel's number, if a panel's data are bad.
 * @example plotPanels({ panels: [{ title: "(a)", times, exact }, { title: "(b)", times, printed }] })
 */
export function plotPanels(options: PanelsOptions): void {
  checkKeys(OWNER, options, ["title", "columns", "xLabel", "yLabel", "panels", "file"]);
  const palette = new Map<string, string>();
  const panels = checkList(OWNER, "panels", options.panels, MOST_PANELS).map((given, i) => {
    if (typeof given !== "object" || given === null) reject(OWNER, `panels[${i}]`, "the options of a plot", given);
    const owner = `${OWNER}, panel ${i + 1}`;
    if (given.file !== undefined)
      throw new TypeError(`${owner}: file saves the whole figure, so put it beside panels.`);
    const panel = { xLabel: options.xLabel, yLabel: options.yLabel, ...given };
    if ("z" in panel) return heatmapPanel(owner, panel, palette);
    const isReliability = ["times", "family", ...CURVE_KEYS].some((key) => key in panel);
    return isReliability
      ? reliabilityPanel(owner, panel, palette, MOST_SIMULATED / 2)
      : seriesPanel(owner, panel as PlotOptions, palette);
  });
  const columns = checkNumber(OWNER, "columns", options.columns ?? (panels.length === 4 ? 2 : 3), wholeNumber(1, 4));
  const title = optionalText(OWNER, "title", options.title);
  showFigure(arrange(panels, { title, columns: Math.min(columns, panels.length) }), OWNER, options);
}
