import { normalize, relative, resolve } from "node:path";
import type { CompletionInfo, ConvertResult, SideOutput } from "tslab/dist/converter";
import { printQuickInfo } from "tslab/dist/inspect";
import type * as TypeScript from "typescript";
import { compileError } from "./errors";
import type { Toolchain } from "./platform";
import { CellProgram, type Emitted } from "./program";
import { type CompiledCell, LINES_BEFORE_CODE } from "./scope";
import { Sources } from "./traceback";
import { type Compiler, namesIn } from "./transform";
import { urlOf } from "./user-modules";

type Tslab = ReturnType<Toolchain["loadTslab"]>;

/** A cell that has passed the type check. */
export interface CheckedCell extends CompiledCell {
  /** The user's files that it imports, compiled, if any of them is new or has changed. */
  modules?: SideOutput[];
  /** Makes the cell's types known to later cells. Of its variables, only those in `set` count. */
  declare(set: ReadonlySet<string>): void;
}

/** tslab puts this many lines before a cell, so that the compiler takes it for a module. */
const LINES_BEFORE_CELL = 1;

/** TypeScript's "'*\/' expected" and "Unterminated template literal". */
const UNTERMINATED_CODES = [1010, 1160];

/** Where the arguments around the cursor open, so that Shift-Tab there shows their function. Else the cursor itself. */
function openParenthesisBefore(source: string, cursor: number): number {
  for (let i = cursor - 1, closed = 0; i >= 0; i--) {
    if (source[i] === ")") closed++;
    if (source[i] === "(") closed--;
    if (closed < 0) return i;
  }
  return cursor;
}

/** Checks and compiles cells with tslab's converter, and keeps the types of the cells that have run. */
export class CellCompiler {
  readonly sources: Sources;
  readonly version: string;
  private readonly tslab: Tslab;
  private readonly converter: ReturnType<Tslab["createConverter"]>;
  private readonly ts: Compiler;
  private readonly program: CellProgram;
  private readonly compiledModules = new WeakSet<TypeScript.SourceFile>();
  private declarations = "";
  private cells = 0;

  /** tslab is handed a compiler with another watch mode. */
  constructor({ ts, folders, loadTslab }: Toolchain) {
    this.ts = ts;
    this.version = ts.version;
    this.program = new CellProgram(ts, folders);
    this.sources = new Sources(ts);
    // tslab would build one more program a cell, to translate code that `CellProgram` has already written.
    const transpileModule = (): TypeScript.TranspileOutput => ({ outputText: "" });
    this.tslab = loadTslab({ ...ts, ...this.program.watchMode(), transpileModule, __esModule: true });
    this.converter = this.tslab.createConverter();
  }

  /**
   * Takes in a cell that tslab's tags keep from running: `@module NAME`, which other cells may import, or `@browser`.
   * Returns false for any other cell, and throws if a module has an error.
   */
  register(source: string): boolean {
    const tags = this.tslab.getCodeMetadata(source);
    if (!tags.module) return tags.mode === "browser";
    const diagnostics = this.converter.addModule(tags.module, source, tags);
    if (diagnostics.length > 0) throw compileError(diagnostics, source);
    return true;
  }

  /** Throws if the cell has a syntax or type error. `label` names it in tracebacks. */
  compile(source: string, label: string): CheckedCell {
    const { diagnostics, declOutput = "" } = this.convert(source);
    if (diagnostics.length > 0) throw compileError(diagnostics, source);
    const emitted = this.program.emitted!;
    this.cells++;
    const url = `shockwear-cell-${this.cells}`;
    const linesBefore = { code: LINES_BEFORE_CODE, text: LINES_BEFORE_CELL };
    this.sources.add(url, { label, text: source, sourceMap: emitted.sourceMap, linesBefore });
    const declare = (set: ReadonlySet<string>): void => {
      this.declarations = emitted.names.every((name) => set.has(name)) ? declOutput : this.withOnly(set, emitted);
    };
    return { code: emitted.code, names: emitted.names, url, modules: this.compileModules(emitted.imports), declare };
  }

  /** The signature and doc comment of what is at the cursor, or of the function whose arguments it is among. */
  inspect(source: string, cursor: number): string | undefined {
    const at = (position: number) => this.converter.inspect(this.declarations, source, position);
    const info = this.withNodeTypes(() => at(cursor) ?? at(openParenthesisBefore(source, cursor)));
    if (!info) return undefined;
    // tslab prints each tag's text but drops its name, unless the tag is @param.
    for (const { name, text } of info.tags ?? [])
      if (name !== "param") text?.unshift({ kind: "text", text: `@${name} ` });
    return printQuickInfo(info);
  }

  complete(source: string, cursor: number): CompletionInfo {
    return this.withNodeTypes(() => this.converter.complete(this.declarations, source, cursor));
  }

  /** Whether a console should run this text, or wait for more. A blank line at its end runs it in any case. */
  completeness(source: string): "complete" | "incomplete" | "invalid" {
    const file = this.ts.createSourceFile("cell.ts", source, this.ts.ScriptTarget.Latest);
    const [first] = (file as unknown as { parseDiagnostics: TypeScript.DiagnosticWithLocation[] }).parseDiagnostics;
    if (!first) return "complete";
    if (UNTERMINATED_CODES.includes(first.code)) return "incomplete";
    const isAtEnd = first.start >= source.trimEnd().length && !/^Unterminated/.test(String(first.messageText));
    return isAtEnd && !/\n\s*\n\s*$/.test(source) ? "incomplete" : "invalid";
  }

  /** A cell that fails is tried again with Node's types, which then stay, and with a new search for its modules. */
  private convert(source: string): ConvertResult {
    const quick = this.converter.convert(this.declarations, source);
    if (quick.diagnostics.length === 0) return quick;
    this.program.forgetModules();
    const thorough = this.withNodeTypes(() => this.converter.convert(this.declarations, source));
    this.program.hasNodeTypes ||= thorough.diagnostics.length === 0;
    return thorough;
  }

  private withNodeTypes<T>(work: () => T): T {
    const before = this.program.hasNodeTypes;
    this.program.hasNodeTypes = true;
    try {
      return work();
    } finally {
      this.program.hasNodeTypes = before;
    }
  }

  /** The types after a cell that stopped early. A variable that it never set keeps its old type, like its old value. */
  private withOnly(set: ReadonlySet<string>, { declarations, names }: Emitted): string {
    const { ts } = this;
    const isUnset = (name: string): boolean => names.includes(name) && !set.has(name);
    const file = ts.createSourceFile("cell.d.ts", declarations, ts.ScriptTarget.Latest, true);
    const kept = file.statements.flatMap((statement) => {
      if (ts.isVariableStatement(statement)) {
        const { flags, declarations: variables } = statement.declarationList;
        return variables
          .filter(({ name }) => !namesIn(ts, name).some(isUnset))
          .map((variable) => `declare ${flags & ts.NodeFlags.Const ? "const" : "let"} ${variable.getText()};`);
      }
      const declared = ts.isImportDeclaration(statement)
        ? statement.importClause
        : (statement as TypeScript.DeclarationStatement).name;
      const identifiers = declared?.getText().split(/[^\p{ID_Continue}$]+/u) ?? [];
      return identifiers.some(isUnset) ? [] : [statement.getFullText()];
    });
    // What is left may name a class that was never set. Then the variables that were set are left unchecked.
    const untyped = [...set].map((name) => `declare let ${name}: any;`);
    return this.convert(kept.join("\n")).declOutput ?? this.convert(untyped.join("\n")).declOutput ?? this.declarations;
  }

  /** If one file has changed, all are loaded again, because the others may hold what they imported from it. */
  private compileModules(files: TypeScript.SourceFile[]): SideOutput[] | undefined {
    if (files.every((file) => this.compiledModules.has(file))) return undefined;
    const { ModuleKind, ScriptTarget } = this.ts;
    const compilerOptions = {
      module: ModuleKind.CommonJS,
      target: ScriptTarget.ES2022,
      esModuleInterop: true,
      experimentalDecorators: true,
      sourceMap: true,
    };
    return files.map((file) => {
      const { fileName, text } = file;
      const { outputText, sourceMapText } = this.ts.transpileModule(text, { fileName, compilerOptions });
      const path = fileName.replace(/\.[jt]sx?$/, ".js");
      const label = relative(".", normalize(fileName));
      this.sources.add(urlOf(resolve(path)), {
        label,
        text,
        sourceMap: sourceMapText!,
        linesBefore: { code: 0, text: 0 },
      });
      this.compiledModules.add(file);
      return { path, data: outputText };
    });
  }
}
