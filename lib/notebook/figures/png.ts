import { deflateSync } from "node:zlib";

// A PNG of few colours is a third the size of a full-colour one, which is what keeps a notebook small. upng-js
// makes one too, but takes 0.2 s a figure.

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const MOST_COLORS = 256;
/** A colour this near to one of the palette, as a distance in RGB, is drawn in that one. */
const NEAR = 11;
/** A colour that covers this many pixels is a fill and not the edge of a line, so it is kept as it is. */
const FILL_PIXELS = 1500;

const CRC_TABLE = Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function chunk(type: string, data: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  const crc = body.reduce((sum, byte) => CRC_TABLE[(sum ^ byte) & 0xff] ^ (sum >>> 8), ~0);
  return Buffer.concat([uint32(data.length), body, uint32(~crc >>> 0)]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function channels(color: number): number[] {
  return [color >> 16, (color >> 8) & 0xff, color & 0xff];
}

/** Takes the colours from the commonest down, and gives each its own entry or a near one's. */
function choosePalette(counts: Map<number, number>): { palette: number[][]; entryOf: Map<number, number> } {
  const palette: number[][] = [];
  const entryOf = new Map<number, number>();
  for (const [color, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    const [r, g, b] = channels(color);
    const squares = palette.map((entry) => (entry[0] - r) ** 2 + (entry[1] - g) ** 2 + (entry[2] - b) ** 2);
    const least = Math.min(...squares);
    const isNew = palette.length < MOST_COLORS && (least > NEAR ** 2 || count >= FILL_PIXELS);
    entryOf.set(color, isNew ? palette.push([r, g, b]) - 1 : squares.indexOf(least));
  }
  return { palette, entryOf };
}

/** Encodes opaque RGBA pixels as an indexed PNG. */
export function encodePng(rgba: Uint8Array, width: number, height: number): Buffer {
  // Runs of one colour along a row, each as the colour and where it starts and ends in the PNG's rows.
  const runs: [color: number, start: number, end: number][] = [];
  const counts = new Map<number, number>();
  const colorAt = (pixel: number): number => (rgba[4 * pixel] << 16) | (rgba[4 * pixel + 1] << 8) | rgba[4 * pixel + 2];
  for (let y = 0; y < height; y++) {
    for (let x = 0, end = 0; x < width; x = end) {
      const color = colorAt(y * width + x);
      while (end < width && colorAt(y * width + end) === color) end++;
      counts.set(color, (counts.get(color) ?? 0) + end - x);
      const row = y * (width + 1) + 1; // a row opens with its filter byte, 0
      runs.push([color, row + x, row + end]);
    }
  }
  const { palette, entryOf } = choosePalette(counts);
  const rows = new Uint8Array((width + 1) * height);
  for (const [color, start, end] of runs) rows.fill(entryOf.get(color)!, start, end);
  const eightBitIndexed = Buffer.from([8, 3, 0, 0, 0]);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", Buffer.concat([uint32(width), uint32(height), eightBitIndexed])),
    chunk("PLTE", Uint8Array.from(palette.flat())),
    chunk("IDAT", deflateSync(rows, { level: 8 })),
    chunk("IEND", new Uint8Array()),
  ]);
}
