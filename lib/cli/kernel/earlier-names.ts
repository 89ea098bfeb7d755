import type * as TypeScript from "typescript";
import type { Compiler } from "./tslab";

/**
 * tslab rewrites a name from an earlier cell as `exports.name`, and gets two places wrong. It misses the shorthand
 * `{ times }`, and it rewrites the key in `const { lambda: rate } = p`. This step runs first and mends both.
 */
export function mendEarlierNames(
  compiler: Compiler,
  checker: TypeScript.TypeChecker,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const { factory } = compiler;

  function isFromEarlierCell(node: TypeScript.ShorthandPropertyAssignment): boolean {
    const declarations = checker.getShorthandAssignmentValueSymbol(node)?.declarations ?? [];
    return declarations.some((declaration) => declaration.getSourceFile().fileName.endsWith("/__prev__.d.ts"));
  }

  return (context) => {
    function visit(node: TypeScript.Node): TypeScript.Node {
      if (compiler.isShorthandPropertyAssignment(node) && isFromEarlierCell(node)) {
        const variable = factory.createPropertyAccessExpression(factory.createIdentifier("exports"), node.name.text);
        const fallback = node.objectAssignmentInitializer;
        const value = fallback
          ? factory.createAssignment(variable, visit(fallback) as TypeScript.Expression)
          : variable;
        return factory.createPropertyAssignment(node.name.text, value);
      }
      const isKey = node.parent && compiler.isBindingElement(node.parent) && node.parent.propertyName === node;
      // A new identifier has no symbol, so tslab leaves it alone.
      if (isKey && compiler.isIdentifier(node)) return factory.createIdentifier(node.text);
      return compiler.visitEachChild(node, visit, context);
    }
    return (file) => visit(file) as TypeScript.SourceFile;
  };
}
