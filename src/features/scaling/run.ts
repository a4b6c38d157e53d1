import type { LoopSet } from '../../engine/kernel.js';

/** The largest of `width` neighbours. An even width reaches one further down than up. */
export interface NeighbourMaxStep {
  op: 'neighbourMax';
  input: Float32Array;
  output: Float32Array;
  width: number;
}

/** output = input / divisor[0]^exponent, or zeros if the divisor is 0. */
export interface DivideStep {
  op: 'divide';
  input: Float32Array;
  divisor: Float32Array;
  exponent: number;
  output: Float32Array;
}

function neighbourMax({ input, output, width }: NeighbourMaxStep): void {
  for (let index = 0; index < output.length; index++) {
    const first = index - (width >> 1);
    const end = Math.min(first + width, input.length);
    let largest = 0;
    for (let at = Math.max(first, 0); at < end; at++) largest = Math.max(largest, input[at]!);
    output[index] = largest;
  }
}

function divide({ input, divisor, exponent, output }: DivideStep): void {
  const scale = divisor[0]! > 0 ? 1 / divisor[0]! ** exponent : 0;
  for (let index = 0; index < output.length; index++) output[index] = scale * input[index]!;
}

export const loops: LoopSet = {
  js: { neighbourMax, divide },
};
