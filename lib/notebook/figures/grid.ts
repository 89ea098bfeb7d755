import { wrap } from "../text";
import { legendHeight, legendOf } from "./legend";
import type { Panel } from "./panel";
import { CHARACTER_WIDTH, LINE_HEIGHT, WIDTH } from "./style";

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

/** A panel in its place, with its labels wrapped to fit. Sizes are pixels from the figure's left and top margins. */
export interface Placed extends Panel {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  /** Where the labels under its axes end. */
  readonly foot: number;
}

export const LEFT_MARGIN = 76;
const RIGHT_MARGIN = { plain: 34, fourColumns: 54, colorBar: 70 };
const AXES_HEIGHT = { alone: 320, fewRows: 250, manyRows: 150 };
const TITLE_GAP = 8;
/** The room between columns, and what a y label or a colour bar adds to it. */
const GAP = { plain: 56, yLabel: 28, colorBar: 40 };
/** The room under the axes, with tick labels and in a stack that has none. */
const FOOT = { labelled: 39, stacked: 22 };
/** How far a label may stick out past its axes, at both ends together. */
const OVERHANG = 44;

export function lineCount(text: string | undefined): number {
  return text ? text.split("\n").length : 0;
}

export function hasColorBar(panels: readonly Panel[]): boolean {
  return panels.some(({ traces }) => traces.some((trace) => trace.colorbar));
}

export function rightMargin(panels: readonly Panel[], columns: number): number {
  if (hasColorBar(panels)) return RIGHT_MARGIN.colorBar;
  return columns > 3 ? RIGHT_MARGIN.fourColumns : RIGHT_MARGIN.plain;
}

function defaultHeight(panels: readonly Panel[], rows: number, width: number): number {
  if (panels.length === 1) return AXES_HEIGHT.alone;
  const mostHeightToWidth = hasColorBar(panels) ? 1 : 1.2;
  return Math.min(rows > 2 ? AXES_HEIGHT.manyRows : AXES_HEIGHT.fewRows, mostHeightToWidth * width);
}

/** Places panels row by row, and returns them with the depth that they reach, legends of their own included. */
export function placePanels(
  given: readonly Panel[],
  grid: Grid,
  haveOwnLegends: boolean,
): { placed: Placed[]; depth: number } {
  const columns = grid.columns ?? 1;
  const panels = given.map((panel, i) => ({
    ...panel,
    xLabel: grid.stacked && i < given.length - 1 ? undefined : panel.xLabel,
    yLabel: i % columns > 0 && panel.yLabel === given[i - 1].yLabel ? undefined : panel.yLabel,
  }));
  const hasInnerLabel = panels.some(({ yLabel }, i) => i % columns > 0 && yLabel);
  const gap = GAP.plain + (hasInnerLabel ? GAP.yLabel : 0) + (hasColorBar(panels) ? GAP.colorBar : 0);
  const width = (WIDTH - LEFT_MARGIN - rightMargin(panels, columns) - gap * (columns - 1)) / columns;
  const fit = (text: string | undefined, room: number): string | undefined =>
    text && wrap(text, (room + OVERHANG) / CHARACTER_WIDTH);

  const rows = Math.ceil(panels.length / columns);
  const placed: Placed[] = [];
  let depth = 0;
  for (let r = 0; r < rows; r++) {
    const height = grid.heights?.[r] ?? defaultHeight(panels, rows, width);
    const row = panels.slice(r * columns, (r + 1) * columns).map((panel) => ({
      ...panel,
      title: fit(panel.title, width),
      xLabel: fit(panel.xLabel, width),
      yLabel: fit(panel.yLabel, height),
    }));
    const lines = (key: "title" | "xLabel"): number => Math.max(...row.map((panel) => lineCount(panel[key])));
    const top = depth + (lines("title") > 0 ? TITLE_GAP + LINE_HEIGHT * lines("title") : 0);
    const bottom = top + height;
    const foot = bottom + (grid.stacked && r < rows - 1 ? FOOT.stacked : FOOT.labelled + LINE_HEIGHT * lines("xLabel"));
    row.forEach((panel, c) => {
      const left = c * (width + gap);
      placed.push({ ...panel, left, right: left + width, top, bottom, foot });
    });
    depth = foot + (haveOwnLegends ? Math.max(...row.map((panel) => legendHeight([...legendOf(panel).keys()], 0))) : 0);
  }
  return { placed, depth };
}
