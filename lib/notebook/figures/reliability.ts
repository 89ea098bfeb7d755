import { checkKeys } from "../../numerics/validate";
import type { SimulatedCurve } from "../../simulation/results";
import { checkList, checkText, isList } from "../text";
import { checkData, extent } from "./data";
import { arrange } from "./layout";
import { AXES_KEYS, type AxesOptions, type Panel, panelOf } from "./panel";
import { type Curve, readSeries, type Series } from "./series";
import { showFigure } from "./show";
import { COLORS, shade } from "./style";

/** Any of the three views of one reliability curve. */
export interface ReliabilityCurves {
  readonly printed?: ArrayLike<number>;
  readonly exact?: ArrayLike<number>;
  /** Drawn at its own times. */
  readonly simulated?: SimulatedCurve;
}

/** The options of `plotReliability`. */
export interface ReliabilityPlotOptions extends AxesOptions, ReliabilityCurves {
  /** The times of the curves; the simulation's by default. */
  readonly times?: ArrayLike<number>;
  /** What `sweep` returns. A result that is a plain list is an exact curve. */
  readonly family?: readonly { readonly label: string; readonly result: ReliabilityCurves | ArrayLike<number> }[];
  /** Further curves, as in `plot`. */
  readonly series?: readonly Series[];
}

export const CURVE_KEYS = ["printed", "exact", "simulated"];
/** The order of drawing. Printed lies on exact, so that its dashes show where the two coincide. */
const LAYERS = ["exact", "printed", "other", "simulated"];
/** The most simulated points that a whole figure shows. A panel shows half as many. */
export const MOST_SIMULATED = 26;
const MOST_MEMBERS = 24;

/** Keeps an even selection of simulated points, since points that touch would hide the curves that they test. */
function thinned(curve: Curve, most: number): Curve {
  if (curve.style !== "simulated") return curve;
  const stride = Math.ceil(curve.x.length / most);
  const [x, y, lower, upper] = [curve.x, curve.y, curve.lower, curve.upper].map((values) =>
    values?.filter((_, i) => i % stride === 0),
  );
  return { ...curve, x: x!, y, lower, upper };
}

/** Reads one set of curves; `member` places it in a family. */
export function readCurves(
  owner: string,
  times: ArrayLike<number> | undefined,
  result: ReliabilityCurves | ArrayLike<number>,
  member?: { label: string; index: number; count: number },
): Curve[] {
  const given = (isList(result) ? { exact: result } : result) as ReliabilityCurves;
  checkKeys(owner, given, CURVE_KEYS);
  const { simulated } = given;
  const curves: Curve[] = [];
  for (const style of ["exact", "printed"] as const) {
    if (given[style] === undefined) continue;
    const name = member ? `${member.label}, ${style}` : style;
    const x = checkData(owner, "times", times ?? simulated?.times);
    const y = checkData(owner, `series "${name}"`, given[style], x.length);
    curves.push({ name, style, x, y, color: shade(style, member?.index ?? 0, member?.count ?? 1) });
  }
  if (simulated === undefined) return curves;
  const all = checkData(owner, "simulated.times", simulated?.times);
  const [x, y, lower, upper] = (["times", "reliability", "lower", "upper"] as const).map((key) =>
    checkData(owner, `simulated.${key}`, simulated[key], all.length),
  );
  return [...curves, { name: "simulated", style: "simulated", color: COLORS.black, x, y, lower, upper }];
}

/** Axes for R(t): from 0 to 1 for curves that fall, and wider for a printed curve that strays outside. */
export function reliabilityAxes(options: AxesOptions, curves: readonly Curve[]): AxesOptions {
  const [low, high] = extent([0, 1, ...curves.flatMap(({ y }) => y ?? [])]);
  const margin = 0.03 * (high - low);
  return {
    ...options,
    xLabel: options.xLabel ?? "Time t",
    yLabel: options.yLabel ?? "Reliability R(t)",
    yRange: options.yRange ?? (options.logY ? undefined : [low - margin, high + margin]),
  };
}

export function reliabilityPanel(
  owner: string,
  options: ReliabilityPlotOptions,
  palette = new Map<string, string>(),
  mostPoints = MOST_SIMULATED,
): Panel {
  checkKeys(owner, options, [...AXES_KEYS, "times", ...CURVE_KEYS, "family", "series"]);
  const { printed, exact, simulated, family, series } = options;
  const times = options.times ?? simulated?.times;
  const members = family === undefined ? [] : checkList(owner, "family", family, MOST_MEMBERS);
  const curves = [
    ...members.flatMap(({ label, result }, index) =>
      readCurves(owner, times, result, {
        label: checkText(owner, `family[${index}].label`, label),
        index,
        count: members.length,
      }),
    ),
    ...readCurves(owner, times, { printed, exact, simulated }),
    ...(series === undefined ? [] : readSeries(owner, series, { x: times }, palette)),
  ];
  if (curves.length === 0)
    throw new TypeError(`${owner}: give at least one of printed, exact, simulated, family and series.`);
  const layer = ({ style }: Curve): number => LAYERS.indexOf(CURVE_KEYS.includes(style) ? style : "other");
  const drawn = curves.toSorted((a, b) => layer(a) - layer(b)).map((curve) => thinned(curve, mostPoints));
  return panelOf(owner, reliabilityAxes(options, curves), drawn);
}

/**
 * Draws R(t): printed in orange dashes, exact in blue, and simulated as black points. Their bars are the simulation's
 * Wilson intervals, at the `confidence` given to `simulate` (0.95).
 * @param options Any of `printed`, `exact`, `simulated` and a sweep's `family`, with their `times`; labels as in
 * `plot`.
 * @throws RangeError if a value is not finite, or lists differ in length.
 * @example plotReliability({ times, printed, exact, simulated })
 */
export function plotReliability(options: ReliabilityPlotOptions): void {
  showFigure(arrange([reliabilityPanel("plotReliability", options)]), "plotReliability", options);
}
