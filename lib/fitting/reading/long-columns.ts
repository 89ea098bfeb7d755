// In a table with a reading a row, finds the columns of units and of values from what they hold.
import { sum } from "../../numerics/grid";
import { meanOf } from "../../numerics/statistics";
import { smallest } from "../lists";
import { isNumbering } from "./columns";
import { roughNumber } from "./numbers";
import type { Cell, Source } from "./source";
import { isDatum, type Table } from "./table";
import { roughTimes } from "./times";
import { countRestarts, MOST_NAMES_PER_ROW, rowsByUnit } from "./units";

/** What is amiss with the paths that a grouping of the rows into units would give. Less is better in each field. */
interface Paths {
  readonly columns: number[];
  readonly groups: number[][];
  /** Readings at the same time as another of their unit, but with another value. */
  readonly clashes: number;
  /** Times that start again within a unit. */
  readonly restarts: number;
  /** The movement of the values that is later undone, and all their movement. Merged units zigzag. */
  readonly zigzag: number;
  readonly movement: number;
}

export interface UnitChoice {
  readonly columns: number[];
  /** Where no column names the units: the rows of each. */
  readonly blocks?: number[][];
  /** Columns that would part the units better than those that a title or an option named. */
  readonly better?: number[];
}

/** A grouping explains a fault if it leaves at most this share of it. */
const SHARE_LEFT = 0.25;
/** A fault is typical of the file, and no stray row, if it touches this share of the rows or of the movement. */
const TYPICAL_SHARE = 0.2;
/** Paths as short as this are often smooth by chance. */
const LEAST_PATH = 3;
const MOST_COLUMNS_PAIRED = 6;

function pathsOf(columns: number[], groups: number[][], times: number[], values: number[]): Paths {
  let [clashes, net, movement] = [0, 0, 0];
  for (const group of groups) {
    const rows = group.filter((k) => Number.isFinite(times[k] + values[k])).sort((a, b) => times[a] - times[b]);
    for (let j = 1; j < rows.length; j++) {
      const change = Math.abs(values[rows[j]] - values[rows[j - 1]]);
      if (change > 0 && times[rows[j]] === times[rows[j - 1]]) clashes++;
      movement += change;
    }
    if (rows.length > 0) net += Math.abs(values[rows[rows.length - 1]] - values[rows[0]]);
  }
  // Rounded, so that equal zigzags compare as equal.
  const zigzag = Math.fround(movement) - Math.fround(net);
  return { columns, groups, clashes, restarts: countRestarts(times, groups), zigzag, movement };
}

/** Whether `paths` are so much more orderly than the `present` ones that they must be the true units. */
function explains(paths: Paths, present: Paths, rowCount: number): boolean {
  if (paths.clashes > SHARE_LEFT * present.clashes) return false;
  if (present.clashes >= TYPICAL_SHARE * rowCount) return true;
  const isOrdered = paths.restarts === 0 && paths.groups.length <= rowCount / 2;
  if (paths.columns.length > 0 && present.restarts > 0 && isOrdered) return true;
  const isZigzag = present.zigzag > TYPICAL_SHARE * present.movement && paths.groups.length < rowCount / LEAST_PATH;
  return isZigzag && paths.zigzag < SHARE_LEFT * present.zigzag;
}

/** The stretches of rows over which the times do not start again. */
function blocksOf(times: number[]): number[][] {
  const blocks: number[][] = [];
  times.forEach((time, k) => (k === 0 || time < times[k - 1] ? blocks.push([k]) : blocks[blocks.length - 1].push(k)));
  return blocks;
}

/**
 * Checks the columns that a title or an option gave for the units (there may be none) against the data. Times that
 * repeat or start again, and values that zigzag, mean that there are more units than those columns show.
 */
export function chooseUnits(source: Source, table: Table, given: number[], time: number, value: number): UnitChoice {
  const rowCount = table.rows.length;
  const isGrouping = (groups: number[][]): boolean =>
    groups.length > 1 && groups.length <= MOST_NAMES_PER_ROW * rowCount;
  const candidates = table.otherColumns([...given, time, value]).filter((i) => isGrouping(rowsByUnit(table, [i])));
  const givenGroups = rowsByUnit(table, given);
  if (candidates.length === 0 && isGrouping(givenGroups)) return { columns: given };

  // A column "unit" may say "mm" throughout, and a column "id" may number the rows.
  const isNamed = source.options.unit !== undefined;
  const isOneNumber = givenGroups.length === 1 && isDatum(table.rows[0].cells[given[0]]);
  const base = isNamed || isOneNumber || isGrouping(givenGroups) ? given : [];
  const [times, values] = [time, value].map((column) => roughTimes(table.cells(column)));
  const pathsBy = (columns: number[]): Paths => pathsOf(columns, rowsByUnit(table, columns), times, values);
  const present = pathsBy(base);
  const isSound = present.clashes === 0 && present.restarts === 0 && present.zigzag <= TYPICAL_SHARE * present.movement;
  if (isSound && base.length > 0) return { columns: given };

  // Of the groupings that account for every restart, the one with the fewest units assumes the least.
  const surplus = ({ groups, restarts }: Paths): number => (present.restarts > 0 && restarts === 0 ? groups.length : 0);
  const bestOf = (choices: number[][]): Paths | undefined =>
    choices
      .map(pathsBy)
      .filter((paths) => isGrouping(paths.groups) && explains(paths, present, rowCount))
      .sort(
        (a, b) => a.clashes - b.clashes || a.restarts - b.restarts || surplus(a) - surplus(b) || a.zigzag - b.zigzag,
      )[0];

  // Where each unit has its own temperature, either column parts the rows. Words and serial numbers are the names.
  const isNames = (i: number): boolean => !isDatum(table.cells(i)[0]) || isNumbering(table.distinct(i));
  const ordered = [...candidates.filter(isNames), ...candidates.filter((i) => !isNames(i))];
  const few = ordered.slice(0, MOST_COLUMNS_PAIRED);
  const best =
    bestOf([...ordered.map((i) => [i]), ...(base.length > 0 ? ordered.map((i) => [...base, i]) : [])]) ??
    bestOf(few.flatMap((i, n) => few.slice(n + 1).map((j) => [...base, i, j])));
  if (best && base.length > 0) return { columns: given, better: best.columns };
  if (best) {
    if (best.restarts > 0 && candidates.length > best.columns.length) {
      const unit = best.columns.map((i) => table.option(i));
      source.warn(
        `Several columns could name the units, and ${table.titles(best.columns)} gave the smoothest paths. To confirm it, use ${source.call({ unit })}`,
      );
    }
    return { columns: best.columns };
  }
  if (base.length > 0 || givenGroups.length > 1) return { columns: given };

  const blocks = blocksOf(times);
  const shortest = smallest(blocks.map(({ length }) => length));
  if (blocks.length > 1 && shortest >= (present.clashes > 0 ? 2 : LEAST_PATH)) {
    const isSplit = explains(pathsOf([], blocks, times, values), present, rowCount);
    source.warn(
      `The times start again on ${source.lineWord} ${table.lineOf(blocks[1][0])}, and no column tells units apart. ` +
        `The ${blocks.length} blocks of rows were read as ${isSplit ? "a unit each" : "one unit"}. ` +
        "Add a column of units to be sure.",
    );
    if (isSplit) return { columns: [], blocks };
  }
  const isLabel = (cell: Cell): boolean => cell !== "" && (!isDatum(cell) || Number.isInteger(roughNumber(cell)));
  const possible = ordered.find((i) => table.cells(i).every(isLabel) && pathsBy([i]).clashes === 0);
  if (possible !== undefined) {
    source.warn(
      `All readings were taken as one unit's, whatever stands under ${table.title(possible)}. If that column names ` +
        `units, use ${source.call({ unit: table.option(possible) })}`,
    );
  }
  return { columns: given };
}

/** Of the columns that may hold the values, the one that is most correlated with the times and is no serial number. */
export function likeliestValue(table: Table, columns: number[], time: number): number {
  const centred = (column: number): number[] => {
    const numbers = roughTimes(table.cells(column));
    const mean = meanOf(numbers.filter(Number.isFinite));
    return numbers.map((x) => (Number.isFinite(x) ? x - mean : 0));
  };
  if (columns.length === 1) return columns[0];
  const times = centred(time);
  const scores = columns.map((column) => {
    const values = centred(column);
    const length = Math.sqrt(sum(values.map((x) => x * x)));
    const distinct = table.distinct(column);
    if (distinct.length === 1 || isNumbering(distinct)) return -1;
    return length === 0 ? 0 : Math.abs(sum(values.map((x, k) => x * times[k]))) / length;
  });
  return columns[scores.indexOf(Math.max(...scores))];
}

/** The one column that changes within a unit, where the others are conditions of the test. */
export function confirmValue(source: Source, table: Table, columns: number[], time: number, units: number[]): number {
  const others = columns.filter((i) => !units.includes(i));
  const unitCount = rowsByUnit(table, units).length;
  const moving = others.length > 1 ? others.filter((i) => rowsByUnit(table, [...units, i]).length > unitCount) : others;
  if (moving.length === 1) return moving[0];
  const value = likeliestValue(table, moving.length > 0 ? moving : others, time);
  const asUnits = units.length === 0 ? ` If ${table.titles(others)} are a unit each, list them all in value.` : "";
  return source.ask(
    `no column of numbers is known to hold the value. ${table.describeColumns()} ` +
      `The likeliest is ${table.title(value)}.${asUnits}`,
    { value: table.option(value) },
    table.firstLine,
  );
}
