// tslab checks cells with TypeScript's watch mode, which builds two whole programs for a cell, never looks again for a
// missing module, and takes none of our options. This stands in for it: it builds one program, when it is asked for one.
import { join, relative } from "node:path";
import type * as TypeScript from "typescript";
import type { Toolchain } from "./platform";
import { type Compiler, toAssignments } from "./transform";

/** What tslab hands to watch mode. */
interface WatchHost {
  roots: string[];
  options: TypeScript.CompilerOptions;
  system: Required<TypeScript.System>;
  afterProgramCreate(builder: object): void;
}

/** What the compiler wrote for a cell. */
export interface Emitted {
  code: string;
  sourceMap: string;
  /** The types of this cell's names alone. */
  declarations: string;
  names: string[];
  /** The user's own source files that the cell imports, directly or not. */
  imports: TypeScript.SourceFile[];
}

/** Members that TypeScript 5.0 has, but does not declare. */
type BindingCompiler = Compiler & { bindSourceFile(file: TypeScript.SourceFile, options: object): void };
type ResolvedFile = TypeScript.SourceFile & {
  resolvedModules?: { forEach(visit: (found: TypeScript.ResolvedModuleWithFailedLookupLocations) => void): void };
};

/** The names under which tslab looks for a cell's output. */
const OUTPUT = { code: "outDir/__tslab__.js", declarations: "outDir/__tslab__.d.ts" };

const slashes = (path: string): string => path.replaceAll("\\", "/");

/** Compiler options by which a cell finds the types of the provided modules. */
function moduleOptions({ library, mathjs, types }: Toolchain["folders"]): TypeScript.CompilerOptions {
  return {
    pathsBasePath: slashes(library),
    paths: {
      shockwear: ["dist/index.d.ts"],
      "shockwear/notebook": ["dist/notebook/index.d.ts"],
      // A cell's variables pass to the next cell as declarations, which may name any type of the library.
      "shockwear/dist/*": ["dist/*"],
      mathjs: [slashes(relative(library, join(mathjs, "types", "index.d.ts")))],
    },
    typeRoots: [slashes(types)],
  };
}

export class CellProgram {
  /** Node's types take longer to read than all the rest, and few cells need them. */
  hasNodeTypes = false;
  emitted?: Emitted;
  private host!: WatchHost;
  private options!: TypeScript.CompilerOptions;
  private previous?: TypeScript.Program;
  private areRootsUsed = false;
  private readonly files = new Map<string, TypeScript.SourceFile>();

  constructor(
    private readonly compiler: Compiler,
    private readonly folders: Toolchain["folders"],
  ) {}

  /** The two functions of watch mode that tslab calls. */
  watchMode(): object {
    return {
      createWatchCompilerHost: (roots: string[], options: object, system: object) => ({ roots, options, system }),
      createWatchProgram: (host: WatchHost) => this.watch(host),
    };
  }

  /** Makes the next program look for every module again. */
  forgetModules(): void {
    this.previous = undefined;
  }

  private watch(host: WatchHost): object {
    this.host = host;
    this.options = { ...host.options, ...moduleOptions(this.folders), rootDir: undefined, sourceMap: true };
    // tslab reports a new cell as a change to its two files, and then expects to find one timer set.
    let timer: unknown;
    const rebuild = (): void => {
      timer = undefined;
      host.afterProgramCreate(this.builder());
    };
    const schedule = (): void => {
      timer ??= host.system.setTimeout(rebuild, 0);
    };
    for (const root of host.roots) host.system.watchFile(root, schedule);
    rebuild();
    return {
      updateRootFileNames(roots: string[]) {
        host.roots = roots;
        schedule();
      },
    };
  }

  private builder(): object {
    // tslab alters the syntax trees of its two files once it has a program, so they never serve a second one.
    if (this.areRootsUsed) for (const root of this.host.roots) this.files.delete(root);
    this.areRootsUsed = false;
    let program: TypeScript.Program | undefined;
    const getProgram = (): TypeScript.Program => {
      program ??= this.createProgram();
      return program;
    };
    return {
      getProgram,
      getSourceFile: (name: string) => this.sourceFile(name),
      getAllDependencies: (cell: TypeScript.SourceFile) =>
        [cell, ...importsOf(getProgram(), cell)].map(({ fileName }) => fileName),
      emit: (file: TypeScript.SourceFile, write: (name: string, text: string) => void, ...rest: unknown[]) => {
        if (!file.fileName.endsWith("/__tslab__.ts")) return;
        this.emitted = this.emit(getProgram(), file, rest.at(-1) as TypeScript.CustomTransformers);
        write(OUTPUT.code, "");
        write(OUTPUT.declarations, this.emitted.declarations);
      },
    };
  }

  /** The library's declaration files are read once. Others are parsed again whenever their text has changed. */
  private sourceFile(name: string): TypeScript.SourceFile | undefined {
    const known = this.files.get(name);
    const isRoot = this.host.roots.includes(name);
    if (known?.isDeclarationFile && !isRoot) return known;
    const text = this.host.system.readFile(name);
    if (text === undefined) return undefined;
    if (text === known?.text) return known;
    const file = this.compiler.createSourceFile(name, text, this.options.target!);
    if (isRoot) (this.compiler as BindingCompiler).bindSourceFile(file, this.options);
    this.files.set(name, file);
    return file;
  }

  private createProgram(): TypeScript.Program {
    const { roots, system } = this.host;
    this.areRootsUsed = true;
    const options = { ...this.options, types: this.hasNodeTypes ? ["node"] : [] };
    const host: TypeScript.CompilerHost = {
      ...this.compiler.createCompilerHost(options),
      getSourceFile: (name) => this.sourceFile(name),
      getCurrentDirectory: system.getCurrentDirectory,
      fileExists: system.fileExists,
      directoryExists: system.directoryExists,
      readFile: system.readFile,
    };
    const cellTypes = slashes(join(this.folders.library, "types", "cells.d.ts"));
    this.previous = this.compiler.createProgram([...roots, cellTypes], options, host, this.previous);
    return this.previous;
  }

  private emit(program: TypeScript.Program, cell: TypeScript.SourceFile, own: TypeScript.CustomTransformers): Emitted {
    const found = { names: new Set<string>(), nested: new Set<string>() };
    const emitted = { code: "", sourceMap: "", declarations: "" };
    const keep = (file: string, text: string): void => {
      emitted[file.endsWith(".js") ? "code" : file.endsWith(".map") ? "sourceMap" : "declarations"] = text;
    };
    const transformers = { after: [toAssignments(this.compiler, found)], afterDeclarations: own.afterDeclarations };
    program.emit(cell, keep, undefined, false, transformers);
    // The compiler declares no `var` that stands inside a block or a loop.
    for (const name of found.nested) emitted.declarations += `declare var ${name}: any;\n`;
    return { ...emitted, names: [...found.names], imports: importsOf(program, cell) };
  }
}

function importsOf(program: TypeScript.Program, cell: TypeScript.SourceFile): TypeScript.SourceFile[] {
  const reached = new Set<ResolvedFile>([cell]);
  for (const file of reached) {
    file.resolvedModules?.forEach(({ resolvedModule }) => {
      if (!resolvedModule || resolvedModule.isExternalLibraryImport) return;
      const imported = program.getSourceFile(resolvedModule.resolvedFileName);
      if (imported && !imported.isDeclarationFile && !imported.fileName.endsWith(".json")) reached.add(imported);
    });
  }
  return [...reached].slice(1);
}
