import { checkBoolean, checkKeys, checkNumber, FINITE, POSITIVE, checkNumbers, reject } from "../../numerics/validate";
import { checkList, checkText, optionalText, plotlyText } from "../text";
import { extent, type Json } from "./data";
import { type Curve, tracesOf } from "./series";
import type { FileOption } from "./show";
import { TEXT_COLOR } from "./style";

/** A labelled reference line: horizontal at `y`, or vertical at `x`. */
export interface Mark {
  readonly name?: string;
  readonly x?: number;
  readonly y?: number;
}

/** The options that every plot with two axes takes. */
export interface AxesOptions extends FileOption {
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** [from, to]; by default the axis fits the data. */
  readonly xRange?: readonly number[];
  readonly yRange?: readonly number[];
  readonly logX?: boolean;
  readonly logY?: boolean;
  readonly marks?: readonly Mark[];
}

export const AXES_KEYS = ["title", "xLabel", "yLabel", "xRange", "yRange", "logX", "logY", "marks", "file"];

// As shares of an axis: the room left for a mark's label at its end, and the height of a label.
const [LABEL_ROOM, LABEL_HEIGHT] = [0.14, 0.08];
const MOST_MARKS = 100;
/** The labels of vertical marks step down through this many lines, and then start again at the top. */
const LABEL_LINES = 4;

/** One pair of axes and what is drawn on them, not yet placed in a figure. */
export interface Panel {
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly xaxis: Json;
  readonly yaxis: Json;
  readonly traces: Json[];
  /** The names of what is drawn, for the figure's description. */
  readonly contents: string[];
  readonly marks: readonly Mark[];
}

/** An axis of a few counts needs no ticks between them. */
function isFewWholeNumbers(values: readonly number[]): boolean {
  const [low, high] = extent(values);
  return high - low >= 2 && high - low <= 6 && values.every(Number.isInteger);
}

/** A mark's label lies above or right of its line, where Plotly would cut it off at the end of the axis. */
function roomForLabels(values: readonly number[], marked: readonly number[], isLog: boolean): Json {
  const scaled = (list: readonly number[]): number[] =>
    list.map((value) => (isLog ? Math.log(value) : value)).filter(Number.isFinite);
  const [low, high] = extent(scaled([...values, ...marked]));
  const end = Math.max(...scaled(marked)) + LABEL_ROOM * (high - low);
  return end > high ? { autorangeoptions: { include: isLog ? Math.exp(end) : end } } : {};
}

/** Plotly labels the ticks between powers of ten with a bare digit, which reads as the value; these are written in full. */
function logScale(span: number): Json {
  // `span` is the largest value over the smallest. "D2" ticks at 1, 2 and 5, and a dtick of 1 at each power of ten.
  if (span <= 100)
    return { type: "log", tickformat: "~g", minorloglabels: "complete", ...(span > 5 && { dtick: "D2" }) };
  return { type: "log", exponentformat: "power", ...(span < 1e6 && { dtick: 1 }) };
}

function readAxis(
  owner: string,
  axis: "x" | "y",
  options: AxesOptions,
  curves: readonly Curve[],
  marks: readonly Mark[],
  grid: readonly number[] = [],
): Json {
  const logKey = axis === "x" ? "logX" : "logY";
  const isLog = checkBoolean(owner, logKey, options[logKey] ?? false);
  const values = curves.flatMap((curve) => curve[axis] ?? curve.upper ?? []);
  if (isLog && values.length > 0 && !values.some((value) => value > 0)) {
    const names = curves.map(({ name }) => `"${name}"`).join(", ");
    throw new RangeError(`${owner}: ${logKey} needs a value above 0, but series ${names} has none.`);
  }
  const [low, high] = extent([...values, ...grid].filter((value) => value > 0));
  const scale = isLog ? logScale(high / low) : {};
  const given = options[`${axis}Range`];
  const marked = marks.flatMap((mark) => mark[axis] ?? []);
  if (given === undefined) {
    const ticks = !isLog && isFewWholeNumbers([...values, ...marked]) && { dtick: 1 };
    return { ...scale, ...ticks, ...roomForLabels(values, marked, isLog) };
  }
  const range = checkRange(owner, `${axis}Range`, given, isLog ? POSITIVE : FINITE);
  return { ...scale, range: isLog ? range.map(Math.log10) : range };
}

/** Checks the ends of an axis or a colour scale. */
export function checkRange(owner: string, key: string, given: unknown, rule = FINITE): number[] {
  const range = checkNumbers(owner, key, given, rule);
  return range.length === 2 && range[0] < range[1] ? range : reject(owner, key, "[from, to] with from below to", given);
}

export function readMarks(owner: string, marks: readonly Mark[] | undefined): readonly Mark[] {
  if (marks === undefined || (Array.isArray(marks) && marks.length === 0)) return [];
  return checkList(owner, "marks", marks, MOST_MARKS).map((mark, i) => {
    checkKeys(owner, mark, ["name", "x", "y"]);
    const key = `mark "${checkText(owner, `marks[${i}].name`, mark.name ?? String(i))}"`;
    if ((mark.x === undefined) === (mark.y === undefined)) reject(owner, key, "given either x or y", mark);
    checkNumber(owner, key, mark.x ?? mark.y, FINITE);
    return mark;
  });
}

/** Blanks that move a horizontal mark's label past those of earlier marks that lie close, on an axis of known range. */
function indentOf({ marks, yaxis }: Panel, index: number): string {
  const [low, high] = Array.isArray(yaxis.range) && yaxis.type !== "log" ? (yaxis.range as number[]) : [0, 0];
  const isClose = ({ y = NaN }: Mark): boolean =>
    Math.abs(y - (marks[index].y as number)) < LABEL_HEIGHT * (high - low);
  const before = marks.slice(0, index).filter(isClose);
  // A letter is about two blanks wide, and three more blanks keep the labels apart.
  return "\u00a0".repeat(before.reduce((width, { name = "" }) => width + 2 * name.length + 3, 1));
}

/** The lines of a panel's marks, on the axes with this suffix. Labels step down or along so as not to collide. */
export function markShapes(panel: Panel, suffix: string): Json[] {
  return panel.marks.map(({ name = "", x, y }, i) => {
    const line = { type: "line", line: { color: "#555555", width: 1.5, dash: "dot" } };
    const font = { size: 13, color: TEXT_COLOR };
    if (x === undefined) {
      const text = plotlyText(indentOf(panel, i) + name);
      const label = { text, font, textposition: "start", xanchor: "left", yanchor: "bottom" };
      return { ...line, xref: `x${suffix} domain`, x0: 0, x1: 1, yref: `y${suffix}`, y0: y, y1: y, label };
    }
    const verticalsBefore = panel.marks.slice(0, i).filter((mark) => mark.x !== undefined).length;
    const text = plotlyText(`${"\u00a0\n".repeat(verticalsBefore % LABEL_LINES)}${name}`);
    const label = { text, font, textposition: "end", textangle: 0, xanchor: "left", yanchor: "top" };
    return { ...line, xref: `x${suffix}`, x0: x, x1: x, yref: `y${suffix} domain`, y0: 0, y1: 1, label };
  });
}

/** Checks the options of the axes, and puts the curves on them. `grid` is that of a surface under the curves. */
export function panelOf(
  owner: string,
  options: AxesOptions,
  curves: readonly Curve[],
  grid?: Record<"x" | "y", readonly number[]>,
): Panel {
  const marks = readMarks(owner, options.marks);
  return {
    title: optionalText(owner, "title", options.title),
    xLabel: optionalText(owner, "xLabel", options.xLabel),
    yLabel: optionalText(owner, "yLabel", options.yLabel),
    xaxis: readAxis(owner, "x", options, curves, marks, grid?.x),
    yaxis: readAxis(owner, "y", options, curves, marks, grid?.y),
    traces: curves.flatMap(tracesOf),
    contents: curves.map(({ name }) => name),
    marks,
  };
}
