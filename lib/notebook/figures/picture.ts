import type { RenderedImage, ResvgRenderOptions } from "@resvg/resvg-js";
import { escapeMarkup } from "../text";
import { encodePng } from "./png";
import { FONT, FONT_FILE, WIDTH } from "./style";

/** A figure in Plotly's JSON. */
export interface PlotlyFigure {
  readonly layout?: { readonly width?: number; readonly height?: number };
}

/** The height that Plotly gives a figure that states none. */
const PLOTLY_HEIGHT = 450;
/** Dots an inch, on paper and on a screen. */
const [PRINT_DPI, SCREEN_DPI] = [300, 96];
/** The chunk by which a PNG states 300 dots an inch: its length, "pHYs", 11,811 a metre each way, and its checksum. */
const PRINT_DPI_CHUNK = Buffer.from("00000009" + "70485973" + "00002e2300002e2301" + "78a53f76", "hex");
/** The bytes of a PNG's signature and header chunk. */
const PNG_HEADER_LENGTH = 33;

async function svgOf(figure: PlotlyFigure): Promise<string> {
  const { drawSvg } = await import("./headless-plotly.js");
  return drawSvg(figure, figure.layout?.width ?? WIDTH, figure.layout?.height ?? PLOTLY_HEIGHT);
}

async function render(figure: PlotlyFigure, fitTo?: ResvgRenderOptions["fitTo"]): Promise<RenderedImage> {
  const svg = await svgOf(figure);
  const { Resvg } = await import("@resvg/resvg-js");
  // resvg knows only SVG 1.1's way of asking for sharp heatmap cells.
  const sharp = svg.replace(/<image [^>]*>/g, (tag) =>
    tag.replace(/image-rendering: ?[\w-]+;?/g, "").replace("<image ", '<image image-rendering="optimizeSpeed" '),
  );
  const font = { loadSystemFonts: false, fontFiles: [require.resolve(FONT_FILE)], defaultFontFamily: FONT };
  return new Resvg(sharp, { background: "white", font, fitTo }).render();
}

/** Draws a figure with no browser, as a small file for a notebook. */
export async function drawPng(figure: PlotlyFigure): Promise<Buffer> {
  const image = await render(figure);
  return encodePng(image.pixels, image.width, image.height);
}

/** Draws a figure in full colour at print resolution. */
export async function drawPrintPng(figure: PlotlyFigure): Promise<Buffer> {
  const png = (await render(figure, { mode: "zoom", value: PRINT_DPI / SCREEN_DPI })).asPng();
  return Buffer.concat([png.subarray(0, PNG_HEADER_LENGTH), PRINT_DPI_CHUNK, png.subarray(PNG_HEADER_LENGTH)]);
}

/** Draws a figure as an SVG file, whose title is what a screen reader says. */
export async function drawVector(figure: PlotlyFigure, description: string): Promise<string> {
  const svg = await svgOf(figure);
  return svg.replace(/<svg[^>]*>/, (tag) => `${tag}<title>${escapeMarkup(description)}</title>`);
}
