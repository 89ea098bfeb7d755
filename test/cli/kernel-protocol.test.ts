// Against "Messaging in Jupyter" in jupyter_client's docs, and ipywidgets' message protocol 2.1.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { hasEnded } from "../../lib/cli/kernel/parent";
import { scratchFolders } from "./scratch";
import { kernelSession } from "./session";

const PLOTLY = "application/vnd.plotly.v1+json";
const VIEW = "application/vnd.jupyter.widget-view+json";
const FIGURE = `import { plot } from "shockwear/notebook"; plot({ x: [0, 1], series: [{ name: "a", y: [1, 0] }] })`;
const CONTROLS = `
  import { interact } from "shockwear/notebook";
  let draws = 0;
  interact({
    controls: {
      rate: { min: 0.01, max: 100, log: true },
      rule: { options: ["extreme", "run"] },
      twice: { value: false },
    },
    show: ({ rate, rule, twice }) => {
      draws++;
      if (rate > 50) throw new RangeError("rate is too high");
      for (const end = Date.now() + 50; Date.now() < end; );
      console.log(rule.toUpperCase(), twice ? 2 * rate : rate);
    },
  });`;
const COMPLETENESS = {
  "1 + 1": "complete",
  "const text = `first line": "incomplete",
  "const text = `a ${1}\n\n": "incomplete",
  "/* a comment": "incomplete",
  "function f() {": "incomplete",
  "[1,": "incomplete",
  "1 +": "incomplete",
  "1 +* 2": "invalid",
  'const text = "open': "invalid",
};
const WIDE = `const 𝜆𝜆 = { mean: 1 }; 𝜆𝜆.me`;

const steps = {
  info: ["request", "kernel_info", {}],
  first: ["run", `const x = 20;`],
  unstored: ["run", `x`, null, { store_history: false }],
  silent: ["run", `console.log(x); x`, null, { silent: true }],
  expressions: ["run", ``, null, { user_expressions: { good: "x + 1", object: "{ x }", bad: "y" } }],
  badlySigned: ["run_badly_signed", `globalThis.hasRun = true`],
  afterBadlySigned: ["run", `"hasRun" in globalThis`],
  malformed: ["request", "complete", {}],
  wide: ["request", "complete", { code: WIDE, cursor_pos: [...WIDE].length }],
  wideHelp: ["inspect", `"😀😀😀😀😀😀😀😀😀😀"; Math.hypot`],
  ...Object.fromEntries(Object.keys(COMPLETENESS).map((code) => [code, ["request", "is_complete", { code }]])),
  figure: ["run", FIGURE],
  picture: ["await_output", "image/png"],
  batchFigure: ["run", FIGURE, null, { allow_stdin: false }],
  batchControls: ["run", CONTROLS, null, { allow_stdin: false }],
  controls: ["run", CONTROLS],
  drag: ["move", "rate", ...Array.from({ length: 40 }, (_, i) => ({ value: i + 1 }))],
  refused: ["move", "rate", { value: 60 }],
  accepted: ["move", "rate", { value: 3 }],
  chosen: ["move", "rule", { index: 1 }],
  ticked: ["move", "twice", { value: true }],
  comms: ["request", "comm_info", { target_name: "jupyter.widget" }],
  reload: [
    "send",
    ["comm_open", { comm_id: "page", target_name: "jupyter.widget.control", data: {} }],
    ["comm_msg", { comm_id: "page", data: { method: "request_states" } }],
  ],
  unknownTarget: ["send", ["comm_open", { comm_id: "other", target_name: "unknown", data: {} }]],
  mistyped: ["run", CONTROLS.replace("rule.toUpperCase()", "rate.toUpperCase()")],
  shutdown: ["shutdown", true],
};
const { result, shown } = kernelSession(steps, scratchFolders()());

describe("requests", () => {
  test("kernel_info gives the language's version", () => {
    expect(result.info).toMatchObject({ status: "ok", language_info: { name: "typescript", version: "5.0.4" } });
  });

  test("only a stored request advances the counter, and a silent one shows nothing", () => {
    expect(["first", "unstored", "silent", "expressions"].map((step) => result[step].execution_count)).toEqual([
      1, 1, 1, 2,
    ]);
    expect([shown("unstored"), shown("silent")]).toEqual([["20"], []]);
  });

  test("each user expression has its own result or error", () => {
    expect(result.expressions).toMatchObject({ status: "ok", outputs: [] });
    expect(result.expressions.user_expressions).toMatchObject({
      good: { status: "ok", data: { "text/plain": "21" }, metadata: {} },
      object: { data: { "text/plain": "{ x: 20 }" } },
      bad: { status: "error", ename: "TypeScriptError" },
    });
  });

  test("a badly signed request is dropped in silence", () => {
    expect([result.badlySigned, shown("afterBadlySigned")]).toEqual(["kernel_info_reply", ["false"]]);
  });

  test("a malformed request gets an error for its reply", () => {
    expect(result.malformed).toMatchObject({ status: "error", ename: "TypeError" });
  });

  test("cursor positions count characters", () => {
    const end = [...WIDE].length;
    expect(result.wide).toMatchObject({ matches: ["mean"], cursor_start: end - 2, cursor_end: end });
    expect(result.wideHelp).toContain("Math.hypot(");
  });

  test.each(Object.entries(COMPLETENESS))("%j is %s", (code, status) => {
    expect(result[code]).toEqual(status === "incomplete" ? { status, indent: expect.any(String) } : { status });
  });

  test("shutdown repeats whether it is a restart", () => {
    expect(result.shutdown).toEqual({ status: "ok", restart: true });
  });
});

describe("a figure's picture", () => {
  test("follows after the cell has ended", () => {
    const [figure, ...others] = result.figure.outputs;
    expect([Object.keys(figure.data), others]).toEqual([[PLOTLY, "text/plain"], []]);
    expect(result.picture).toMatchObject({
      type: "update_display_data",
      transient: figure.transient,
      data: figure.data,
    });
    expect(Buffer.from(result.picture.data["image/png"], "base64").toString("latin1", 1, 4)).toBe("PNG");
  });

  test("is there before the cell ends in a batch run", () => {
    expect(result.batchFigure.outputs.at(-1).data).toEqual(result.picture.data);
  });
});

describe("live controls", () => {
  const drawn = (step) =>
    result[step].flatMap(({ data }) => data.state.outputs ?? []).map(({ data }) => data["text/plain"].trim());

  test("open their models before the view, and show the starting values", () => {
    const opened = result.controls.outputs.filter(({ type }) => type === "comm_open");
    const states = Object.fromEntries(opened.map(({ data }) => [data.state._model_name, data.state]));
    expect(states).toMatchObject({
      FloatLogSliderModel: { description: "rate", min: -2, max: 2, value: 1 },
      DropdownModel: { _options_labels: ["extreme", "run"], index: 0 },
      CheckboxModel: { value: false },
      OutputModel: { outputs: [{ data: { "text/plain": "EXTREME 1\n" } }] },
    });
    expect(result.controls.outputs[opened.length].data[VIEW].model_id).toBe(opened.at(-1).comm_id);
    expect(Object.keys(result.comms.comms)).toEqual(opened.map(({ comm_id }) => comm_id));
  });

  test("drop the stale values of a drag, and draw its last", () => {
    expect(drawn("drag").length).toBeLessThan(20);
    expect(drawn("drag").at(-1)).toBe("EXTREME 40");
  });

  test("show a refusal in place, and go on working", () => {
    expect(["refused", "accepted", "chosen", "ticked"].flatMap(drawn)).toEqual([
      "RangeError: rate is too high",
      "EXTREME 3",
      "RUN 3",
      "RUN 6",
    ]);
  });

  test("give a reloaded page their current state", () => {
    expect(result.reload).toMatchObject([{ comm_id: "page", data: { method: "update_states" } }]);
    expect(Object.values(result.reload[0].data.states)).toContainEqual(
      expect.objectContaining({ model_name: "FloatLogSliderModel", state: expect.objectContaining({ value: 3 }) }),
    );
    expect(result.unknownTarget).toMatchObject([{ type: "comm_close", comm_id: "other" }]);
  });

  test("are plain output in a batch run", () => {
    expect(shown("batchControls")).toEqual([
      expect.stringContaining("rate = 1, rule = extreme, twice = false"),
      "EXTREME 1\n",
    ]);
  });

  test("pass each value with its type", () => {
    expect(result.mistyped.evalue).toContain("'toUpperCase' does not exist on type 'number'");
  });
});

test("a parent that has ended is known by its id alone, as Windows needs", () => {
  expect([hasEnded(spawnSync(process.execPath, ["-e", ""]).pid), hasEnded(process.pid)]).toEqual([true, false]);
});
