import { checkBoolean, checkKeys, checkNumber, FINITE, reject } from "../../numerics/validate";
import { checkList, checkText, formatNumber, plotlyText, wrap } from "../text";
import { extent, pack } from "./data";
import { arrange } from "./layout";
import { panelOf } from "./panel";
import { type FileOption, showFigure } from "./show";
import { COLORS } from "./style";

/** The options of `plotBars`. */
export interface BarsOptions extends FileOption {
  readonly title?: string;
  readonly xLabel?: string;
  /** The value of each bar under its name, or a list of the two. */
  readonly bars: Readonly<Record<string, number>> | readonly { readonly name: string; readonly value: number }[];
  /** Largest size first, unless this is false. */
  readonly ranked?: boolean;
}

const MOST_BARS = 100;
const NAME_WIDTH = 40; // characters
/** As a share of the axis: the room for the value at the end of a bar. */
const LABEL_ROOM = 0.16;

/**
 * Draws horizontal bars, ranked by size, each with its value.
 * @param options The `bars` by name; also `title`, `xLabel`, and `ranked: false` to keep their order.
 * @throws RangeError if a value is not finite, or there are over 100 bars.
 * @example plotBars({ xLabel: "Elasticity", bars: { λ: -0.4, H: 1.3 } })
 */
export function plotBars(options: BarsOptions): void {
  const owner = "plotBars";
  checkKeys(owner, options, ["title", "xLabel", "bars", "ranked", "file"]);
  const given = options.bars;
  if (typeof given !== "object" || given === null) reject(owner, "bars", "an object { name: value }", given);
  const list = Array.isArray(given) ? given : Object.entries(given).map(([name, value]) => ({ name, value }));
  const bars = checkList(owner, "bars", list, MOST_BARS).map(({ name, value }, i) => ({
    name: checkText(owner, `bars[${i}].name`, name),
    value: checkNumber(owner, `bar "${name}"`, value, FINITE),
  }));
  if (checkBoolean(owner, "ranked", options.ranked ?? true)) bars.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));

  const values = bars.map(({ value }) => value);
  const [low, high] = extent([0, ...values]);
  const labelRoom = LABEL_ROOM * (high > low ? high - low : 1);
  const places = bars.map((_, i) => i);
  const labels = bars.map(({ name }) => wrap(name, NAME_WIDTH));
  const trace = {
    type: "bar",
    orientation: "h",
    x: pack(values),
    y: places,
    text: values.map((value) => formatNumber(value, 3)),
    textposition: "outside",
    textfont: { size: 13 },
    constraintext: "none",
    hoverinfo: "x",
    marker: { color: values.map((value) => (value < 0 ? COLORS.purple : COLORS.green)) },
    showlegend: false,
  };
  const panel = {
    ...panelOf(owner, { title: options.title, xLabel: options.xLabel }, []),
    xaxis: { range: [low < 0 ? low - labelRoom : 0, high + labelRoom], zeroline: true, zerolinecolor: "#777777" },
    // The axis runs downwards, to 0.6 of a place beyond the first and the last bar.
    yaxis: { range: [bars.length - 0.4, -0.6], tickvals: places, ticktext: labels.map(plotlyText), showgrid: false },
    traces: [trace],
    contents: bars.map(({ name, value }) => `${name} ${formatNumber(value, 3)}`),
  };
  const pitch = labels.some((label) => label.includes("\n")) ? 42 : 26; // pixels from bar to bar
  showFigure(arrange([panel], { heights: [Math.max(100, pitch * bars.length)] }), owner, options);
}
