import { parameterAt, withParameter } from "../../analysis/sweep";
import { startProgress } from "../../numerics/progress";
import { checkFunction, checkKeys, checkNumber, FINITE } from "../../numerics/validate";
import { checkList, checkText, formatNumber, messageOf, plotlyText, wrap } from "../text";
import { checkData, type Json, pack } from "./data";
import { sentences } from "./description";
import { arrange } from "./layout";
import { AXES_KEYS, type AxesOptions, panelOf } from "./panel";
import { readCurves, reliabilityAxes } from "./reliability";
import type { Curve } from "./series";
import { showFigure } from "./show";
import { COLORS } from "./style";

/** The options of `plotSlider`. */
export interface SliderOptions<Subject extends object> extends AxesOptions {
  /** A paper's parameters, or a model. */
  readonly parameters: Subject;
  /** The parameter to move, such as "lambda", "muBeta[1]" or "shocks.arrivals.rate". */
  readonly path: string;
  /** The slider's stops, up to 60. The current value is added, and the slider starts there. */
  readonly values: ArrayLike<number>;
  /** What the slider calls the parameter; its path by default. */
  readonly name?: string;
  readonly times: ArrayLike<number>;
  /** The curves at `times` for a changed copy of the parameters. A plain list is an exact curve. */
  readonly curves: (
    changed: Subject,
  ) => { readonly printed?: ArrayLike<number>; readonly exact?: ArrayLike<number> } | ArrayLike<number>;
}

interface Stop {
  readonly value: number;
  readonly curves: Curve[];
  /** Why there are no curves. */
  readonly refusal?: string;
}

const OWNER = "plotSlider";
const SLIDER_HEIGHT = 84;
const MOST_STOPS = 60;
const NOTE_WIDTH = 60; // characters

/** Evaluates every stop. Only a failure at the current value is the caller's error. */
function evaluateStops<Subject extends object>(options: SliderOptions<Subject>, current: number): Stop[] {
  const { parameters, path, times, curves } = options;
  checkFunction(OWNER, "curves", curves);
  const given = checkList(OWNER, "values", checkData(OWNER, "values", options.values), MOST_STOPS);
  // A value that differs from the current one only by rounding gets no stop of its own.
  const others = [...new Set(given)].filter((value) => Math.abs(value - current) > 1e-9 * Math.abs(current));
  const report = startProgress(`Moving ${options.name ?? path}`);
  const stops = [current, ...others].map((value, i): Stop => {
    report(i / (others.length + 1));
    try {
      const drawn = readCurves(OWNER, times, curves(withParameter(parameters, path, value)));
      if (drawn.length === 0 || drawn.some(({ style }) => style === "simulated")) {
        throw new TypeError(`${OWNER}: curves must return printed, exact or both.`);
      }
      return { value, curves: drawn };
    } catch (error) {
      if (value === current) throw error;
      return { value, curves: [], refusal: messageOf(error) };
    }
  });
  report(1);
  return stops.sort((a, b) => a.value - b.value);
}

function refusalNote({ refusal }: Stop): Json[] {
  if (refusal === undefined) return [];
  const text = plotlyText(wrap(`No curve at this value.\n${refusal}`, NOTE_WIDTH));
  return [{ text, xref: "paper", yref: "paper", x: 0.5, y: 0.5, showarrow: false, bgcolor: "white" }];
}

/**
 * Draws R(t) with a slider on one parameter. All stops are computed beforehand, so the curves respond at once.
 * @param options The `parameters`, the `path` of the one to move, its `values`, the `times`, and `curves(changed)`.
 * @throws Whatever `curves` throws at the current value. At another stop, the figure shows the message.
 * @example plotSlider({ parameters: p, path: "lambda", values, times, curves: (q) => reliability(lyu2021.model(q), times) })
 */
export function plotSlider<Subject extends object>(options: SliderOptions<Subject>): void {
  checkKeys(OWNER, options, [...AXES_KEYS, "parameters", "path", "values", "name", "times", "curves"]);
  const path = checkText(OWNER, "path", options.path);
  const name = checkText(OWNER, "name", options.name ?? path);
  const current = checkNumber(OWNER, `the current value of "${path}"`, parameterAt(options.parameters, path), FINITE);
  const stops = evaluateStops(options, current);
  const active = stops.findIndex(({ value }) => value === current);

  const moving = stops[active].curves;
  const start: Curve = { ...moving[0], name: `${moving[0].name} at the start`, style: "dotted", color: COLORS.grey };
  const everyCurve = stops.flatMap(({ curves }) => curves);
  const axes = reliabilityAxes(options, everyCurve);
  const figure = arrange([panelOf(OWNER, axes, [start, ...moving])], { footer: SLIDER_HEIGHT });
  const steps = stops.map((stop) => {
    const y = moving.map(({ style, x }) =>
      pack(stop.curves.find((curve) => curve.style === style)?.y ?? x.map(() => NaN)),
    );
    const args = [{ y }, { annotations: refusalNote(stop) }, moving.map((_, i) => i + 1)];
    return { label: formatNumber(Number(stop.value.toPrecision(4))), method: "update", args };
  });
  const currentvalue = { prefix: plotlyText(`${name} = `), font: { size: 14 } };
  const slider = { active, steps, currentvalue, pad: { t: 54 }, font: { size: 12 }, transition: { duration: 0 } };
  const description = sentences([figure.description, `A slider moves ${name}`]);
  showFigure({ ...figure, layout: { ...figure.layout, sliders: [slider] }, description }, OWNER, options);
}
