// Picks a table's columns by name, number or role, and its rows by their labels.
import { CLOCK_TIME, looksLikeDate } from "./dates";
import { findHeader, tableAt } from "./header";
import { checkNamed, type ColumnName, labelOf, MATCH, matchOf, type Role, sameName } from "./names";
import { roughNumber } from "./numbers";
import { type Cell, listed, type Row, type RowChoice, shown, type Source } from "./source";
import { cellAt, type Table, type Taken } from "./table";

export function isZeroOrOne(cell: Cell): boolean {
  return [0, 1].includes(roughNumber(cell));
}

/** Whole numbers that mostly follow one another, as units do. */
export function isNumbering(cells: readonly Cell[]): boolean {
  const values = cells.map(roughNumber).sort((a, b) => a - b);
  const successors = values.filter((value, i) => value === values[i - 1] + 1);
  return values.every(Number.isInteger) && successors.length >= (values.length - 1) / 2;
}

export function columnNamed(source: Source, table: Table, name: ColumnName): number {
  const found = table.names.flatMap((cell, i) =>
    (typeof name === "number" ? i + 1 === name : sameName(cell, name)) ? i : [],
  );
  if (found.length === 1) return found[0];
  const cause =
    found.length > 1
      ? `several columns are called ${shown(name)}. Give its number`
      : `there is no column ${shown(name)}`;
  return source.refuse(`${cause}. ${table.describeColumns()}`, table.headerLine);
}

/** The columns that an option names: undefined if it was left out, and none if it is false. */
export function givenColumns(
  source: Source,
  table: Table,
  option?: ColumnName | readonly ColumnName[] | false,
): number[] | undefined {
  if (option === undefined) return undefined;
  return option === false ? [] : [option].flat().map((name) => columnNamed(source, table, name));
}

/** Stops at a doubt about the header, and proposes a column for the option `key`. */
export function proposeColumn(source: Source, table: Table, key: string, column: number, doubt: string): never {
  return source.ask(doubt, { [key]: table.option(column) }, table.headerLine);
}

/** The column that plays a role by its name, if there is one. */
export function columnFor(source: Source, table: Table, role: Role, taken: Taken): number | undefined {
  let columns = table.otherColumns(taken).filter((i) => table.suggests(i, role));
  if (columns.length > 1) {
    // A column "unit" may say "mm" throughout, "date" may be the day of the export, and "id" may number the rows.
    const useless = role === "unit" ? [1, table.rows.length] : [1];
    const isUseful = (i: number): boolean => !useless.includes(table.distinct(i).length);
    if (columns.some(isUseful)) columns = columns.filter(isUseful);
  }
  const isExact = (i: number): boolean => matchOf(table.names[i], role) === MATCH.exact;
  if (columns.some(isExact)) columns = columns.filter(isExact);
  if (columns.length <= 1) return columns[0];
  const doubt = `each of ${columns.map((i) => table.title(i)).join(", ")} may hold the ${role}, so one must be chosen.`;
  return proposeColumn(source, table, role, columns[0], doubt);
}

/** Reports the columns that were given no role, and warns of readings under no title or under a used one. */
export function noteUnused(source: Source, table: Table, used: readonly number[], lead: string): void {
  const unused = table.labelColumns(used).map((i) => table.names[i]);
  if (unused.length > 0) source.report.push(`${lead} ${listed(unused)}.`);
  const lost = table
    .numericColumns(used)
    .filter((i) =>
      table.names[i] === ""
        ? i > Math.min(...used) && table.headerLine !== undefined
        : used.some((j) => sameName(table.names[i], table.names[j])),
    );
  if (lost.length === 0) return;
  source.warn(
    `The numbers in column ${lost.map((i) => i + 1).join(", ")} were not used, and have no title of their own. ` +
      "If they are further units, give each a title, or put its rows under the others.",
  );
}

/** Whether the user has dealt with a column, by choosing among its values. */
export function isFiltered(source: Source, table: Table, column: number): boolean {
  return Object.keys(source.options.where ?? {}).some((name) => sameName(name, table.names[column]));
}

/**
 * The table under the header that names a time, or else the `fallback`. Its dates are joined to their times of day, and
 * it has only the rows that the option `where` keeps.
 */
export function findTable(source: Source, all: Row[], fallback: () => Table): Table {
  const header = findHeader(source, all, checkNamed(source.owner, source.options));
  const table = withDateAndClockJoined(source, header >= 0 ? tableAt(source, all, header) : fallback());
  const { where } = source.options;
  if (!where || Object.keys(where).length === 0) return table;
  const rows = matchingRows(source, table, where).map((k) => table.rows[k]);
  const conditions = Object.entries(where).map(([name, wanted]) => `${shown(name)} is ${[wanted].flat().join(" or ")}`);
  source.report.push(`Kept the ${rows.length} of ${table.rows.length} rows whose ${conditions.join(" and ")}.`);
  return table.with({ rows });
}

function withDateAndClockJoined(source: Source, table: Table): Table {
  const firstCells = table.names.map((_, i) => String(cellAt(table.rows[0], i)));
  const isTitled = (i: number): boolean => table.suggests(i, "time");
  const columns = [...table.names.keys()];
  const titledFirst = [...columns.filter(isTitled), ...columns.filter((i) => !isTitled(i))];
  const date = titledFirst.find((i) => looksLikeDate(firstCells[i]));
  if (date === undefined) return table;
  // A workbook may store the whole moment in a cell that shows only its date, or only its time of day.
  const dayOf = (cell: Cell): string => String(cell).replace(/T\d\d:.*/, "");
  const clockOf = (cell: Cell): string => String(cell).replace(/.*\dT/, "");
  const isClock = (cell: string): boolean => CLOCK_TIME.test(cell) || cell.startsWith(`${dayOf(firstCells[date])}T`);
  const clock = titledFirst.find((i) => i !== date && isClock(firstCells[i]));
  if (clock === undefined) return table;
  if (!isTitled(clock)) {
    const isTimeElsewhere = !isTitled(date) && columns.some(isTitled);
    if (!isTimeElsewhere && !firstCells[date].includes(":")) {
      source.warn(
        `${table.title(clock)} was not used. If it holds the times of day of the dates, give it the title "time".`,
      );
    }
    return table;
  }
  source.report.push(`Joined the dates under ${table.title(date)} to the times of day under ${table.title(clock)}.`);
  const rows = table.rows.map((row) => {
    const [day, time] = [dayOf(cellAt(row, date)), cellAt(row, clock)];
    const moment = day === "" || time === day ? day : `${day} ${clockOf(time)}`.trim();
    return { ...row, cells: row.cells.map((cell, i) => (i === date ? moment : i === clock ? "" : cell)) };
  });
  return table.with({ names: table.names.with(clock, ""), rows });
}

/** The indexes of the rows that an option such as `where` chooses. */
export function matchingRows(source: Source, table: Table, choice: RowChoice): number[] {
  let kept = [...table.rows.keys()];
  for (const [name, wanted] of Object.entries(choice)) {
    const values = [wanted].flat();
    const cells = table.filledDown(columnNamed(source, table, name), source);
    const matches = (k: number): boolean =>
      values.some((value) =>
        typeof value === "number"
          ? roughNumber(cells[k]) === value
          : sameName(labelOf(cells[k]), labelOf(String(value))),
      );
    if (!kept.some(matches)) {
      const held = [...new Set(kept.map((k) => cells[k]))];
      source.refuse(`no row has ${listed(values)} under ${shown(name)}, which holds ${listed(held)}.`);
    }
    kept = kept.filter(matches);
  }
  return kept;
}
