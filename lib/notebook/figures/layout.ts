import { plotlyText, wrap } from "../text";
import type { Json } from "./data";
import { markShapes, type Panel } from "./panel";
import { FONT, INK, WIDTH } from "./style";

/** A whole figure in Plotly's JSON, with a line that describes it. */
export interface Figure {
  readonly data: Json[];
  readonly layout: Json & { readonly height: number };
  readonly description: string;
}

/** How panels are arranged. Sizes are in pixels. */
export interface Grid {
  readonly title?: string;
  readonly columns?: number;
  /** The height of each row's axes, where the default will not do. */
  readonly heights?: readonly number[];
  /** One column of panels over a common x axis. */
  readonly stacked?: boolean;
  /** Room kept free under the axes. */
  readonly footer?: number;
}

const LINE = 19;
const CHARACTER = 7.6;
const AXIS_ROOM = { left: 76, below: 58 };
const AXIS = {
  gridcolor: "#e8e8e8",
  linecolor: "#777777",
  showline: true,
  zeroline: false,
  ticks: "outside",
  exponentformat: "power",
  hoverformat: ".5~g",
};

function lineCount(text: string | undefined): number {
  return text ? text.split("\n").length : 0;
}

/** What every figure's layout starts from, and the room that its title takes. */
export function baseLayout(title: string | undefined): { layout: Json; top: number } {
  const text = title && wrap(title, 82);
  const layout = {
    font: { family: `${FONT}, Verdana, sans-serif`, size: 14, color: INK },
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    ...(text && {
      title: {
        text: plotlyText(text),
        font: { size: 16 },
        x: 0.5,
        y: 1,
        yanchor: "top",
        pad: { t: lineCount(text) > 1 ? 24 : 12 },
      },
    }),
  };
  return { layout, top: text ? 24 + 21 * lineCount(text) : 16 };
}

/** The distinct legend entries of a panel, each with its look, so that two panels can be compared. */
function legendOf({ traces }: Panel): Map<string, string> {
  const listed = traces.filter((trace) => trace.showlegend !== false).toReversed();
  const colorOf = (trace: Json): string =>
    String(((trace.line ?? trace.marker) as Json | undefined)?.color ?? trace.fillcolor);
  return new Map(listed.map((trace) => [String(trace.name), colorOf(trace)]));
}

/** Panels can share a legend if a name has one colour throughout, and no two panels use a colour for different names. */
function canShareLegend(legends: readonly Map<string, string>[]): boolean {
  return legends.every((a) =>
    legends.every((b) =>
      [...a].every(([name, color]) => (b.has(name) ? b.get(name) === color : ![...b.values()].includes(color))),
    ),
  );
}

function legendHeight(names: readonly string[], width: number): number {
  if (names.length === 0) return 0;
  const widths = names.map((name) => 50 + CHARACTER * name.length);
  const fitsOneLine = widths.reduce((sum, w) => sum + w) <= width;
  const perLine = fitsOneLine ? names.length : Math.max(1, Math.floor(width / Math.max(...widths)));
  return 10 + (LINE + 1) * Math.ceil(names.length / perLine);
}

/** Arranges panels in rows, with one legend where that is unambiguous, and otherwise one under each panel. */
export function arrange(panels: readonly Panel[], grid: Grid = {}): Figure {
  const isSingle = panels.length === 1;
  const title = grid.title ?? (isSingle ? panels[0].title : undefined);
  const { layout, top } = baseLayout(title);
  const columns = grid.columns ?? 1;
  const rows = Array.from({ length: Math.ceil(panels.length / columns) }, (_, r) =>
    panels.slice(r * columns, (r + 1) * columns),
  );

  const legends = panels.map(legendOf);
  const names = [...new Set(legends.flatMap((legend) => [...legend.keys()]))];
  const isShared = grid.stacked || canShareLegend(legends);
  const isBeside = isShared && columns === 1 && names.every((name) => name.length <= 26);

  const hasColorBar = panels.some(({ traces }) => traces.some((trace) => trace.colorbar));
  const paperWidth = WIDTH - AXIS_ROOM.left - (hasColorBar ? 70 : 30);
  const gap =
    (panels.some((panel, i) => i % columns > 0 && hasOwnYLabel(panels, i)) ? 84 : 56) + (hasColorBar ? 40 : 0);
  const panelWidth = (paperWidth - gap * (columns - 1)) / columns;
  const size = columns > 2 ? 12 : 13;
  const titleOf = (panel: Panel): string | undefined =>
    panel.title && (!isSingle || grid.title) ? wrap(panel.title, (panelWidth + 40) / CHARACTER) : undefined;
  const xLabelOf = (panel: Panel): string | undefined =>
    panel.xLabel && wrap(panel.xLabel, (panelWidth + 50) / CHARACTER);

  // Each row's axes, in pixels down from the top margin.
  let depth = 0;
  const places = rows.map((row, r) => {
    const titleLines = Math.max(...row.map((panel) => lineCount(titleOf(panel))));
    const start = depth + (titleLines > 0 ? 8 + LINE * titleLines : 0);
    const end =
      start +
      (grid.heights?.[r] ??
        (isSingle ? 320 : Math.min(rows.length > 2 ? 150 : 250, (hasColorBar ? 1 : 1.2) * panelWidth)));
    const labelLines = Math.max(...row.map((panel) => lineCount(xLabelOf(panel))));
    const foot = end + (grid.stacked && r < rows.length - 1 ? 22 : AXIS_ROOM.below + LINE * (labelLines - 1));
    const ownLegends = row.map((panel) => legendHeight([...legendOf(panel).keys()], 0));
    depth = foot + (isShared ? 0 : Math.max(...ownLegends));
    return { start, end, foot };
  });
  const paperHeight = places[places.length - 1].end;
  const bottom =
    depth - paperHeight + (isShared && !isBeside ? legendHeight(names, paperWidth) : 0) + (grid.footer ?? 0) + 4;
  const round = (value: number): number => Number(value.toFixed(4));
  const paperY = (pixels: number): number => round(1 - pixels / paperHeight);

  const data: Json[] = [];
  const shapes: Json[] = [];
  const annotations: Json[] = [];
  const listed = new Set<string>();
  panels.forEach((panel, i) => {
    const suffix = i === 0 ? "" : String(i + 1);
    const { start, end, foot } = places[Math.floor(i / columns)];
    const left = (i % columns) * (panelWidth + gap);
    const domain = [left, left + panelWidth].map((pixels) => round(pixels / paperWidth));
    const axis = (label: string | undefined): Json => ({
      ...AXIS,
      tickfont: { size },
      ...(label && { title: { text: plotlyText(label), standoff: 8, font: { size: size + 1 } } }),
    });
    const isAboveAnother = grid.stacked && i < panels.length - 1;
    const yLabel = i % columns === 0 || hasOwnYLabel(panels, i) ? panel.yLabel : undefined;
    layout[`xaxis${suffix}`] = {
      ...axis(isAboveAnother ? undefined : xLabelOf(panel)),
      ...(columns > 1 && {
        nticks: columns > 3 ? 5 : 6,
        // Labels start at their ticks, so that the last, which carries the exponent, grows away from the others.
        ...(columns > 3 && { ticklabelposition: "outside right", ticklabelshift: -10 }),
        tickangle: 0,
        ticklabeloverflow: "allow",
        ...(!panel.xaxis.type && { showexponent: "last" }),
      }),
      ...(isAboveAnother && { matches: `x${panels.length}`, showticklabels: false }),
      ...panel.xaxis,
      domain,
      anchor: `y${suffix}`,
    };
    layout[`yaxis${suffix}`] = {
      ...axis(yLabel && wrap(yLabel, (end - start + 40) / CHARACTER)),
      automargin: i % columns === 0,
      ...panel.yaxis,
      domain: [paperY(end), paperY(start)],
      anchor: `x${suffix}`,
    };
    const legend = isShared ? "legend" : `legend${suffix}`;
    if (!isShared)
      layout[legend] = {
        x: domain[0],
        xanchor: "left",
        y: paperY(foot),
        yanchor: "top",
        font: { size },
        tracegroupgap: 0,
        bgcolor: "rgba(0,0,0,0)",
      };
    for (const trace of panel.traces) {
      const legendgroup = isShared ? String(trace.name) : `${i} ${trace.name}`;
      const showlegend = trace.showlegend !== false && !listed.has(legendgroup);
      if (showlegend) listed.add(legendgroup);
      const colorbar = trace.colorbar && {
        ...trace.colorbar,
        x: domain[1],
        y: paperY((start + end) / 2),
        len: round((end - start) / paperHeight),
      };
      data.push({
        ...trace,
        ...(suffix && { xaxis: `x${suffix}`, yaxis: `y${suffix}`, legend }),
        legendgroup,
        showlegend,
        colorbar,
      });
    }
    shapes.push(...markShapes(panel.marks, suffix));
    const heading = titleOf(panel);
    if (heading) {
      const place = {
        xref: "paper",
        x: round((domain[0] + domain[1]) / 2),
        xanchor: "center",
        yref: "paper",
        y: paperY(start - 4),
        yanchor: "bottom",
      };
      annotations.push({ text: plotlyText(heading), showarrow: false, font: { size: size + 1 }, ...place });
    }
  });
  if (isShared) {
    const below = { orientation: "h", x: 0, xanchor: "left", y: paperY(depth), yanchor: "top" };
    const beside = { x: hasColorBar ? 1.16 : 1.02, y: 1, yanchor: "top" };
    layout.legend = { ...(isBeside ? beside : below), font: { size: 13 }, tracegroupgap: 0, traceorder: "normal" };
  }

  const margin = { l: AXIS_ROOM.left, r: hasColorBar ? 70 : 30, t: top, b: Math.round(bottom) };
  const height = Math.round(top + paperHeight + bottom);
  const contents = [...new Set(panels.flatMap((panel) => panel.contents))].join(", ");
  return {
    data,
    layout: { ...layout, height, margin, shapes, annotations, showlegend: names.length > 0 },
    description: `Figure${title ? `: ${title}` : ""} (${contents})`,
  };
}

function hasOwnYLabel(panels: readonly Panel[], index: number): boolean {
  return panels[index].yLabel !== undefined && panels[index].yLabel !== panels[index - 1].yLabel;
}
