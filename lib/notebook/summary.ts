// How a cell's last value is shown. The library's models and results are too large to read whole, so they are summarised.
import type { DegradationData } from "../fitting/data";
import type { System } from "../model/system";
import { inspect } from "../numerics/node";
import type { MimeBundle } from "./output";
import { renderTable } from "./tables";
import { formatNumber, isList, wrap } from "./text";

type Fields = Record<string, unknown>;

/** A value's heading and table, and the fields that they stand for. Its other fields follow, a line each. */
interface Outline {
  heading: string;
  columns?: Record<string, ArrayLike<unknown>>;
  covered: string[];
}

const MOST_LINES = 25;
const MOST_REMARK_LINES = 7;
const MOST_TABLE_ROWS = 8;
const LINE_WIDTH = 110;
const LIST_ENTRIES = 4;
const DEEPEST_NESTING = 4;
const DIGITS = 5;

const isFields = (value: unknown): value is Fields => typeof value === "object" && value !== null && !isList(value);
const printed = (value: unknown): string => inspect(value, { depth: DEEPEST_NESTING, breakLength: 100 });
const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** One line for a value. A model's part reads like the call that makes it, such as "normal(mean: 1, sd: 2)". */
function brief(value: unknown, digits: number, depth: number = 0): string {
  if (typeof value === "number") return formatNumber(value, digits);
  if (typeof value !== "object" || value === null) return String(value).replaceAll("\n", " ");
  if (depth > DEEPEST_NESTING) return "…";
  if (isList(value)) {
    const first = Array.from({ length: Math.min(value.length, LIST_ENTRIES) }, (_, i) =>
      brief(value[i], digits, depth + 1),
    );
    return `[${first.join(", ")}${value.length > first.length ? `, … ${value.length} in all` : ""}]`;
  }
  const { kind, ...rest } = value as Fields;
  const entries = Object.entries(rest).map(([key, field]) => `${key}: ${brief(field, digits, depth + 1)}`);
  return typeof kind === "string" ? `${kind}(${entries.join(", ")})` : `{ ${entries.join(", ")} }`;
}

/** At most `most` lines, of which the last says where the rest is. */
function atMost(most: number, lines: string[], place: string): string[] {
  return lines.length <= most
    ? lines
    : [...lines.slice(0, most - 1), `… and ${count(lines.length - most + 1, "more line")}: see ${place}.`];
}

/** A model's numbers are the user's own, so they keep their digits. */
function modelLines({ kind: _kind, shocks, components, ...rest }: System): string[] {
  const lineEach = (fields: object, indent: string): string[] =>
    Object.entries(fields).flatMap(([key, value]) =>
      value === undefined ? [] : `${indent}${key}: ${brief(value, 12)}`,
    );
  const componentLines = components.flatMap(({ name, stages, ...fields }) => [
    `Component ${JSON.stringify(name)}`,
    ...lineEach(fields, "  "),
    ...stages.map((stage, i) => `  stage ${i}: ${lineEach(stage, "").join(", ")}`),
  ]);
  const lines = [
    `Model of ${count(components.length, "component")} (${lineEach(rest, "").join(", ")})`,
    ...(shocks ? ["Shocks", ...lineEach(shocks, "  ")] : ["No shocks"]),
    ...componentLines,
  ];
  return atMost(MOST_LINES, lines, ".components");
}

function readingsOutline({ units }: DegradationData): Outline {
  const readings = units.reduce((total, { times }) => total + times.length, 0);
  const columns = {
    unit: units.map(({ id }) => id),
    readings: units.map(({ times }) => times.length),
    "first time": units.map(({ times }) => times[0]),
    "last time": units.map(({ times }) => times.at(-1)),
    "first value": units.map(({ values }) => values[0]),
    "last value": units.map(({ values }) => values.at(-1)),
  };
  return {
    heading: `Data: ${count(readings, "reading")} of ${count(units.length, "unit")}`,
    columns,
    covered: ["units"],
  };
}

function fitOutline(fit: Fields): Outline {
  const names = Object.keys(fit.parameters as Fields);
  const each = (key: string): unknown[] => names.map((name) => (fit[key] as Fields | undefined)?.[name]);
  return {
    heading: typeof fit.name === "string" ? `Fit: ${fit.name}` : "Fit",
    columns: {
      parameter: names,
      estimate: each("parameters"),
      "standard error": each("standardErrors"),
      interval: each("intervals"),
    },
    covered: ["name", "parameters", "standardErrors", "intervals"],
  };
}

function posteriorOutline(estimates: Record<string, Fields>): Outline {
  const rows = Object.values(estimates);
  const columns = ["mean", "sd", "lower", "upper", "rHat"].map((key) => [key, rows.map((row) => row[key])]);
  return {
    heading: "Posterior",
    columns: { parameter: Object.keys(estimates), ...Object.fromEntries(columns) },
    covered: ["estimates"],
  };
}

/** The library's results are plain data, so they are known by their fields. Any other value has no outline. */
function outlineOf(value: Fields): Outline | undefined {
  if (![value.notes, value.warnings, value.report].some(Array.isArray)) return undefined;
  const { units, times, reliability, runs, advice } = value;
  if (Array.isArray(units) && Array.isArray(units[0]?.values))
    return readingsOutline(value as unknown as DegradationData);
  if (isFields(value.parameters) && "logLikelihood" in value) return fitOutline(value);
  if (isFields(value.estimates) && "draws" in value) return posteriorOutline(value.estimates as Record<string, Fields>);
  if (typeof advice === "string") return { heading: `Policy: ${advice}`, covered: ["advice"] };
  if (isList(times) && isList(reliability) && typeof runs === "number") {
    const keys = ["times", "reliability", "standardError", "lower", "upper"].filter((key) => isList(value[key]));
    const columns = times.length > 0 ? Object.fromEntries(keys.map((key) => [key, value[key] as number[]])) : undefined;
    return { heading: `Simulation of ${count(runs, "run")}`, columns, covered: ["runs", ...keys] };
  }
  if (Array.isArray(value.report)) return { heading: "Data", covered: [] };
  return printed(value).split("\n").length > MOST_LINES ? { heading: "Result", covered: [] } : undefined;
}

function resultLines(value: Fields, { heading, columns, covered }: Outline): string[] {
  const table = columns ? renderTable("summary", { columns, maxRows: MOST_TABLE_ROWS, digits: DIGITS }).text : [];
  const remarksIn = (key: string, label: string): string[] =>
    Array.isArray(value[key]) ? value[key].flatMap((text) => wrap(`${label}: ${text}`, LINE_WIDTH).split("\n")) : [];
  const remarks = [...remarksIn("warnings", "Warning"), ...remarksIn("notes", "Note")];
  const top = [wrap(heading, LINE_WIDTH), table].flat().flatMap((text) => text.split("\n"));
  const bottom = atMost(MOST_REMARK_LINES, remarks, ".warnings and .notes");

  const others = Object.keys(value).filter((key) => ![...covered, "warnings", "notes"].includes(key));
  const room = Math.max(0, MOST_LINES - top.length - bottom.length - 1);
  // A getter would compute its value, perhaps for millions of runs, so it is only named.
  const shown = others.filter((key) => Object.getOwnPropertyDescriptor(value, key)!.value !== undefined).slice(0, room);
  const fields = shown.map((key) => {
    const line = `${key}: ${brief(value[key], DIGITS)}`;
    return line.length > LINE_WIDTH ? `${line.slice(0, LINE_WIDTH - 1)}…` : line;
  });
  const unshown = others.filter((key) => !shown.includes(key) && key in value).map((key) => `.${key}`);
  const footer = `${unshown.length > 0 ? `Also ${unshown.join(", ")}. ` : ""}console.log(…) prints it unrounded.`;
  return [...top, ...fields, ...bottom, footer];
}

function summaryOf(value: unknown): string[] | undefined {
  if (!isFields(value)) return undefined;
  try {
    if (value.kind === "system") return modelLines(value as unknown as System);
    const outline = outlineOf(value);
    return outline && resultLines(value, outline);
  } catch {
    return undefined; // an object of the user's that only resembles one of the library's
  }
}

/** A cell's last value as text: a summary of at most 25 lines for the library's, and as Node prints it for any other. */
export function bundleOf(value: unknown): MimeBundle {
  if (typeof value === "string") return { "text/plain": value };
  return { "text/plain": summaryOf(value)?.join("\n") ?? printed(value) };
}
