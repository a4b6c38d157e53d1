import type { LoopSet } from '../../engine/kernel.js';
import type { Field } from '../../engine/simd/fields.js';
import { wasmText } from './generated/wasm.js';

/** output = [the least of the input, the greatest]. */
export interface ExtremesStep {
  op: 'extremes';
  input: Float32Array;
  output: Float32Array;
}

function extremes({ input, output }: ExtremesStep): void {
  let least = input[0]!;
  let greatest = least;
  for (let index = 1; index < input.length; index++) {
    const sample = input[index]!;
    if (sample < least) least = sample;
    if (sample > greatest) greatest = sample;
  }
  output[0] = least;
  output[1] = greatest;
}

const extremesFields = ({ input, output }: ExtremesStep): Field[] => [input, input.length, output];

export const loops: LoopSet = { js: { extremes }, simd: { wasmText, fields: { extremes: extremesFields } } };
