// result += left · right, in tiles of 4 rows by 8 columns, whose sums stay in registers.
// Every sum runs in the order of its terms, so the twin in ../product.ts gives the same bits.
// Addresses and strides are in bytes.

const FLOAT: usize = 4;
const VECTOR: usize = 16;
const TILE_ROWS: usize = 4;
const TILE_COLUMNS: usize = 8;
const TILE_ROW_BYTES: usize = TILE_COLUMNS * FLOAT;
/** Terms of a sum taken at once: few enough for their factors to stay in the cache. */
const PANEL_TERMS: usize = 256;

/** Stands in for a tile that hangs over the result's edge. */
const SPARE_TILE: usize = 0;
/** The columns of `right` that one tile needs, laid out in the order of use. */
const PANEL: usize = SPARE_TILE + TILE_ROWS * TILE_ROW_BYTES;

/** The first address that the caller may use. */
export const reservedBytes: usize = PANEL + PANEL_TERMS * TILE_ROW_BYTES;

/** May read, and then ignores, up to three rows past the end of `left`. */
export function addProduct(
  result: usize,
  left: usize,
  leftRowStride: usize,
  leftColumnStride: usize,
  right: usize,
  rightRowStride: usize,
  rightColumnStride: usize,
  rows: usize,
  terms: usize,
  columns: usize,
): void {
  const resultStride = columns * FLOAT;
  for (let term: usize = 0; term < terms; term += PANEL_TERMS) {
    const depth = min(PANEL_TERMS, terms - term);
    for (let column: usize = 0; column < columns; column += TILE_COLUMNS) {
      const width = min(TILE_COLUMNS, columns - column);
      const corner = right + term * rightRowStride + column * rightColumnStride;
      fillPanel(corner, rightRowStride, rightColumnStride, depth, width);
      for (let row: usize = 0; row < rows; row += TILE_ROWS) {
        const height = min(TILE_ROWS, rows - row);
        const tile = result + row * resultStride + column * FLOAT;
        const factors = left + row * leftRowStride + term * leftColumnStride;
        if (height === TILE_ROWS && width === TILE_COLUMNS) {
          addToTile(tile, resultStride, factors, leftRowStride, leftColumnStride, depth);
        } else {
          copyBlock(SPARE_TILE, TILE_ROW_BYTES, tile, resultStride, height, width);
          addToTile(SPARE_TILE, TILE_ROW_BYTES, factors, leftRowStride, leftColumnStride, depth);
          copyBlock(tile, resultStride, SPARE_TILE, TILE_ROW_BYTES, height, width);
        }
      }
    }
  }
}

function fillPanel(corner: usize, rowStride: usize, columnStride: usize, depth: usize, width: usize): void {
  const isContiguous = columnStride === FLOAT && width === TILE_COLUMNS;
  for (let term: usize = 0; term < depth; term++) {
    const from = corner + term * rowStride;
    const to = PANEL + term * TILE_ROW_BYTES;
    if (isContiguous) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, VECTOR), VECTOR);
      continue;
    }
    for (let column: usize = 0; column < TILE_COLUMNS; column++) {
      store<f32>(to + column * FLOAT, column < width ? load<f32>(from + column * columnStride) : 0);
    }
  }
}

function copyBlock(to: usize, toStride: usize, from: usize, fromStride: usize, height: usize, width: usize): void {
  for (let row: usize = 0; row < height; row++) {
    for (let column: usize = 0; column < width; column++) {
      store<f32>(to + row * toStride + column * FLOAT, load<f32>(from + row * fromStride + column * FLOAT));
    }
  }
}

function multiplyAdd(sum: v128, factor: v128, values: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, values));
}

/** Each of the four rows is held as two vectors: its low and its high columns. */
function addToTile(tile: usize, stride: usize, left: usize, rowStride: usize, termStride: usize, depth: usize): void {
  let low0 = v128.load(tile);
  let high0 = v128.load(tile, VECTOR);
  let low1 = v128.load(tile + stride);
  let high1 = v128.load(tile + stride, VECTOR);
  let low2 = v128.load(tile + 2 * stride);
  let high2 = v128.load(tile + 2 * stride, VECTOR);
  let low3 = v128.load(tile + 3 * stride);
  let high3 = v128.load(tile + 3 * stride, VECTOR);

  const panelEnd = PANEL + depth * TILE_ROW_BYTES;
  let factors = left;
  for (let panel = PANEL; panel < panelEnd; panel += TILE_ROW_BYTES) {
    const low = v128.load(panel);
    const high = v128.load(panel, VECTOR);
    let factor = v128.load32_splat(factors);
    low0 = multiplyAdd(low0, factor, low);
    high0 = multiplyAdd(high0, factor, high);
    factor = v128.load32_splat(factors + rowStride);
    low1 = multiplyAdd(low1, factor, low);
    high1 = multiplyAdd(high1, factor, high);
    factor = v128.load32_splat(factors + 2 * rowStride);
    low2 = multiplyAdd(low2, factor, low);
    high2 = multiplyAdd(high2, factor, high);
    factor = v128.load32_splat(factors + 3 * rowStride);
    low3 = multiplyAdd(low3, factor, low);
    high3 = multiplyAdd(high3, factor, high);
    factors += termStride;
  }

  v128.store(tile, low0);
  v128.store(tile, high0, VECTOR);
  v128.store(tile + stride, low1);
  v128.store(tile + stride, high1, VECTOR);
  v128.store(tile + 2 * stride, low2);
  v128.store(tile + 2 * stride, high2, VECTOR);
  v128.store(tile + 3 * stride, low3);
  v128.store(tile + 3 * stride, high3, VECTOR);
}
