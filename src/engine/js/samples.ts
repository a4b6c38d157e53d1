import { LARGEST_SAMPLE, SMALLEST_SAMPLE } from '../limits.js';
import type { AdmitStep, CutStep } from '../steps.js';

export function admit({ samples, scale, badCount }: AdmitStep, start: number, end: number): void {
  badCount[0] = 0;
  for (let index = start; index < end; index++) {
    const sample = samples[index]! * scale;
    const size = Math.abs(sample);
    const usable = size < LARGEST_SAMPLE;
    if (!usable) badCount[0]!++;
    samples[index] = usable && size > SMALLEST_SAMPLE ? sample : 0;
  }
}

export function cut({ input, output, removeMean, preEmphasis }: CutStep, start: number): void {
  let mean = 0;
  if (removeMean) {
    for (let index = 0; index < output.length; index++) mean += input[start + index]!;
    mean /= output.length;
  }
  let previous = input[start]! - mean;
  for (let index = 0; index < output.length; index++) {
    const sample = input[start + index]! - mean;
    output[index] = sample - preEmphasis * previous;
    previous = sample;
  }
}
