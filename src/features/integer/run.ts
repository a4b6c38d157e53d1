/** The steps after the FFT. They hold whole numbers in doubles, where the original has 64-bit integers. */
import type { LoopSet } from '../../engine/loop-set.js';
import { integerSpectrum } from './run/fft.js';
import { BITS, LOG_SEGMENTS } from './run/formats.js';

const FRACTION_ONE = 2 ** BITS.fraction;
const NOISE_ONE = 2 ** BITS.noise;
const RATIO_ONE = 2 ** BITS.ratio;
const SHRUNK_ONE = 2 ** BITS.shrunk;
const OCTAVE = 2 ** BITS.octave;
const LOG_ONE = 2 ** BITS.log;
const LOG_SEGMENT = LOG_ONE / LOG_SEGMENTS;
const LN_2 = Math.round(Math.LN2 * LOG_ONE);

/** The root of each filter's sum of power, with the frame's shift undone. */
export interface IntegerBandsStep {
  op: 'integerBands';
  power: Float64Array;
  shift: Int32Array;
  firstBins: Int32Array;
  lengths: Int32Array;
  /** Filter after filter. */
  weights: Int32Array;
  bands: Float64Array;
}

function integerBands({ power, shift, firstBins, lengths, weights, bands }: IntegerBandsStep): void {
  for (let band = 0, weight = 0; band < bands.length; band++) {
    const first = firstBins[band]!;
    let sum = 0;
    for (let bin = first; bin < first + lengths[band]!; bin++) sum += weights[weight++]! * power[bin]!;
    bands[band] = Math.round(Math.sqrt(sum)) >> shift[0]!;
  }
}

/** Follows each band with an estimate of its noise, and subtracts that in place. */
export interface NoiseStep {
  op: 'subtractNoise';
  bands: Float64Array;
  noise: Float64Array;
  smoothing: Int32Array;
  minRemaining: number;
}

function subtractNoise({ bands, noise, smoothing, minRemaining }: NoiseStep): void {
  for (let band = 0; band < bands.length; band++) {
    const level = bands[band]! * NOISE_ONE;
    const share = smoothing[band]!;
    noise[band] = Math.floor((level * share + noise[band]! * (FRACTION_ONE - share)) / FRACTION_ONE);
    const aboveNoise = Math.floor((level - noise[band]!) / NOISE_ONE);
    bands[band] = Math.max(aboveNoise, Math.floor((bands[band]! * minRemaining) / FRACTION_ONE));
  }
}

/** In place: with r a band times the gain for its noise, r²/4 below 2 and r − 1 from there on. */
export interface GainStep {
  op: 'controlGain';
  bands: Float64Array;
  noise: Float64Array;
  /**
   * For each count of bits in the noise estimate: the gain at the start of that octave, its slope and its curvature.
   */
  gains: Int16Array;
  /** Brings a band times a gain to the format of r. */
  divisor: number;
}

function controlGain({ bands, noise, gains, divisor }: GainStep): void {
  for (let band = 0; band < bands.length; band++) {
    const bits = 32 - Math.clz32(noise[band]!);
    const place = Math.floor((noise[band]! * 2 * OCTAVE) / 2 ** bits) % OCTAVE;
    // The slope at this place keeps five more bits until the end.
    const slope = ((gains[3 * bits + 2]! * place) >> 5) + (gains[3 * bits + 1]! << 5);
    const sum = gains[3 * bits]! + ((Math.imul(slope, place) + (OCTAVE << 4)) >> (BITS.octave + 5));
    // With a low strength the gain overflows its 16 bits, and the original then reads it as a huge one.
    const gain = ((sum << 16) >> 16) >>> 0;
    const ratio = (Math.floor((bands[band]! * gain) / divisor) >>> 0) / RATIO_ONE;
    bands[band] = Math.floor(SHRUNK_ONE * (ratio < 2 ? (ratio * ratio) / 4 : ratio - 1));
  }
}

/** scale · 64 · ln(factor · band), and 0 for a band of 0. */
export interface IntegerLogStep {
  op: 'integerLog';
  bands: Float64Array;
  factor: number;
  /** How far log2 lies above a straight line across an octave, at the start of each segment. */
  corrections: Int32Array;
  scale: number;
  output: Float32Array;
}

function integerLog({ bands, factor, corrections, scale, output }: IntegerLogStep): void {
  for (let band = 0; band < bands.length; band++) {
    const value = Math.max(1, (bands[band]! * factor) >>> 0);
    const octave = 31 - Math.clz32(value);
    const fraction = Math.floor((value * LOG_ONE) / 2 ** octave) - LOG_ONE;
    const segment = (fraction / LOG_SEGMENT) | 0;
    const rise = corrections[segment + 1]! - corrections[segment]!;
    // The original divides by a whole octave here, not by a segment.
    const correction = corrections[segment]! + ((rise * (fraction % LOG_SEGMENT)) >> BITS.log);
    const natural = Math.round((LN_2 * (octave * LOG_ONE + fraction + correction)) / LOG_ONE);
    output[band] = scale * Math.round((natural * 2 ** BITS.result) / LOG_ONE);
  }
}

export const loops: LoopSet = { js: { integerSpectrum, integerBands, subtractNoise, controlGain, integerLog } };
