// Changes values where a parameters cell writes them, and leaves its layout and comments as they are.
import type ts from "typescript";
import { tslabRequire } from "./kernel/tslab";
import { type Cell, hasTag, textOf } from "./notebook-file";

/** A value that a parameters cell writes out. */
interface Parameter {
  /** Such as "runs" or "p.lambda". */
  readonly path: string;
  readonly start: number;
  readonly end: number;
  /** The comment on its line, which gives its meaning and unit. */
  readonly comment: string;
}

type Kind = "a number" | "true or false" | "text" | "a list" | "an object";

/** The variables of a cell, and the keys of those that are objects. */
function parametersIn(source: string): Parameter[] {
  const syntax = tslabRequire("@tslab/typescript-for-tslab") as typeof ts;
  const file = syntax.createSourceFile("cell.ts", source, syntax.ScriptTarget.Latest, true);
  const within = (path: string, value: ts.Expression): Parameter[] => {
    if (syntax.isAsExpression(value) || syntax.isSatisfiesExpression(value)) return within(path, value.expression);
    const comment = /^.*?\/\/(.*)/.exec(source.slice(value.end))?.[1].trim() ?? "";
    const keys = syntax.isObjectLiteralExpression(value) ? value.properties.filter(syntax.isPropertyAssignment) : [];
    if (keys.length === 0) return [{ path, start: value.getStart(), end: value.end, comment }];
    return keys.flatMap(({ name, initializer }) => within(`${path}.${(name as ts.Identifier).text}`, initializer));
  };
  return file.statements
    .filter(syntax.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .flatMap(({ name, initializer }) =>
      initializer && syntax.isIdentifier(name) ? within(name.text, initializer) : [],
    );
}

/** The parameters that a name may mean: that very path, or else the key of `p`, or else that key of any object. */
function parametersNamed<Found extends Parameter>(name: string, all: readonly Found[]): Found[] {
  const matches = [
    all.filter(({ path }) => path === name),
    all.filter(({ path }) => path === `p.${name}`),
    all.filter(({ path }) => path.endsWith(`.${name}`)),
  ];
  return matches.find(({ length }) => length > 0) ?? [];
}

/** The kind of a literal value, or undefined for other code. */
function kindOf(code: string): Kind | undefined {
  if (/^-?((0|[1-9]\d*)\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(code) && !/^-?0\d/.test(code)) return "a number";
  if (code === "true" || code === "false") return "true or false";
  return ({ '"': "text", "'": "text", "[": "a list", "{": "an object" } as const)[code[0]];
}

/** The code for a value from the command line. It must be of the kind that it replaces, and text needs no quotes. */
function literalFor(place: string, value: string, present: string): string {
  const [wanted, given] = [kindOf(present), kindOf(value)];
  // Code that is no literal, such as dataFile("coal.csv") or 1 / 3, shows no kind.
  const takesText = wanted === "text" || (wanted === undefined && given === undefined && /["']/.test(present));
  if (takesText && value !== "" && !/^".*"$/.test(value)) return JSON.stringify(value);
  if (given !== undefined && given === (wanted ?? given) && isWellFormed(value, given)) return value;
  const example = wanted === "a list" || wanted === "an object" ? " in JSON" : "";
  throw new Error(`${place} the value must be ${wanted ?? "a number"}${example}, to replace ${present}.`);
}

function isWellFormed(value: string, kind: Kind): boolean {
  if (kind === "a number") return Number.isFinite(Number(value));
  try {
    JSON.parse(value);
    return true;
  } catch {
    return false;
  }
}

function parametersOf(cells: readonly Cell[]): (Parameter & { cell: number })[] {
  return cells.flatMap((one, cell) =>
    one.cell_type === "code" && hasTag(one, "parameters")
      ? parametersIn(textOf(one.source)).map((parameter) => ({ ...parameter, cell }))
      : [],
  );
}

function namesIn(cells: readonly Cell[]): string[] {
  return parametersOf(cells).map(({ path }) => path.replace(/^p\./, ""));
}

function splitSetting(setting: string): [name: string, value: string] {
  const match = /^([^=]+)=([^]*)$/.exec(setting);
  if (!match) throw new Error(`--set ${setting}: write a name and its value, such as --set lambda=1e-4.`);
  return [match[1].trim(), match[2].trim()];
}

/**
 * Applies each "name=value" to every notebook whose parameters cell has that name, and describes each change.
 * It throws if none has the name.
 */
export function setParameters<Named extends { name: string; cells: readonly Cell[] }>(
  notebooks: readonly Named[],
  settings: readonly string[],
): (Named & { changes: string[] })[] {
  const results = notebooks.map((notebook) => ({ ...notebook, changes: [] as string[] }));
  for (const [name, value] of settings.map(splitSetting)) {
    const found = results.flatMap((notebook) => {
      const [parameter, ...others] = parametersNamed(name, parametersOf(notebook.cells));
      if (others.length === 0) return parameter ? [{ notebook, parameter }] : [];
      const paths = [parameter, ...others].map(({ path }) => path).join(" or ");
      throw new Error(`--set ${name}: in ${notebook.name} that may mean ${paths}. Write the one that you mean.`);
    });
    if (found.length === 0) {
      const known = results.map(({ name, cells }) => `\n${name} has ${namesIn(cells).join(", ") || "none"}.`);
      throw new Error(`--set ${name}: no parameters cell has that name. Nothing was written.${known.join("")}`);
    }
    for (const { notebook, parameter } of found) {
      const { path, start, end, comment, cell } = parameter;
      const old = textOf(notebook.cells[cell].source);
      const present = old.slice(start, end);
      const literal = literalFor(`--set ${name}=${value}: in ${notebook.name}`, value, present);
      const source = (old.slice(0, start) + literal + old.slice(end)).split(/(?<=\n)/);
      notebook.cells = notebook.cells.with(cell, { ...notebook.cells[cell], source });
      notebook.changes.push(`${path} = ${literal}, in place of ${present}${comment && `  // ${comment}`}`);
    }
  }
  return results;
}
