import { boolean, byType, type Check, fields, integer, listOf, number, oneOf, rule } from './check.js';
import {
  amount,
  bandCount,
  checkRate,
  deltaWidth,
  exponent,
  fftSize,
  fraction,
  hertz,
  hopSize,
  inputScale,
  lifter,
  MAX_BANDS,
  MAX_FFT_SIZE,
  MAX_SAMPLES,
  positive,
  weights,
  windowSize,
} from './limits.js';
import { musicChecks } from './music.js';
import type * as Options from './types.js';

const signed = number(-1e12, 1e12);
const perColumn = (item: Check): Check => byType({ number: item, array: listOf(item, 1, MAX_BANDS + 1) });
const statistics = fields<Options.Statistics>({ mean: perColumn(signed), deviation: perColumn(number(1e-12, 1e12)) });

/** Checks each field of a config by itself; `resolveConfig` checks how they fit together. */
export const checkConfig: Check = fields<Options.Config>({
  version: rule('1, or a newer melstream that reads this config', (value) => value === 1),
  sampleRate: checkRate,
  input: fields<Options.InputOptions>({ scale: inputScale, preEmphasis: fraction }),
  stft: fields<Options.StftOptions>({
    fftSize,
    windowSize,
    hopSize,
    window: byType({
      string: oneOf('hann', 'hamming', 'blackman', 'povey', 'rectangular', 'gaussian'),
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
  mel: fields<Options.MelOptions>({
    bands: bandCount,
    minHz: hertz,
    maxHz: hertz,
    scale: oneOf('slaney', 'htk', 'linear'),
    cornersHz: listOf(hertz, 3, MAX_BANDS + 2),
    triangles: oneOf('hz', 'mel', 'nearestBin', 'floorBin'),
    norm: byType({ string: oneOf('area', 'none'), number: number(0.1, 100) }),
    exponent,
    firstBin: integer(0, MAX_FFT_SIZE / 2),
    lastBinHz: number(1, 192000),
  }),
  compression: fields<Options.CompressionOptions>({
    type: oneOf('ln', 'log10', 'db', 'power'),
    exponent: number(0.01, 1),
    floor: amount,
    offset: amount,
    gain: number(1e-6, 1e6),
    bias: signed,
    beforeFilters: boolean,
  }),
  pcen: fields<Options.PcenOptions>({
    timeConstant: number(1e-6, 1000),
    smoothing: fraction,
    gain: number(0, 2),
    bias: amount,
    power: number(0, 2),
    epsilon: positive,
    scale: positive,
    initial: byType({ string: oneOf('firstFrame'), number: number(0, 1e30), array: perColumn(number(0, 1e30)) }),
    maxBands: bandCount,
  }),
  mfcc: fields<Options.MfccOptions>({
    count: bandCount,
    scaling: oneOf('ortho', 'htk', 'none'),
    lifter,
    lifterOffset: oneOf(0, 1),
    c0: oneOf('first', 'last'),
    basis: listOf(listOf(signed, 1, MAX_BANDS), 1, MAX_BANDS),
  }),
  logEnergy: fields<Options.LogEnergyOptions>({
    of: oneOf('frame', 'windowed', 'spectrum'),
    floor: positive,
    inLogMel: oneOf('none', 'first', 'last'),
    inMfcc: boolean,
  }),
  normalize: fields<Options.Config['normalize'] & object>({ logMel: statistics, mfcc: statistics }),
  delta: fields<Options.DeltaOptions>({
    width: deltaWidth,
    method: oneOf('savitzkyGolay', 'regression'),
  }),
  wholeClip: fields<Options.WholeClipOptions>({
    logMelRange: amount,
    mfccRange: amount,
    relativeToMax: boolean,
    normalize: oneOf('none', 'columnMeans', 'columns', 'all'),
    deviationOffset: amount,
  }),
  ...musicChecks,
});
export { checkRate };
