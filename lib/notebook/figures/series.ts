import {
  checkChoice,
  checkKeys,
  checkNumber,
  checkNumbers,
  FINITE,
  reject,
  wholeNumber,
} from "../../numerics/validate";
import { checkList, checkText, plotlyText } from "../text";
import { checkData, type Json, pack, packX } from "./data";
import { histogram } from "./histogram";
import { type Color, COLOR_NAMES, COLORS, freeColor, translucent } from "./style";

const STYLES = ["line", "dashed", "dotted", "steps", "points", "bars", "printed", "exact", "simulated"] as const;

/** One thing drawn in a plot: `y` is a curve or points, `lower` and `upper` a band or error bars, `samples` a histogram. */
export interface Series {
  /** Series of one name share a colour and an entry in the legend. */
  readonly name: string;
  /** The plot's own `x` by default. */
  readonly x?: ArrayLike<number>;
  /** The values, or a function of x. */
  readonly y?: ArrayLike<number> | ((x: number) => number);
  /** With `upper`: error bars on points, and otherwise a band. */
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** Draws, shown as a histogram scaled to a density. */
  readonly samples?: ArrayLike<number>;
  readonly bins?: number;
  /** "line" by default; a series named "printed", "exact" or "simulated" takes that style. */
  readonly style?: (typeof STYLES)[number];
  readonly color?: Color;
}

/** Checked data, ready to draw. */
export interface Curve {
  readonly name: string;
  readonly style: (typeof STYLES)[number] | "histogram";
  /** As #rrggbb. */
  readonly color: string;
  readonly x: number[];
  readonly y?: number[];
  readonly lower?: number[];
  readonly upper?: number[];
}

const MOST_SERIES = 500;
const MOST_BINS = 1000;
const FIXED_COLORS: Partial<Record<string, Color>> = { printed: "orange", exact: "blue", simulated: "black" };
const DASHES: Partial<Record<string, string>> = { dashed: "dash", printed: "dash", dotted: "dot" };

interface Context {
  readonly x?: ArrayLike<number>;
  readonly xRange?: readonly number[];
}

function readValues(owner: string, series: Series, context: Context): Pick<Curve, "x" | "y" | "lower" | "upper"> {
  const key = (field: string): string => `series "${series.name}" ${field}`;
  const { y, lower, upper, samples } = series;
  if (samples !== undefined) {
    if ([series.x, y, lower, upper].some(Boolean))
      throw new TypeError(`${owner}: ${key("has")} samples, so it takes no x, y, lower or upper.`);
    const bins =
      series.bins === undefined ? undefined : checkNumber(owner, key("bins"), series.bins, wholeNumber(1, MOST_BINS));
    const wanted = `a list with at least one number${context.xRange ? " within xRange" : ""}`;
    const { edges, densities } =
      histogram(checkNumbers(owner, key("samples"), samples, FINITE), bins, context.xRange) ??
      reject(owner, key("samples"), wanted, samples);
    return { x: [edges[0], ...edges], y: [0, ...densities, 0] };
  }
  const x = checkData(owner, key("x"), series.x ?? context.x);
  const hasBounds = lower !== undefined || upper !== undefined;
  const values = typeof y === "function" ? x.map((value) => y(value)) : y;
  return {
    x,
    y: hasBounds && y === undefined ? undefined : checkData(owner, key("y"), values, x.length),
    lower: hasBounds ? checkData(owner, key("lower"), lower, x.length) : undefined,
    upper: hasBounds ? checkData(owner, key("upper"), upper, x.length) : undefined,
  };
}

/** Checks a plot's series and settles their styles. `palette` holds the colours that names were given so far. */
export function readSeries(
  owner: string,
  list: readonly Series[] | undefined,
  context: Context,
  palette: Map<string, string>,
): Curve[] {
  return checkList(owner, "series", list, MOST_SERIES).map((series, i) => {
    checkKeys(owner, series, ["name", "x", "y", "lower", "upper", "samples", "bins", "style", "color"]);
    const name = checkText(owner, `series[${i}].name`, series.name);
    const implied = Object.hasOwn(FIXED_COLORS, name) ? name : "line";
    const style = checkChoice(owner, `series "${name}" style`, series.style ?? implied, STYLES);
    const named = series.color ?? FIXED_COLORS[style] ?? FIXED_COLORS[implied];
    if (named === undefined && !palette.has(name)) palette.set(name, freeColor(palette.size));
    const color = named ? COLORS[checkChoice(owner, `series "${name}" color`, named, COLOR_NAMES)] : palette.get(name)!;
    return {
      name,
      color,
      style: series.samples === undefined ? style : "histogram",
      ...readValues(owner, series, context),
    };
  });
}

function errorBars({ y, lower, upper, color }: Curve): Json {
  if (!y || !lower || !upper) return {};
  const array = pack(upper.map((value, i) => Math.max(0, value - y[i])));
  const arrayminus = pack(lower.map((value, i) => Math.max(0, y[i] - value)));
  return { error_y: { array, arrayminus, color, thickness: 1.2, width: 3 } };
}

/** The Plotly traces that draw a curve. */
export function tracesOf(curve: Curve): Json[] {
  const { style, color, x, y, lower, upper } = curve;
  const name = plotlyText(curve.name);
  const hasBars = y !== undefined && (style === "points" || style === "simulated" || style === "bars");
  const band: Json[] = [];
  if (lower && upper && !hasBars) {
    const outline = { x: pack([...x, ...x.toReversed()]), y: pack([...upper, ...lower.toReversed()]) };
    const fill = { fill: "toself", fillcolor: translucent(color, 0.28) };
    band.push({ name, ...outline, ...fill, mode: "none", hoverinfo: "skip", ...(y && { showlegend: false }) });
  }
  if (!y) return band;
  const trace = { name, ...packX(x), y: pack(y) };
  if (style === "bars") {
    const marker = { color: translucent(color, 0.45), line: { color, width: 1.5 } };
    return [{ ...trace, type: "bar", marker, ...errorBars({ ...curve, color: COLORS.black }) }];
  }
  if (style === "histogram") {
    const fill = { fill: "tozeroy", fillcolor: translucent(color, color === COLORS.black ? 0.12 : 0.25) };
    return [{ ...trace, ...fill, mode: "lines", line: { color, width: 1.2, shape: "hv" } }];
  }
  if (hasBars || x.length === 1) {
    // The more points there are, the smaller they are drawn, so that they hide each other less.
    const marker = x.length > 300 ? { color, size: 3.5, opacity: 0.55 } : { color, size: x.length > 30 ? 5 : 7 };
    return [{ ...trace, mode: "markers", marker, ...errorBars(curve) }];
  }
  const line = { color, width: 2.5, simplify: false, dash: DASHES[style], shape: style === "steps" ? "hv" : undefined };
  return [...band, { ...trace, mode: "lines", line }];
}
