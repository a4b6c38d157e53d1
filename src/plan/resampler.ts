import type { Settings } from '../config/resolve.js';
import type { FramingPlan, ResamplerPlan } from '../engine/plan.js';
import { LOW_PASSES } from './low-pass.js';
import { pairUp } from './mirror-pairs.js';

/** A larger table would cost more in cache misses than interpolation does. */
const MAX_WEIGHTS = 2 ** 19;
/** Blending between this many delays per period of the lower rate errs by less than −100 dB. */
const INTERPOLATED_PHASES = 512;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Plans resampling into the samples of `framing`, for blocks of up to `blockSize` samples. */
export function planResampler(settings: Settings, blockSize: number, framing: FramingPlan): ResamplerPlan {
  const { inputRate, sampleRate: outputRate, resampler } = settings;
  const up = outputRate / greatestCommonDivisor(inputRate, outputRate);
  const down = (up * inputRate) / outputRate;
  const nyquist = Math.min(1, up / down);
  const { reach, impulse } = LOW_PASSES[resampler](nyquist, up, down);

  const lead = reach - 1;
  const taps = 8 * Math.ceil((2 * reach + Math.ceil((3 * down) / up)) / 8);
  const timing = { name: resampler, lead, delaySeconds: (taps - lead) / inputRate };
  const shared = { up, down, taps, output: framing.samples, cursor: new Int32Array(2) };
  const inputWith = (margin: number): Float32Array => new Float32Array(taps + 3 * blockSize + 2 * margin);

  // After this many outputs, both the filters and the groups of four repeat.
  const cycle = (4 * up) / greatestCommonDivisor(up, 4);
  if (cycle * taps <= MAX_WEIGHTS) {
    const { margin, firstOutput, ...tables } = pairUp({ up, down, cycle, taps, reach, impulse }, framing);
    const step = { op: 'resample', ...shared, ...tables, input: inputWith(margin) } as const;
    return { ...timing, groupSize: 4, margin, firstOutput, step };
  }

  const phases = Math.ceil(INTERPOLATED_PHASES * nyquist);
  const weights = new Float32Array((phases + 1) * taps).map((_, at) =>
    impulse((at % taps) - lead - Math.floor(at / taps) / phases),
  );
  const step = { op: 'interpolate', ...shared, period: up, weights, input: inputWith(0) } as const;
  return { ...timing, groupSize: 1, margin: 0, firstOutput: 0, step };
}
