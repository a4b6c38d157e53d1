import { fields, integer, number, oneOf } from '../../config/check.js';
import { MAX_RATE } from '../../config/limits.js';
import type { FamilyOptions, Settings } from '../../config/resolve.js';

/** The bars of a spectrum analyser. */
export interface OctaveBandValues {
  /** The level in each fraction of an octave, from low to high. In dB: a full-scale sine is 0, and silence −120. */
  octaveBands: Float32Array;
}

/** The options of `octaveBands`. */
export interface OctaveBandConfig {
  /** The width, range, speed and weighting of `octaveBands`. */
  octaveBands?: OctaveBandOptions;
}

export interface OctaveBandSettings extends Settings, OctaveBandConfig {}

/** A bank of band-pass filters at the standard frequencies. The `stft` options set only how often it is read. */
export interface OctaveBandOptions {
  /** 1 for octaves, 3 for thirds of an octave, and so on up to 24. Default 3. */
  bandsPerOctave?: number;
  /** The lowest band is the one that holds this frequency, in Hz. Default 25. */
  minHz?: number;
  /** The highest band is the one that holds this frequency, in Hz. Default 16000, or what the sample rate allows. */
  maxHz?: number;
  /** The time constant with which a band's power rises. Default 0.01. */
  attackSeconds?: number;
  /** The time constant with which it falls. Default 0.125, which is 35 dB a second. */
  releaseSeconds?: number;
  /** 'A' lowers the bass and the top as a sound level meter does. Default 'none'. */
  weighting?: 'none' | 'A';
}

export const options: FamilyOptions = {
  checks: {
    octaveBands: fields<OctaveBandOptions>({
      bandsPerOctave: integer(1, 24),
      minHz: number(1, MAX_RATE / 2),
      maxHz: number(1, MAX_RATE / 2),
      attackSeconds: number(0, 60),
      releaseSeconds: number(0, 60),
      weighting: oneOf('none', 'A'),
    }),
  },
};
