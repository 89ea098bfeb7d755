import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as sheets from "@e965/xlsx";
import { describe, expect, it } from "vitest";
import { fitArrivals, fitDegradation, readDegradation, readEventTimes, splitBy } from "../../lib";
import { scratchFolders } from "../cli/scratch";

const newFolder = scratchFolders();
function file(content) {
  const path = join(newFolder(), "readings.csv");
  writeFileSync(path, content);
  return path;
}
function workbook(pages, bookType = "xlsx") {
  const book = sheets.utils.book_new();
  for (const [name, rows] of Object.entries(pages))
    sheets.utils.book_append_sheet(book, sheets.utils.aoa_to_sheet(rows), name);
  return sheets.write(book, { type: "buffer", bookType });
}
const read = (content, options) => readDegradation(file(content), options);
const numbers = ({ units }) => units.map(({ times, values }) => [times, values]);

const TIMES = [0, 500, 1000, 1500];
const VALUES = [
  [0, 0.47, 1.25, 2.125],
  [0, 0.71, 1.5, 1.9],
  [0, 0.3, 0.8, 1.75],
];
const CLEAN = VALUES.map((values) => [TIMES, values]);
const LONG = VALUES.flatMap((values, i) => values.map((value, j) => [101 + i, TIMES[j], value]));
const BY_ROW = VALUES.map((values, i) => [101 + i, ...values]);
const BY_COLUMN = TIMES.map((time, j) => [time, ...VALUES.map((values) => values[j])]);
const text = (rows, delimiter = ",") => rows.map((row) => row.join(delimiter)).join("\n") + "\n";
const HEADER = ["unit", "time", "value"];
const CSV = text([HEADER, ...LONG]);
const commas = (content) => content.replaceAll(".", ",");
const longWith = (header, change, delimiter) => text([header, ...LONG.map(change)], delimiter);

describe("files that hold the same readings", () => {
  it.each(
    Object.entries({
      plain: CSV,
      "byte-order mark, CRLF": `\uFEFF${CSV.replaceAll("\n", "\r\n")}`,
      "old Mac line ends": CSV.replaceAll("\n", "\r"),
      "UTF-16": Buffer.from(`\uFEFF${CSV.replaceAll(",", "\t")}`, "utf16le"),
      "UTF-16, big-endian, unmarked": Buffer.from(CSV, "utf16le").swap16(),
      "Windows-1252": Buffer.from(CSV.replace("value", "wear (µm)"), "latin1"),
      "semicolons and decimal commas": commas(text([HEADER, ...LONG], ";")),
      "spaces and decimal commas": commas(text([HEADER, ...LONG], " ")),
      "quoted decimal commas": longWith(HEADER, ([u, t, x]) => [u, t, `"${commas(String(x))}"`]),
      "thousands points": longWith(HEADER, ([u, t, x]) => [u, t.toLocaleString("de"), commas(String(x))], ";"),
      "thousands commas": longWith(HEADER, ([u, t, x]) => [u, ` "${t.toLocaleString("en")}"`, x]),
      "aligned by spaces": `  unit   time (h)   wear [micro m]\n${text(
        LONG.map((row) => ["", ...row]),
        "   ",
      )}`,
      "aligned by tabs": longWith(HEADER, ([u, t, x]) => [u, t < 1000 ? `${t}\t` : t, x], "\t"),
      "a header in a comment": `# Laser wear over time\n# unit time value\n${text(LONG, " ")}# end\n`,
      "R's row names": `"unit" "time" "value"\n${text(
        LONG.map((row, k) => [`"${k + 1}"`, ...row]),
        " ",
      )}`,
      "pandas' index": longWith(["", ...HEADER], (row, k) => [k, ...row]),
      "a title and details": `Wear of each unit over time\nDate:,2024-01-05\nUnits:,3\n\n${CSV}`,
      "a spaced title of usual names": `Unit wear over time\n${text([HEADER, ...LONG], " ")}`,
      "a row of units": text([["Specimen", "Hours", "Depth"], ["", "h", "mm"], ...LONG]),
      "totals and a footer": `${CSV},,\nMean,750,1.2\nExported by the rig\n`,
      "two files joined": text([HEADER, ...LONG.slice(0, 4), HEADER, ...LONG.slice(3)]),
      "unsorted rows": text([HEADER, ...LONG.toReversed()]),
      "value first, ids as decimals": longWith(
        ["Increase", "Unit", "Hours"],
        ([u, t, x]) => [x, u.toFixed(4), t],
        "\t",
      ),
      "names of several words": longWith(["Sample ID", "test_time", "Crack length (mm)", "Wear limit"], (row) => [
        ...row,
        9,
      ]),
      "a unit of measurement": longWith(["id", "time", "value", "unit"], (row) => [...row, "mm"]),
      "units written once": longWith(HEADER, ([u, t, x]) => [t === 0 ? u : "", t, x]),
      "units with spaces": longWith(HEADER, ([u, t, x]) => [`Unit ${u}`, t, x], "\t"),
      "units with a hash": longWith(HEADER, ([u, t, x]) => [`#${u}`, t, x]),
      "an unknown name for units": longWith(["bearing", "time", "vibration_x"], ([u, t, x]) => [`B${u}`, t, x]),
      "an unknown name for values": longWith(["unit", "hours", "volts", "oven", "date"], (row) => [
        ...row,
        row[0] % 2,
        "2024-01-05",
      ]),
      "a corner of two names": text([["unit / time", ...TIMES], ...BY_ROW]),
      "missing cells": `${CSV}101,2000,\n102,2000,NA\n103,,4\n103,2000\n`,
      "a unit a row": text([["unit", ...TIMES], ...BY_ROW]),
      "a unit a row, empty corner": text([["", ...TIMES], ...BY_ROW]),
      "a unit a row, no corner": text([TIMES, ...BY_ROW], " "),
      "a unit a row, any corner": text([["Bearing", ...TIMES], ...BY_ROW.map(([u, ...xs]) => [`B${u}`, ...xs])]),
      "a unit a row, time in the corner": text([["hours", ...TIMES], ...BY_ROW.map(([u, ...xs]) => [`B${u}`, ...xs])]),
      "a unit a row, worded times": text([
        ["unit", "lot", ...TIMES.map((t) => `${t} h`)],
        ...BY_ROW.map(([u, ...xs]) => [u, 7, ...xs]),
      ]),
      "a unit a row, with a mean": text([["unit", ...TIMES], ...BY_ROW, ["Mean", 0, 1, 2, 3]]),
      "a unit a row, under a title of times": text([["", "Time (h)"], ["unit", ...TIMES], ...BY_ROW]),
      "a unit a row, no header": text([TIMES, ...VALUES]),
      "a unit a row, no header, a title": `Lasers at 80 C, hours 0 to 1500\n${commas(text([TIMES, ...VALUES], ";"))}`,
      "a unit a column": text([["hours", "Laser 1", "Laser 2", "Laser 3"], ...BY_COLUMN]),
      "a unit a column, letters": text([["t", "A", "B", "C", "Mean"], ...BY_COLUMN.map((row) => [...row, 1])]),
      "a unit a column, numbers": text([["time", 101, 102, 103], ...BY_COLUMN]),
      "a unit a column, empty corner": text([["", 101, 102, 103], ...BY_COLUMN]),
      "a unit a column, no header": text(BY_COLUMN),
      xlsx: workbook({ Notes: [["Rig 4"]], Data: [["Test"], [], ["", ...HEADER], ...LONG.map((row) => ["", ...row])] }),
      "xlsx, a unit a row": workbook({ Data: [["unit", ...TIMES], ...BY_ROW] }),
      xls: workbook({ Data: [HEADER, ...LONG] }, "xls"),
      ods: workbook({ Data: [HEADER, ...LONG] }, "ods"),
    }),
  )("%s", (_, content) => {
    expect(numbers(read(content))).toEqual(CLEAN);
  });

  it.each([
    [text(LONG), { unit: 1, time: 2, value: 3 }],
    [longWith(["p", "q", "r", "s"], (row) => [...row, 1]), { unit: "P", time: "q", value: "r" }],
    [
      text([["time", "left", "mid", "right", "celsius"], ...BY_COLUMN.map((row) => [...row, 20])]),
      { value: ["left", "mid", "right"] },
    ],
    [text([["when", "a", "b", "c"], ...BY_COLUMN]), { layout: "unit-per-column" }],
    [text([["time", ...TIMES], ...BY_ROW]), { layout: "unit-per-row" }],
    [`${CSV}101,2000,-999\n`, { missing: [-999] }],
    [text([HEADER, ...LONG], ":"), { delimiter: ":" }],
    [workbook({ Old: [HEADER, [1, 0, 0], [1, 1, 1]], New: [HEADER, ...LONG] }), { sheet: "New" }],
  ])("with options, case %#", (content, options) => {
    expect(numbers(read(content, options))).toEqual(CLEAN);
  });

  it("reports how it read the file", () => {
    expect(read(`Title\n${commas(text([HEADER, ...LONG], ";"))}101;2000;\n`).report).toEqual([
      "Read as UTF-8 text.",
      "Cells are parted by semicolons.",
      "Passed over above the table: line 1.",
      'A reading a row: the time under "time", the value under "value", and the unit under "unit".',
      "Left out 1 with no value: line 15.",
      'Under "value", the decimal mark is a comma.',
      "Found 12 readings of 3 units.",
    ]);
  });

  it("reads Windows-1252's own characters", () => {
    expect(read(Buffer.from("unit,time,value\n\x80\xe9,0,\x961.5\n", "latin1")).units[0]).toMatchObject({
      id: "€é",
      values: [-1.5],
    });
  });
});

describe("extra columns", () => {
  const lots = longWith([...HEADER, "Celsius"], (row) => [...row, row[0] === 102 ? "65.0" : 25]);
  const reused = text([
    [...HEADER, "lot"],
    [1, 0, 0, "A"],
    [1, 1, 2, "A"],
    [1, 0, 0, "B"],
    [1, 1, 3, "B"],
  ]);

  it("filter and group", () => {
    expect(numbers(read(lots, { where: { celsius: 65 } }))).toEqual([CLEAN[1]]);
    const groups = splitBy(read(lots), "celsius");
    expect([numbers(groups[25]), numbers(groups[65])]).toEqual([[CLEAN[0], CLEAN[2]], [CLEAN[1]]]);
    expect(() => read(lots, { where: { celsius: 30 } })).toThrow(/no row has "30" .* holds "25", "65.0"/);
    expect(() => splitBy(read(lots), "volts")).toThrow(/other columns are Celsius/);
  });

  it("tell apart units of one name", () => {
    expect(() => read(reused)).toThrow(/line 5: unit 1 reads 3 at time 1, but 2 .* line 3. They differ under "lot"/);
    expect(read(reused, { unit: ["lot", "unit"] }).units.map(({ id }) => id)).toEqual(["A/1", "B/1"]);
  });
});

describe("dates", () => {
  const dated = (dates, delimiter = ";") => text([["date", "wear"], ...dates.map((date, k) => [date, k])], delimiter);

  it.each([
    ["2024-02-01", "2024-02-29", "2024-03-02"],
    ["2024/2/1", "2024/2/29", "2024/3/2"],
    ["01/02/2024", "29/02/2024", "02/03/2024"],
    ["2/1/24", "2/29/24", "3/2/24"],
    ["01.02.2024", "29.02.2024", "02.03.2024"],
    ["1-Feb-24", "29 February 2024", "Mar 2, 2024"],
    ["2024-02-01T01:00:00+01:00", "2024-02-29T00:00Z", "2024-03-01 7:00 PM -0500"],
    [20240201, 20240229, 20240302],
    [45323, 45351, 45353],
  ])("%s", (...dates) => {
    const { units, calendar } = read(dated(dates));
    expect(units[0].times).toEqual([0, 28, 30]);
    expect(calendar).toEqual({ origin: "2024-02-01", timeUnit: "days" });
  });

  it("in a workbook, beside a time of day, and across a header", () => {
    const cells = [45323, 45351.5].map((v, k) => [{ t: "n", v, z: "d/m/yy" }, k]);
    expect(read(workbook({ Data: [["when", "wear"], ...cells] }), { time: "when" }).units[0].times).toEqual([0, 28.5]);
    expect(
      read("date,time,wear\n2024-02-01,06:00,0\n2024-02-02,18:00,1\n", { timeUnit: "hours" }).units[0].times,
    ).toEqual([0, 36]);
    expect(read(dated(["2024-02-01 06:00", "2024-02-02 18:00"], " ")).units[0].times).toEqual([0, 1.5]);
    expect(numbers(read("unit,2024-02-01,2024-02-03,2024-02-08\nA,0,1,3\n"))).toEqual([
      [
        [0, 2, 7],
        [0, 1, 3],
      ],
    ]);
  });

  it("asks which way round 01/02/2024 is", () => {
    const content = dated(["01/02/2024", "01/03/2024"]);
    expect(() => read(content)).toThrow(/line 2: the date "01\/02\/2024" .* dateOrder/);
    expect(read(content, { dateOrder: "day-first" }).units[0].times).toEqual([0, 29]);
    expect(read(content, { dateOrder: "month-first", origin: "2024-01-01" }).units[0].times).toEqual([1, 2]);
  });

  it("counts from each unit's first reading on request", () => {
    const content = "unit,date,wear\nA,2024-02-01,0\nA,2024-02-03,1\nB,2024-03-01,0\nB,2024-03-04,1\n";
    expect(read(content).report.join()).toMatch(/origin: "unit"/);
    expect(read(content, { origin: "unit" }).units.map(({ times }) => times)).toEqual([
      [0, 2],
      [0, 3],
    ]);
  });

  it("puts a log of shocks on the readings' clock", () => {
    const data = read("date,wear\n2024-02-01,0\n2024-02-02,1.1\n2024-02-03,2\n2024-02-04,9\n2024-02-05,10\n");
    const shocks = readEventTimes(file("date\n2024-02-03 12:00\n"), { timeUnit: "hours" });
    const fit = (log) => fitDegradation(data, { process: "gamma", shocks: log }).parameters;
    expect(fit(shocks)).toEqual(fit([2.5]));
    expect(() => fitDegradation(read(CSV), { process: "gamma", shocks })).toThrow(/log of shocks holds dates/);
  });
});

describe("refusals", () => {
  it.each([
    ["", /the file is empty/],
    ["unit,time,value\n", /line 1: there are no rows of data/],
    ["Dear Ann,\nsee you soon\n", /no table of numbers/],
    [CSV.replace("0.47", "<0.5"), /line 3: "<0.5" under "value" is not a finite number/],
    [CSV.replace("0.47", "1e999"), /line 3: "1e999"/],
    [CSV.replace("0.47", "0,47"), /line 3: there are 4 cells, but the header on line 1 has 3/],
    [CSV.replace("0.47", '"0,47"'), /line 5: "2.125"|line 4: "1.25" .* another decimal mark/],
    [CSV.replace("0.47", '"0.47'), /line 3: a quotation mark/],
    [CSV.replace("101,0,0", "101,start,0"), /line 2: "start" under "time"/],
    ["time;wear\n0;1\n1;1,250\n", /line 3: "1,250" .* may be 1250 or 1.25/],
    ["time;wear\n500;1\n1.000;2\n", /line 3: "1.000" .* may be 1 or 1000/],
    ["time,wear\n12:00,1\n13:00,2\n", /line 2: "12:00" .* a duration or a time of day/],
    ["date,wear\n2024-02-01,1\n2024-02-30,2\n", /line 3: "2024-02-30"/],
    ["unit time value celsius\n1 0 0 25\n1 1 25\n", /line 3: there are 3 cells of 4/],
    ["unit,hours,cycles,wear\n1,0,0,0\n1,1,9,1\n", /line 1: each of "hours", "cycles" may hold the time/],
    ["unit,time,value,value\n1,0,0,0\n1,1,9,1\n", /may hold the value/],
    ["time,vibration,humidity\n0,1,40\n1,2,45\n", /no column of numbers is known to hold the value/],
    [text(LONG), /no header.*unit: 1, time: 2, value: 3/],
    [text(LONG.map(([u, t, x]) => [u - 100, t + 10, x + 20, 25])), /no header/],
    [text([VALUES[0], TIMES, VALUES[1]]), /no header/],
    [text(BY_ROW), /no header/],
    [text(BY_ROW.map(([u, ...xs]) => [`B${u}`, ...xs])), /no header/],
    [text([["time", ...TIMES], ...BY_ROW]), /line 1: both this row and "time" may hold the times/],
    ["unit,0 h,12 h,1 day\nA,0,1,2\n", /not written alike/],
    [workbook({ A: [HEADER, ...LONG], B: [HEADER, ...LONG] }), /sheets "A", "B" all hold numbers/],
    [workbook({ A: [HEADER, [1, 0, 0], [1, 1, { t: "e", v: 7 }]] }), /row 3: "#DIV\/0!"/],
    [workbook({ A: [HEADER, ...LONG] }).subarray(0, 900), /cannot be opened/],
    [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 1]), /neither text nor a workbook/],
    [
      Buffer.concat([Buffer.from("unit,time,value\nMüller,0,0\n"), Buffer.from("Müller,1,1\n", "latin1")]),
      /line 3 is not UTF-8/,
    ],
  ])("case %#", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it("of a path, a size or an option", () => {
    expect(() => readDegradation(join(newFolder(), "absent.csv"))).toThrow(/no such file/);
    expect(() => readDegradation(newFolder())).toThrow(/a folder/);
    const large = file(CSV);
    truncateSync(large, 51e6);
    expect(() => readDegradation(large)).toThrow(/51 MB, over the limit of 50 MB/);
    expect(() => read(CSV + "1,1,1\n".repeat(1.1e6))).toThrow(/over 1100000 lines/);
    expect(() => read(CSV, { colum: "x" })).toThrow(/unknown key "colum"/);
    expect(() => read(CSV, { value: "depth" })).toThrow(/no column "depth". The columns are "unit", "time", "value"/);
  });
});

describe("readEventTimes", () => {
  const events = (content, options) => readEventTimes(file(content), options);

  it.each([
    "time\n1.382\n2.99\n14\n",
    "14\n1.382\n2.99",
    "time\n1,382\n2,99\n14\n",
    "Repairs of engine 3\n\nFailure time\n1.382\n2.99\n14\n",
    "Shock;Hours;Cause\n1;1,382;wave\n2;2,99;ice\n3;14;wave\n4;;\n",
    "id,time\n1,1.382\n2,2.99\n3,14\n",
    "whenever\n1.382\n2.99\n14\n",
    "1.382, 2.99, 14\n",
  ])("%j", (content) => {
    const { times, byUnit } = events(content);
    expect([times, byUnit]).toEqual([[1.382, 2.99, 14], undefined]);
  });

  it("keeps units apart, and takes an end row as no event", () => {
    const log = events("unit,hours,status\nA,5,repair\nA,2,repair\nA,10,End\nB,6,End\n");
    expect(log).toMatchObject({ times: [2, 5], byUnit: { A: [2, 5], B: [] }, end: { A: 10, B: 6 } });
    expect(fitArrivals(log).parameters.r).toBe(2 / 16);
  });

  it("takes dates for the watch, or else opens it at the first event", () => {
    const log = events("date\n5 Jan 2024\n15 Jan 2024\n25 Jan 2024\n");
    expect(fitArrivals(log, { start: "2024-01-01", end: "2024-01-31" }).parameters.r).toBe(3 / 30);
    expect(fitArrivals(log).parameters.r).toBe(2 / 20);
  });

  it.each([
    ["1,382\n2,99\n", /no column is known to hold the times/],
    ["time between failures\n3\n1\n", /gaps between events/],
    ["unit,time\nA,1\nA,2\n,3\n", /line 4: this event names no unit/],
    ["time\n1\nsoon\n3\n", /line 3: "soon"/],
    ["year,count\n1851,4\n1852,5\n", /"count" .* one event a row/],
  ])("refuses %j", (content, message) => {
    expect(() => events(content)).toThrow(message);
  });
});
