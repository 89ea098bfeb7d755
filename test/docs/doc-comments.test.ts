import ts from "typescript";
import { describe, expect, test } from "vitest";
import { compileAsUser, requireAsUser } from "./built-package";

const ENTRIES = ["shockwear", "shockwear/notebook"];
const SAMPLE = "/** Documented. */\nexport const told = 1;\n// Not a doc comment.\nexport const untold = 2;";

const { program, files } = compileAsUser([...ENTRIES.map((entry) => `export * from "${entry}";`), SAMPLE]);
const checker = program.getTypeChecker();

const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const valuesOf = (file) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(file)).filter((s) => target(s).flags & ts.SymbolFlags.Value);
const namesOf = (symbols) => symbols.map(({ name }) => name).sort();
// This is the text that Shift-Tab shows.
const commentOf = (symbol) => ts.displayPartsToString(target(symbol).getDocumentationComment(checker)).trim();
const undocumented = (symbols) => namesOf(symbols.filter((symbol) => commentOf(symbol) === ""));

test("a value without a doc comment is found", () => {
  expect(undocumented(valuesOf(files.at(-1)))).toEqual(["untold"]);
});

describe.each(ENTRIES)("%s", (entry) => {
  const values = valuesOf(files[ENTRIES.indexOf(entry)]);

  test("declares just the values that it exports", () => {
    expect(namesOf(values)).toEqual(Object.keys(requireAsUser(entry)).sort());
  });

  test("has a doc comment on every value", () => {
    expect(undocumented(values)).toEqual([]);
  });
});

test.each(["lyu2021", "chang2021", "zhang2018", "muhammad2024"])("%s has a doc comment on every member", (paper) => {
  const symbol = valuesOf(files[0]).find(({ name }) => name === paper);
  const members = checker.getTypeOfSymbol(target(symbol)).getProperties();
  expect(namesOf(members)).toEqual(Object.keys(requireAsUser("shockwear")[paper]).sort());
  expect(undocumented(members)).toEqual([]);
});
