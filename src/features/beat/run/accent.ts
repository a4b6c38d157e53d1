import { SMOOTHER_FLOOR } from '../../../engine/limits.js';

/** Turns curves of the onset detector into accents, one for each curve and tick, whatever the music's loudness. */
export interface AccentStep {
  op: 'accent';
  /** A value for each curve. */
  input: Float32Array;
  framesPerTick: number;
  /** An input of this many times its running root mean square is an accent of 1. */
  fullScale: number;
  /** The least that this root mean square is taken to be, so that faint noise is not blown up. */
  quietest: number;
  /** It is at most the input's peak in this span of ticks and the one before, so that a long bang is soon forgotten. */
  ticksPerSpan: number;
  /** An input of more than this many times that peak counts as none. So a click leaves no trace, however loud it is. */
  largestRatio: number;
  /** A row of inputs for each of the last ticks, newest first. They are too recent to be part of the peaks. */
  latest: Float32Array;
  smoothing: number;
  /** The running means catch up faster when a sound is new. They start with this share of their full memory. */
  firstMemory: number;
  /** Frames into the tick, and ticks into the span. */
  clock: Int32Array;
  /** `STATE_SIZE` values for each curve. */
  state: Float64Array;
  /** 1 on the frames that end a tick. The tracker's other steps do nothing on the rest. */
  isTick: Int32Array;
  /** Each accent, less its running mean. None is over 1, so that one crash cannot undo what many beats have shown. */
  output: Float32Array;
}

// The places in `clock`.
const FRAMES = 0;
const TICKS = 1;

// The places in a curve's `state`.
const SUM = 0;
const PEAK = 1;
const EARLIER_PEAK = 2;
const MEMORY = 3;
const MEAN_SQUARE = 4;
const MEAN_ACCENT = 5;
export const STATE_SIZE = 6;

export function accent(step: AccentStep): void {
  const { input, framesPerTick, clock, state, isTick, output } = step;
  for (let curve = 0; curve < input.length; curve++) state[curve * STATE_SIZE + SUM]! += input[curve]!;
  clock[FRAMES] = (clock[FRAMES]! + 1) % framesPerTick;
  isTick[0] = clock[FRAMES] === 0 ? 1 : 0;
  if (isTick[0] === 0) return;

  followPeaks(step);
  for (let curve = 0; curve < output.length; curve++) judge(step, curve);
}

/** Moves the oldest of the latest inputs into the peaks, and makes room for new ones. */
function followPeaks({ input, ticksPerSpan, latest, clock, state }: AccentStep): void {
  const curves = input.length;
  const oldestRow = latest.length - curves;
  clock[TICKS] = (clock[TICKS]! + 1) % ticksPerSpan;
  for (let curve = 0; curve < curves; curve++) {
    const at = curve * STATE_SIZE;
    if (clock[TICKS] === 0) {
      state[at + EARLIER_PEAK] = state[at + PEAK]!;
      state[at + PEAK] = 0;
    }
    state[at + PEAK] = Math.max(state[at + PEAK]!, latest[oldestRow + curve]!);
  }
  latest.copyWithin(curves, 0);
}

/** Works out one curve's accent in the tick that has just ended. */
function judge(step: AccentStep, curve: number): void {
  const { quietest, latest, state, output } = step;
  const at = curve * STATE_SIZE;
  latest[curve] = state[at + SUM]! / step.framesPerTick;
  state[at + SUM] = 0;
  const peak = Math.max(state[at + PEAK]!, state[at + EARLIER_PEAK]!);
  const value = latest[curve] * Number(latest[curve] <= step.largestRatio * peak);

  const longerMemory = state[at + MEMORY]! + step.smoothing * (1 - state[at + MEMORY]!);
  const memory = Math.max(Number(peak > quietest) * longerMemory, step.firstMemory);
  state[at + MEMORY] = memory;
  const smoothing = step.smoothing / memory;

  const freeMeanSquare = state[at + MEAN_SQUARE]! + smoothing * (value * value - state[at + MEAN_SQUARE]!);
  const meanSquare = Math.max(Math.min(freeMeanSquare, peak * peak), quietest * quietest);
  state[at + MEAN_SQUARE] = meanSquare;

  const size = Math.min(value / (step.fullScale * Math.sqrt(meanSquare)), 1);
  const mean = state[at + MEAN_ACCENT]! + smoothing * (size - state[at + MEAN_ACCENT]!);
  state[at + MEAN_ACCENT] = Math.max(mean, SMOOTHER_FLOOR);
  output[curve] = size - mean;
}

/** The mean of two accents over the last two ticks. Such means line up even where beats fall between ticks. It is never 0. */
export interface BlendStep {
  op: 'blendAccents';
  isTick: Int32Array;
  first: Float32Array;
  second: Float32Array;
  previous: Float32Array;
  output: Float32Array;
}

/** Less would let the autocorrelation decay into denormals, which are slow. */
const FAINTEST = 1e-6;

export function blendAccents({ isTick, first, second, previous, output }: BlendStep): void {
  if (isTick[0] === 0) return;
  const blend = (first[0]! + second[0]!) / 2;
  const mean = (previous[0]! + blend) / 2;
  output[0] = Math.abs(mean) < FAINTEST ? FAINTEST : mean;
  previous[0] = blend;
}
