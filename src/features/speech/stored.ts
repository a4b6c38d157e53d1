/** A layer as the training stores it. */
export interface StoredLayer {
  /** For each output, what one step of its weights is worth. */
  scales: number[];
  biases: number[];
  /** Base64 of int8 values: a row for each output. */
  weights: string;
}

/** A row's weights go by tap, oldest first; then by three neighbouring positions; then by channel. */
export interface StoredConvolution extends StoredLayer {
  /** The frames that it sees, and how many frames apart they lie. */
  taps: number;
  dilation: number;
  /** Positions of the input for each of the output. */
  stride: number;
}

export interface StoredNetwork {
  convolutions: StoredConvolution[];
  dense: StoredLayer;
  /** An LSTM's input, forget, cell and output gates. A row weighs the dense layer, then the LSTM's last output. */
  gates: StoredLayer;
  output: StoredLayer;
}

/** The weights of each output. */
export function rowsOf({ scales, weights }: StoredLayer): number[][] {
  const integers = Int8Array.from(atob(weights), (byte) => byte.charCodeAt(0));
  const width = integers.length / scales.length;
  return scales.map((scale, row) => {
    return Array.from(integers.subarray(row * width, (row + 1) * width), (integer) => integer * scale);
  });
}
