import type { AffineStep, DotStep, LogStep, PowerStep, ProductStep } from '../steps.js';

export function product({ input, output, groups, weights }: ProductStep): void {
  for (let row = 0, group = 0, base = 0; row < output.length; row++) {
    const lane = row & 3;
    const first = groups[group + 1 + lane]!;
    const end = Math.min(first + groups[group]!, input.length);
    let sum = 0;
    let at = first;
    let weight = base + 4 * lane;
    for (; at + 4 <= end; at += 4, weight += 16) {
      sum +=
        input[at]! * weights[weight]! +
        input[at + 1]! * weights[weight + 1]! +
        (input[at + 2]! * weights[weight + 2]! + input[at + 3]! * weights[weight + 3]!);
    }
    while (at < end) sum += input[at++]! * weights[weight++]!;
    output[row] = sum;
    if (lane === 3) {
      base += 4 * groups[group]!;
      group += 5;
    }
  }
}

export function dot({ left, right, output }: DotStep): void {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index]! * right[index]!;
  output[0] = sum;
}

export function affine({ input, output, scale, shift }: AffineStep): void {
  for (let index = 0; index < output.length; index++) output[index] = input[index]! * scale[index]! + shift[index]!;
}

export function log({ input, output, offset, floor, gain, bias }: LogStep): void {
  for (let index = 0; index < output.length; index++) {
    output[index] = gain * Math.log(Math.max(input[index]! + offset, floor)) + bias;
  }
}

export function power({ input, output, offset, floor, gain, bias, exponent }: PowerStep): void {
  for (let index = 0; index < output.length; index++) {
    const base = Math.max(input[index]! + offset, floor);
    output[index] = gain * (exponent === 0.5 ? Math.sqrt(base) : base ** exponent) + bias;
  }
}
