import { createCanvas, loadImage } from "@napi-rs/canvas";
import { describe, expect, test } from "vitest";
import {
  plot,
  plotBars,
  plotDiagram,
  plotHeatmap,
  plotHistories,
  plotPanels,
  plotReliability,
  plotSlider,
} from "../../lib/notebook";
import { linearPath, simulate, system } from "../../lib";
import { pack } from "../../lib/notebook/figures/data";
import { route } from "../../lib/notebook/figures/diagram-geometry";
import { drawSvg } from "../../lib/notebook/figures/headless-plotly";
import { histogram } from "../../lib/notebook/figures/histogram";
import { JSDOM } from "jsdom";
import { unpack } from "../notebooks/blank-panels";
import { drawPng } from "../../lib/notebook/figures/picture";
import { captureOutputs } from "./capture";

const { last } = captureOutputs();
const figure = async () => (await last())["application/vnd.plotly.v1+json"];
const times = Array.from({ length: 101 }, (_, i) => i * 1500);
const curve = (scale) => times.map((t) => Math.exp(-((t / scale) ** 3)));
const simulated = { times, reliability: curve(8e4), lower: curve(7.9e4), upper: curve(8.1e4), runs: 1e4 };

/** How many pixels of the last figure's picture are near a colour. */
async function pixelsOf(color) {
  const image = await loadImage(await drawPng(await figure()));
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  let count = 0;
  for (let i = 0; i < data.length; i += 4) count += +color.every((value, c) => Math.abs(data[i + c] - value) < 15);
  return count;
}

test.each([
  [0.95, 1.959964],
  [0.5, 0.67449],
])("bars at confidence %d keep Wilson's length z² / (n + z²) where no run fails, or all do", async (confidence, z) => {
  const model = system({ components: [{ threshold: 1, wear: linearPath({ rate: 1 }) }] });
  plotReliability({ simulated: simulate(model, { times: [0.5, 2], runs: 100, confidence }) });
  const { array, arrayminus } = (await figure()).data[0].error_y;
  for (const length of [arrayminus[0], array[1]]) expect(length).toBeCloseTo(z ** 2 / (100 + z ** 2), 7);
});

test("the three curves keep their styles, in a small bundle whose picture shows them", async () => {
  plotReliability({ times, printed: curve(7e4), exact: curve(8e4), simulated });
  const { data, layout } = await figure();
  expect(data).toMatchObject([
    { name: "exact", x0: 0, dx: 1500, line: { color: "#0072b2" } },
    { name: "printed", line: { color: "#e67e00", dash: "dash" } },
    { name: "simulated", mode: "markers", marker: { color: "#000000" }, error_y: {} },
  ]);
  unpack(data[1].y).forEach((y, i) => expect(y).toBeCloseTo(curve(7e4)[i], 6));
  expect(layout.yaxis.title.text).toBe("Reliability R(t)");
  expect(await pixelsOf([0x00, 0x72, 0xb2])).toBeGreaterThan(400);
  expect(await pixelsOf([0xe6, 0x7e, 0x00])).toBeGreaterThan(200);
  const picture = (await drawPng(await figure())).toString("base64");
  expect(JSON.stringify({ ...last(), picture }, null, 1).length).toBeLessThan(1.5e6 / 35);
});

test("a printed curve above 1 stays in view", async () => {
  plotReliability({ times: [0, 1], printed: [1.4, 0.2] });
  expect((await figure()).layout.yaxis.range[1]).toBeGreaterThan(1.4);
});

test("the axis leaves room for the label of a line above the data", async () => {
  plot({ series: [{ name: "cost", x: [0, 1], y: [0, 3] }], marks: [{ name: "limit", y: 100 }] });
  const { yaxis } = (await figure()).layout;
  expect(yaxis.autorangeoptions.include).toBeGreaterThan(110);
  expect(yaxis.dtick).toBeUndefined();
});

test("numbers that single precision would spoil keep double", () => {
  for (const values of [times.map((t) => 1e-60 * (1 + t)), times.map((t) => 1.7e12 + t)])
    expect(unpack(pack(values))).toEqual(values);
});

test("a user's text is drawn as it was written", async () => {
  const name = "<b>a</b> &lt; $x$ %{y}";
  plot({ title: name, xLabel: name, series: [{ name, x: [0, 1], y: [0, 1] }], marks: [{ name, x: 0.5 }] });
  const drawn = await figure();
  expect(JSON.stringify(drawn)).not.toContain("$");
  const svg = JSDOM.fragment(await drawSvg(drawn, 800, 400));
  expect([...svg.querySelectorAll("text")].filter((text) => text.textContent.trim() === name)).toHaveLength(4);
});

test("a year on an axis has no thousands separator, and a longer number has one", async () => {
  plot({ series: [{ name: "a", x: [1850, 1960], y: [0, 50_000] }] });
  const svg = JSDOM.fragment(await drawSvg(await figure(), 800, 400));
  const ticks = [...svg.querySelectorAll("text")].map((text) => text.textContent);
  expect(ticks).toEqual(expect.arrayContaining(["1860", "40,000"]));
});

describe("a histogram", () => {
  const uniform = Array.from({ length: 1000 }, (_, i) => (i + 0.5) * 1e-12);
  test("is a density of all the samples, even when a range leaves some out", () => {
    for (const range of [undefined, [0, 5e-10]]) {
      for (const density of histogram(uniform, 5, range).densities) expect(density / 1e9).toBeCloseTo(1, 2);
    }
  });
  test("of counts gives each its probability", () => {
    expect(histogram([0, 1, 1, 3], undefined)).toEqual({
      edges: [-0.5, 0.5, 1.5, 2.5, 3.5],
      densities: [0.25, 0.5, 0, 0.25],
    });
  });
  test("of one repeated value has area 1", () => {
    const { edges, densities } = histogram([0.3, 0.3], undefined);
    expect(densities.reduce((a, b) => a + b) * (edges[1] - edges[0])).toBeCloseTo(1, 9);
  });
});

test("panels share a legend only if their colours mean the same", async () => {
  const panel = (name) => ({
    times,
    family: [6e4, 8e4].map((scale) => ({ label: `${name} = ${scale}`, result: curve(scale) })),
  });
  const entries = async () =>
    (await figure()).data.filter((trace) => trace.showlegend).map((trace) => trace.legend ?? "legend");
  plotPanels({ panels: [panel("a"), panel("a")] });
  expect(await entries()).toEqual(["legend", "legend"]);
  plotPanels({ panels: [panel("a"), panel("b")] });
  expect(await entries()).toEqual(["legend", "legend", "legend2", "legend2"]);
});

test("a slider starts at the current value, and survives a value that is refused", async () => {
  const curves = ({ scales }) => {
    if (scales[1] <= 0) throw new RangeError("scale must be above 0");
    return { exact: curve(scales[1]), printed: curve(0.9 * scales[1]) };
  };
  const options = { parameters: { scales: [1, 7e4] }, path: "scales[1]", values: [9e4, 0, 5e4], times, curves };
  plotSlider(options);
  const [{ active, steps }] = (await figure()).layout.sliders;
  expect(steps.map(({ label }) => label)).toEqual(["0", "50000", "70000", "90000"]);
  expect(active).toBe(2);
  expect(steps[0].args[1].annotations[0].text).toContain("scale must be above 0");
  expect(unpack(steps[3].args[0].y[0])[60]).toBeCloseTo(Math.exp(-1), 6);
  expect(() => plotSlider({ ...options, parameters: { scales: [1, -1] } })).toThrow(/above 0/);
  expect(() => plotSlider({ ...options, path: "scale" })).toThrow(/"scales"/);
});

test("a history shows its stage change, its failure, and the threshold of each stage", async () => {
  const wear = [
    [0, 0],
    [2, 1],
    [2, 2],
    [5, 3],
  ].map(([time, level]) => ({ time, level }));
  const component = {
    name: "gear",
    threshold: 4,
    life: 5,
    cause: "hard",
    wear,
    stageChanges: [{ time: 2, level: 2, stage: 1 }],
  };
  const shocks = [
    { time: 2, magnitude: 1 },
    { time: 5, magnitude: 2 },
  ];
  plotHistories({
    histories: [{ life: 5, cause: "hard", shocks, components: [component] }],
    shocks: "sum",
    shockThresholds: { D: [9, 2.5] },
  });
  const { data, layout } = await figure();
  expect(data.map(({ name, x, y }) => [name, x, y])).toEqual([
    ["life 1", [0, 2, 2, 5], [0, 1, 2, 3]],
    ["stage change", [2], [2]],
    ["hard failure", [5], [3]],
    ["life 1", [0, 2, 5, 5], [0, 1, 3, 3]],
    ["D", [0, 2, 5], [9, 2.5, 2.5]],
    ["hard failure", [5], [3]],
  ]);
  expect(layout.shapes).toMatchObject([{ y0: 4 }]);
});

test("bars are ranked by size", async () => {
  plotBars({ bars: { a: 0.1, b: -2, c: 1 } });
  expect((await figure()).layout.yaxis.ticktext).toEqual(["b", "c", "a"]);
});

test.each([false, true])("a surface has a row for each y, and is painted (contours: %s)", async (contours) => {
  plotHeatmap({ x: [0, 1, 2], y: [0, 10], z: (x, y) => x + y, contours, zRange: [0, 5] });
  expect((await figure()).data[0].z).toEqual([
    [0, 1, 2],
    [10, 11, 12],
  ]);
  expect(await pixelsOf([0x08, 0x1d, 0x58])).toBeGreaterThan(20_000);
});

test("an arrow goes round a box in its way", async () => {
  const [a, b, c] = [0, 200, 400].map((x) => ({ shape: "box", x, y: 0, halfWidth: 40, halfHeight: 20 }));
  expect(route(a, b, [a, b, c], false)).toHaveLength(2);
  expect(route(a, c, [a, b, c], false).filter(({ x, y }) => Math.abs(x - 200) < 40 && Math.abs(y) < 20)).toEqual([]);
  plotDiagram({
    boxes: ["up", "down"].map((name, column) => ({ name, column, row: 0 })),
    arrows: [{ from: "up", to: "down", text: "λ" }],
  });
  expect((await figure()).layout.annotations.map(({ text }) => text)).toEqual(["up", "down", "λ"]);
  expect(await pixelsOf([0x56, 0xb4, 0xe9])).toBeGreaterThan(100);
});

test.each([
  [() => plot({ series: [{ name: "hazard", x: [0, 1], y: [1, NaN] }] }), /"hazard" y\[1\].*NaN/],
  [() => plot({ series: [{ name: "hazard", x: [], y: [] }] }), /"hazard" x/],
  [() => plot({ x: [0, 1], series: [{ name: "hazard", y: [1] }] }), /"hazard" y has 1 values, but needs 2/],
  [() => plot({ series: [{ name: "lives", samples: [] }] }), /"lives" samples/],
  [() => plot({ series: [] }), /series/],
  [() => plot({ logY: true, series: [{ name: "gap", x: [1], y: [0] }] }), /logY.*"gap"/],
  [() => plot({ xlabel: "t", series: [] }), /Did you mean "xLabel"/],
  [() => plotReliability({ times }), /at least one/],
  [
    () =>
      plotPanels({
        panels: [
          { times, exact: curve(1) },
          { times, printed: curve(NaN) },
        ],
      }),
    /panel 2.*"printed"/,
  ],
  [() => plotBars({ bars: { λ: NaN } }), /"λ"/],
  [() => plotHeatmap({ x: [0, 1], y: [0, 1], z: (x, y) => x / y }), /z\[0\]\[0\]/],
  [() => plotHistories({ histories: [] }), /histories/],
  [
    () => plotDiagram({ boxes: [{ name: "a", column: 0, row: 0 }], arrows: [{ from: "a", to: "b" }] }),
    /arrows\[0\]\.to/,
  ],
])("bad data is refused at once, by name: %#", (draw, message) => expect(draw).toThrow(message));

test("a heatmap's log axis labels its ticks in full, by the span of its grid", async () => {
  plotHeatmap({ x: [0.02, 0.1, 0.5], y: [0, 1], z: (x, y) => x + y, logX: true });
  expect((await figure()).layout.xaxis).toMatchObject({ type: "log", minorloglabels: "complete" });
});

test("the labels of close horizontal marks move apart", async () => {
  const marks = [0.2, 0.7, 0.73].map((y, i) => ({ name: `L${i}`, y }));
  plot({ series: [{ name: "wear", x: [0, 1], y: [0, 1] }], yRange: [0, 1], marks });
  const indents = (await figure()).layout.shapes.map(({ label }) => label.text.indexOf("L"));
  expect(indents[1]).toBe(indents[0]);
  expect(indents[2]).toBeGreaterThan(indents[1] + 2 * "L1".length);
});

test("a history without shocks says so where they would be", async () => {
  const wear = [0, 5].map((time) => ({ time, level: time }));
  const components = [{ name: "gear", threshold: 5, life: 5, cause: "soft", wear, stageChanges: [] }];
  plotHistories({ histories: [{ life: 5, cause: "soft", shocks: [], components }], shockThresholds: { D: 2 } });
  expect((await figure()).data.at(-1)).toMatchObject({ text: "No shock came", yaxis: "y2" });
});
