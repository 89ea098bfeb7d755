import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { writeHandout } from "../../lib/cli/handout";

const output = (text) => [{ output_type: "stream", name: "stdout", text }];
const code = (source, tags, text) => ({
  cell_type: "code",
  metadata: { tags },
  source,
  execution_count: 1,
  outputs: output(text),
});
const markdown = (source, tags) => ({ cell_type: "markdown", metadata: { tags }, source });
const notebook = (verdict = "not yet answered") => ({
  cells: [
    code("const rate = 2", undefined, "a figure"),
    code("const mean = undefined", ["exercise"], `Exercise 1.1: ${verdict}.`),
    markdown("a hint", ["hint"]),
    markdown("SECRET prose", ["solution"]),
    code("SECRET code", ["solution"], "SECRET output"),
  ],
  metadata: { kernelspec: { name: "tslab" } },
  nbformat: 4,
  nbformat_minor: 5,
});

let root, course, target;
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), "shockwear handout "));
  [course, target] = [join(root, "course"), join(root, "term 1", "week 1")];
  mkdirSync(course);
  for (const name of ["01.ipynb", "02.ipynb"]) writeFileSync(join(course, name), JSON.stringify(notebook()));
  writeFileSync(join(course, "notes.txt"), "SECRET notes");
});
afterEach(() => rmSync(root, { recursive: true }));

test("a handout keeps the lesson, starters and hints, and loses the solutions and their outputs", () => {
  expect(writeHandout(course, target)).toEqual([join(target, "01.ipynb"), join(target, "02.ipynb")]);
  expect(readdirSync(target)).toEqual(["01.ipynb", "02.ipynb"]);
  const text = readFileSync(join(target, "01.ipynb"), "utf8");
  expect(text).not.toContain("SECRET");
  const [lesson, starter, hint] = notebook().cells;
  expect(JSON.parse(text)).toEqual({
    ...notebook(),
    cells: [lesson, { ...starter, outputs: [], execution_count: null }, hint],
  });
});

test("a second run is harmless, but an edited copy stops it before anything is written", () => {
  expect(writeHandout(course, target)).toEqual(writeHandout(course, target));
  rmSync(join(target, "01.ipynb"));
  writeFileSync(join(target, "02.ipynb"), "my work");
  expect(() => writeHandout(course, target)).toThrow(/a different 02\.ipynb/);
  expect(readFileSync(join(target, "02.ipynb"), "utf8")).toBe("my work");
  expect(existsSync(join(target, "01.ipynb"))).toBe(false);
});

test("the course can't be overwritten by its own handout", () => {
  expect(() => writeHandout(course, course)).toThrow(/Nothing was written/);
  expect(readFileSync(join(course, "01.ipynb"), "utf8")).toContain("SECRET");
});

test("an answer that the lecturer left in a starter is not handed out", () => {
  writeFileSync(join(course, "02.ipynb"), JSON.stringify(notebook("right")));
  expect(() => writeHandout(course, target)).toThrow(/Exercise 1\.1 of .*02\.ipynb holds an answer/);
  expect(existsSync(target)).toBe(false);
});

test("a stray notebook beside the course's is handed out only if it is asked for by name", () => {
  const notebooks = ["01.ipynb", "02.ipynb"];
  writeFileSync(join(course, "02-Copy1.ipynb"), JSON.stringify(notebook()));
  writeFileSync(join(course, "Untitled.ipynb"), "{");
  writeHandout(course, target, { notebooks });
  expect(readdirSync(target)).toEqual(notebooks);
  expect(writeHandout(course, target, { notebooks, only: ["02"] })).toEqual([join(target, "02.ipynb")]);
  expect(writeHandout(course, target, { notebooks, only: ["02-Copy", "01"] })).toEqual([
    join(target, "01.ipynb"),
    join(target, "02-Copy1.ipynb"),
  ]);
});

test("a broken notebook, an empty course and a target that is a file are named", () => {
  expect(() => writeHandout(course, join(course, "notes.txt"))).toThrow(/notes\.txt is a file/);
  expect(() => writeHandout(join(root, "typo"), target)).toThrow(/typo is not a folder/);
  expect(() => writeHandout(root, target)).toThrow(/holds no notebooks/);
  for (const text of ["{", "null", "{}"]) {
    writeFileSync(join(course, "02.ipynb"), text);
    expect(() => writeHandout(course, target)).toThrow(/02\.ipynb can't be read as a notebook/);
  }
});

describe("values of a group's own", () => {
  const PARAMETERS = `const p: Parameters = {
  lambda: 5e-5, // shocks a revolution; was lambda: 1
  L: [1, 2], rule: "extreme" as const,
  file: dataFile("coal.csv"),
};
const truth = { lambda: 4, b: -1 }, guess = { b: 2 };
const runs = 100;`;
  const read = (name) => JSON.parse(readFileSync(join(target, name), "utf8"));
  beforeEach(() => {
    const cells = [code(PARAMETERS, ["parameters"], ""), code("const other = { lambda: 7 }", [], "an old result")];
    writeFileSync(join(course, "02.ipynb"), JSON.stringify({ ...notebook(), cells }));
  });

  test("replace only the values named, and the results of the old ones go", () => {
    const set = ["lambda=1e-4", "L=[3, 4.5]", 'rule=a "run"', "file=my data.csv", "truth.b=-.5", "runs = 20"];
    const lines = [];
    writeHandout(course, target, { set, report: (line) => lines.push(line) });
    const [parameters, other] = read("02.ipynb").cells;
    expect(parameters.source.join("")).toBe(`const p: Parameters = {
  lambda: 1e-4, // shocks a revolution; was lambda: 1
  L: [3, 4.5], rule: "a \\"run\\"" as const,
  file: "my data.csv",
};
const truth = { lambda: 4, b: -.5 }, guess = { b: 2 };
const runs = 20;`);
    expect(other).toMatchObject({ source: "const other = { lambda: 7 }", outputs: [] });
    expect(read("01.ipynb").cells[0].outputs).toEqual(output("a figure"));
    expect(lines[0]).toBe("02.ipynb: p.lambda = 1e-4, in place of 5e-5  // shocks a revolution; was lambda: 1");
  });

  test.each([
    ["lamda=1", /no parameters cell has that name[^]*02\.ipynb has lambda, L, rule, file, truth\.lambda/],
    ["b=1", /may mean truth\.b or guess\.b/],
    ["lambda", /write a name and its value/],
    ...["1,5", "fast", "", "1e999", "010", "1; run()"].map((value) => [`lambda=${value}`, /must be a number/]),
    ["L=3", /must be a list/],
    ["L=[1, x]", /must be a list in JSON/],
  ])("refuse %s, and write nothing", (setting, message) => {
    expect(() => writeHandout(course, target, { set: [setting] })).toThrow(message);
    expect(existsSync(target)).toBe(false);
  });

  test("go to the notebooks chosen", () => {
    expect(() => writeHandout(course, target, { only: ["01"], set: ["runs=5"] })).toThrow(/01\.ipynb has none/);
    expect(() => writeHandout(course, target, { only: ["03"] })).toThrow(/no notebook's name starts so/);
    expect(writeHandout(course, target, { only: ["02"], set: ["runs=5"] })).toEqual([join(target, "02.ipynb")]);
  });
});
