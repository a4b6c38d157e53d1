import type { ResamplerName } from '../config/types.js';
import { kaiserWindow } from './kaiser.js';

/** A resampler's low-pass filter. Distances are in input samples. */
export interface LowPass {
  /** From this distance on, the impulse response is 0. */
  reach: number;
  impulse(distance: number): number;
}

/** The default filter is flat up to, and silent from, these fractions of the lower Nyquist frequency. */
const PASS_EDGE = 0.9;
const STOP_EDGE = 1.05;
/** Kaiser's formulas fall short by up to a decibel at the edge, so this yields the promised 90 dB. */
const ATTENUATION_DB = 93;
const KAISER_BETA = 0.1102 * (ATTENUATION_DB - 8.7);

/** `nyquist` is the lower Nyquist frequency, as a fraction of the input's. The rates are as `up` to `down`. */
export const LOW_PASSES: Record<ResamplerName, (nyquist: number, up: number, down: number) => LowPass> = {
  default: (nyquist) => {
    const length = (ATTENUATION_DB - 7.95) / (2.285 * Math.PI * nyquist * (STOP_EDGE - PASS_EDGE));
    return windowedSinc((nyquist * (PASS_EDGE + STOP_EDGE)) / 2, Math.ceil(length / 2), kaiserWindow(KAISER_BETA));
  },
  // Fitted to the impulse responses of soxr's HQ recipe. It takes a longer filter where it needs two stages.
  soxrHq: (nyquist, up, down) => {
    const [halfWidth, beta] = Math.max(up, down) <= 4 ? [96.833, 13.04] : [101.5, 13.711];
    return windowedSinc(0.956872 * nyquist, halfWidth / nyquist, kaiserWindow(beta));
  },
  // Its defaults: a rolloff of 0.99, and six zero crossings under a Hann window.
  torchaudio: (nyquist) => windowedSinc(0.99 * nyquist, 6 / (0.99 * nyquist), hann),
};

/** A window's weight at a position from −1 to 1. */
type Taper = (position: number) => number;

function windowedSinc(cutoff: number, halfWidth: number, taper: Taper): LowPass {
  const impulse = (distance: number): number => {
    if (Math.abs(distance) >= halfWidth) return 0;
    const sinc = distance === 0 ? cutoff : Math.sin(Math.PI * cutoff * distance) / (Math.PI * distance);
    return sinc * taper(distance / halfWidth);
  };
  return { reach: Math.ceil(halfWidth), impulse };
}

function hann(position: number): number {
  return Math.cos((Math.PI * position) / 2) ** 2;
}
