import type { ResamplerName } from '../config/types.js';
import { kaiserWindow } from './kaiser.js';
import { soxrFilter } from './soxr.js';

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

const SOXR_CUTOFF = 0.956872;
/** A droop fades below the cutoff as exp(DROOP_DECAY · (f / cutoff − 1)). Fitted to soxr's response. */
const DROOP_DECAY = 11.5;

/** `nyquist` is the lower Nyquist frequency, as a fraction of the input's. The rates are as `up` to `down`. */
export const LOW_PASSES: Record<ResamplerName, (nyquist: number, up: number, down: number) => LowPass> = {
  default: (nyquist) => {
    const length = (ATTENUATION_DB - 7.95) / (2.285 * Math.PI * nyquist * (STOP_EDGE - PASS_EDGE));
    return windowedSinc((nyquist * (PASS_EDGE + STOP_EDGE)) / 2, Math.ceil(length / 2), kaiserWindow(KAISER_BETA));
  },
  soxrHq: (nyquist, up, down) => {
    const { halfWidth, beta, droop } = soxrFilter(up, down);
    return windowedSinc(SOXR_CUTOFF * nyquist, halfWidth / nyquist, kaiserWindow(beta), droop);
  },
  // Its defaults: a rolloff of 0.99, and six zero crossings under a Hann window.
  torchaudio: (nyquist) => windowedSinc(0.99 * nyquist, 6 / (0.99 * nyquist), hann),
};

/** A window's weight at a position from −1 to 1. */
type Taper = (position: number) => number;

function windowedSinc(cutoff: number, halfWidth: number, taper: Taper, droop = 0): LowPass {
  const impulse = (distance: number): number => {
    if (Math.abs(distance) >= halfWidth) return 0;
    const sinc = distance === 0 ? cutoff : Math.sin(Math.PI * cutoff * distance) / (Math.PI * distance);
    const lost = droop && droop * cutoff * droopImpulse(Math.PI * cutoff * distance);
    return (sinc - lost) * taper(distance / halfWidth);
  };
  return { reach: Math.ceil(halfWidth), impulse };
}

/** The inverse Fourier transform of a droop that is 1 at the cutoff. `phase` is that of a tone at the cutoff. */
function droopImpulse(phase: number): number {
  return (DROOP_DECAY * Math.cos(phase) + phase * Math.sin(phase)) / (DROOP_DECAY ** 2 + phase ** 2);
}

function hann(position: number): number {
  return Math.cos((Math.PI * position) / 2) ** 2;
}
