import type { LoopSet } from '../../engine/kernel.js';

/**
 * McLeod's normalised square difference: n(τ) = 2·Σ x[j]·x[j+τ] / Σ (x[j]² + x[j+τ]²), which is 1 at a period.
 * Lags lie `spacing` samples apart, and reach about half the frame.
 */
export interface SimilarityStep {
  op: 'similarity';
  frame: Float32Array;
  /** Σ frame² */
  energy: Float32Array;
  /** The numerator for each lag, in any unit. */
  correlation: Float32Array;
  spacing: number;
  output: Float64Array;
}

function similarity({ frame, energy, correlation, spacing, output }: SimilarityStep): void {
  const last = frame.length - 1;
  let overlap = 2 * energy[0]!;
  // Silence gives NaN, which is no peak.
  const scale = overlap / correlation[0]!;
  let pair = 0;
  for (let lag = 0, dropped = 0; lag < output.length; lag++) {
    // Each sample of shift drops one from either end of the overlap. The last pair is only partly gone.
    const shift = lag * spacing;
    for (const reach = shift | 0; dropped <= reach; dropped++) {
      const head = frame[dropped]!;
      const tail = frame[last - dropped]!;
      pair = head * head + tail * tail;
      overlap -= pair;
    }
    output[lag] = (scale * correlation[lag]!) / (overlap + (dropped - shift) * pair);
  }
}

/** Picks the period from the similarity. The output is the pitch in Hz, its confidence, and its MIDI number. */
export interface PeriodStep {
  op: 'period';
  input: Float64Array;
  /** Lags in a second. */
  lagRate: number;
  firstLag: number;
  minConfidence: number;
  tuningHz: number;
  /** Work space: the lag and the height of the highest peak in each positive lobe. */
  lags: Int32Array;
  heights: Float32Array;
  output: Float32Array;
}

/** Every multiple of the period is a peak. The first one that comes this close to the highest is the period. */
const NEAR_HIGHEST = 0.9;

function period({ input, lagRate, firstLag, minConfidence, tuningHz, lags, heights, output }: PeriodStep): void {
  const end = input.length - 1;
  let lobes = 0;
  let highest = 0;
  let lag = 0;
  while (lag < end && input[lag]! > 0) lag++;
  for (lag = Math.max(lag, firstLag); lag < end; lag++) {
    let top = 0;
    for (; lag < end && input[lag]! > 0; lag++) {
      const rise = input[lag]! - input[lag - 1]!;
      const fall = input[lag]! - input[lag + 1]!;
      if (rise <= 0 || fall < 0) continue;
      // The vertex of the parabola through the three points.
      const height = input[lag]! + ((rise - fall) * (rise - fall)) / (8 * (rise + fall));
      if (height > top) {
        top = height;
        lags[lobes] = lag;
      }
    }
    if (top > 0) heights[lobes++] = top;
    if (top > highest) highest = top;
  }

  output[0] = output[1] = output[2] = 0;
  if (lobes === 0) return;
  let lobe = 0;
  while (heights[lobe]! < NEAR_HIGHEST * highest) lobe++;
  output[1] = Math.min(heights[lobe]!, 1);
  if (output[1] < minConfidence) return;

  // A cosine through the three points places a narrow peak far better than the parabola does.
  lag = lags[lobe]!;
  const before = input[lag - 1]! / input[lag]!;
  const after = input[lag + 1]! / input[lag]!;
  const radians = Math.acos(Math.max(-1, (before + after) / 2));
  const hz = lagRate / (lag + Math.atan2(after - before, 2 * Math.sin(radians)) / radians);
  output[0] = hz;
  output[2] = 69 + 12 * Math.log2(hz / tuningHz);
}

export const loops: LoopSet = { js: { similarity, period } };
