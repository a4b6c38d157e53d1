import { PCEN_CEILING, SMOOTHER_FLOOR } from '../limits.js';
import type { AffineStep, DotStep, LogStep, PcenStep, PowerStep, ProductStep } from '../steps.js';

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

export function pcen(step: PcenStep): void {
  const { input, tracked, output, smoother, scale, gain, bias, power, epsilon } = step;
  const smoothing = step.smoothing[0]!;
  step.smoothing[0] = step.smoothing[1]!;
  const atSilence = bias ** power;
  for (let band = 0; band < output.length; band++) {
    const followed = Math.min(scale * tracked[band]!, PCEN_CEILING);
    const smoothed = Math.max((1 - smoothing) * smoother[band]! + smoothing * followed, SMOOTHER_FLOOR);
    smoother[band] = smoothed;
    const ratio = Math.min(scale * input[band]! * Math.exp(-gain * Math.log(epsilon + smoothed)), PCEN_CEILING);
    if (power === 0) output[band] = Math.log1p(ratio);
    else if (bias === 0) output[band] = Math.min(ratio ** power, PCEN_CEILING);
    else if (power === 0.5) output[band] = ratio / (Math.sqrt(ratio + bias) + atSilence);
    else output[band] = Math.min(atSilence * Math.expm1(power * Math.log1p(ratio / bias)), PCEN_CEILING);
  }
}
