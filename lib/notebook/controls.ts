import { checkBoolean, checkFunction, checkKeys, checkNumber, FINITE, POSITIVE, reject } from "../numerics/validate";
import { kernelDisplay } from "./output";
import { checkList, optionalText } from "./text";

interface SliderSpec {
  readonly min: number;
  readonly max: number;
  /** Where it starts; the middle by default. */
  readonly value?: number;
  /** About a hundredth of the range by default. On a logarithmic slider it is in powers of ten. */
  readonly step?: number;
  /** Equal distances multiply the value by equal factors. */
  readonly log?: boolean;
  readonly label?: string;
}

interface DropdownSpec {
  readonly options: readonly (string | number)[];
  /** The option that it starts at; the first by default. */
  readonly value?: string | number;
  readonly label?: string;
}

interface CheckboxSpec {
  readonly value: boolean;
  readonly label?: string;
}

/** A slider `{ min, max }`, a drop-down `{ options }` or a check box `{ value: true }`. */
export type ControlSpec = SliderSpec | DropdownSpec | CheckboxSpec;

type ValueOf<Spec> = Spec extends { readonly options: readonly (infer Option)[] }
  ? Option
  : Spec extends { readonly min: number }
    ? number
    : boolean;

/** The options of `interact`. */
export interface InteractOptions<Specs extends Readonly<Record<string, ControlSpec>>> {
  /** A control for each parameter, under the parameter's name. */
  readonly controls: Specs;
  /** Draws a figure or shows a table. It is called again whenever a control moves. */
  readonly show: (values: { -readonly [Name in keyof Specs]: ValueOf<Specs[Name]> }) => unknown;
}

/** A checked control, with every default filled in. */
export type Control = { readonly name: string } & (
  | ({ readonly kind: "slider" } & Required<SliderSpec>)
  | ({ readonly kind: "dropdown" } & Required<DropdownSpec>)
  | ({ readonly kind: "checkbox" } & Required<CheckboxSpec>)
);

export type ControlValues = Record<string, unknown>;

const OWNER = "interact";
const MOST_CONTROLS = 30;
const MOST_OPTIONS = 1000;
const LEAST_STEPS = 50;

/** A power of ten, so that a round value is among the slider's stops. */
function defaultStep(range: number): number {
  return Number(`1e${Math.floor(Math.log10(range / LEAST_STEPS))}`);
}

export function startingValues(controls: readonly Control[]): ControlValues {
  return Object.fromEntries(controls.map(({ name, value }) => [name, value]));
}

function readSlider(owner: string, spec: SliderSpec): Required<Omit<SliderSpec, "label">> {
  checkKeys(owner, spec, ["min", "max", "value", "step", "log", "label"]);
  const log = checkBoolean(owner, "log", spec.log ?? false);
  const min = checkNumber(owner, "min", spec.min, log ? POSITIVE : FINITE);
  const max = checkNumber(owner, "max", spec.max, FINITE);
  if (max <= min) reject(owner, "max", `above min (${min})`, max);
  const range = log ? Math.log10(max / min) : max - min;
  const step = checkNumber(owner, "step", spec.step ?? defaultStep(range), POSITIVE);
  if (step > range) reject(owner, "step", `at most the slider's range (${range}${log ? " powers of ten" : ""})`, step);
  const halfway = step * Math.floor(range / step / 2 + 1e-9); // 1e-9 keeps a rounding error from losing a step
  const middle = Number((log ? min * 10 ** halfway : min + halfway).toPrecision(12));
  const value = checkNumber(owner, "value", spec.value ?? middle, FINITE);
  if (value < min || value > max) reject(owner, "value", `from ${min} to ${max}`, value);
  return { min, max, step, value, log };
}

function readDropdown(owner: string, spec: DropdownSpec): Required<Omit<DropdownSpec, "label">> {
  checkKeys(owner, spec, ["options", "value", "label"]);
  const options = [...checkList(owner, "options", spec.options, MOST_OPTIONS)];
  const isPlain = options.every((option) => typeof option === "string" || Number.isFinite(option));
  if (!isPlain || new Set(options.map(String)).size < options.length) {
    reject(owner, "options", "a list of different texts or numbers", options);
  }
  const value = spec.value ?? options[0];
  return { options, value: options.includes(value) ? value : reject(owner, "value", "one of the options", value) };
}

function readControl([name, spec]: [string, ControlSpec]): Control {
  const owner = `${OWNER}: controls.${name}`;
  if (typeof spec !== "object" || spec === null || Array.isArray(spec)) {
    reject(OWNER, `controls.${name}`, "{ min, max }, { options } or { value: true }", spec);
  }
  const named = { name, label: optionalText(owner, "label", spec.label) ?? name };
  if ("options" in spec) return { kind: "dropdown", ...named, ...readDropdown(owner, spec) };
  if (typeof spec.value !== "boolean") return { kind: "slider", ...named, ...readSlider(owner, spec as SliderSpec) };
  checkKeys(owner, spec, ["value", "label"]);
  return { kind: "checkbox", ...named, value: spec.value };
}

/**
 * Puts sliders, drop-downs and check boxes above a figure or table, and redraws it when one of them moves. With no
 * notebook, it shows the result at the starting values.
 * @param options The `controls` by name, and the function that is to `show` the result of their values.
 * @throws RangeError if a control's range, step or starting value is impossible.
 * @example interact({ controls: { rate: { min: 0.1, max: 10, log: true } }, show: ({ rate }) => showValues({ mean: 1 / rate }) })
 */
export function interact<const Specs extends Readonly<Record<string, ControlSpec>>>(
  options: InteractOptions<Specs>,
): void {
  checkKeys(OWNER, options, ["controls", "show"]);
  checkFunction(OWNER, "show", options.show);
  const controls = checkList(OWNER, "controls", Object.entries(options.controls ?? {}), MOST_CONTROLS).map(readControl);
  const show = (values: ControlValues): unknown => {
    const result = options.show(values as Parameters<typeof options.show>[0]);
    if (result instanceof Promise)
      throw new TypeError(`${OWNER}: show must not be async. Await before calling interact.`);
    return result;
  };
  const kernel = kernelDisplay();
  if (kernel?.interact) return kernel.interact(controls, show);
  const result = show(startingValues(controls));
  if (result !== undefined) console.log(result);
}
