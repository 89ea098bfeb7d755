// Runs plotly.js with no browser. Its packages are slow to load, so picture.ts loads this file only when it draws.
import { readFileSync } from "node:fs";
import { type Canvas, createCanvas, GlobalFonts } from "@napi-rs/canvas";
import { type DOMWindow, JSDOM, VirtualConsole } from "jsdom";
import { svgPathProperties } from "svg-path-properties";
import { FONT, FONT_FILE } from "./style";

type PathGeometry = InstanceType<typeof svgPathProperties>;
type Box = Pick<DOMRect, "x" | "y" | "width" | "height">;

const NO_BOX: Box = { x: 0, y: 0, width: 0, height: 0 };
// In ems: DejaVu Sans's ascent and full height, and Plotly's line spacing.
const [ASCENT, FONT_HEIGHT, LINE_SPACING] = [0.93, 1.17, 1.3];
const DEFAULT_FONT_SIZE = 12;

/** jsdom lays nothing out, so the sizes of text that Plotly asks for are computed from the font. */
function addBoxes(window: DOMWindow): void {
  GlobalFonts.registerFromPath(require.resolve(FONT_FILE), FONT);
  const context = createCanvas(1, 1).getContext("2d");
  const textBox = (text: SVGElement): Box => {
    const size = parseFloat(text.style.fontSize) || DEFAULT_FONT_SIZE;
    context.font = `${size}px "${FONT}"`;
    const spans = [...text.querySelectorAll("tspan.line")];
    const lines = spans.length > 0 ? spans : [text];
    const width = Math.max(...lines.map((line) => context.measureText(line.textContent).width));
    const shift = { middle: width / 2, end: width }[text.getAttribute("text-anchor") ?? ""] ?? 0;
    const height = size * (FONT_HEIGHT + LINE_SPACING * (lines.length - 1));
    return {
      x: Number(text.getAttribute("x")) - shift,
      y: Number(text.getAttribute("y")) - size * ASCENT,
      width,
      height,
    };
  };
  const ownBox = (node: Element): Box => {
    if (node.tagName === "text") return textBox(node as SVGElement);
    const boxes = [...node.children].map(placedBox).filter((box) => box.width > 0);
    return boxes.length === 0 ? NO_BOX : boxes.reduce(union);
  };
  const placedBox = (node: Element): Box => transformed(ownBox(node), node.getAttribute("transform") ?? "");
  Object.assign(window.SVGElement.prototype, {
    getBBox(this: Element): Box {
      return { ...ownBox(this) };
    },
    getComputedTextLength(this: Element): number {
      return ownBox(this).width;
    },
    getBoundingClientRect(this: Element): object {
      const box = this.tagName === "svg" ? NO_BOX : placedBox(this);
      return { ...box, left: box.x, top: box.y, right: box.x + box.width, bottom: box.y + box.height };
    },
  });
}

/** The bounds of a box after the translations and rotations of an SVG transform, which apply from right to left. */
function transformed(box: Box, transform: string): Box {
  return [...transform.matchAll(/(translate|rotate)\(([^)]*)\)/g)].reduceRight(
    ({ x, y, width, height }, [, kind, list]) => {
      const [first, second = 0, third = 0] = list.trim().split(/[ ,]+/).map(Number);
      if (kind === "translate") return { x: x + first, y: y + second, width, height };
      const [cos, sin] = [Math.cos((first * Math.PI) / 180), Math.sin((first * Math.PI) / 180)];
      const corner = (u: number, v: number): Box => ({
        ...NO_BOX,
        x: second + (u - second) * cos - (v - third) * sin,
        y: third + (u - second) * sin + (v - third) * cos,
      });
      return [corner(x, y), corner(x + width, y), corner(x, y + height), corner(x + width, y + height)].reduce(union);
    },
    box,
  );
}

function union(a: Box, b: Box): Box {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

/** Contour labels are placed by walking along their paths. */
function addPathGeometry(window: DOMWindow): void {
  let last: { path: string; geometry: PathGeometry } | undefined;
  const geometryOf = (node: Element): PathGeometry => {
    const path = node.getAttribute("d") ?? "";
    if (last?.path !== path) last = { path, geometry: new svgPathProperties(path) };
    return last.geometry;
  };
  Object.assign(window.SVGElement.prototype, {
    getTotalLength(this: Element): number {
      return geometryOf(this).getTotalLength();
    },
    getPointAtLength(this: Element, length: number): object {
      return geometryOf(this).getPointAtLength(length);
    },
  });
}

/** Heatmaps are painted on a canvas. */
function addCanvas(window: DOMWindow): void {
  const canvases = new WeakMap<HTMLCanvasElement, Canvas>();
  const canvasOf = (node: HTMLCanvasElement): Canvas => {
    if (!canvases.has(node)) canvases.set(node, createCanvas(node.width, node.height));
    return canvases.get(node)!;
  };
  Object.assign(window.HTMLCanvasElement.prototype, {
    getContext(this: HTMLCanvasElement, kind: string): object | null {
      return kind === "2d" ? canvasOf(this).getContext("2d") : null;
    },
    toDataURL(this: HTMLCanvasElement): string {
      return canvasOf(this).toDataURL("image/png");
    },
  });
}

function openWindow(): DOMWindow {
  const { window } = new JSDOM("<body></body>", {
    runScripts: "outside-only",
    pretendToBeVisual: true,
    virtualConsole: new VirtualConsole(),
  });
  addBoxes(window);
  addPathGeometry(window);
  addCanvas(window);
  Object.assign(window, { TextDecoder, TextEncoder });
  window.eval(readFileSync(require.resolve("plotly.js-dist"), "utf8"));
  return window;
}

let opened: DOMWindow | undefined;

/** Draws a figure with plotly.js in jsdom, which the first call loads. */
export async function drawSvg(figure: object, width: number, height: number): Promise<string> {
  opened ??= openWindow();
  // Plotly takes for plain objects only those made in its own window.
  const copy: unknown = opened.JSON.parse(JSON.stringify(figure));
  return opened.Plotly.toImage(copy, { format: "svg", width, height, imageDataOnly: true });
}
