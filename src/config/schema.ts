import { boolean, byType, type Check, fields, integer, number, oneOf, plainObject, rule } from './check.js';
import {
  amount,
  checkRate,
  deltaWidth,
  fftSize,
  fraction,
  hopSize,
  inputScale,
  MAX_SAMPLES,
  weights,
  windowSize,
} from './limits.js';
import type * as Options from './types.js';

/** Checks each shared option by itself; `resolveShared` checks how they fit together. */
export const sharedChecks: Record<keyof Options.SharedConfig, Check> = {
  version: rule('1, or a newer melstream that reads this config', (value) => value === 1),
  sampleRate: checkRate,
  input: fields<Options.InputOptions>({ scale: inputScale, preEmphasis: fraction, downmix: oneOf('mean', 'first') }),
  resampler: oneOf('default', 'soxrHq', 'torchaudio'),
  stft: fields<Options.StftOptions>({
    fftSize,
    windowSize,
    hopSize,
    window: byType({
      string: oneOf('hann', 'hamming', 'blackman', 'blackmanHarris', 'bartlett', 'povey', 'rectangular', 'gaussian'),
      array: weights,
    }),
    gaussianWidth: number(0.01, MAX_SAMPLES),
    symmetric: boolean,
    placement: oneOf('center', 'start'),
    center: boolean,
    removeDc: boolean,
    preEmphasis: fraction,
    scale: byType({ number: number(1e-9, 100), string: oneOf('window') }),
    magnitudeOffset: amount,
    precision: oneOf('single', 'double'),
  }),
  padding: fields<Options.PaddingOptions>({
    mode: oneOf('zeros', 'reflect', 'mirror', 'edge'),
    before: integer(-MAX_SAMPLES, MAX_SAMPLES),
    after: integer(-MAX_SAMPLES, MAX_SAMPLES),
    silence: integer(0, MAX_SAMPLES),
    minFrames: integer(0, 10000),
    frameMultiple: integer(1, 10000),
  }),
  delta: fields<Options.DeltaOptions>({
    width: deltaWidth,
    method: oneOf('savitzkyGolay', 'regression', 'paddedRegression'),
  }),
  tuningHz: number(220, 880),
  // Only `modelInput` reads it, so only that call carries its checks.
  modelInput: plainObject,
};
