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
  const { taps, advances, cursor } = step;
  let read = cursor[READ]!;
  let written = cursor[WRITTEN]!;
  let group = cursor[PHASE]!;
  while (read + taps <= end) {
    if (step.foldedTaps) filterFolded(step, read, written);
    else filterGroup(step, read, written, group);
    written += 4;
    read += advances[group]!;
    if (++group === advances.length) group = 0;
  }
  cursor[READ] = read;
  cursor[WRITTEN] = written;
  cursor[PHASE] = group;
}

function filterGroup(
  { input, output, taps, weights }: ResampleStep,
  read: number,
  written: number,
  group: number,
): void {
  for (let row = 0; row < 4; row++) {
    let sum = 0;
    for (let at = read, weight = 4 * (group * taps + row); at < read + taps; at += 4, weight += 16) {
      sum +=
        input[at]! * weights[weight]! +
        input[at + 1]! * weights[weight + 1]! +
        (input[at + 2]! * weights[weight + 2]! + input[at + 3]! * weights[weight + 3]!);
    }
    output[written + row] = sum;
  }
}

function filterFolded({ input, output, foldedTaps, weights }: ResampleStep, read: number, written: number): void {
  let outerEven = 0;
  let innerEven = 0;
  let innerOdd = 0;
  let outerOdd = 0;
  for (let tap = 0; 2 * tap < foldedTaps; tap++) {
    const early = input[read + tap]!;
    const late = input[read + foldedTaps - 1 - tap]!;
    const weight = 16 * (tap >> 2) + (tap & 3);
    outerEven += (early + late) * weights[weight]!;
    innerEven += (early + late) * weights[weight + 4]!;
    innerOdd += (early - late) * weights[weight + 8]!;
    outerOdd += (early - late) * weights[weight + 12]!;
  }
  output[written] = outerEven + outerOdd;
  output[written + 1] = innerEven + innerOdd;
  output[written + 2] = innerEven - innerOdd;
  output[written + 3] = outerEven - outerOdd;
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
