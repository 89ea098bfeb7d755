// Sorts a table's rows into units.
import { groupIndexes } from "../lists";
import { labelOf, plainSpelling } from "./names";
import { isMissing, isSheetError } from "./numbers";
import { type Cell, listed, shown, type Source } from "./source";
import type { Table } from "./table";

/** A column can name units only if it has at most this many different cells a row. */
export const MOST_NAMES_PER_ROW = 0.75;

/** The rows of each unit, if these columns named the units. With no columns, all rows are of one unit. */
export function rowsByUnit(table: Table, columns: readonly number[]): number[][] {
  let keys = table.rows.map(() => "");
  for (const column of columns) {
    const cells = table.filledDown(column);
    const names = new Map([...new Set(cells)].map((cell) => [cell, plainSpelling(labelOf(cell))]));
    keys = cells.map((cell, k) => (keys[k] === "" ? "" : `${keys[k]}\t`) + names.get(cell));
  }
  return [...groupIndexes(keys).values()];
}

/** How often the times of a group turn against their usual direction, which may be newest first. */
export function countRestarts(times: readonly number[], groups: readonly number[][]): number {
  let [rises, falls] = [0, 0];
  for (const rows of groups) {
    for (let j = 1; j < rows.length; j++) {
      if (times[rows[j]] > times[rows[j - 1]]) rises++;
      if (times[rows[j]] < times[rows[j - 1]]) falls++;
    }
  }
  return Math.min(rises, falls);
}

/** Each row's unit, or undefined where it is missing. */
export function unitsOf(source: Source, table: Table, columns: readonly number[]): (string | undefined)[] {
  const parts = columns.map((column) => namesIn(source, table, column));
  return table.rows.map((_, k) => {
    const names = parts.map((column) => column[k]);
    return names.includes(undefined) ? undefined : names.join("/") || "1";
  });
}

/** A name without its case, spaces and leading zeros, any of which may be a slip. */
function looseSpelling(name: string): string {
  return plainSpelling(name)
    .toLowerCase()
    .replace(/(?<![\d.,])0+(?=\d)|[\s_]/g, "");
}

function namesIn(source: Source, table: Table, column: number): (string | undefined)[] {
  const [cells, title] = [table.filledDown(column, source), table.title(column)];
  const present = [...new Set(cells)].filter((cell) => !isMissing(source, cell));
  const broken = present.find(isSheetError);
  if (broken !== undefined) {
    const line = table.lineOf(cells.indexOf(broken));
    source.refuse(`${shown(broken)} under ${title} is a spreadsheet's error, not a unit's name. Correct it.`, line);
  }
  const labels = present.map(labelOf);
  const names = new Map<Cell, string>();
  for (const members of groupIndexes(labels.map(plainSpelling)).values()) {
    const [name, ...variants] = [...new Set(members.map((i) => labels[i]))].sort();
    if (variants.length > 0)
      source.report.push(`Names that differ only in spacing or width were all read as ${shown(name)}.`);
    for (const i of members) names.set(present[i], name);
  }
  const distinct = [...new Set(names.values())];
  const alike = [...groupIndexes(distinct.map(looseSpelling)).values()].filter((members) => members.length > 1);
  if (alike.length > 0) {
    source.warn(
      `Under ${title}, ${listed(alike.flat().map((i) => distinct[i]))} were read as different units, though some ` +
        "differ only in case, spaces or zeros. If they mean one unit, spell them alike.",
    );
  }
  return cells.map((cell) => names.get(cell));
}
