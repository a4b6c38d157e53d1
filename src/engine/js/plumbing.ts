import type { CopyStep, DivideStep, NeighbourMaxStep, ReplaceZerosStep } from '../steps.js';

export function copy({ input, output }: CopyStep): void {
  output.set(input);
}

export function neighbourMax({ input, output, width }: NeighbourMaxStep): void {
  for (let index = 0; index < output.length; index++) {
    const first = index - (width >> 1);
    const end = Math.min(first + width, input.length);
    let largest = 0;
    for (let at = Math.max(first, 0); at < end; at++) largest = Math.max(largest, input[at]!);
    output[index] = largest;
  }
}

export function replaceZeros({ input, value, output }: ReplaceZerosStep): void {
  for (let index = 0; index < output.length; index++) output[index] = input[index] === 0 ? value : input[index]!;
}

export function divide({ input, divisor, exponent, output }: DivideStep): void {
  const scale = divisor[0]! > 0 ? 1 / divisor[0]! ** exponent : 0;
  for (let index = 0; index < output.length; index++) output[index] = scale * input[index]!;
}
