// Tells a log of events from a file of lives, which looks much like one, and warns of whatever else may miscount it.
import { isFiltered } from "./columns";
import type { EventColumns } from "./event-columns";
import { meaningOf } from "./life-status";
import { roughNumber } from "./numbers";
import { listed, type Source } from "./source";
import { isDatum } from "./table";
import { rowsByUnit } from "./units";
import { lieAtEdge, type Log } from "./watch-rows";

const STATUS_CODE = /^([01fscyn]|true|false|yes|no)$/;
const SURVIVOR = /censor|suspen|surviv/i;

function refuseLives(source: Source, sign: string, line?: number, remedy = ""): never {
  return source.refuse(
    `${sign}, so this file seems to hold lives (one for each unit, with some units still running). They are not the ` +
      "repeated events of one unit, and would give a wrong rate. " +
      `Read lives with readLives, and fit them with fitLife.${remedy}`,
    line,
  );
}

/** Whether the first column gives each row a name of its own, as it does for the specimens of a life test. */
function namesEachRow({ table }: Log): boolean {
  const names = table.cells(0);
  return new Set(names).size === names.length && !names.some(isDatum);
}

/** A status that marks no ends of watches marks survivors, unless the units have several rows. */
export function refuseStatusOfLives(log: Log, groups: number[][], columns: number[]): void {
  const { source, table } = log;
  const isRowEach = groups.length > 1 && groups.length === table.rows.length;
  for (const column of columns.filter((i) => !isFiltered(source, table, i))) {
    const [values, title] = [[...new Set(table.words(column))], table.title(column)];
    const isCoded = values.length === 2 && values.every((value) => STATUS_CODE.test(value));
    const meanings = values.map(meaningOf);
    const isWorded =
      (meanings.includes("failed") && meanings.includes("running")) ||
      (values.length > 1 && [title, ...values].some((word) => SURVIVOR.test(word)));
    const isOutcome = /\b(status|state)\b/i.test(title) || values.some((value) => value.startsWith("fail"));
    const isStatus = isCoded || isWorded || (values.length === 2 && (isOutcome || isRowEach || namesEachRow(log)));
    if (!isStatus || (groups.length > 1 && !isRowEach)) continue;
    const where = { ...source.options.where, [table.names[column]]: table.distinct(column) };
    const remedy =
      table.names[column] === "" ? "" : ` Only if every row is truly an event, use ${source.call({ where })}`;
    refuseLives(source, `${title} gives each row a status`, table.headerLine, remedy);
  }
}

/** A unit has one watch, and its events lie within it. */
export function checkWatches(log: Log, { units, kinds, counts }: EventColumns): void {
  const { source, table, times } = log;
  const groups = rowsByUnit(table, units);
  if (groups.length > 1 && groups.length === times.length && kinds.includes("event")) {
    const sign = `each unit under ${table.titles(units)} has one row only`;
    if (kinds.includes("end"))
      refuseLives(source, `${sign}, and this one is no event`, table.lineOf(kinds.indexOf("end")));
    source.warn(`These may be lives, for ${sign}. If so, a rate of events fitted to them will be wrong.`);
  }
  const several = kinds.findIndex((kind, k) => kind === "end" && counts[k] > 1);
  if (several >= 0) refuseLives(source, `this row counts ${counts[several]} survivors`, table.lineOf(several));

  const outside = groups.flatMap((rows) => {
    const [starts, ends] = ["start", "end"].map((kind) => rows.filter((k) => kinds[k] === kind));
    const strays = rows.filter((k) => times[k] < times[starts[0]] || times[k] > times[ends[0]]);
    if (units.length === 0 && starts.length === 0 && ends.length > 0) {
      if (ends.length > 1)
        refuseLives(source, "this is a second end row, and no column names units", table.lineOf(ends[1]));
      if (strays.length > 0) refuseLives(source, "there are later times than this end row's", table.lineOf(ends[0]));
      if (table.rows[ends[0]].cells.some((cell) => SURVIVOR.test(String(cell)))) {
        if (namesEachRow(log))
          refuseLives(source, "each row has a name of its own, and this one is a survivor", table.lineOf(ends[0]));
        source.warn(
          "The rows were read as the events of one unit. If each is the life of its own unit, a rate fitted to them will be wrong.",
        );
      }
    }
    // A second row at the same time may be a mere copy.
    const again = [starts, ends].flatMap((own) => own.filter((k, j) => j > 1 || times[k] !== times[own[0]]))[0];
    if (again !== undefined) {
      source.refuse(
        `this unit has another ${kinds[again]} row, but a unit has one watch. Give each watch a name of its own. ` +
          "If these rows are survivors, the file holds lives, and not repeated events.",
        table.lineOf(again),
      );
    }
    return strays.map((k) => table.lineOf(k));
  });
  if (outside.length > 0)
    source.warn(`Rows lie outside their unit's watch, and a fit leaves them out: ${source.lines(outside)}.`);
}

/** Warns of each of these columns that varies among the events of a unit, since it may be a count, a unit or a status. */
export function warnOfUnusedColumns(log: Log, { units, kinds }: EventColumns, columns: number[]): void {
  const { source, table } = log;
  const groups = rowsByUnit(table, units).map((rows) => rows.filter((k) => kinds[k] === "event"));
  const events = groups.flat();
  for (const column of columns.filter((i) => !isFiltered(source, table, i))) {
    const [cells, words, title] = [table.cells(column), table.words(column), table.title(column)];
    const values = [...new Set(events.map((k) => words[k]))];
    const numbers = values.map(roughNumber).filter(Number.isFinite);
    if (/\b(start|end)\b/i.test(title) && values.every(isDatum)) {
      source.warn(`${title} was not used. If it gives each unit's watch, write that as rows marked "start" and "end".`);
    }
    const varies = groups.some((rows) => rows.some((k) => words[k] !== words[rows[0]]));
    // Where every row has its own value, the column describes or numbers the events, unless they are very few.
    const isFewCounts = events.length <= 3 && numbers.some((n, j) => n !== j + 1);
    if (!varies || (values.length === events.length && !isFewCounts) || !numbers.every(Number.isInteger)) continue;

    const option = table.option(column);
    const guesses = [
      `If it names units, use ${source.call({ unit: [...units.map((i) => table.option(i)), option] })}.`,
    ];
    if (numbers.length === values.length)
      guesses.unshift(`If it counts events, use ${source.call({ count: option })}.`);
    for (const [edge, k] of [
      ["start", events[0]],
      ["end", events[events.length - 1]],
    ] as const) {
      const alike = events.filter((j) => words[j] === words[k]);
      if (kinds.includes(edge) || cells[k] === "" || typeof option !== "string" || !lieAtEdge(log, edge, groups, alike))
        continue;
      guesses.unshift(
        `If ${listed([cells[k]])} marks the ${edge} of a watch, use ${source.call({ [`${edge}Rows`]: { [option]: cells[k] } })}.`,
      );
    }
    source.warn(
      `Each row was counted as one event, whatever stands under ${title} (${listed([...new Set(events.map((k) => cells[k]))])}). ` +
        `${guesses.join(" ")} If it marks survivors, the file holds lives, and not repeated events. To keep only some ` +
        "rows, or to confirm them all, list their values in the option where.",
    );
  }
}
