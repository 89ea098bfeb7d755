// The stress of an accelerated test, for lives and for wear. It multiplies the speed of a unit's clock by
// exp(effect·severity), where the severity is −1/(k·T) under Arrhenius' law, and ln(stress) under the power law.
import { largest } from "../numerics/grid";
import { checkChoice, checkKeys, checkNumber, type NumberRule, POSITIVE, quote, reject } from "../numerics/validate";
import { type Labelled, labelNamed, type Note } from "./data";
import { CannotFit, type IntervalEstimate } from "./inference";
import { smallest } from "./lists";
import { roughNumber } from "./reading/numbers";

/** How stress speeds up the clock. */
export interface StressOptions {
  /** The title of the column that holds each unit's stress, in any letter case. */
  readonly column: string;
  /** "arrhenius" is for a temperature, and "power" for a voltage, a load or the like. */
  readonly law: "arrhenius" | "power";
  /** The stress in service, in the column's unit. The fit's results hold there. By default, the lowest in the data. */
  readonly use?: number;
  /** For Arrhenius' law. By default, the scale that the column's title names, or else "celsius". */
  readonly temperature?: "celsius" | "kelvin" | "fahrenheit";
}

/** What a fit says of stress, besides its parameter `activationEnergy` or `stressExponent`. */
export interface FittedStress extends Required<Pick<StressOptions, "column" | "law" | "use">> {
  /** For each stress in the data: a life at the stress of use, over a life at that one. */
  readonly accelerationFactors: ({ readonly stress: number } & IntervalEstimate)[];
}

export interface Stress extends Omit<FittedStress, "accelerationFactors"> {
  readonly parameter: "activationEnergy" | "stressExponent";
  /** Each unit's stress. */
  readonly values: number[];
  /** The stress in the data that lies nearest to that of use. */
  readonly nearest: number;
  /** Each unit's severity, and that of use, on a scale where the data run from −1/2 to 1/2. */
  readonly severities: number[];
  readonly atUse: number;
  /** The length of that range. An effect on the scale, over `span`, is the parameter. */
  readonly span: number;
  readonly notes: Note[];
  readonly warnings: string[];
}

/** One electronvolt over Boltzmann's constant. */
const KELVIN_PER_ELECTRONVOLT = 11604.518;
const FREEZING = 273.15;
const TO_KELVIN = {
  celsius: (degrees: number): number => degrees + FREEZING,
  kelvin: (degrees: number): number => degrees,
  fahrenheit: (degrees: number): number => (degrees - 32) / 1.8 + FREEZING,
};
type Scale = keyof typeof TO_KELVIN;
const SCALE_NAMES: Record<Scale, RegExp> = {
  celsius: /celsius|centigrade|℃|(\b|_|deg|degrees|temp)c\b/i,
  kelvin: /kelvin|(\b|_|deg|degrees|temp)k\b/i,
  fahrenheit: /fahrenheit|℉|(\b|_|deg|degrees|temp)f\b/i,
};

export function stressOf(owner: string, options: StressOptions, units: readonly Labelled[]): Stress {
  checkKeys(`${owner}: stress`, options, ["column", "law", "use", "temperature"]);
  if (typeof options.column !== "string") reject(owner, "stress.column", "a column's title", options.column);
  const law = checkChoice(owner, "stress.law", options.law, ["arrhenius", "power"]);
  const { column, values, suffix } = stressValues(owner, options.column, units);
  const scales = Object.keys(TO_KELVIN) as Scale[];
  const named = options.temperature ?? scales.find((scale) => SCALE_NAMES[scale].test(`${column} ${suffix}`));
  const scale = checkChoice(owner, "stress.temperature", named ?? "celsius", scales);
  const isHeat = law === "arrhenius";
  const aboveZero: NumberRule = { wording: "above absolute zero", holds: (x) => POSITIVE.holds(TO_KELVIN[scale](x)) };
  const severityOf = (key: string, value: number): number => {
    checkNumber(owner, key, value, isHeat ? aboveZero : POSITIVE);
    return isHeat ? -KELVIN_PER_ELECTRONVOLT / TO_KELVIN[scale](value) : Math.log(value);
  };
  const key = `a stress under "${column}"`;
  const [lowest, highest] = [smallest(values), largest(values, -Infinity)];
  if (lowest === highest) {
    throw new CannotFit(`every unit has ${column} = ${lowest}, and the effect of stress needs two levels.`, owner);
  }
  const [least, most] = [severityOf(key, lowest), severityOf(key, highest)];
  const scaled = (severity: number): number => (severity - least) / (most - least) - 0.5;
  const use = options.use ?? lowest;
  return {
    column,
    law,
    use,
    parameter: isHeat ? "activationEnergy" : "stressExponent",
    values,
    nearest: values.reduce((kept, each) => (Math.abs(each - use) < Math.abs(kept - use) ? each : kept)),
    severities: values.map((value) => scaled(severityOf(key, value))),
    atUse: scaled(severityOf("stress.use", use)),
    span: most - least,
    notes: [
      isHeat && `The temperatures are taken on the ${scale} scale, and the activation energy is in electronvolts.`,
      options.use === undefined && `No stress.use was given, so the results hold at the lowest stress, ${lowest}.`,
      (use < lowest || use > highest) &&
        `The data run from ${column} = ${lowest} to ${highest}. The results at ${use} hold only if the same law, and ` +
          "the same way of failing, reach that far.",
    ],
    warnings:
      isHeat && !named && lowest > FREEZING
        ? [`"${column}" was taken as Celsius. If it is in kelvins, add temperature: "kelvin" to the option stress.`]
        : [],
  };
}

/** The numbers under a title. They may all end in one unit of measurement, as "150 °C" does. */
export function stressValues(
  owner: string,
  title: string,
  units: readonly Labelled[],
): { column: string; values: number[]; suffix: string } {
  const column = labelNamed(owner, units[0], title);
  const suffix = /[°\p{L}℃℉%/ ]*$/u.exec(units[0].labels[column])?.[0] ?? "";
  const values = units.map((unit) => {
    const text = String(unit.labels[column] ?? unit.labels[labelNamed(owner, unit, title)]);
    const digits = text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : "";
    // A comma before three digits may be a decimal mark or part thousands.
    const value = /^[1-9]\d{0,2},\d{3}$/.test(digits) ? NaN : roughNumber(digits);
    if (Number.isFinite(value)) return value;
    throw new RangeError(`${owner}: the stress ${quote(text)} under "${column}" must be written as a plain number.`);
  });
  return { column, values, suffix };
}

/** `effect` is the logarithm of a life at the lowest stress in the data, over a life at the highest. */
export function fittedStress(stress: Stress, effect: IntervalEstimate): FittedStress {
  const { column, law, use, values, severities, atUse } = stress;
  const levels = [...new Map(values.map((value, i) => [value, severities[i]]))].sort(([a], [b]) => a - b);
  const accelerationFactors = levels.map(([level, severity]) => {
    const factor = (size: number): number => (level === use ? 1 : Math.exp(size * (severity - atUse)));
    const ends = [factor(effect.lower), factor(effect.upper)];
    return { stress: level, estimate: factor(effect.estimate), lower: Math.min(...ends), upper: Math.max(...ends) };
  });
  return { column, law, use, accelerationFactors };
}

export function nameAtUse(name: string, stress?: Stress): string {
  return stress ? `${name}, at ${stress.column} = ${stress.use}` : name;
}
