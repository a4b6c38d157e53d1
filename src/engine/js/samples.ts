import { LARGEST_SAMPLE, SMALLEST_SAMPLE } from '../limits.js';
import { type AdmitStep, type CutStep, PHASE, READ, type ResampleStep, WRITTEN } from '../steps.js';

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

export function resample(step: ResampleStep, _start: number, end: number): void {
  const { input, output, taps, weights, advances, cursor } = step;
  let read = cursor[READ]!;
  let written = cursor[WRITTEN]!;
  let group = cursor[PHASE]!;
  while (read + taps <= end) {
    for (let row = 0; row < 4; row++) {
      let sum = 0;
      for (let at = read, weight = 4 * (group * taps + row); at < read + taps; at += 4, weight += 16) {
        sum +=
          input[at]! * weights[weight]! +
          input[at + 1]! * weights[weight + 1]! +
          (input[at + 2]! * weights[weight + 2]! + input[at + 3]! * weights[weight + 3]!);
      }
      output[written++] = sum;
    }
    read += advances[group]!;
    if (++group === advances.length) group = 0;
  }
  cursor[READ] = read;
  cursor[WRITTEN] = written;
  cursor[PHASE] = group;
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
