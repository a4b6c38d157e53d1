/** A layer as the training stores it. */
export interface StoredLayer {
  /** For each output, what one step of its weights is worth. */
  scales: number[];
  biases: number[];
  /** A character for each weight, and a row of them for each output. Its steps are its distance from 'K'. */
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

const ZERO_CODE = 'K'.charCodeAt(0);

/** The weights of each output. */
export function rowsOf({ scales, weights }: StoredLayer): number[][] {
  const width = weights.length / scales.length;
  return scales.map((scale, row) => {
    const characters = weights.slice(row * width, (row + 1) * width);
    return Array.from(characters, (character) => (character.charCodeAt(0) - ZERO_CODE) * scale);
  });
}
