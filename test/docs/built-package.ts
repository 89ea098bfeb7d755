import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { packageRoot } from "../../lib/cli/package";

/** Resolves "shockwear" as a user's program does: through package.json, to dist/. */
export const requireAsUser = createRequire(join(packageRoot, "package.json"));

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  types: ["node"],
};

/** Compiles each text as a strict module of a user's. One program serves all, since loading the types is the cost. */
export function compileAsUser(texts) {
  const paths = texts.map((_, i) => join(packageRoot, `user-${i}.mts`).replaceAll("\\", "/"));
  const host = ts.createCompilerHost(OPTIONS);
  host.getCurrentDirectory = () => packageRoot;
  host.readFile = (path) => texts[paths.indexOf(path)] ?? ts.sys.readFile(path);
  const program = ts.createProgram([...paths, join(packageRoot, "types", "cells.d.ts")], OPTIONS, host);
  return { program, files: paths.map((path) => program.getSourceFile(path)) };
}
