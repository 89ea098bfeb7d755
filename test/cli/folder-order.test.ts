import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

test.each([
  ["lib/exact/a.ts", `import "../simulation/results";`, true],
  ["lib/simulation/a.ts", `require("../exact");`, true],
  ["lib/numerics/deep/a.ts", `export * from "../../model/system";`, true],
  ["lib/papers/lyu2021/a.ts", `void import("../../notebook/index");`, true],
  ["lib/model/a.ts", `import "../index";`, true],
  ["lib/exact/a.ts", `import "../model/system";`, false],
  ["lib/fitting/a.ts", `import "../analysis/life";`, false],
  ["lib/notebook/a.ts", `import "../papers/lyu2021";`, false],
])("in %s, %s is barred: %s", async (filePath, code, barred) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(barred ? ["no-restricted-syntax"] : []);
});
