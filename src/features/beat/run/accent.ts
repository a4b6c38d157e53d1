import { SMOOTHER_FLOOR } from '../../../engine/limits.js';

/** Turns a curve of the onset detector into one accent for each tick of the tracker, whatever the music's loudness. */
export interface AccentStep {
  op: 'accent';
  input: Float32Array;
  framesPerTick: number;
  /** An input of this many times its running root mean square is an accent of 1. */
  fullScale: number;
  /** The least that this root mean square is taken to be, so that faint noise is not blown up. */
  quietest: number;
  /** It is at most the peak of this span of ticks and the one before, so that a bang is soon forgotten. */
  ticksPerSpan: number;
  /** No accent is larger, so that one crash cannot undo what many beats have shown. */
  largest: number;
  smoothing: number;
  state: Float64Array;
  /** 1 on the frames that end a tick. The tracker's other steps do nothing on the rest. */
  isTick: Int32Array;
  /** The accent, less its running mean. */
  output: Float32Array;
}

// The places in `state`.
const FRAMES = 0;
const SUM = 1;
const MEAN_SQUARE = 2;
const MEAN_ACCENT = 3;
const TICKS = 4;
const PEAK = 5;
const EARLIER_PEAK = 6;

export function accent(step: AccentStep): void {
  const { input, framesPerTick, smoothing, state, isTick, output } = step;
  state[FRAMES]! += 1;
  state[SUM]! += input[0]!;
  isTick[0] = state[FRAMES] === framesPerTick ? 1 : 0;
  if (isTick[0] === 0) return;

  const value = state[SUM]! / framesPerTick;
  state[FRAMES] = 0;
  state[SUM] = 0;

  state[TICKS] = (state[TICKS]! + 1) % step.ticksPerSpan;
  if (state[TICKS] === 0) {
    state[EARLIER_PEAK] = state[PEAK]!;
    state[PEAK] = 0;
  }
  state[PEAK] = Math.max(state[PEAK]!, value);
  const peak = Math.max(state[PEAK], state[EARLIER_PEAK]!);
  const meanSquare = state[MEAN_SQUARE]! + smoothing * (value * value - state[MEAN_SQUARE]!);
  state[MEAN_SQUARE] = Math.max(Math.min(meanSquare, peak * peak), step.quietest * step.quietest);

  const size = Math.min(value / (step.fullScale * Math.sqrt(state[MEAN_SQUARE])), step.largest);
  const mean = state[MEAN_ACCENT]! + smoothing * (size - state[MEAN_ACCENT]!);
  state[MEAN_ACCENT] = Math.max(mean, SMOOTHER_FLOOR);
  output[0] = size - mean;
}

/** The mean of two accents. */
export interface BlendStep {
  op: 'blendAccents';
  isTick: Int32Array;
  first: Float32Array;
  second: Float32Array;
  output: Float32Array;
  /** The mean of the last two outputs. Such means line up even where beats fall between ticks. It is never 0. */
  blurred: Float32Array;
}

/** Less would let the autocorrelation decay into denormals, which are slow. */
const FAINTEST = 1e-6;

export function blendAccents({ isTick, first, second, output, blurred }: BlendStep): void {
  if (isTick[0] === 0) return;
  const blend = (first[0]! + second[0]!) / 2;
  const mean = (output[0]! + blend) / 2;
  blurred[0] = Math.abs(mean) < FAINTEST ? FAINTEST : mean;
  output[0] = blend;
}
