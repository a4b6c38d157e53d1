// Small operations on arrays that hold whole rows.

/** `count` columns from `first` on, out of rows of `width` values. */
export function takeColumns(rows: Float32Array, width: number, first: number, count: number): Float32Array {
  const rowCount = rows.length / width;
  const columns = new Float32Array(rowCount * count);
  for (let row = 0; row < rowCount; row++) {
    const start = row * width + first;
    columns.set(rows.subarray(start, start + count), row * count);
  }
  return columns;
}

/** The opposite of `takeColumns`: writes `columns` into rows of `width` values, from `first` on. */
export function putColumns(rows: Float32Array, width: number, first: number, columns: Float32Array): void {
  const rowCount = rows.length / width;
  const count = columns.length / rowCount;
  for (let row = 0; row < rowCount; row++) {
    rows.set(columns.subarray(row * count, (row + 1) * count), row * width + first);
  }
}

/** Sets arrays of `rowCount` rows side by side. */
export function joinColumns(rowCount: number, ...parts: Float32Array[]): Float32Array {
  const rows = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let first = 0;
  for (const part of parts) {
    putColumns(rows, rows.length / rowCount, first, part);
    first += part.length / rowCount;
  }
  return rows;
}

/** Sets arrays end to end. */
export function joinRows(parts: Float32Array[]): Float32Array {
  return joinColumns(1, ...parts);
}

/** sum += values. Returns `sum`. */
export function addTo(sum: Float32Array, values: Float32Array): Float32Array {
  for (let at = 0; at < sum.length; at++) sum[at]! += values[at]!;
  return sum;
}

/** left × right, value by value. */
export function timesEach(left: Float32Array, right: Float32Array): Float32Array {
  const products = new Float32Array(left.length);
  for (let at = 0; at < products.length; at++) products[at] = left[at]! * right[at]!;
  return products;
}

/** Each row times its own gain. */
export function scaleRows(rows: Float32Array, gains: Float32Array): Float32Array {
  const width = rows.length / gains.length;
  const scaled = new Float32Array(rows.length);
  for (let row = 0; row < gains.length; row++) {
    const gain = gains[row]!;
    for (let at = row * width; at < (row + 1) * width; at++) scaled[at] = gain * rows[at]!;
  }
  return scaled;
}
