import { warn } from '../../config/advice.js';
import { boolean, byType, type Check, fields, integer, listOf, number, oneOf, refuse } from '../../config/check.js';
import {
  amount,
  bandCount,
  exponent,
  hertz,
  MAX_BANDS,
  MAX_FFT_SIZE,
  MAX_RATE,
  perColumn,
} from '../../config/limits.js';
import { assertLength, assertLengths, type FamilyOptions, refuseUnused, type Settings } from '../../config/resolve.js';
import type { CompressionOptions, MelConfig, MelOptions, MelSettings, Statistics, WholeClipOptions } from './types.js';

export type * from './types.js';

/** The smallest float32 that has all of its precision. */
export const SMALLEST_FLOOR: number = 2 ** -126;
const MAX_BIN = MAX_FFT_SIZE / 2;

const signed = number(-1e12, 1e12);
const statistics = fields<Statistics>({ mean: perColumn(signed), deviation: perColumn(number(1e-12, 1e12)) });

// `logEnergy` is checked by its own family.
const checks: Record<Exclude<keyof MelConfig, 'logEnergy'>, Check> = {
  mel: fields<MelOptions>({
    bands: bandCount,
    minHz: hertz,
    maxHz: hertz,
    scale: oneOf('slaney', 'htk', 'linear'),
    cornersHz: listOf(hertz, 3, MAX_BANDS + 2),
    triangles: oneOf('hz', 'mel', 'nearestBin', 'floorBin'),
    norm: byType({ string: oneOf('area', 'none'), number: number(0.1, 100) }),
    exponent,
    firstBin: integer(0, MAX_BIN),
    lastBinHz: number(1, MAX_RATE / 2),
    weights: listOf(listOf(number(0, 1e6), 1, MAX_BIN + 1), 1, MAX_BANDS),
    bins: listOf(integer(0, MAX_BIN), 2, 2),
  }),
  compression: fields<CompressionOptions>({
    type: oneOf('ln', 'log10', 'db', 'power'),
    exponent: number(0.01, 1),
    floor: amount,
    floorOnlyZeros: boolean,
    offset: amount,
    gain: number(1e-6, 1e6),
    bias: signed,
    beforeFilters: boolean,
  }),
  normalize: fields<MelConfig['normalize'] & object>({ logMel: statistics, mfcc: statistics }),
  wholeClip: fields<WholeClipOptions>({
    logMelRange: amount,
    mfccRange: amount,
    relativeToMax: boolean,
    normalize: oneOf('none', 'columnMeans', 'columns', 'all'),
    deviation: oneOf('sample', 'population'),
    varianceOffset: amount,
    deviationOffset: amount,
  }),
};

export const options: FamilyOptions<MelConfig, Settings> = { checks, resolve };

function resolve(given: MelConfig, settings: Settings): MelSettings {
  const mel = resolveMel(given.mel ?? {}, settings.sampleRate, settings.stft.fftSize);
  const resolved: MelSettings = {
    ...settings,
    mel,
    compression: resolveCompression(given.compression ?? {}),
    logEnergy: {
      of: 'frame',
      floor: 1e-10,
      floorOnlyZeros: false,
      inLogMel: 'none',
      inMfcc: false,
      ...given.logEnergy,
    },
    normalize: given.normalize ?? {},
    wholeClip: {
      relativeToMax: false,
      normalize: 'none',
      deviation: 'sample',
      varianceOffset: 0,
      deviationOffset: 1e-5,
      ...given.wholeClip,
    },
  };
  assertLengths(
    resolved.normalize.logMel,
    'normalize.logMel',
    mel.bands + (resolved.logEnergy.inLogMel === 'none' ? 0 : 1),
  );
  if (resolved.wholeClip.relativeToMax && resolved.compression.bias) {
    warn('wholeClip.relativeToMax cancels compression.bias. Shift the result with normalize.logMel.mean instead.');
  }
  return resolved;
}

export function resolveMel(given: MelOptions, sampleRate: number, fftSize: number): MelSettings['mel'] {
  const { cornersHz } = given;
  const { minHz = cornersHz?.[0] ?? 0, maxHz = cornersHz?.at(-1) ?? sampleRate / 2 } = given;
  const { firstBin = 0 } = given;
  const bands = countOwnBands(given, fftSize) ?? given.bands ?? (cornersHz ? cornersHz.length - 2 : 128);
  if (cornersHz) {
    refuseUnused(given.minHz ?? given.maxHz, 'mel.minHz or mel.maxHz', 'beside mel.cornersHz');
    assertLength(cornersHz, 'mel.cornersHz', bands + 2);
    if (cornersHz.some((hz, index) => hz <= (cornersHz[index - 1] ?? -1))) refuse('mel.cornersHz must rise. Sort it.');
  } else if (maxHz > sampleRate / 2) {
    refuse(`mel.maxHz (${maxHz}) is above half the sample rate (${sampleRate / 2}). Lower it, or raise sampleRate.`);
  }
  if (minHz >= maxHz) refuse(`mel.minHz (${minHz}) is not below mel.maxHz (${maxHz}). Lower minHz.`);
  if (firstBin > fftSize / 2) refuse(`mel.firstBin (${firstBin}) is past the last bin (${fftSize >> 1}). Lower it.`);
  const lastBinHz = ((fftSize >> 1) * sampleRate) / fftSize;
  const defaults = { scale: 'slaney', triangles: 'hz', norm: 'area', exponent: 2, lastBinHz } as const;
  return { ...defaults, ...given, bands, minHz, maxHz, firstBin };
}

/** The bands that `weights` or `bins` gives, if either stands in place of the triangles. */
function countOwnBands(given: MelOptions, fftSize: number): number | undefined {
  const { weights, bins } = given;
  if (!weights && !bins) return undefined;
  const source = weights ? 'weights' : 'bins';
  const count = weights?.length ?? bins![1] - bins![0] + 1;
  for (const [key, value] of Object.entries(given)) {
    const hasEffect = key === source || key === 'exponent' || (key === 'bands' && value === count);
    if (!hasEffect) refuseUnused(value, `mel.${key}`, `beside mel.${source}`);
  }
  const lastBin = fftSize >> 1;
  for (const [band, row] of weights?.entries() ?? []) assertLength(row, `mel.weights[${band}]`, lastBin + 1);
  if (bins) integer(bins[0], lastBin)(bins[1], 'mel.bins[1]');
  return count;
}

function resolveCompression(given: CompressionOptions): MelSettings['compression'] {
  const { type = 'db', offset = 0 } = given;
  const { floor = type === 'power' || offset > 0 ? 0 : 1e-10 } = given;
  if (type !== 'power') {
    refuseUnused(given.exponent, 'compression.exponent', `with compression.type '${type}'`);
    if (Math.max(floor, offset) < SMALLEST_FLOOR) {
      refuse('compression.floor is too low: silence would have no finite logarithm. Use 1e-37 or more, or an offset.');
    }
  }
  return {
    exponent: 1 / 3,
    gain: 1,
    bias: 0,
    floorOnlyZeros: false,
    beforeFilters: false,
    ...given,
    type,
    floor,
    offset,
  };
}
