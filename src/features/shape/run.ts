import type { LoopSet } from '../../engine/kernel.js';

/** Changes of sign per sample. */
export interface CrossingsStep {
  op: 'crossings';
  input: Float32Array;
  output: Float32Array;
}

function crossings({ input, output }: CrossingsStep): void {
  // As in librosa, a sample within 1e-10 of zero is zero, and zero is positive.
  let wasNegative = +(input[0]! < -1e-10);
  let count = 0;
  for (let index = 1; index < input.length; index++) {
    // Arithmetic, because noise defeats the prediction of a branch.
    const isNegative = +(input[index]! < -1e-10);
    count += isNegative ^ wasNegative;
    wasNegative = isNegative;
  }
  output[0] = count / input.length;
}

/** The deviation, skewness and kurtosis of frequency, weighted by a spectrum whose sum is `total`. */
export interface MomentsStep {
  op: 'moments';
  input: Float32Array;
  frequencies: Float32Array;
  total: Float32Array;
  centroid: Float32Array;
  output: Float32Array;
}

function moments({ input, frequencies, total, centroid, output }: MomentsStep): void {
  const centre = centroid[0]!;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let bin = 0; bin < input.length; bin++) {
    const distance = frequencies[bin]! - centre;
    const term = input[bin]! * distance * distance;
    second += term;
    third += term * distance;
    fourth += term * distance * distance;
  }
  const variance = second / total[0]!;
  output[0] = second > 0 ? Math.sqrt(variance) : 0;
  output[1] = second > 0 ? third / second / Math.sqrt(variance) : 0;
  output[2] = second > 0 ? fourth / second / variance : 0;
}

/** The lowest frequency at which the running sum of a spectrum reaches `fraction` of its `total`. */
export interface RolloffStep {
  op: 'rolloff';
  input: Float32Array;
  frequencies: Float32Array;
  total: Float32Array;
  fraction: number;
  output: Float32Array;
}

function rolloff({ input, frequencies, total, fraction, output }: RolloffStep): void {
  let bin = 0;
  let missing = fraction * total[0]! - input[0]!;
  while (missing > 0 && bin < input.length - 1) missing -= input[++bin]!;
  output[0] = frequencies[bin]!;
}

/** The geometric mean of max(input, floor) over its arithmetic mean. `logs` holds the logarithm of each value. */
export interface FlatnessStep {
  op: 'flatness';
  input: Float32Array;
  logs: Float32Array;
  floor: number;
  output: Float32Array;
}

function flatness({ input, logs, floor, output }: FlatnessStep): void {
  const bins = input.length;
  let sum = 0;
  let logSum = 0;
  for (let bin = 0; bin < bins; bin++) {
    sum += input[bin]! > floor ? input[bin]! : floor;
    logSum += logs[bin]!;
  }
  output[0] = Math.min(1, (Math.exp(logSum / bins) * bins) / sum);
}

/** Σ max(0, input − the input of the frame before). */
export interface FluxStep {
  op: 'flux';
  input: Float32Array;
  previous: Float32Array;
  output: Float32Array;
}

function flux({ input, previous, output }: FluxStep): void {
  let sum = 0;
  for (let bin = 0; bin < input.length; bin++) {
    const change = input[bin]! - previous[bin]!;
    sum += change + Math.abs(change);
  }
  previous.set(input);
  output[0] = sum / 2;
}

export const loops: LoopSet = { js: { crossings, moments, rolloff, flatness, flux } };
