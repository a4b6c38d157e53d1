import type { Layout } from '../plan/layout.js';
import { rowWords, STAMP_WORDS } from './protocol.js';

/** Room for one frame as a ring holds it, and views of its parts. */
export interface Row {
  layout: Layout;
  words: Int32Array;
  stamp: Float64Array;
  columns: Float32Array[];
}

export function createRow(layout: Layout): Row {
  const words = new Int32Array(rowWords(layout));
  let end = STAMP_WORDS;
  const columns = layout.columns.map(({ width }) => {
    end += width;
    return new Float32Array(words.buffer, 4 * (end - width), width);
  });
  return { layout, words, stamp: new Float64Array(words.buffer, 0, STAMP_WORDS / 2), columns };
}
