import { checkChoice, checkKeys, checkNumber, checkNumbers, FINITE, POSITIVE } from "../../numerics/validate";
import type { Cause, History } from "../../simulation/results";
import { checkList, optionalText, plotlyText } from "../text";
import { checkData, extent, type Json, pack } from "./data";
import { arrange } from "./layout";
import { type Mark, type Panel, panelOf, readMarks } from "./panel";
import { type FileOption, showFigure } from "./show";
import { COLORS, FREE_COLORS, freeColor } from "./style";

/** The options of `plotHistories`. */
export interface HistoriesOptions extends FileOption {
  readonly title?: string;
  /** From `simulate(model, { histories: 3, … })`. */
  readonly histories: readonly History[];
  /** What the lower panel shows; by default the magnitudes, if the shocks have any. */
  readonly shocks?: "magnitudes" | "sum" | "none";
  /** Lines on the lower panel, by name. A list holds a level for each stage of the first component. */
  readonly shockThresholds?: Readonly<Record<string, number | readonly number[]>>;
  /** Further lines on the wear panels, such as the levels at which stages begin. */
  readonly marks?: readonly Mark[];
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly shockLabel?: string;
  /** Where the time axis ends; a little after the last event by default. */
  readonly until?: number;
}

const OWNER = "plotHistories";
const [MOST_HISTORIES, MOST_COMPONENTS] = [50, 8];
/** As a share of the axis: the room for the label of a line at the top. */
const HEADROOM = 0.16;
/** The height of a panel, in pixels. The shocks, and the wear of one of several components, get a small one. */
const HEIGHT = { alone: 320, aboveShocks: 240, small: 160 };

interface Life {
  readonly history: History;
  readonly name: string;
  readonly color: string;
  /** The time of the last thing that the history records. */
  readonly end: number;
}

type Point = { readonly time: number; readonly level: number };

const LINE_BREAK: Point = { time: NaN, level: NaN };

const EVENTS = {
  "stage change": { symbol: "diamond", size: 10, color: "white", line: { color: COLORS.black, width: 1.5 } },
  "soft failure": { symbol: "x", size: 13, color: COLORS.black },
  "hard failure": { symbol: "star-open", size: 15, color: COLORS.black, line: { width: 1.5 } },
};

function coordinates(points: readonly Point[]): Json {
  return { x: pack(points.map(({ time }) => time)), y: pack(points.map(({ level }) => level)) };
}

function eventTraces(name: keyof typeof EVENTS, points: readonly Point[]): Json[] {
  return points.length === 0
    ? []
    : [{ name, ...coordinates(points), mode: "markers", marker: EVENTS[name], cliponaxis: true, legendrank: 2000 }];
}

function wearPanel(lives: readonly Life[], index: number, options: HistoriesOptions): Panel {
  const parts = lives.map(({ history }) => history.components[index]);
  const paths = lives.map(({ name, color }, i) => {
    const column = (key: "time" | "level"): number[] => parts[i].wear.map((point) => point[key]);
    const x = checkData(OWNER, `the times of ${name}`, column("time"));
    const y = checkData(OWNER, `the wear of ${name}`, column("level"));
    return { name, x: pack(x), y: pack(y), mode: "lines", line: { color, width: 2 } };
  });
  const failures = (kind: Cause): Point[] =>
    parts.filter(({ cause }) => cause === kind).map(({ wear }) => wear[wear.length - 1]);
  const stageChanges = parts.flatMap((part) => part.stageChanges);
  const events = [
    ...eventTraces("stage change", stageChanges),
    ...eventTraces("soft failure", failures("soft")),
    ...eventTraces("hard failure", failures("hard")),
  ];
  const thresholds = [...new Set(parts.map(({ threshold }) => threshold))].filter(Number.isFinite);
  const marks = [...thresholds.map((y) => ({ name: "failure threshold", y })), ...readMarks(OWNER, options.marks)];
  const title = lives[0].history.components.length > 1 ? parts[0].name : undefined;
  const yRange = rangeWithHeadroom([
    ...parts.flatMap(({ wear }) => wear.map(({ level }) => level)),
    ...marks.map(({ y }) => y ?? 0),
  ]);
  const labels = { title, xLabel: options.xLabel ?? "Time t", yLabel: options.yLabel ?? "Wear" };
  const panel = panelOf(OWNER, { ...labels, yRange, marks }, []);
  const subject = `the wear of ${lives.length === 1 ? "one life" : `${lives.length} lives`}`;
  return { ...panel, traces: [...paths, ...events], contents: [subject, ...events.map(({ name }) => String(name))] };
}

function rangeWithHeadroom(levels: readonly number[]): number[] {
  const [low, high] = extent([0, ...levels]);
  return [low, high + HEADROOM * (high > low ? high - low : 1)];
}

function shockPoints({ shocks }: History, isSum: boolean): Point[] {
  let sum = 0;
  return shocks.map(({ time, magnitude }) => {
    sum += magnitude;
    return { time, level: isSum ? sum : magnitude };
  });
}

/** A step function whose last level goes on to `end`. */
function heldUntil(end: number, steps: readonly Point[]): Point[] {
  return [...steps, { time: end, level: steps[steps.length - 1].level }];
}

function shockTraces({ history, name, color, end }: Life, isSum: boolean): Json[] {
  const points = shockPoints(history, isSum);
  if (isSum) {
    const steps = heldUntil(end, [{ time: 0, level: 0 }, ...points]);
    return [{ name, ...coordinates(steps), mode: "lines", line: { color, width: 2, shape: "hv" } }];
  }
  const stems = points.flatMap((point) => [{ ...point, level: 0 }, point, LINE_BREAK]);
  return [
    { name, ...coordinates(stems), mode: "lines", line: { color, width: 1.2 }, hoverinfo: "skip" },
    { name, ...coordinates(points), mode: "markers", marker: { color, size: 7 } },
  ];
}

function stagedThreshold(
  name: string,
  levels: readonly number[],
  { history, color, end }: Life,
  isAlone: boolean,
): Json {
  const entries = [{ time: 0, stage: 0 }, ...history.components[0].stageChanges];
  const steps = entries.map(({ time, stage }) => ({
    time,
    level: checkNumber(OWNER, `shockThresholds "${name}"[${stage}]`, levels[stage], FINITE),
  }));
  const line = { color: isAlone ? "#555555" : color, width: 1.5, dash: "dash", shape: "hv" };
  return { name: plotlyText(name), ...coordinates(heldUntil(end, steps)), mode: "lines", line };
}

function shockPanel(lives: readonly Life[], isSum: boolean, options: HistoriesOptions): Panel {
  const traces = lives.flatMap((life) => shockTraces(life, isSum));
  const marks: Mark[] = [];
  const levels = lives.flatMap(({ history }) => shockPoints(history, isSum).map(({ level }) => level));
  for (const [name, given] of Object.entries(options.shockThresholds ?? {})) {
    const list = checkNumbers(OWNER, `shockThresholds "${name}"`, typeof given === "number" ? [given] : given, FINITE);
    levels.push(...list);
    if (typeof given === "number") marks.push({ name, y: given });
    else traces.push(...lives.map((life) => stagedThreshold(name, list, life, lives.length === 1)));
  }
  const fatal = lives.flatMap(({ history }) =>
    shockPoints(history, isSum).filter(({ time }) =>
      history.components.some(({ cause, life }) => cause === "hard" && life === time),
    ),
  );
  const yLabel =
    optionalText(OWNER, "shockLabel", options.shockLabel) ?? (isSum ? "Sum of magnitudes" : "Shock magnitude");
  const yRange = rangeWithHeadroom(levels);
  const panel = panelOf(OWNER, { xLabel: options.xLabel ?? "Time t", yLabel, yRange, marks }, []);
  if (lives.every(({ history }) => history.shocks.length === 0)) {
    // The note stands a little below the middle of the panel.
    const middle = { time: Math.max(...lives.map(({ end }) => end)) / 2, level: 0.6 * yRange[0] + 0.4 * yRange[1] };
    traces.push({
      ...coordinates([middle]),
      mode: "text",
      text: "No shock came",
      showlegend: false,
      hoverinfo: "skip",
    });
  }
  return { ...panel, traces: [...traces, ...eventTraces("hard failure", fatal)], contents: ["the shocks"] };
}

/**
 * Draws simulated lives: each component's wear with its threshold, stage changes and failure, and the shocks below.
 * @param options The `histories` of a simulation; also `shockThresholds`, `marks`, `until`, and labels.
 * @throws RangeError if there are no histories, or over 50.
 * @example plotHistories({ histories: simulated.histories, shockThresholds: { D: 1.5 } })
 */
export function plotHistories(options: HistoriesOptions): void {
  checkKeys(OWNER, options, [
    "title",
    "histories",
    "shocks",
    "shockThresholds",
    "marks",
    "xLabel",
    "yLabel",
    "shockLabel",
    "until",
    "file",
  ]);
  const histories = checkList(OWNER, "histories", options.histories, MOST_HISTORIES);
  const lives = histories.map((history, i): Life => {
    const parts = checkList(OWNER, `histories[${i}].components`, history?.components, MOST_COMPONENTS);
    if (parts.length !== histories[0].components.length)
      throw new RangeError(`${OWNER}: the histories must all have the same number of components.`);
    const end = Math.max(...parts.map(({ wear }) => wear.at(-1)?.time ?? 0));
    const isMany = histories.length > FREE_COLORS.length;
    return { history, end, name: isMany ? "lives" : `life ${i + 1}`, color: freeColor(isMany ? 0 : i) };
  });
  const hasMagnitudes = histories.some(({ shocks }) => shocks.some(({ magnitude }) => magnitude !== 0));
  const fallback = hasMagnitudes || options.shockThresholds ? "magnitudes" : "none";
  const shocks = checkChoice(OWNER, "shocks", options.shocks ?? fallback, ["magnitudes", "sum", "none"]);
  const pastLastEvent = 1.04 * Math.max(...lives.map(({ end }) => end)) || 1; // 1 if every life ends at time 0
  const until = checkNumber(OWNER, "until", options.until ?? pastLastEvent, POSITIVE);

  const wear = histories[0].components.map((_, index) => wearPanel(lives, index, options));
  const panels = shocks === "none" ? wear : [...wear, shockPanel(lives, shocks === "sum", options)];
  const wearHeight = panels.length > 1 ? HEIGHT.aboveShocks : HEIGHT.alone;
  const heights = panels.map((_, i) => (i >= wear.length || wear.length > 1 ? HEIGHT.small : wearHeight));
  const title = optionalText(OWNER, "title", options.title);
  const aligned = panels.map((panel) => ({ ...panel, xaxis: { range: [0, until] } }));
  showFigure(arrange(aligned, { title, heights, stacked: true }), OWNER, options);
}
