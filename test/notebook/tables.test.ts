import { JSDOM } from "jsdom";
import { expect, test, vi } from "vitest";
import { showMatrix, showTable, showValues } from "../../lib/notebook";
import { formatNumber } from "../../lib/notebook/text";
import { captureOutputs } from "./capture";

const { last, text } = captureOutputs();
const page = () => JSDOM.fragment(last()["text/html"]);
const cells = () => [...page().querySelectorAll("tr")].map((row) => [...row.children].map((cell) => cell.textContent));

test.each([
  [0, "0"],
  [-0, "0"],
  [100000, "100000"],
  [1.5, "1.5"],
  [0.1 + 0.2, "0.3"],
  [0.99996, "1.000"],
  [91234.5, "91235"],
  [9999.6, "10000"],
  [-Math.PI, "-3.142"],
  [8.4823e-9, "8.482e-9"],
  [5e-5, "5e-5"],
  [1e12, "1e12"],
  [-Infinity, "-∞"],
])("%d is written %s", (value, written) => expect(formatNumber(value)).toBe(written));

test("rows and columns make the same table", () => {
  const expected = [
    ["t", "R"],
    ["1", "0.3679"],
    ["2", "–"],
  ];
  showTable({ rows: [{ t: 1, R: Math.exp(-1) }, { t: 2 }] });
  expect(cells()).toEqual(expected);
  showTable({ columns: { t: Float64Array.of(1, 2), R: [Math.exp(-1), undefined] } });
  expect(cells()).toEqual(expected);
});

test("a long table keeps its ends and says how much is left out", () => {
  showTable({ columns: { i: Array.from({ length: 1000 }, (_, i) => i) }, maxRows: 4 });
  expect(cells().flat()).toEqual(["i", "0", "1", "⋮ (996 more)", "998", "999"]);
});

test("a user's text is neither markup nor maths", () => {
  const name = "<img src=x> &lt; $5 or $6 \\(a\\)";
  showTable({ title: name, rows: [{ [name]: name }] });
  expect(cells()).toEqual([[name], [name]]);
  expect(page().querySelector("img")).toBeNull();
  expect(last()["text/html"].replace(/<span>.<\/span>/g, "")).not.toMatch(/[$\\]/);
});

test("values stand beside their labels", () => {
  showValues({ mean: 2 / 3, shares: [0.25, 0.75], agrees: true }, { digits: 2 });
  expect(cells()).toEqual([
    ["mean", "0.67"],
    ["shares", "[0.25, 0.75]"],
    ["agrees", "yes"],
  ]);
});

test("a matrix is typeset, and a large one elided", () => {
  showMatrix({
    name: "Q",
    matrix: [
      [-5e-5, 1],
      [0, 2],
    ],
  });
  expect(last()["text/latex"]).toContain("Q = \\begin{pmatrix} -5{\\times}10^{-5} & 1 \\\\ 0 & 2 \\end{pmatrix}");
  showMatrix({
    matrix: { toArray: () => Array.from({ length: 50 }, (_, i) => Array.from({ length: 40 }, (_, j) => 100 * i + j)) },
  });
  expect(last()["text/latex"]).toMatch(/\\ddots.*4939 \\end\{pmatrix\}_\{50 \\times 40\}/);
  expect(text().split("\n")).toHaveLength(9);
});

test("bad tables are refused by name", () => {
  expect(() => showTable({ rows: [{ R: 1 }, { R: NaN }] })).toThrow(/"R" in row 2/);
  expect(() => showTable({ columns: { a: [1, 2], b: [1] } })).toThrow(/"b" has 1/);
  expect(() => showTable({ rows: [] })).toThrow(/rows/);
  expect(() => showValues({ mean: NaN })).toThrow(/"mean"/);
  expect(() => showMatrix({ matrix: [[1, 2], [3]] })).toThrow(/matrix\[1\]/);
});

test("outside the kernel a table is printed", () => {
  delete globalThis[Symbol.for("shockwear.display")];
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  showTable({ columns: { name: ["a"], life: [12] } });
  expect(log.mock.calls).toEqual([["name  life\na       12"]]);
  log.mockRestore();
});
