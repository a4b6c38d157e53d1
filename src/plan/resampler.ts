import type { ResamplerPlan } from '../engine/resampler.js';

/** The filter is flat up to, and silent from, these fractions of the lower Nyquist frequency. */
const PASS_EDGE = 0.9;
const STOP_EDGE = 1.05;
/** Kaiser's formulas fall short by up to a decibel at the edge, so this yields the promised 90 dB. */
const ATTENUATION_DB = 93;
const KAISER_BETA = 0.1102 * (ATTENUATION_DB - 8.7);

/** A larger table would cost more in cache misses than interpolation does. */
const MAX_WEIGHTS = 2 ** 19;
/** Blending between this many delays per period of the lower rate errs by less than −100 dB. */
const INTERPOLATED_PHASES = 512;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-10 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** Plans a Kaiser-windowed sinc from `inputRate` into `output`, for blocks of up to `blockSize` samples. */
export function planResampler(
  inputRate: number,
  outputRate: number,
  blockSize: number,
  output: Float32Array,
): ResamplerPlan {
  const up = outputRate / greatestCommonDivisor(inputRate, outputRate);
  const down = (up * inputRate) / outputRate;
  // Frequencies are in half-cycles per input sample, and distances in input samples.
  const nyquist = Math.min(1, up / down);
  const cutoff = (nyquist * (PASS_EDGE + STOP_EDGE)) / 2;
  const reach = Math.ceil((ATTENUATION_DB - 7.95) / (2.285 * Math.PI * nyquist * (STOP_EDGE - PASS_EDGE)) / 2);
  const peak = besselI0(KAISER_BETA);
  const impulse = (distance: number): number => {
    if (Math.abs(distance) >= reach) return 0;
    const sinc = distance === 0 ? cutoff : Math.sin(Math.PI * cutoff * distance) / (Math.PI * distance);
    return (sinc * besselI0(KAISER_BETA * Math.sqrt(1 - (distance / reach) ** 2))) / peak;
  };

  const lead = reach - 1;
  const groups = up / greatestCommonDivisor(up, 4);
  const taps = 4 * Math.ceil((2 * reach + Math.ceil((3 * down) / up)) / 4);
  const delaySeconds = (taps - lead) / inputRate;
  const buffers = { input: new Float32Array(taps + 2 * blockSize), output, cursor: new Int32Array(3) };

  if (4 * groups * taps > MAX_WEIGHTS) {
    const phases = Math.ceil(INTERPOLATED_PHASES * nyquist);
    const weights = new Float32Array((phases + 1) * taps).map((_, at) =>
      impulse((at % taps) - lead - Math.floor(at / taps) / phases),
    );
    return { lead, delaySeconds, step: { op: 'interpolate', ...buffers, up, down, taps, weights } };
  }

  const firstInput = (group: number): number => Math.floor((4 * group * down) / up);
  const weights = new Float32Array(4 * groups * taps).map((_, at) => {
    const group = Math.floor(at / (4 * taps));
    const tap = 4 * ((at % (4 * taps)) >> 4) + (at & 3);
    const outputIndex = 4 * group + ((at >> 2) & 3);
    return impulse(firstInput(group) + tap - lead - (outputIndex * down) / up);
  });
  const advances = new Int32Array(groups).map((_, group) => firstInput(group + 1) - firstInput(group));
  return { lead, delaySeconds, step: { op: 'resample', ...buffers, taps, weights, advances } };
}
