/** A layer as research/notes/fit.py stores it. */
export interface StoredLayer {
  /** For each output, what one step of its weights is worth. */
  scales: number[];
  biases: number[];
  /** Base64 of int8 values: a row for each output. */
  weights: string;
}

/** The weights of each output. */
export function rowsOf({ scales, weights }: StoredLayer): number[][] {
  const integers = Int8Array.from(atob(weights), (byte) => byte.charCodeAt(0));
  const width = integers.length / scales.length;
  return scales.map((scale, row) => {
    return Array.from(integers.subarray(row * width, (row + 1) * width), (integer) => integer * scale);
  });
}
