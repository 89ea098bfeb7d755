import { checkChoice, checkKeys, checkNumber, FINITE, reject } from "../../numerics/validate";
import { checkList, checkText, optionalText, plotlyText, wrap } from "../text";
import { extent, type Json } from "./data";
import { sentences } from "./description";
import { type Outline, outlinePath, pathOf, type Point, route } from "./diagram-geometry";
import { baseLayout } from "./layout";
import { type FileOption, showFigure } from "./show";
import { CHARACTER_WIDTH, type Color, COLOR_NAMES, COLORS, LINE_HEIGHT, translucent, WIDTH } from "./style";

/** One box of a diagram. */
export interface DiagramBox {
  /** What arrows call it. */
  readonly name: string;
  /** What it says; its name by default. */
  readonly text?: string;
  /** Its place on a grid that runs right and down; fractions are allowed. */
  readonly column: number;
  readonly row: number;
  readonly shape?: "box" | "round" | "diamond";
  readonly color?: Color;
}

/** One arrow of a diagram, which curves round any box in its way. */
export interface DiagramArrow {
  readonly from: string;
  readonly to: string;
  readonly text?: string;
  /** Pixels by which it bows to its own left (negative: right), where the route it finds will not do. */
  readonly bend?: number;
}

/** The options of `plotDiagram`. */
export interface DiagramOptions extends FileOption {
  readonly title?: string;
  readonly boxes: readonly DiagramBox[];
  readonly arrows: readonly DiagramArrow[];
}

const OWNER = "plotDiagram";
const ARROW_COLOR = "#444444";
const MOST_BOXES = 100;
const SHAPES = ["box", "round", "diamond"] as const;
const GRID_PLACE = { wording: "a number from -50 to 50", holds: (x: number) => Math.abs(x) <= 50 };
// Sizes are in pixels, and the angle is in radians.
const ARROW_HEAD = { length: 11, angle: 0.38 };
const PADDING = { x: 13, y: 10 };
const WIDEST_COLUMN = 300;
const COLUMNS_WIDTH = WIDTH - 20;
const ROW_GAP = { manyColumns: 64, fewColumns: 34 };
/** From the middle of an arrow to its label, for a horizontal and for a vertical arrow. */
const [LABEL_ABOVE, LABEL_BESIDE] = [4, { x: 8, y: 3 }];
const MARGIN = { top: 4, bottom: 12, side: 8 };

function textSize(text: string): { width: number; height: number } {
  const lines = text.split("\n");
  return { width: CHARACTER_WIDTH * Math.max(...lines.map((line) => line.length)), height: LINE_HEIGHT * lines.length };
}

function placeBoxes(boxes: readonly DiagramBox[]): Map<string, Outline & { text: string; color: string }> {
  boxes.forEach((box, i) => {
    checkKeys(OWNER, box, ["name", "text", "column", "row", "shape", "color"]);
    const name = checkText(OWNER, `boxes[${i}].name`, box.name);
    for (const key of ["column", "row"] as const) checkNumber(OWNER, `box "${name}" ${key}`, box[key], GRID_PLACE);
    if (boxes.findIndex((other) => other.name === name) < i)
      reject(OWNER, `boxes[${i}].name`, "a name of its own", name);
  });
  const [first, last] = extent(boxes.map(({ column }) => column));
  const pitch = Math.min(WIDEST_COLUMN, COLUMNS_WIDTH / (last - first + 1));
  const textWidth = 0.8 * pitch - 24; // the rest of a column is for the padding and the arrows
  const sized = boxes.map((box) => {
    const shape = checkChoice(OWNER, `box "${box.name}" shape`, box.shape ?? "box", SHAPES);
    const color = COLORS[checkChoice(OWNER, `box "${box.name}" color`, box.color ?? "sky", COLOR_NAMES)];
    const growth = shape === "diamond" ? 1.6 : 1; // a diamond must be larger, for its text to fit
    const text = wrap(
      checkText(OWNER, `box "${box.name}" text`, box.text ?? box.name),
      textWidth / growth / CHARACTER_WIDTH,
    );
    const { width, height } = textSize(text);
    const [halfWidth, halfHeight] = [(growth * width) / 2 + PADDING.x, (growth * height) / 2 + PADDING.y];
    return { box, shape, color, text, halfWidth, halfHeight };
  });
  const rowGap = last - first > 2 ? ROW_GAP.manyColumns : ROW_GAP.fewColumns;
  const rowPitch = 2 * Math.max(...sized.map(({ halfHeight }) => halfHeight)) + rowGap;
  return new Map(
    sized.map(({ box, ...rest }) => [box.name, { ...rest, x: (box.column - first) * pitch, y: box.row * rowPitch }]),
  );
}

function arrowHead(points: readonly Point[]): Point[] {
  const [before, tip] = points.slice(-2);
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
  const barb = (turn: number): Point => ({
    x: tip.x - ARROW_HEAD.length * Math.cos(angle + turn),
    y: tip.y - ARROW_HEAD.length * Math.sin(angle + turn),
  });
  return [barb(ARROW_HEAD.angle), tip, barb(-ARROW_HEAD.angle)];
}

/** Each arrow between what its boxes say, and then the boxes that no arrow touches. */
function describeDiagram({ title, boxes, arrows }: DiagramOptions): string {
  const says = new Map(boxes.map(({ name, text }) => [name, text ?? name]));
  const links = arrows.map(({ from, to, text }) => `${says.get(from)} → ${says.get(to)}${text ? ` (${text})` : ""}`);
  const alone = boxes.filter(({ name }) => !arrows.some(({ from, to }) => name === from || name === to));
  return sentences([title ? `Diagram: ${title}` : "Diagram", ...links, ...alone.map(({ name }) => says.get(name))]);
}

/**
 * Draws boxes and arrows: a state diagram or a flow chart.
 * @param options The `boxes`, each with a name, column and row; the `arrows` between their names; a `title`.
 * @throws RangeError if an arrow names no box, or joins boxes that overlap.
 * @example plotDiagram({ boxes: [{ name: "up", column: 0, row: 0 }, { name: "down", column: 1, row: 0 }], arrows: [{ from: "up", to: "down", text: "λ" }] })
 */
export function plotDiagram(options: DiagramOptions): void {
  checkKeys(OWNER, options, ["title", "boxes", "arrows", "file"]);
  const title = optionalText(OWNER, "title", options.title);
  const boxes = placeBoxes(checkList(OWNER, "boxes", options.boxes, MOST_BOXES));
  if (!Array.isArray(options.arrows)) reject(OWNER, "arrows", "a list", options.arrows);
  const shapes: Json[] = [];
  const annotations: Json[] = [];
  const extremes: Point[] = [];
  const write = (text: string, { x, y }: Point, extra: Json = {}): void => {
    annotations.push({
      text: plotlyText(text),
      x: Math.round(x),
      y: Math.round(y),
      showarrow: false,
      font: { size: 13 },
      ...extra,
    });
    const { width, height } = textSize(text);
    extremes.push({ x: x - width / 2, y: y - height / 2 }, { x: x + width / 2, y: y + height / 2 });
  };

  for (const box of boxes.values()) {
    shapes.push({
      type: "path",
      path: outlinePath(box),
      fillcolor: translucent(box.color, 0.16),
      line: { color: box.color, width: 2 },
    });
    write(box.text, box);
    extremes.push(
      { x: box.x - box.halfWidth, y: box.y - box.halfHeight },
      { x: box.x + box.halfWidth, y: box.y + box.halfHeight },
    );
  }
  options.arrows.forEach((arrow: DiagramArrow, i) => {
    checkKeys(OWNER, arrow, ["from", "to", "text", "bend"]);
    const [from, to] = (["from", "to"] as const).map((end) =>
      boxes.get(checkChoice(OWNER, `arrows[${i}].${end}`, arrow[end], [...boxes.keys()]))!,
    );
    const bend = arrow.bend === undefined ? undefined : checkNumber(OWNER, `arrows[${i}].bend`, arrow.bend, FINITE);
    const isTwoWay = options.arrows.some((other) => other?.from === arrow.to && other.to === arrow.from);
    const points = route(from, to, [...boxes.values()], isTwoWay, bend);
    if (points.length < 2)
      throw new RangeError(`${OWNER}: boxes "${arrow.from}" and "${arrow.to}" overlap; move them apart.`);
    shapes.push({ type: "path", path: pathOf(points), line: { color: ARROW_COLOR, width: 1.5 } });
    shapes.push({ type: "path", path: `${pathOf(arrowHead(points))}Z`, fillcolor: ARROW_COLOR, line: { width: 0 } });
    extremes.push(...points);
    const text = optionalText(OWNER, `arrows[${i}].text`, arrow.text);
    if (!text) return;
    const [a, b] = [points[Math.floor((points.length - 1) / 2)], points[Math.ceil((points.length - 1) / 2)]];
    const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
    const isStraight = points.length === 2;
    const isLevel = from === to || (isStraight && from.y === to.y);
    const label = isLevel && isStraight ? wrap(text, Math.abs(b.x - a.x) / CHARACTER_WIDTH) : text;
    const { width, height } = textSize(label);
    if (isLevel) write(label, { x: middle.x, y: middle.y - height / 2 - LABEL_ABOVE });
    else if (isStraight && from.x === to.x)
      write(label, { x: middle.x + width / 2 + LABEL_BESIDE.x, y: middle.y - LABEL_BESIDE.y });
    else write(label, middle, { bgcolor: "white" });
  });

  const { layout, top } = baseLayout(title);
  const [[left, right], [highest, lowest]] = [extent(extremes.map(({ x }) => x)), extent(extremes.map(({ y }) => y))];
  const half = Math.max(WIDTH, right - left + 2 * MARGIN.side) / 2;
  const hidden = { visible: false, fixedrange: true };
  const figure = {
    data: [],
    layout: {
      ...layout,
      height: Math.round(top + lowest - highest + (MARGIN.top + MARGIN.bottom)),
      margin: { l: 0, r: 0, t: top, b: 0 },
      xaxis: { ...hidden, range: [(left + right) / 2 - half, (left + right) / 2 + half] },
      yaxis: { ...hidden, range: [lowest + MARGIN.bottom, highest - MARGIN.top] },
      shapes,
      annotations,
    },
    description: describeDiagram(options),
  };
  showFigure(figure, OWNER, options);
}
