import { readdirSync, readFileSync } from "node:fs";
import type { MimeBundle } from "../notebook/output";
import { isFolder } from "./files";

/** The file format keeps a text either whole or as its lines. */
export type Text = string | readonly string[];

export interface Output {
  readonly data?: MimeBundle;
  /** `showWhileRunning` of kernel/portable/outputs.ts marks live controls with the figure that stands in for them. */
  readonly metadata?: { readonly shockwear?: { readonly saved?: MimeBundle } };
}

export interface Cell {
  readonly id?: string;
  readonly cell_type: string;
  readonly source: Text;
  readonly metadata?: { readonly tags?: readonly string[]; readonly slideshow?: { readonly slide_type?: string } };
  readonly execution_count?: number | null;
  readonly outputs?: readonly Output[];
}

export interface Notebook {
  readonly cells: readonly Cell[];
  readonly metadata?: object;
}

/** A source or an output's text as one string. */
export function textOf(text: Text | undefined): string {
  return [text ?? ""].flat().join("");
}

export function hasTag(cell: Cell, tag: string): boolean {
  return cell.metadata?.tags?.includes(tag) ?? false;
}

export function withoutSolutions(cells: readonly Cell[]): Cell[] {
  return cells.filter((cell) => !hasTag(cell, "solution"));
}

/** The file names of a folder's notebooks, in order. It throws if there are none. */
export function notebooksIn(folder: string): string[] {
  if (!isFolder(folder)) throw new Error(`${folder} is not a folder.`);
  const names = readdirSync(folder).filter((name) => /^[^.].*\.ipynb$/.test(name));
  if (names.length === 0) throw new Error(`${folder} holds no notebooks.`);
  return names.sort();
}

export function readNotebook(file: string): Notebook {
  try {
    const notebook = JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, "")) as { cells?: unknown } | null;
    if (!Array.isArray(notebook?.cells)) throw new Error("it has no list of cells");
    if (!notebook.cells.every((cell: Cell | null) => cell?.cell_type)) throw new Error("a cell has no type");
    return notebook as Notebook;
  } catch (error) {
    throw new Error(`${file} can't be read as a notebook: ${(error as Error).message}.`);
  }
}
