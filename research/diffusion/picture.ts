// An SVG of the steps from noise to a digit, with a row for each sound.
import { interpolateMagma } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import { BANDS, FLOOR_DB, FRAMES } from './spectrograms.js';

const COLUMNS = 9;
const CELL = { width: 3 * FRAMES, height: 2 * BANDS, gap: 4 };
const MARGIN = { left: 24, top: 24, bottom: 24 };
const TOP_DB = 15;

export interface Row {
  digit: number;
  /** Spectrograms in dB, from the noise to the result. */
  path: Float32Array[];
}

function pngOf(decibels: Float32Array): string {
  const pixels = new Uint8Array(3 * decibels.length);
  for (const [at, level] of decibels.entries()) {
    const x = Math.floor(at / BANDS);
    const y = BANDS - 1 - (at % BANDS);
    const hexColor = interpolateMagma((level - FLOOR_DB) / (TOP_DB - FLOOR_DB));
    pixels.set(Buffer.from(hexColor.slice(1), 'hex'), 3 * (y * FRAMES + x));
  }
  const png = encode({ width: FRAMES, height: BANDS, channels: 3, data: pixels });
  return `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
}

const leftOf = (column: number): number => MARGIN.left + column * (CELL.width + CELL.gap);
const topOf = (row: number): number => MARGIN.top + row * (CELL.height + CELL.gap);

export function drawSteps(rows: Row[]): string {
  const lastStep = rows[0]!.path.length - 1;
  const steps = Array.from({ length: COLUMNS }, (_, column) => Math.round((column * lastStep) / (COLUMNS - 1)));
  const headings = steps.map((step, column) => `<text x="${leftOf(column)}" y="16">Step ${step}</text>`);
  const cells = rows.flatMap(({ digit, path }, row) => [
    `<text x="8" y="${topOf(row) + CELL.height / 2}">${digit}</text>`,
    ...steps.map((step, column) => {
      const place = `x="${leftOf(column)}" y="${topOf(row)}" width="${CELL.width}" height="${CELL.height}"`;
      return `<image ${place} preserveAspectRatio="none" href="${pngOf(path[step]!)}"/>`;
    }),
  ]);
  const width = leftOf(COLUMNS);
  const height = topOf(rows.length) + MARGIN.bottom;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="12" style="image-rendering: pixelated">
<title>From noise to the spectrogram of a spoken digit</title>
<rect width="100%" height="100%" fill="#fff"/>
${[...headings, ...cells].join('\n')}
<text x="${MARGIN.left}" y="${height - 10}">Left: the digit asked for. Across: 0.64 s. Up: mel bands to 4 kHz. Colour: ${FLOOR_DB} to ${TOP_DB} dB.</text>
</svg>
`;
}
