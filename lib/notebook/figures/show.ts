import { display } from "../output";
import { drawSvg, FONT_FILE } from "./headless-plotly";
import type { Figure } from "./layout";
import { encodePng } from "./png";
import { FONT, WIDTH } from "./style";

const CONFIG = { showSendToCloud: false, displaylogo: false };

async function drawPng(figure: object, height: number): Promise<Buffer> {
  const svg = await drawSvg(figure, WIDTH, height);
  const { Resvg } = await import("@resvg/resvg-js");
  // resvg knows only SVG 1.1's way of asking for sharp heatmap cells.
  const sharp = svg.replace(/<image [^>]*>/g, (tag) =>
    tag.replace(/image-rendering: ?[\w-]+;?/g, "").replace("<image ", '<image image-rendering="optimizeSpeed" '),
  );
  const font = { loadSystemFonts: false, fontFiles: [FONT_FILE], defaultFontFamily: FONT };
  const image = new Resvg(sharp, { background: "white", font }).render();
  return encodePng(image.pixels, image.width, image.height);
}

/** Shows a figure as Plotly's JSON for JupyterLab, with a picture for every other viewer. */
export function showFigure({ data, layout, description }: Figure): void {
  display(description, async () => {
    // JupyterLab's renderer keeps the height only of a figure whose width is fixed too.
    const figure: object = JSON.parse(JSON.stringify({ data, layout: { ...layout, width: WIDTH }, config: CONFIG }));
    const png = await drawPng(figure, layout.height);
    return { "application/vnd.plotly.v1+json": figure, "image/png": png.toString("base64") };
  });
}
