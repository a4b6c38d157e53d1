import type { CopyStep, ReplaceZerosStep } from '../steps.js';

export function copy({ input, output }: CopyStep): void {
  output.set(input);
}

export function replaceZeros({ input, value, output }: ReplaceZerosStep): void {
  for (let index = 0; index < output.length; index++) output[index] = input[index] === 0 ? value : input[index]!;
}
