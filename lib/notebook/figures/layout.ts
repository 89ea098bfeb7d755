import { plotlyText, wrap } from "../text";
import type { Json } from "./data";
import { describePanels } from "./description";
import { type Grid, hasColorBar, LEFT_MARGIN, lineCount, type Placed, placePanels, rightMargin } from "./grid";
import { canShareLegend, legendHeight, legendOf, listOnce } from "./legend";
import { markShapes, type Panel } from "./panel";
import { FONT, TEXT_COLOR, WIDTH } from "./style";

/** A whole figure in Plotly's JSON, with a line that describes it. */
export interface Figure {
  readonly data: Json[];
  readonly layout: Json & { readonly height: number };
  readonly description: string;
}

/** A placed panel in Plotly's terms: fractions of the plotting area, with y running up. */
interface Frame {
  readonly panel: Placed;
  /** What follows "x", "yaxis" or "legend" in Plotly's names for this panel's axes and legend. */
  readonly suffix: string;
  readonly x: number[];
  readonly y: number[];
  readonly fontSize: number;
}

const AXIS = {
  gridcolor: "#e8e8e8",
  linecolor: "#777777",
  showline: true,
  zeroline: false,
  ticks: "outside",
  exponentformat: "power",
  hoverformat: ".5~g",
};
const LEGEND = { xanchor: "left", yanchor: "top", tracegroupgap: 0, traceorder: "normal", bgcolor: "rgba(0,0,0,0)" };
/** Longer names would squeeze the axes if the legend stood beside them. */
const LONGEST_NAME_BESIDE = 26;
const TITLE_WIDTH = 80; // characters
const [BUTTONS_HEIGHT, TITLE_LINE_HEIGHT] = [28, 21]; // pixels

function fraction(pixels: number, whole: number): number {
  return Number((pixels / whole).toFixed(4));
}

/** What every figure's layout starts from, and the room at its top for the title and Plotly's buttons. */
export function baseLayout(title: string | undefined): { layout: Json; top: number } {
  const text = title && wrap(title, TITLE_WIDTH);
  const pad = { t: lineCount(text) > 1 ? 32 : 20 };
  const layout = {
    font: { family: `${FONT}, Verdana, sans-serif`, size: 14, color: TEXT_COLOR },
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    // Plotly would cut a name at 15 characters.
    hoverlabel: { namelength: -1 },
    ...(text && { title: { text: plotlyText(text), font: { size: 16 }, x: 0.5, y: 1, yanchor: "top", pad } }),
  };
  return { layout, top: BUTTONS_HEIGHT + TITLE_LINE_HEIGHT * lineCount(text) };
}

/** A narrow panel has room for few ticks. */
function xTicks(columns: number): Json {
  if (columns === 1) return { nticks: 7 };
  return { nticks: columns > 2 ? 3 : 5, tickangle: 0, ticklabeloverflow: "allow" };
}

/**
 * On a linear axis, ticks from 0.00001 to 999,999 are written out, which is easier to read than a power of ten. Plotly
 * separates thousands from five digits on, so a year stays whole.
 */
const PLAIN_TICKS = { minexponent: 5 };

function axesOf({ panel, suffix, x, y, fontSize }: Frame, xExtras: Json): Json {
  const axis = (label: string | undefined, extras: Json, own: Json): Json => ({
    ...AXIS,
    ...(own.type !== "log" && PLAIN_TICKS),
    tickfont: { size: fontSize },
    ...(label && { title: { text: plotlyText(label), standoff: 8, font: { size: fontSize + 1 } } }),
    ...extras,
    ...own,
  });
  const yExtras = { automargin: x[0] === 0 };
  return {
    [`xaxis${suffix}`]: { ...axis(panel.xLabel, xExtras, panel.xaxis), domain: x, anchor: `y${suffix}` },
    [`yaxis${suffix}`]: { ...axis(panel.yLabel, yExtras, panel.yaxis), domain: y, anchor: `x${suffix}` },
  };
}

function tracesIn({ panel, suffix, x, y }: Frame, hasOwnLegend: boolean): Json[] {
  return panel.traces.map((trace) => ({
    ...trace,
    ...(suffix && { xaxis: `x${suffix}`, yaxis: `y${suffix}` }),
    legend: hasOwnLegend ? `legend${suffix}` : undefined,
    colorbar: trace.colorbar && { ...trace.colorbar, x: x[1], y: y[0], yanchor: "bottom", len: y[1] - y[0] },
  }));
}

function headingOf({ panel, x, y, fontSize }: Frame): Json[] {
  if (!panel.title) return [];
  const place = {
    xref: "paper",
    x: fraction(x[0] + x[1], 2),
    xanchor: "center",
    yref: "paper",
    y: y[1],
    yanchor: "bottom",
  };
  return [{ text: plotlyText(panel.title), showarrow: false, font: { size: fontSize + 1 }, ...place, yshift: 4 }];
}

/** Arranges panels in rows, with one legend where that is unambiguous, and otherwise one under each panel. */
export function arrange(panels: readonly Panel[], grid: Grid = {}): Figure {
  const usesPanelTitle = panels.length === 1 && grid.title === undefined;
  const title = usesPanelTitle ? panels[0].title : grid.title;
  const { layout, top } = baseLayout(title);
  const columns = grid.columns ?? 1;
  const isShared = grid.stacked || canShareLegend(panels);
  const underTitle = usesPanelTitle ? [{ ...panels[0], title: undefined }] : panels;
  const { placed, depth } = placePanels(underTitle, grid, !isShared);

  const [width, height] = [WIDTH - LEFT_MARGIN - rightMargin(panels, columns), placed[placed.length - 1].bottom];
  const up = (pixels: number): number => fraction(height - pixels, height);
  const frames = placed.map((panel, i): Frame => ({
    panel,
    suffix: i === 0 ? "" : String(i + 1),
    x: [fraction(panel.left, width), fraction(panel.right, width)],
    y: [up(panel.bottom), up(panel.top)],
    fontSize: columns > 2 ? 12 : 13,
  }));
  frames.forEach((frame, i) => {
    const { panel, suffix, x, fontSize } = frame;
    const followsLast = grid.stacked && i < frames.length - 1;
    const sharedAxis = { matches: `x${frames.length}`, nticks: 7, showticklabels: false };
    Object.assign(layout, axesOf(frame, followsLast ? sharedAxis : xTicks(columns)));
    if (!isShared) layout[`legend${suffix}`] = { ...LEGEND, x: x[0], y: up(panel.foot), font: { size: fontSize } };
  });

  const names = [...new Set(panels.flatMap((panel) => [...legendOf(panel).keys()]))];
  const isBeside = columns === 1 && !hasColorBar(panels) && names.every((name) => name.length <= LONGEST_NAME_BESIDE);
  const place = isBeside ? { x: 1.02, y: 1 } : { orientation: "h", x: 0, y: up(depth) };
  if (isShared) layout.legend = { ...LEGEND, ...place, font: { size: 13 } };
  const below = depth - height + (isShared && !isBeside ? legendHeight(names, width) : 0) + (grid.footer ?? 0) + 4;

  return {
    data: listOnce(frames.flatMap((frame) => tracesIn(frame, !isShared))),
    layout: {
      ...layout,
      height: Math.round(top + height + below),
      margin: { l: LEFT_MARGIN, r: rightMargin(panels, columns), t: top, b: Math.round(below) },
      shapes: frames.flatMap(({ panel, suffix }) => markShapes(panel, suffix)),
      annotations: frames.flatMap(headingOf),
      showlegend: names.length > 0,
    },
    description: describePanels(title, underTitle),
  };
}
