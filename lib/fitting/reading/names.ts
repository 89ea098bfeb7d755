// The usual names of columns.
import { reject } from "../../numerics/validate";
import type { Cell } from "./source";

export const ROLES = ["unit", "time", "value"] as const;
export type Role = (typeof ROLES)[number];

/** A column, by its name or counted from 1. */
export type ColumnName = string | number;

/** The columns that options name for each role. */
export type Named = Partial<Record<Role, readonly ColumnName[]>>;

export function checkColumnName(owner: string, key: string, name: unknown): void {
  if (typeof name === "string" || (Number.isInteger(name) && Number(name) > 0)) return;
  reject(owner, key, "a column's name, or its number counted from 1", name);
}

/** Checks the options `unit`, `time` and `value`, and returns each that was given as a list. */
export function checkNamed(owner: string, options: Partial<Record<Role, unknown>>): Named {
  const named: Named = {};
  for (const role of ROLES.filter((role) => options[role] !== undefined)) {
    const names = [options[role]].flat();
    const isList = role !== "time" && names.length > 0;
    for (const name of isList || names.length === 1 ? names : [options[role]]) checkColumnName(owner, role, name);
    named[role] = names as ColumnName[];
  }
  return named;
}

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** In the order in which they claim a name of several words: "sample time" is a time. */
const USUAL: Record<Role, Set<string>> = {
  time: words(`time times t age date dates datetime timestamp hour hours hrs hr h day days week weeks month months
    year years minutes seconds cycle cycles revolutions mileage miles km zeit datum temps tiempo fecha`),
  value: words(`value values y reading readings measurement measure measured wear degradation level increase decrease
    loss length depth crack size thickness response luminosity resistance capacity wert messwert valeur valor`),
  unit: words(`unit units id specimen sample item part device component serial sn subject path machine system engine
    asset cell laser einheit probe unité unidad`),
};

/** Words that make a column something about a reading, and not the reading. */
const QUALIFIER =
  /^(sd|std|stdev|error|err|uncertainty|type|note|notes|comment|limit|threshold|temperature|temp|stress|load)$/;

/** The words of a name, without any unit in brackets, and with "kilohours" as "hours". */
function wordsOf(name: Cell): string[] {
  // A very long cell is cut short, since the search for brackets can take quadratic time.
  const bare = String(name)
    .slice(0, 200)
    .normalize("NFKC")
    .replace(/\(.*?\)|\[.*?\]/g, " ");
  return (
    bare
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .toLowerCase()
      .replace(/\b(k|kilo|mega|milli)(?=(hours|cycles|miles|seconds|revolutions)\b)/g, "")
      .match(/\p{L}+|\d+/gu) ?? []
  );
}

/** How surely a name stands for a role: it holds a usual word for it, is one, is the role's own, or an option gave it. */
export const MATCH = { none: 0, partial: 1, usual: 2, exact: 3, given: 4 };

export function matchOf(name: Cell, role: Role): number {
  const parts = wordsOf(name);
  const whole = parts.join("");
  if (whole === role) return MATCH.exact;
  if (USUAL[role].has(whole)) return MATCH.usual;
  // "Laser 3" and "t250" head one of a series of columns.
  if (parts.length > 4 || parts.some((part) => /\d/.test(part) || QUALIFIER.test(part))) return MATCH.none;
  const claims = (other: Role): boolean => parts.some((part) => part.length > 2 && USUAL[other].has(part));
  const isLabel = /^(id|no|nr|number)$/.test(parts[parts.length - 1]);
  const isUnitLabel = role === "unit" && (claims("unit") || parts.includes("id"));
  const isPartial = isLabel && !claims("time") ? isUnitLabel : role === (Object.keys(USUAL) as Role[]).find(claims);
  return isPartial ? MATCH.partial : MATCH.none;
}

export function suggests(name: Cell, role: Role): boolean {
  return matchOf(name, role) > MATCH.none;
}

/** A name without invisible characters, and with plain forms of its spaces and full-width characters. */
export function plainSpelling(name: string): string {
  return name
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}

export function sameName(a: Cell, b: Cell): boolean {
  return plainSpelling(String(a)).toLowerCase() === plainSpelling(String(b)).toLowerCase();
}

/** True of a row or column that sums up the others. */
export function isSummary(name: Cell): boolean {
  return /^((grand )?totals?|sum|mean|average|avg|median|min|max|minimum|maximum|sd|std|stdev|count):?$/i.test(
    String(name),
  );
}

/** A unit's name or a label. Programs write unit 101 as 101.0000 or 1.01e2. */
export function labelOf(cell: Cell): string {
  if (typeof cell === "number") return String(cell);
  if (/^\d+[.,]0+$/.test(cell)) return cell.replace(/[.,]0+$/, "");
  return /^\d(\.\d+)?e\+\d+$|^\d\.\d+e\d+$/i.test(cell) ? String(Number(cell)) : cell.normalize("NFC");
}
