import { SMALLEST_SAMPLE } from '../../../engine/limits.js';

/** Takes away whatever repeats at the period of the mains: a comb filter with a notch on each harmonic. */
export interface HumFilter {
  /** The hum as it has been estimated over the last period: a ring, one longer than that period's whole samples. */
  ring: Float32Array;
  oldest: Int32Array;
  /** The rest of the period, in samples. */
  fraction: number;
  /** The share of what is left in a sample that is added to the estimate. */
  learning: number;
}

/** Keeps the newest samples of a stream, oldest first, without their offset and their hum. */
export interface HistoryStep {
  op: 'keepHistory';
  input: Float32Array;
  /** The running mean, and the weight of a new sample in it. */
  offset: Float64Array;
  smoothing: number;
  hum: HumFilter | undefined;
  output: Float32Array;
}

export function keepHistory(step: HistoryStep, start: number, end: number): void {
  const { output, hum } = step;
  for (let first = start; first < end; first += output.length) {
    const count = Math.min(end - first, output.length);
    output.copyWithin(0, count);
    appendWithoutOffset(step, first, count);
    if (hum) removeHum(hum, output, output.length - count);
  }
}

function appendWithoutOffset({ input, offset, smoothing, output }: HistoryStep, first: number, count: number): void {
  const kept = output.length - count;
  const memory = 1 - smoothing;
  let mean = offset[0]!;
  for (let at = 0; at < count; at++) {
    const sample = input[first + at]!;
    output[kept + at] = sample - mean;
    mean = memory * mean + smoothing * sample;
    // In digital silence it would decay into denormals, which are slow.
    if (Math.abs(mean) < SMALLEST_SAMPLE) mean = 0;
  }
  offset[0] = mean;
}

function removeHum({ ring, oldest, fraction, learning }: HumFilter, samples: Float32Array, first: number): void {
  let place = oldest[0]!;
  for (let at = first; at < samples.length; at++) {
    const next = place + 1 < ring.length ? place + 1 : 0;
    const hum = fraction * ring[place]! + (1 - fraction) * ring[next]!;
    const rest = samples[at]! - hum;
    const estimate = hum + learning * rest;
    samples[at] = rest;
    ring[place] = Math.abs(estimate) < SMALLEST_SAMPLE ? 0 : estimate;
    place = next;
  }
  oldest[0] = place;
}
