// In a file of lives, finds what each column holds, and warns of those that may have been misjudged.
import { byName } from "../lists";
import { columnFor, givenColumns, isNumbering, isZeroOrOne } from "./columns";
import { looksLikeDate } from "./dates";
import { MODE_TITLE, statusColumn } from "./life-status";
import { readNumbers, roughNumber } from "./numbers";
import type { LivesSource } from "./read-lives";
import { type Cell, shown } from "./source";
import { isDatum, type Table, type Taken } from "./table";
import { timeColumn } from "./time-column";

export type LifeColumns = { readonly time: number } & Partial<
  Record<"upper" | "start" | "status" | "mode" | "count", number>
>;

const word = (alternatives: string): RegExp => new RegExp(`(^|[^a-z])(${alternatives})($|[^a-z])`, "i");
const TITLES = {
  lower: word("lower|left|low|lo|^l$|^from|last (good|ok|inspect\\w*)"),
  upper: word("upper|right|high|hi|^[ru]$|^to|(found|first) (bad|fail\\w*)"),
  start: word("start|begin|entry|install\\w*|truncat\\w*|t0|^(time|t)[ _]?1$"),
  end: word("end|stop|exit|^(time|t)[ _]?2$"),
  life: word("life|lives|lifetimes?|ttf|duration"),
  possibleCount: /^(units|items|cases|weights?|wt|anzahl|nombre|cantidad)$|count|freq|qty/i,
  count: /^(counts?|n|freq(uency)?|qty|quantity|number|((number|no\.?|num|n)[ _]?(of|in)[ _]?.*)|(n|num)[ _]?units)$/i,
};

export function titled(table: Table, pattern: RegExp, columns: readonly number[]): number | undefined {
  return columns.find((i) => pattern.test(String(table.names[i]).replace(/(?<=[a-z])(?=[A-Z])/g, " ")));
}

export function lifeColumns(source: LivesSource, table: Table): LifeColumns {
  const { options } = source;
  const keys = ["time", "upper", "start", "count", "status", "mode"] as const;
  const given = byName(keys, (key) => givenColumns(source, table, options[key])?.[0]);
  const taken = Object.values(given);
  const pair = given.time === undefined ? pairedTimes(source, table, taken) : { time: given.time };
  const spare = table.otherColumns([...taken, ...Object.values(pair)]);
  // "Number of cycles" is a time, and 1, 2, 3, … only numbers the rows.
  const isCount = (i: number): boolean =>
    !table.suggests(i, "time") &&
    !(table.rows.length > 2 && table.cells(i).every((cell, k) => roughNumber(cell) === k + 1));
  const count = options.count === undefined ? titled(table, TITLES.count, spare.filter(isCount)) : given.count;
  // "Failure time" is a time, however few its values.
  const isAge = (cell: Cell): boolean =>
    looksLikeDate(cell) || (Number.isFinite(roughNumber(cell)) && !isZeroOrOne(cell));
  const free = spare.filter((i) => i !== count && !(isTitledAsAge(table, i) && table.cells(i).some(isAge)));
  const isMode = (i?: number): boolean => i !== undefined && table.hasTitle(i, MODE_TITLE);
  const mode = options.mode === undefined ? [...free, given.status].find(isMode) : given.mode;
  const status = options.status === undefined ? statusColumn(source, table, free, mode) : given.status;
  const used = [...taken, count, status, mode];
  const units = spare.filter((i) => table.names.length > 1 && table.suggests(i, "unit"));
  const time =
    pair.time ??
    titled(table, TITLES.life, table.numericColumns(used)) ??
    timeColumn(source, table, [...used, ...units], 1);
  return { time, upper: given.upper ?? pair.upper, start: given.start ?? pair.start, status, mode, count };
}

function isTitledAsAge(table: Table, column: number): boolean {
  return table.suggests(column, "time") || table.hasTitle(column, TITLES.life);
}

/** Two columns that give a life together: the ends of an interval, or the dates on which a unit's service began and ended. */
function pairedTimes(source: LivesSource, table: Table, taken: Taken): Partial<LifeColumns> {
  const timed = table.otherColumns(taken).filter((i) => table.cells(i).some(isDatum));
  const dated = timed.filter((i) => table.cells(i).some(looksLikeDate));
  const ages = timed.filter((i) => !dated.includes(i));
  const [lower, upper] = [titled(table, TITLES.lower, ages), titled(table, TITLES.upper, ages)];
  if (lower !== undefined && upper !== undefined && lower !== upper) return { time: lower, upper };

  const last = titled(table, TITLES.end, ages);
  const first =
    titled(table, TITLES.start, ages) ??
    (last === undefined ? undefined : titled(table, /^time$/i, table.hasTitle(last, /2$/) ? ages : []));
  const age = ages.filter((i) => i !== first && i !== last && isTitledAsAge(table, i));
  if (age.length > 0) return age.length === 1 ? { time: age[0] } : {};
  if (first !== undefined && last !== undefined) {
    if (table.rows.some(({ cells }) => cells.some((cell) => /^interval/i.test(String(cell)))))
      return { time: first, upper: last };
    const [from, to] = [table.option(first), table.option(last)];
    source.ask(
      `${table.titles([first, last])} may be the ages between which a unit failed, or the times at which its service ` +
        `began and ended. For the second, use ${source.call({ start: from, time: to })}. Ages at which used units ` +
        "entered a study (left truncation) cannot be fitted.",
      { time: from, upper: to },
      table.headerLine,
    );
  }
  if (dated.length !== 2) return {};
  const start = titled(table, TITLES.start, dated) ?? dated[0];
  return { start, time: dated[0] === start ? dated[1] : dated[0] };
}

export function countsIn(source: LivesSource, table: Table, column: number): number[] {
  const { name, cells, lines } = table.column(column);
  const [counts] = readNumbers(source, [{ name, cells, lines }]);
  const bad = counts.findIndex((count) => !Number.isSafeInteger(count) || count < 0);
  if (bad >= 0)
    source.refuse(
      `${shown(cells[bad])} under ${name} is no number of units. If this column counts none, pass count: false.`,
      lines[bad],
    );
  return counts;
}

/** Warns of each unused column that may be a status, a count, or an age at entry. */
export function warnOfOtherColumns(
  source: LivesSource,
  table: Table,
  columns: LifeColumns,
  isAllFailed: boolean,
): void {
  const used = Object.values(columns);
  const unit = columnFor(source, table, "unit", used);
  for (const i of table.otherColumns(used)) {
    const [cells, title, option] = [table.cells(i), table.title(i), table.option(i)];
    const [values, numbers] = [[...new Set(cells)], cells.map(roughNumber)];
    const isMostlyOnes =
      numbers.filter((n) => n === 1).length > 1 && numbers.some((n) => n > 2) && !isEvenNumbering(numbers);
    const isTally = numbers.every(Number.isInteger) && (isMostlyOnes || table.hasTitle(i, TITLES.possibleCount));
    const isCode = values.length === 2 && cells.length > 2 && !numbers.some((n) => n > 2);
    if (TITLES.start.test(title) && numbers.some((n) => n > 0)) {
      source.warn(
        `${title} was not used. If units were watched only from that age on (left truncation), a fit will be too hopeful.`,
      );
    } else if (isAllFailed && isCode && source.options.status === undefined) {
      source.warn(
        `Every unit was taken as failed. If ${title} says which were, use ${source.call({ status: option })}`,
      );
    } else if (i === unit && values.length > 1 && values.length < cells.length && columns.count === undefined) {
      source.warn(
        `Names repeat under ${title}, and each row was read as a life of its own. If the rows are repairs or readings ` +
          "of the same units, use readEventTimes or readDegradation.",
      );
    } else if (isTally && columns.count === undefined && source.options.count === undefined) {
      source.warn(
        `Each row was taken as one unit. If ${title} says how many it stands for, use ${source.call({ count: option })}`,
      );
    }
  }
}

/** Whether the numbers name lots 1, 2, 3, … of much the same size. In a column of counts, most would be 1. */
function isEvenNumbering(numbers: number[]): boolean {
  const distinct = [...new Set(numbers)];
  return (
    isNumbering(distinct) &&
    distinct.length === Math.max(...distinct) &&
    numbers.filter((n) => n === 1).length < numbers.length / 2
  );
}
