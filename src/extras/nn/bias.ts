import type { Parameter } from './layer.js';

/** The biases, once for each row: the start of a sum of products. */
export function repeatBiases({ values }: Parameter, rows: number): Float32Array {
  const repeated = new Float32Array(rows * values.length);
  if (rows > 0) repeated.set(values);
  for (let filled = values.length; filled < repeated.length; filled *= 2) repeated.copyWithin(filled, 0, filled);
  return repeated;
}

/** A bias is in every row, so its gradient is the sum of theirs. */
export function addBiasGradient({ gradient }: Parameter, outputGradient: Float32Array): void {
  for (let row = 0; row < outputGradient.length; row += gradient.length) {
    for (let channel = 0; channel < gradient.length; channel++) gradient[channel]! += outputGradient[row + channel]!;
  }
}
