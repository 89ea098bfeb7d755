// Files that are easy to misread. The samples in files/ are made up. Expected values are counted from them by hand.
import { readFileSync } from "node:fs";
import * as sheets from "@e965/xlsx";
import { describe, expect, it } from "vitest";
import {
  bestConditionPolicy,
  bestReplacementAge,
  CannotFit,
  fitArrivals,
  fitDegradation,
  randomSource,
  rankFits,
  readDegradation,
  readEventTimes,
  remainingLife,
  splitBy,
} from "../../lib";

const sample = (name) => `test/fitting/files/${name}`;
const wear = (name, options) => readDegradation(sample(name), options);
const log = (name, options) => readEventTimes(sample(name), options);
const text = (...lines) => `${lines.join("\n")}\n`;
const valuesOf = ({ units }) => Object.fromEntries(units.map(({ id, values }) => [id, values]));
const rateOf = (events, options) => fitArrivals(events, options).parameters.rate;
const workbook = (rows, bookType = "xlsx") =>
  sheets.write(sheets.utils.book_new(sheets.utils.aoa_to_sheet(rows)), { type: "buffer", bookType });

function messageOf(action) {
  try {
    action();
  } catch (error) {
    return error.message;
  }
  throw new Error("Nothing was refused.");
}

/** Runs the first call that a message proposes. */
function paste(message, content) {
  const [call] = /read(Degradation|EventTimes)\(.*? \}\)/.exec(message);
  return new Function("readDegradation", "readEventTimes", "text", `return ${call}`)(
    readDegradation,
    readEventTimes,
    content,
  );
}

describe("units of wear", () => {
  it("are found under any title", () => {
    const data = wear("01-unit-column-ignored.csv");
    expect(data.units.map(({ id, times }) => [id, times[0], times.length])).toEqual([
      ["A", 0, 4],
      ["B", 5, 4],
      ["C", 9, 4],
    ]);
    expect(data.warnings).toEqual([]);
    expect(rankFits(data).best.life({ threshold: 5 }).b10).toBeCloseTo(162.7, 1);
    expect(valuesOf(wear("07-unit-column-by-object.csv"))).toEqual({ 1: [0.3, 0.4, 0.6], 2: [0.2, 0.3, 0.4] });
  });

  const rows = [0, 1, 2].flatMap((i) =>
    [0, 1, 2, 3, 4].map((j) => ({ name: "XYZ"[i], oven: i < 2 ? 40 : 80, time: 100 * j + i, value: j * (1 + 2 * i) })),
  );
  const truth = { X: [0, 1, 2, 3, 4], Y: [0, 3, 6, 9, 12], Z: [0, 5, 10, 15, 20] };
  it.each([
    ["by unit", rows],
    ["newest first", rows.toReversed()],
    ["by time", rows.toSorted((a, b) => a.time - b.time)],
  ])("beside a test condition, in rows ordered %s", (_, ordered) => {
    const lines = ordered.map(({ oven, name, time, value }) => [oven, name, time, value]);
    expect(valuesOf(readDegradation(text("Ofen,試料,hours,wear", ...lines)))).toEqual(truth);
  });

  it("are parted where the times start again, with a warning, if no column names them", () => {
    const data = readDegradation(text("hours,wear", ...rows.map(({ time, value }) => [time, value])));
    expect(Object.values(valuesOf(data))).toEqual(Object.values(truth));
    expect(data.warnings.join()).toMatch(/start again on line 7/);
  });

  it("are not taken from a column that only says who read one unit", () => {
    const data = readDegradation(text("by,hours,wear", "p,0,0", "q,1,1", "q,2,2", "p,3,3", "q,4,4", "p,5,5"));
    expect(valuesOf(data)).toEqual({ 1: [0, 1, 2, 3, 4, 5] });
    expect(data.warnings.join()).toMatch(/whatever stands under "by"/);
  });

  it("are not taken from a column that puts a few unsorted rows in order by chance", () => {
    expect(valuesOf(readDegradation(text("hours,wear,by", "2,0.9,q", "0,0,p", "1,0.4,p")))).toEqual({
      1: [0, 0.4, 0.9],
    });
  });

  it("are not merged by a title that names their rig", () => {
    const content = text("machine,Coupon,hours,wear", ...rows.map((row) => [row.oven, row.name, row.time, row.value]));
    expect(
      valuesOf(
        paste(
          messageOf(() => readDegradation(content)),
          content,
        ),
      ),
    ).toEqual(truth);
  });

  it("are one where names differ invisibly, and are warned of where they differ in case", () => {
    expect(valuesOf(wear("05-nbsp-name.csv"))).toEqual({ "Pump A": [0, 0.47, 0.93], "Pump B": [0, 0.71, 1.22] });
    expect(wear("05b-case-name.csv").warnings.join()).toMatch(/"Pump A", "pump a"/);
  });

  it.each(["21-two-row-header.csv", "21b-two-row-header.xlsx"])(
    "all come from under the merged title of %s",
    (name) => {
      expect(valuesOf(wear(name))).toEqual({ A: [0, 1, 2], B: [0, 1.1, 2.1], C: [0, 1.2, 2.2] });
    },
  );

  it.each([
    ["Hours,Wear,Wear", ",1,2", "0,0,0", "5,1,2", "9,3,4"],
    ["Stunden,Abrieb,", ",P1,P2", "0,0,0", "5,1,2", "9,3,4"],
    ["Unit,Hours,,", ",0,5,9", "A,0,1,3", "B,0,2,4"],
  ])("all come from under the header %s", (...lines) => {
    const { units } = readDegradation(text(...lines));
    expect(units.map(({ times, values }) => [...times, ...values])).toEqual([
      [0, 5, 9, 0, 1, 3],
      [0, 5, 9, 0, 2, 4],
    ]);
  });

  it("under no title are not dropped in silence", () => {
    expect(readDegradation(text("hours,wear,", "0,0,0", "5,1,2")).warnings.join()).toMatch(/column 3 were not used/);
  });
});

describe("logs of events", () => {
  it("have their units found under any title", () => {
    expect(rateOf(log("02-events-unit-column-ignored.csv"))).toBe(4 / 40);
    expect(log("08-kilohours.csv")).toMatchObject({ times: [0.8, 1.3, 2.4], end: { 1: 4 }, warnings: [] });
  });

  it.each([
    ["Reparatur", "Ende"],
    [1, 0],
    [0, 1],
    ["修理", "終了"],
  ])("have their ends found in the coding %s/%s", (event, end) => {
    const lines = [
      ["p", 3, event],
      ["p", 8, event],
      ["p", 10, end],
      ["q", 5, event],
      ["q", 20, end],
      ["r", 30, end],
    ];
    expect(rateOf(readEventTimes(text("Anlage,days,Typ", ...lines)))).toBe(3 / 60);
  });

  it("keep a unit's only event as an event", () => {
    expect(
      readEventTimes(text("unit,days,what", "A,1,x", "A,9,end", "B,2,x", "B,9,end", "C,3,x", "C,9,end")).times,
    ).toEqual([1, 2, 3]);
  });

  it.each(["03a-lives-censored", "03b-lives-status-01", "03c-lives-censored-01", "03d-lives-F-S"])(
    "are told from the lives in %s",
    (name) => {
      expect(() => log(`${name}.csv`)).toThrow(/seems to hold lives/);
      expect(() => log(`${name}.csv`, { time: "hours" })).toThrow(/seems to hold lives/);
      expect(() => wear(`${name}.csv`)).toThrow(/holds lives or events/);
    },
  );

  it.each([
    ["hours,broke", "100,TRUE", "200,FALSE", "300,TRUE"],
    ["Prüfling,Stunden,Zustand", "a,100,Ausfall", "b,200,läuft", "c,300,Ausfall"],
    ["id,time,status", "1,100,2", "2,200,1", "3,300,2"],
    ["hours,event", "100,failed", "300,censored", "300,censored"],
    ["celsius,hours,event,count", "40,10,failed,1", "40,90,censored,7", "60,5,failed,1", "60,80,censored,4"],
  ])("are told from the lives under %s", (...lines) => {
    expect(() => readEventTimes(text(...lines))).toThrow(/seems to hold lives/);
  });

  it("warn of a column that may name units, with a call that uses it", () => {
    const content = text("Pompe,days", "p,1", "q,2", "p,3", "q,4");
    expect(paste(readEventTimes(content).warnings[0], content).byUnit).toEqual({ p: [1, 3], q: [2, 4] });
  });

  it("start at their start rows", () => {
    expect(fitArrivals(log("04-start-row.csv"))).toMatchObject({
      events: 2,
      start: 100,
      end: 200,
      parameters: { r: 2 / 100 },
    });
  });

  it("give each unit its own window in the likelihood and in Laplace's test", () => {
    const events = readEventTimes(
      text("unit,t,what", "A,0,start", "A,3,x", "A,10,end", "B,6,start", "B,9,x", "B,13,x", "B,14,end"),
    );
    const { parameters, logLikelihood, trend } = fitArrivals(events, { intensity: "exponential" });
    const mass = (c) => (Math.exp(10 * c) - 1 + Math.exp(14 * c) - Math.exp(6 * c)) / c;
    const direct = (r, c) => 3 * Math.log(r) + 25 * c - r * mass(c);
    const { rate, growth } = parameters;
    expect(logLikelihood).toBeCloseTo(direct(rate, growth), 10);
    for (const factor of [0.999, 1.001]) {
      expect(Math.max(direct(rate * factor, growth), direct(rate, growth * factor))).toBeLessThan(logLikelihood);
    }
    expect(trend.laplace).toBeCloseTo((3 - 5 + (9 - 10) + (13 - 10)) / Math.sqrt((100 + 2 * 64) / 12), 12);
  });

  it.each([{}, { time: "Days" }])("have their counts honoured, with the options %j", (options) => {
    expect(log("09-count-column.csv", options).times).toEqual([500, 700, 800, 800]);
  });

  it.each([{}, { time: 1 }])("of gaps are added up on request, with the options %j", (options) => {
    const events = paste(messageOf(() => log("12-gaps.csv", options)));
    expect(events.times).toEqual([50, 62, 152, 185, 256, 264, 328]);
  });

  it("keep their own ends when one end is passed for all", () => {
    const events = log("16-ends-overridden.csv");
    expect(rateOf(events, { start: 0, end: 400 })).toBe(6 / 600);
    expect(rateOf(events, { end: 300 })).toBe(5 / 500);
    expect(rateOf(events, { start: 200 })).toBe(2 / 200);
  });

  it("name the unit that has no end row", () => {
    const events = log("15-one-unit-without-end.csv");
    expect(() => fitArrivals(events)).toThrow(/unit B has no end row/);
    expect(rateOf(events, { end: { B: 2500 } })).toBe(4 / 4000);
  });

  it("lose no row to a remark or to ditto marks", () => {
    expect(() => log("17-first-event-dropped.csv")).toThrow(/line 2: "about 120"/);
    expect(() => readEventTimes(text("hours,event", "1,shock", "later,shock"))).toThrow(/line 3: "later"/);
    expect(log("22-ditto-marks.csv").times).toEqual([10, 20, 30, 40]);
    expect(readEventTimes(text("unit,hours,event", "A,1,shock", '",2,"', '",3,end')).byUnit).toEqual({ A: [1, 2] });
  });
});

describe("workbooks", () => {
  it("give a time of day as stored", () => {
    // The cells hold 8:10:45, 12:11:45 and 16:12:45.
    expect(log("23-clock-shown-short.xlsx", { timeUnit: "minutes" }).times).toEqual([0, 241, 482]);
    expect(wear("23b-fractions-of-a-second.xlsx", { timeUnit: "seconds" }).units[0].times).toEqual([0, 1.4, 2.8, 4.2]);
    expect(valuesOf(wear("27-clock-with-dots.xlsx"))).toEqual({ A: [0, 1.5, 2.5], B: [0, 1.2, 2.2] });
  });

  it.each(["xlsx", "xls", "xlsb"])("give the date that a format hides, in %s", (type) => {
    const rows = [45292.25, 45293.5].map((v, k) => [{ t: "n", v, z: "hh:mm" }, k]);
    expect(readDegradation(workbook([["time", "wear"], ...rows], type)).units[0].times).toEqual([0, 1.25]);
  });

  it("know the East Asian date formats", () => {
    expect(wear("24-east-asian-dates.xlsx").units[0].times).toEqual([0, 10, 20]);
  });

  it("take no placeholder or error for data", () => {
    const data = wear("25-formulas-never-computed.xlsx");
    expect([valuesOf(data).A, data.warnings.join()]).toEqual([
      [0, 1.5],
      expect.stringMatching(/never computed.*row 4/),
    ]);
    expect(() => wear("26-error-as-unit.xlsx")).toThrow(/row 5: "#REF!" under "unit"/);
  });

  it("take a formula with an empty result for a missing cell", () => {
    expect(valuesOf(wear("28-empty-formula.ods"))).toEqual({ A: [0, 1.5], B: [0, 1.2, 2.2] });
    const rows = [
      ["hours", "wear"],
      [0, 0],
      [1, { t: "s", v: "", f: '""' }],
      [2, 3],
    ];
    expect(valuesOf(readDegradation(workbook(rows)))).toEqual({ 1: [0, 3] });
  });
});

describe("warnings", () => {
  it.each([
    ["13-replaced.csv", /unit A from 4 at time 40 to 0 at time 50; unit B from 5 at time 50 to 0.1 at time 60/],
    ["20-repaired.csv", /unit 0 from 10.82 at time 11 to 0.944 at time 12/],
    ["18-starts-differ.csv", /from 0 \(unit U0 at time 0\) to 7 \(unit U7 at time 0\)/],
    ["19-starts-differ-falling.csv", /from 8.8486 \(unit 26 at time 0\) to 11.5427 \(unit 21/],
  ])("of %s reach the report and every fit", (name, warning) => {
    const data = wear(name);
    const ranking = rankFits(data, { candidates: [{ process: "wiener" }] });
    const byHand = fitDegradation({ units: data.units }, { process: "wiener" });
    for (const lines of [data.warnings, data.report, ranking.warnings, ranking.best.notes, byHand.warnings]) {
      expect(lines.filter((line) => warning.test(line))).toHaveLength(1);
    }
  });

  it("are rare for sound paths with noisy readings", () => {
    const random = randomSource(1);
    const isWarned = () => {
      const units = Array.from({ length: 8 }, () => {
        const times = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
        return { times, values: times.map((time) => 10 - time + 0.7 * random.normal()) };
      });
      return fitDegradation({ units }, { process: "wiener" }).warnings.length > 0;
    };
    // The first readings' deviation must reach 1.7 times its true value, which chi-square on 7 degrees does in 0.5%.
    expect(Array.from({ length: 200 }).filter(isWarned).length).toBeLessThan(10);
  });

  it("go with their own units through splitBy", () => {
    const paths = { a: [0, 1, 2.1, 3], A: [0, 1.1, 2, 3.1], b: [50, 51, 52.1, 53], c: [50, 51.1, 52, 50] };
    const lines = Object.entries(paths).flatMap(([id, values]) => values.map((value, t) => [id, t, value, values[0]]));
    const groups = splitBy(readDegradation(text("unit,time,wear,lot", ...lines)), "lot");
    const [first, second] = [0, 50].map((lot) => fitDegradation(groups[lot], { process: "wiener" }).warnings);
    expect(first).toEqual([expect.stringMatching(/"a", "A"/)]);
    expect(second).toEqual([first[0], expect.stringMatching(/unit c from 52 at time 2 to 50 at time 3/)]);
  });

  it("of a log reach the fits that use it", () => {
    const shocks = readEventTimes(text("unit,time", "A,0.5", "A,", "A,2.5"));
    const units = [{ id: "A", times: [0, 1, 2, 3, 4], values: [0, 3, 4.1, 7.3, 8.2] }];
    expect(shocks.warnings).toEqual(["Left out for want of a time: line 3."]);
    expect(fitArrivals(shocks).warnings).toEqual(shocks.warnings);
    expect(fitDegradation({ units }, { process: "gamma", shocks }).warnings).toEqual(shocks.warnings);
  });
});

describe("messages", () => {
  it("give one call that settles every doubt", () => {
    const content = text("Lager;Dosis;Abrieb", "p;100;0,250", "p;900;1,250", "q;100;0,500", "q;900;2,500");
    expect(
      valuesOf(
        paste(
          messageOf(() => readDegradation(content)),
          content,
        ),
      ),
    ).toEqual({ p: [0.25, 1.25], q: [0.5, 2.5] });
    const dated = text("date;wear;depth", "01/02/2024;1,250;3", "01/03/2024;2,500;4");
    expect(
      paste(
        messageOf(() => readDegradation(dated)),
        dated,
      ).units[0],
    ).toMatchObject({ times: [0, 29], values: [1.25, 2.5] });
  });

  it("name a destructive test", () => {
    const message = messageOf(() => wear("10-destructive.csv"));
    expect(message).toMatch(/destructive test/);
    expect(message).not.toMatch(/their mean/);
    const data = paste(message);
    expect(data.units).toHaveLength(9);
    expect(() => rankFits(data)).toThrow(CannotFit);
  });

  it("do not call Shift-JIS partly UTF-8", () => {
    const { warnings } = wear("06-shift-jis.csv");
    expect(warnings.join()).not.toMatch(/UTF-8/);
    expect(paste(warnings[0]).units.map(({ id }) => id)).toContain("試験片１");
  });

  it("are not raised by a quotation mark in a comment or a title", () => {
    expect(valuesOf(wear("29-quote-in-comment.csv"))).toEqual({ A: [0, 1], B: [0, 2] });
    expect(valuesOf(readDegradation(text('"Rig 3', "hours,wear", "0,0", "1,2", '# a 5" pipe')))).toEqual({ 1: [0, 2] });
  });

  it("about a fitted model are on the data's scale", () => {
    const data = wear("11-falling-failed.csv");
    const fit = fitDegradation(data, { process: "gamma" });
    const model = fit.model({ threshold: 0.7 });
    expect(() => remainingLife(model, fit.history(data.units[0]))).toThrow(
      /time 1008 its wear reads 0.66, and the threshold is 0.7\./,
    );
    const costs = { preventiveCost: 1, failureCost: 20 };
    // The mean first reading is 0.96, at time 336.
    const policy = bestConditionPolicy(model, {
      ...costs,
      inspectionCost: 0.01,
      levels: [0.15],
      intervals: [50],
      runs: 2000,
    });
    expect(policy.advice).toMatch(/at a reading of 0.81 or less/);
    const { advice, age } = bestReplacementAge(model, costs);
    expect(Number(/age ([\d.]+)/.exec(advice)[1])).toBeCloseTo(336 + age, 0);
  });
});

it("reads a file's text and its bytes as it reads the file", () => {
  const [path, book] = [sample("01-unit-column-ignored.csv"), sample("21b-two-row-header.xlsx")];
  expect(readDegradation(readFileSync(path, "utf8")).units).toEqual(readDegradation(path).units);
  expect(readDegradation(readFileSync(path))).toEqual(readDegradation(path));
  expect(readDegradation(new Uint8Array(readFileSync(book)).buffer)).toEqual(readDegradation(book));
});

describe("a column that changes within a unit", () => {
  const file = (title, ...cells) =>
    text(`unit,time,wear,${title}`, ...cells.map((cell, k) => `${"AB"[k >> 2]},${k % 4},${(k % 4) * (1 + k / 8)},${cell}`));
  const flagged = file("valid", "yes", "yes", "yes", "yes", "yes", "yes", "no", "yes");

  it("is named with its unit and line, until the user has chosen among its values", () => {
    expect(readDegradation(flagged).warnings).toEqual([expect.stringMatching(/"valid".*unit B.*"no" on line 8/)]);
    expect(readDegradation(flagged, { where: { valid: ["yes", "no"] } }).warnings).toEqual([]);
    const stepped = file("celsius", 80, 80, 120, 120, 80, 80, 120, 120);
    expect(readDegradation(stepped).warnings).toEqual([expect.stringMatching(/"celsius".*unit A.*line 4/)]);
  });

  it("is passed over if it only numbers the inspections", () => {
    expect(readDegradation(file("visit", 1, 2, 3, 4, 1, 2, 3, 4)).warnings).toEqual([]);
  });
});

it("reads a count of events by the file's decimal mark", () => {
  const file = text("time;count", "10,5;2.000", "25,5;1", "47,5;3");
  expect(readEventTimes(file, { decimal: "," }).times).toHaveLength(2004);
  expect(messageOf(() => readEventTimes(file))).toMatch(/line 2: "2.000".*may be 2 or 2000/);
  expect(messageOf(() => readEventTimes(file.replace("2.000", "some")))).toMatch(/line 2: "some".*not a count/);
});

it("keeps the rows whose name differs from that in `where` only by an invisible character", () => {
  const file = text("unit,time,value", "A,0,0", "A\u200B,1,1", "A,2,2.5", "B,0,0", "B,1,2");
  expect(valuesOf(readDegradation(file, { where: { unit: "A" } }))).toEqual({ A: [0, 1, 2.5] });
});
