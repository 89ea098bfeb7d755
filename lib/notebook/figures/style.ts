/** From the colour-blind-safe palettes of Okabe and Ito, and of Paul Tol. */
export const COLORS = {
  blue: "#0072b2",
  orange: "#e67e00",
  black: "#000000",
  green: "#009e73",
  purple: "#aa4499",
  indigo: "#332288",
  olive: "#999933",
  wine: "#882255",
  sky: "#56b4e9",
  grey: "#888888",
} as const;

/** Blue, orange and black stand for exact, printed and simulated. */
export type Color = keyof typeof COLORS;

export const COLOR_NAMES = Object.keys(COLORS) as Color[];

export const FREE_COLORS: readonly Color[] = ["green", "purple", "indigo", "olive", "sky", "wine", "grey"];

/** The colours that series get in turn, which leave out the three with a fixed meaning. */
export function freeColor(index: number): string {
  return COLORS[FREE_COLORS[index % FREE_COLORS.length]];
}

export const FONT = "DejaVu Sans";
export const FONT_FILE = "dejavu-fonts-ttf/ttf/DejaVuSans.ttf";
export const TEXT_COLOR = "#222222";
/** The width of every figure, in pixels: what a 1200-pixel window leaves beside the file browser. */
export const WIDTH = 760;
/** The room that a label needs, in pixels, for planning a layout before anything is drawn. */
export const CHARACTER_WIDTH = 7.5;
export const LINE_HEIGHT = 18;

/** The red, green and blue of "#rrggbb". */
function channels(hex: string): number[] {
  return [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
}

export function translucent(hex: string, opacity: number): string {
  return `rgba(${channels(hex).join(",")},${opacity})`;
}

const RAMPS = { exact: ["#74bdec", COLORS.blue, "#02224a"], printed: ["#f9bb5c", COLORS.orange, "#7a3400"] };

/** Member `index` of a family, light to dark, so that exact stays blue and printed stays orange. */
export function shade(kind: keyof typeof RAMPS, index: number, count: number): string {
  const position = count === 1 ? 1 : (2 * index) / (count - 1);
  const segment = Math.min(1, Math.floor(position));
  const [from, to] = RAMPS[kind].slice(segment, segment + 2).map(channels);
  const mixed = from.map((value, i) => Math.round(value + (to[i] - value) * (position - segment)));
  return `#${mixed.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}
