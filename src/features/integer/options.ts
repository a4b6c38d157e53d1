import { boolean, type Check, fields, listOf, number, refuse } from '../../config/check.js';
import { fraction, MAX_BANDS } from '../../config/limits.js';
import { type FamilyOptions, type Filled, nextPowerOfTwo, refuseUnused } from '../../config/resolve.js';
import type { MelConfig, MelSettings } from '../mel/options.js';

/** The option that turns `logMel` to integer arithmetic. */
export interface FixedPointConfig {
  /** Computes `logMel` as a microcontroller does, in place of the float FFT and `compression`. Default: not. */
  fixedPoint?: FixedPointOptions;
}

/**
 * The integer front end of TensorFlow Lite Micro. The samples are rounded to 16 bits, so they need `input.scale`
 * 32768. Each band is the root of its power, less a running estimate of its noise, over a power of that estimate;
 * `logMel` is 64 times its natural logarithm, times `scale`.
 */
export interface FixedPointOptions {
  /** b in noise ← (1 − b)·noise + b·band, for each frame. The list repeats over the bands. Default [0.025, 0.06]. */
  noiseSmoothing?: readonly number[];
  /** The share of a band that is left however loud the noise is; 1 subtracts none. Default 0.05. */
  minRemaining?: number;
  /** Whether each band is divided by (noise + gainOffset)^gainStrength. Default true. */
  gainControl?: boolean;
  /** From 0 to 1. Default 0.95. */
  gainStrength?: number;
  /** In the units of a band's magnitude. Default 80. */
  gainOffset?: number;
  /** Multiplies the integer result. Default 1. */
  scale?: number;
}

export interface FixedPointSettings extends MelSettings {
  fixedPoint?: Filled<FixedPointOptions>;
}

const FFT_SIZES = { min: 64, max: 4096 };

const checks: Record<keyof FixedPointConfig, Check> = {
  fixedPoint: fields<FixedPointOptions>({
    noiseSmoothing: listOf(fraction, 1, MAX_BANDS),
    minRemaining: fraction,
    gainControl: boolean,
    gainStrength: fraction,
    gainOffset: number(0, 1e6),
    scale: number(1e-6, 1e6),
  }),
};

export const options: FamilyOptions<FixedPointConfig & MelConfig, MelSettings> = { checks, resolve };

function resolve({ fixedPoint, compression }: FixedPointConfig & MelConfig, { stft, mel }: MelSettings): object {
  if (!fixedPoint) return {};
  const { fftSize } = stft;
  if (fftSize !== nextPowerOfTwo(fftSize) || fftSize < FFT_SIZES.min || fftSize > FFT_SIZES.max) {
    refuse(
      `stft.fftSize is ${fftSize}. With fixedPoint, use a power of two from ${FFT_SIZES.min} to ${FFT_SIZES.max}.`,
    );
  }
  const reason = 'beside fixedPoint';
  refuseUnused(compression, 'compression', reason);
  refuseUnused(stft.magnitudeOffset || undefined, 'stft.magnitudeOffset', reason);
  refuseUnused(mel.exponent === 2 ? undefined : mel.exponent, 'mel.exponent', reason);
  if (fixedPoint.gainControl === false) {
    const path = 'fixedPoint.gainStrength or gainOffset';
    refuseUnused(fixedPoint.gainStrength ?? fixedPoint.gainOffset, path, 'without gainControl');
  }
  const noise = { noiseSmoothing: [0.025, 0.06], minRemaining: 0.05 };
  return { fixedPoint: { ...noise, gainControl: true, gainStrength: 0.95, gainOffset: 80, scale: 1, ...fixedPoint } };
}
