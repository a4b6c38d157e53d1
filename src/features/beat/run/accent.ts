import { SMOOTHER_FLOOR } from '../../../engine/limits.js';

/** Turns the onset detector's novelty into one accent for each tick of the tracker, whatever the music's loudness. */
export interface AccentStep {
  op: 'accent';
  novelty: Float32Array;
  framesPerTick: number;
  /** A novelty of this many times its running root mean square is an accent of 1. */
  fullScale: number;
  /** The least that this root mean square is taken to be, so that faint noise is not blown up. */
  quietest: number;
  /** No accent is larger, so that one crash cannot undo what many beats have shown. */
  largest: number;
  smoothing: number;
  state: Float64Array;
  /** 1 on the frames that end a tick. The tracker's other steps do nothing on the rest. */
  isTick: Int32Array;
  /** The accent, less its running mean. */
  output: Float32Array;
  /** The mean of the last two outputs. Such means line up even where beats fall between ticks. It is never 0. */
  blurred: Float32Array;
}

// The places in `state`.
const FRAMES = 0;
const SUM = 1;
const MEAN_SQUARE = 2;
const MEAN_ACCENT = 3;

/** Less would let the autocorrelation decay into denormals, which are slow. */
const FAINTEST = 1e-6;

export function accent(step: AccentStep): void {
  const { novelty, framesPerTick, smoothing, state, isTick, output } = step;
  state[FRAMES]! += 1;
  state[SUM]! += novelty[0]!;
  isTick[0] = state[FRAMES] === framesPerTick ? 1 : 0;
  if (isTick[0] === 0) return;

  const value = state[SUM]! / framesPerTick;
  state[FRAMES] = 0;
  state[SUM] = 0;
  // A bang counts as the largest accent and no more, or it would shrink the accents of many seconds.
  const clipped = Math.min(value, step.largest * step.fullScale * Math.sqrt(state[MEAN_SQUARE]!));
  const meanSquare = state[MEAN_SQUARE]! + smoothing * (clipped * clipped - state[MEAN_SQUARE]!);
  state[MEAN_SQUARE] = Math.max(meanSquare, step.quietest * step.quietest);

  const size = Math.min(value / (step.fullScale * Math.sqrt(state[MEAN_SQUARE]!)), step.largest);
  const mean = state[MEAN_ACCENT]! + smoothing * (size - state[MEAN_ACCENT]!);
  state[MEAN_ACCENT] = Math.max(mean, SMOOTHER_FLOOR);
  const blurred = (output[0]! + size - mean) / 2;
  step.blurred[0] = Math.abs(blurred) < FAINTEST ? FAINTEST : blurred;
  output[0] = size - mean;
}
