// A PNG of few colours is a third the size of a full-colour one, which is what keeps a notebook small. upng-js
// chooses the colours too, but takes 0.2 s a figure.

const MOST_COLORS = 256;
/** A colour this near to one of the palette, as a distance in RGB, is drawn in that one. */
const NEAR = 11;
/** A colour that covers this many pixels is a fill and not the edge of a line, so it is kept as it is. */
const FILL_PIXELS = 1500;

/** Takes the colours from the commonest down, and gives each its own entry or a near one's. */
function choosePalette(counts: Map<number, number>): { palette: number[][]; entryOf: Map<number, number> } {
  const palette: number[][] = [];
  const entryOf = new Map<number, number>();
  for (const [color, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    const [r, g, b] = [color >> 16, (color >> 8) & 0xff, color & 0xff];
    const squares = palette.map((entry) => (entry[0] - r) ** 2 + (entry[1] - g) ** 2 + (entry[2] - b) ** 2);
    const least = Math.min(...squares);
    const isNew = palette.length < MOST_COLORS && (least > NEAR ** 2 || count >= FILL_PIXELS);
    entryOf.set(color, isNew ? palette.length : squares.indexOf(least));
    if (isNew) palette.push([r, g, b]);
  }
  return { palette, entryOf };
}

/** Encodes opaque RGBA pixels as an indexed PNG. */
export async function encodePng(rgba: Uint8Array, width: number, height: number): Promise<Buffer> {
  // Counting runs of one colour is much faster than counting pixels.
  const runs: [color: number, start: number, end: number][] = [];
  const counts = new Map<number, number>();
  // A colour is one number, 0xRRGGBB, so that it can be the key of a Map.
  const colorAt = (pixel: number): number => (rgba[4 * pixel] << 16) | (rgba[4 * pixel + 1] << 8) | rgba[4 * pixel + 2];
  const data = new Uint8Array(width * height);
  for (let start = 0, end = 0; start < data.length; start = end) {
    const color = colorAt(start);
    while (end < data.length && colorAt(end) === color) end++;
    counts.set(color, (counts.get(color) ?? 0) + end - start);
    runs.push([color, start, end]);
  }
  const { palette, entryOf } = choosePalette(counts);
  for (const [color, start, end] of runs) data.fill(entryOf.get(color)!, start, end);
  const { encode } = await import("fast-png");
  return Buffer.from(encode({ width, height, data, channels: 1, palette }, { zlib: { level: 8 } }));
}
