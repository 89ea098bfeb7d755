/** In pixels, with y running down. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A shape about its centre. */
export interface Outline extends Point {
  readonly shape: "box" | "round" | "diamond";
  readonly halfWidth: number;
  readonly halfHeight: number;
}

const SAMPLES = 400;
/** The middle of a cubic Bézier curve lies this share of the way out to its control points. */
const MIDDLE_SHARE = 0.75;
/** The bends to try, in pixels, with the least first. */
const BENDS = [0, ...[30, 45, 60, 80, 100, 130, 160, 200, 250].flatMap((bend) => [bend, -bend])];
/** Two arrows between the same boxes bend at least this much, to keep apart. */
const TWO_WAY_BEND = 16;
/** How far an arrow stays from other boxes. */
const CLEARANCE = { straight: 6, bent: 26 };
const CORNER_RADIUS = { round: 22, box: 3 };
/** An arrow from a box to itself: how far it rises above the box, and how far to each side its control points lie. */
const LOOP = { rise: 28, spread: 60 };
const MOST_SEGMENTS = 24;

/** A point as an SVG path writes it. */
const at = (x: number, y: number): string => `${x.toFixed(1)},${y.toFixed(1)}`;

export function pathOf(points: readonly Point[]): string {
  return `M${points.map(({ x, y }) => at(x, y)).join("L")}`;
}

export function outlinePath({ shape, x, y, halfWidth, halfHeight }: Outline): string {
  const [left, right, top, bottom] = [x - halfWidth, x + halfWidth, y - halfHeight, y + halfHeight];
  if (shape === "diamond") return `M${at(left, y)}L${at(x, top)}L${at(right, y)}L${at(x, bottom)}Z`;
  const r = shape === "round" ? Math.min(halfWidth, halfHeight, CORNER_RADIUS.round) : CORNER_RADIUS.box;
  return (
    `M${at(left + r, top)}L${at(right - r, top)}Q${at(right, top)} ${at(right, top + r)}` +
    `L${at(right, bottom - r)}Q${at(right, bottom)} ${at(right - r, bottom)}` +
    `L${at(left + r, bottom)}Q${at(left, bottom)} ${at(left, bottom - r)}` +
    `L${at(left, top + r)}Q${at(left, top)} ${at(left + r, top)}Z`
  );
}

function contains(outline: Outline, { x, y }: Point, margin: number): boolean {
  const u = Math.abs(x - outline.x) / (outline.halfWidth + margin);
  const v = Math.abs(y - outline.y) / (outline.halfHeight + margin);
  return (outline.shape === "diamond" ? u + v : Math.max(u, v)) < 1;
}

function bezier(a: Point, b: Point, c: Point, d: Point): Point[] {
  return Array.from({ length: SAMPLES + 1 }, (_, i) => {
    const [t, s] = [i / SAMPLES, 1 - i / SAMPLES];
    const blend = (axis: "x" | "y"): number =>
      s ** 3 * a[axis] + 3 * s * t * (s * b[axis] + t * c[axis]) + t ** 3 * d[axis];
    return { x: blend("x"), y: blend("y") };
  });
}

/** A curve between two centres whose middle lies `bend` pixels to the left of the straight line. */
function bow(from: Point, to: Point, bend: number): Point[] {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const offset = bend / MIDDLE_SHARE / (Math.hypot(dx, dy) || 1); // a loop's two centres are 0 apart
  // A control point lies this share of the way along the line, and off to its side.
  const control = (share: number): Point => ({
    x: from.x + share * dx + offset * dy,
    y: from.y + share * dy - offset * dx,
  });
  return bezier(from, control(0.15), control(0.85), to);
}

function loop(box: Outline): Point[] {
  const y = box.y - (box.halfHeight + LOOP.rise) / MIDDLE_SHARE;
  return bezier(box, { x: box.x - LOOP.spread, y }, { x: box.x + LOOP.spread, y }, box);
}

/** An arrow's points from edge to edge: two if it is straight, and otherwise the least bend that clears all boxes. */
export function route(from: Outline, to: Outline, all: readonly Outline[], isTwoWay: boolean, bend?: number): Point[] {
  const others = all.filter((box) => box !== from && box !== to);
  const isClear = (size: number): boolean =>
    !bow(from, to, size).some((point) =>
      others.some((box) => contains(box, point, size === 0 ? CLEARANCE.straight : CLEARANCE.bent)),
    );
  const candidates = isTwoWay ? [TWO_WAY_BEND, ...BENDS.slice(1)] : BENDS;
  const chosen = bend ?? candidates.find(isClear) ?? candidates[0];
  const curve = from === to ? loop(from) : bow(from, to, chosen);
  const visible = curve.filter((point) => !contains(from, point, 1) && !contains(to, point, 2));
  if (visible.length < 2) return [];
  const pieces = chosen === 0 && from !== to ? 1 : Math.min(MOST_SEGMENTS, visible.length - 1);
  return Array.from({ length: pieces + 1 }, (_, i) => visible[Math.round((i * (visible.length - 1)) / pieces)]);
}
