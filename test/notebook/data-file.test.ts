import { resolve } from "node:path";
import { expect, test } from "vitest";
import { dataFile } from "../../lib/notebook";

test("a shipped file is found, and any other name gets the list", () => {
  const name = "lyu2021-table1.json";
  expect(dataFile(name)).toBe(resolve("data", name));
  for (const other of ["mine.csv", "../package.json"]) expect(() => dataFile(other)).toThrow(name);
});
