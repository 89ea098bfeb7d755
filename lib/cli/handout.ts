import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkTargetFolder } from "./files";
import { type Cell, hasTag, notebooksIn, readNotebook, withoutSolutions } from "./notebook-file";
import { setParameters } from "./parameters";

export interface HandoutOptions {
  /** The course's notebooks; by default all in the folder. `only` takes another if it matches none of these. */
  readonly notebooks?: readonly string[];
  /** Takes only the notebooks whose names start with one of these. */
  readonly only?: readonly string[];
  /** Values for the parameters cells, each as "name=value". */
  readonly set?: readonly string[];
  /** Hears of each value that was set, once the copies are written. */
  readonly report?: (line: string) => void;
}

function withoutOutputs(cell: Cell): Cell {
  return cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell;
}

function studentCells(cells: readonly Cell[], file: string): Cell[] {
  return withoutSolutions(cells).map((cell) => {
    if (!hasTag(cell, "exercise")) return cell;
    // A saved notebook records a verdict only in the words that checkAnswer showed.
    const answered = /Exercise (\S+): (right|wrong)\./.exec(JSON.stringify(cell.outputs ?? []));
    if (!answered) return withoutOutputs(cell);
    throw new Error(
      `Exercise ${answered[1]} of ${file} holds an answer, which a handout would give away. ` +
        "Put undefined back, run the cell and save. Nothing was written.",
    );
  });
}

function chooseNotebooks(courseFolder: string, { notebooks, only = [] }: HandoutOptions): string[] {
  const names = notebooksIn(courseFolder);
  const unknown = only.find((start) => !names.some((name) => name.startsWith(start)));
  if (unknown) throw new Error(`--only ${unknown}: no notebook's name starts so. There are ${names.join(", ")}.`);
  const course = notebooks ?? names;
  if (only.length === 0) return [...course];
  const chosen = only.flatMap((start) => {
    const matches = (name: string): boolean => name.startsWith(start);
    return (course.some(matches) ? course : names).filter(matches);
  });
  return names.filter((name) => chosen.includes(name));
}

/**
 * Writes a student's copy of each notebook of a course, without solutions or the exercises' outputs, and returns the
 * copies' paths. If a file of the same name is there and differs, it throws and writes nothing.
 */
export function writeHandout(courseFolder: string, targetFolder: string, options: HandoutOptions = {}): string[] {
  checkTargetFolder(targetFolder);
  const originals = chooseNotebooks(courseFolder, options).map((name) => {
    const notebook = readNotebook(join(courseFolder, name));
    return { name, notebook, cells: studentCells(notebook.cells, join(courseFolder, name)) };
  });
  const copies = setParameters(originals, options.set ?? []).map(({ name, notebook, cells, changes }) => {
    // Saved outputs would show the results of the old values under the new ones.
    const copy = { ...notebook, cells: changes.length > 0 ? cells.map(withoutOutputs) : cells };
    return { name, changes, path: join(targetFolder, name), text: `${JSON.stringify(copy, null, 1)}\n` };
  });
  const differing = copies.filter(({ path, text }) => existsSync(path) && readFileSync(path, "utf8") !== text);
  if (differing.length > 0) {
    throw new Error(
      `${targetFolder} already holds a different ${differing.map(({ name }) => name).join(", ")}. ` +
        "Name another folder, or move those files away. Nothing was written.",
    );
  }
  mkdirSync(targetFolder, { recursive: true });
  for (const { path, text } of copies) if (!existsSync(path)) writeFileSync(path, text, { flag: "wx" });
  for (const { name, changes } of copies) for (const change of changes) options.report?.(`${name}: ${change}`);
  return copies.map(({ path }) => path);
}
