// The three layouts of readings, each turned into one list of entries.
import { groupIndexes } from "../lists";
import { isFiltered, noteUnused } from "./columns";
import { refuseShortRows } from "./header";
import type { UnitChoice } from "./long-columns";
import { type ColumnName, isSummary, labelOf, suggests } from "./names";
import { isMissing, looksLikeNumber } from "./numbers";
import { type Cell, shown, type Source } from "./source";
import { cellAt, isDatum, type Table, type Taken } from "./table";
import { unitsOf } from "./units";

/** A reading whose cells are not yet parsed. */
export interface Entry {
  readonly unit: string | undefined;
  readonly time: Cell;
  readonly value: Cell;
  readonly line: number;
  readonly timeLine: number;
  /** The row that holds its labels. */
  readonly cells: readonly Cell[];
}

export interface Entries {
  readonly entries: Entry[];
  /** What messages call the times and the values. */
  readonly timeName: string;
  readonly valueName: string;
  /** The other columns, by name. */
  readonly labels: ReadonlyMap<string, number>;
  /** Whether a column, or the layout, tells the units apart. */
  readonly hasUnits: boolean;
  /** The option `unit` that would part the units better. */
  readonly betterUnit?: ColumnName[];
}

function labelsByName(table: Table, taken: Taken): Map<string, number> {
  return new Map(table.labelColumns(taken).map((i) => [String(table.names[i]), i]));
}

export function longEntries(source: Source, table: Table, choice: UnitChoice, time: number, value: number): Entries {
  const { columns: units, blocks } = choice;
  const used = [...units, time, value];
  if (new Set(used).size < used.length) source.refuse("the unit, the time and the value must be different columns.");
  if (table.names.length > used.length) refuseShortRows(source, table);
  const [timeName, valueName] = [table.title(time), table.title(value)];
  const unitName = table.titles(units);
  source.report.push(
    `A reading a row: the time under ${timeName}, the value under ${valueName}, and ` +
      (unitName
        ? `the unit under ${unitName}.`
        : `no column of units, so ${blocks ? "they are numbered from 1" : "all are of one unit"}.`),
  );
  noteUnused(source, table, used, "Kept as labels where they stay the same in a unit, and otherwise not used:");
  const unit = units.map((column) => table.option(column));
  source.columns = {
    unit: unit.length > 1 ? unit : unit[0],
    time: table.option(time),
    value: table.option(value),
  };
  const ids = blocks ? blocks.flatMap((rows, i) => rows.map(() => String(i + 1))) : unitsOf(source, table, units);
  const labels = labelsByName(table, used);
  for (const column of labels.values()) warnOfChangingFlag(source, table, column, ids);
  const entries = table.rows.map((row, k) => {
    const { line, cells } = row;
    const isWhole = source.delimiter !== " " || cells.length >= used.length;
    const reading = isWhole ? cellAt(row, value) : "";
    return { unit: ids[k], time: cellAt(row, time), value: reading, line, timeLine: line, cells };
  });
  const betterUnit = choice.better?.map((column) => table.option(column));
  return { entries, timeName, valueName, labels, hasUnits: new Set(ids).size > 1, betterUnit };
}

/** A column with more different cells than this describes the readings, and does not sort them. */
const MOST_FLAGS = 4;

/** A column of few values that changes within a unit may mark false readings, a repair or a step in the stress. */
function warnOfChangingFlag(source: Source, table: Table, column: number, ids: readonly (string | undefined)[]): void {
  const [cells, title] = [table.filledDown(column).map(labelOf), table.title(column)];
  const isKnown = isFiltered(source, table, column) || source.warnings.some((warning) => warning.includes(title));
  if (isKnown || new Set(cells).size > Math.min(MOST_FLAGS, cells.length / 2)) return;
  const units = [...groupIndexes(ids).values()];
  // A column that never repeats within a unit only numbers or dates its inspections.
  if (units.every((rows) => new Set(rows.map((k) => cells[k])).size === rows.length)) return;
  for (const rows of units) {
    const change = rows.find((k) => cells[k] !== cells[rows[0]]);
    if (change === undefined) continue;
    return source.warn(
      `${title} was not used, though it changes within unit ${ids[change]}, from ${shown(cells[rows[0]])} to ` +
        `${shown(cells[change])} on ${source.lineWord} ${table.lineOf(change)}. If it marks false readings, a repair or a ` +
        "change of stress, a fit will be wrong. To keep only some rows, or to confirm them all, list their values in the option where.",
    );
  }
}

export function columnEntries(source: Source, table: Table, time: number, columns: number[]): Entries {
  refuseShortRows(source, table);
  const ids = columns.map((column, i) => labelOf(table.names[column] ?? "") || String(i + 1));
  const twice = ids.find((id, i) => ids.indexOf(id) < i);
  if (twice !== undefined)
    source.refuse(`two columns are called ${shown(twice)}. Give each unit its own name.`, table.headerLine);
  source.report.push(`A unit a column, with the time under ${table.title(time)}.`);
  noteUnused(source, table, [time, ...columns], "Not used:");
  const entries = columns.flatMap((column, i) =>
    table.rows.map((row) => {
      const { line } = row;
      return { unit: ids[i], time: cellAt(row, time), value: cellAt(row, column), line, timeLine: line, cells: [] };
    }),
  );
  return { entries, timeName: table.title(time), valueName: "a unit's column", labels: new Map(), hasUnits: true };
}

/** The time in a header's cell, such as 250, "250 h", "t=250" or a date, and the words around it. */
export function timeInName(name: Cell): { time: Cell; wording: string } | undefined {
  if (isDatum(name)) return { time: name, wording: "" };
  const match = /^(\p{L}*)[ _=]*(\d[\d.,]*)[ _]*(\p{L}*)$/u.exec(String(name));
  if (!match || !isDatum(match[2])) return undefined;
  const wording = (match[1] + match[3]).toLowerCase();
  return [match[1], match[3]].some((word) => suggests(word, "time")) ? { time: match[2], wording } : undefined;
}

export function rowEntries(source: Source, table: Table, units: number[]): Entries {
  refuseShortRows(source, table);
  const timeLine = table.headerLine as number;
  const heads = table.names.flatMap((name, column) => {
    const found = units.includes(column) ? undefined : timeInName(name);
    return found ? { ...found, column } : [];
  });
  if (heads.length < 2) source.refuse("for a unit a row, this row must hold the times.", timeLine);
  const odd = heads.find(({ wording }) => wording.replace(/s$/, "") !== heads[0].wording.replace(/s$/, ""));
  if (odd) {
    const pair = `${table.title(heads[0].column)} and ${table.title(odd.column)}`;
    source.refuse(`the times ${pair} are not written alike. Write all as plain numbers in one unit.`, timeLine);
  }
  const timed = new Set(heads.map(({ column }) => column));
  table.names.forEach((name, column) => {
    const isAmongTimes =
      column > heads[0].column && (column < heads[heads.length - 1].column || /^\d|^$/.test(String(name)));
    if (timed.has(column) || units.includes(column) || !isAmongTimes || isSummary(name)) return;
    if (!table.cells(column).some(looksLikeNumber)) return;
    source.refuse(`column ${column + 1} holds readings, but ${shown(name)} above it is not a time.`, timeLine);
  });
  source.report.push(
    `A unit a row, with the times on ${source.lineWord} ${timeLine}, and the units ` +
      (units.length > 0 ? `under ${table.titles(units)}.` : "numbered from 1."),
  );
  const ids = units.length > 0 ? unitsOf(source, table, units) : table.rows.map((_, k) => String(k + 1));
  const entries = table.rows.flatMap((row, k) => {
    const { line, cells } = row;
    if (ids[k] === undefined && heads.some(({ column }) => !isMissing(source, cellAt(row, column)))) {
      source.refuse("this row of readings names no unit.", line);
    }
    return heads.map(({ time, column }) => ({ unit: ids[k], time, value: cellAt(row, column), line, timeLine, cells }));
  });
  const labels = labelsByName(table, [...units, ...timed]);
  return { entries, timeName: "the times", valueName: "a time", labels, hasUnits: true };
}
