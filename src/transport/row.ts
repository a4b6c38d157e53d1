import type { Layout } from '../plan/layout.js';
import { rowWords, STAMP_WORDS } from './protocol.js';

/** Where the current frame is. The next frame overwrites it. */
export interface Row {
  layout: Layout;
  stamp: Float64Array;
  columns: readonly Float32Array[];
}

/** A row whose parts are views of one array, as a ring holds it. */
export interface PackedRow extends Row {
  words: Int32Array;
}

export function createRow(layout: Layout): PackedRow {
  const words = new Int32Array(rowWords(layout));
  const floats = new Float32Array(words.buffer);
  let start = STAMP_WORDS;
  const columns = layout.columns.map(({ width }) => {
    const column = floats.subarray(start, start + width);
    start += width;
    return column;
  });
  return { layout, words, stamp: new Float64Array(words.buffer, 0, STAMP_WORDS / 2), columns };
}

export function copyRow({ layout, stamp, columns }: Row): Row {
  return { layout, stamp: stamp.slice(), columns: columns.map((column) => column.slice()) };
}
