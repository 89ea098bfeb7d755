// Rewrites the other layouts of lives as a table with a status a row.
import { isZeroOrOne } from "./columns";
import { countsIn, titled } from "./life-columns";
import { FAILED_TITLE, RUNNING_TITLE } from "./life-status";
import { isMissing } from "./numbers";
import type { LivesSource } from "./read-lives";
import { cellAt, isDatum, type Table } from "./table";

/**
 * Some files have a column for the failures and one for the survivors, which hold either their ages, or how many there
 * were at the age in a third column.
 */
export function withStatusRows(source: LivesSource, table: Table): Table {
  const { status, count, upper } = source.options;
  const numeric = table.numericColumns();
  const running = titled(table, /cens|susp/i, numeric);
  const notRunning = numeric.filter((i) => !table.hasTitle(i, RUNNING_TITLE));
  const failed = titled(table, FAILED_TITLE, notRunning);
  if (running === undefined || failed === undefined || [status, count, upper].some((name) => name !== undefined))
    return table;
  const rest = table.otherColumns([running, failed]);
  const areCounts =
    source.options.time !== undefined || rest.some((i) => numeric.includes(i) && table.suggests(i, "time"));
  const isFlag = table.cells(running).every(isZeroOrOne);
  // In "failure time, censored", the second column is a status.
  if (!areCounts && isFlag) return table;
  const isSideBySide = table.rows.some((row) => isDatum(row.cells[failed]) && isDatum(row.cells[running]));
  const arePaired = table.rows.every((row) => isDatum(row.cells[failed]) === isDatum(row.cells[running]));
  if (!areCounts && isSideBySide && (rest.length > 0 || arePaired)) {
    source.warn(
      `Each row was read as two units, one under each of ${table.titles([failed, running])}. If it is one, keep the earlier age only.`,
    );
  }
  source.report.push(
    `${table.titles([failed, running])} hold the ${areCounts ? "numbers" : "ages"} of the failures and of the survivors.`,
  );
  const rows = table.rows.flatMap((row) =>
    [failed, running]
      .filter((i) => !isMissing(source, cellAt(row, i)))
      .map((i) => ({
        ...row,
        cells: [...rest.map((j) => cellAt(row, j)), cellAt(row, i), i === failed ? "failed" : "running"],
      })),
  );
  return table.with({ names: [...rest.map((i) => table.names[i]), areCounts ? "count" : "time", "status"], rows });
}

/** A table of units that were each inspected once, with how many were and how many had failed. */
export function withInspectionRows(source: LivesSource, table: Table): Table {
  const numeric = table.numericColumns();
  const [inspected, failed] = [titled(table, /inspected/i, numeric), titled(table, FAILED_TITLE, numeric)];
  if (inspected === undefined || failed === undefined || numeric.length < 3 || source.options.status !== undefined)
    return table;
  const rest = table.otherColumns([inspected, failed]);
  source.warn(
    `Each unit under ${table.title(inspected)} was taken to be inspected once, so that a failure is left-censored. If ` +
      "the same units were inspected again, give each failure a lower and an upper age instead.",
  );
  const [all, found] = [inspected, failed].map((i) => countsIn(source, table, i));
  const rows = table.rows.flatMap((row, k) => {
    const cells = rest.map((i) => cellAt(row, i));
    return [
      { ...row, cells: [...cells, found[k], "left"] },
      { ...row, cells: [...cells, all[k] - found[k], "running"] },
    ];
  });
  return table.with({ names: [...rest.map((i) => table.names[i]), "count", "status"], rows });
}
