import { refuseInput } from '../../config/check.js';
import type { ResolvedConfig } from '../../features/config.js';
import type { FeatureMatrix } from '../../features/frame.js';
import { melFilters } from '../../features/mel/filterbank.js';
import { LOG_GAINS } from '../../features/mel/log-mel.js';
import { mapFrames, mapValues, removeStatistics } from './matrices.js';
import { createBandSolver, sumOf } from './nnls.js';
import { type FramingConfig, notInvertible } from './options.js';

export function binCount({ stft }: FramingConfig): number {
  return (stft.fftSize >> 1) + 1;
}

/** Throws if a whole-clip step has taken something from the feature that the config cannot give back. */
export function checkWholeClip({ wholeClip, fixedPoint }: ResolvedConfig, feature: 'logMel' | 'mfcc'): void {
  if (fixedPoint) notInvertible(`fixedPoint took each band's noise and level out of ${feature}. Invert mel instead.`);
  if (wholeClip.normalize !== 'none') {
    notInvertible(
      `wholeClip.normalize took the clip's own statistics out of ${feature}, and they are not kept. ` +
        'Invert mel instead, or analyse with stored statistics in config.normalize.',
    );
  }
  if (wholeClip.relativeToMax) {
    notInvertible(
      `wholeClip.relativeToMax took the clip's level out of ${feature}. ` +
        'Invert mel instead, or remove relativeToMax from the config to get the audio at an arbitrary level.',
    );
  }
}

/** The compressed bands in `logMel`, without its stored statistics and its energy column. */
export function bandsFromLogMel(logMel: FeatureMatrix, config: ResolvedConfig): FeatureMatrix {
  checkWholeClip(config, 'logMel');
  const { bands } = config.mel;
  const first = config.logEnergy.inLogMel === 'first' ? 1 : 0;
  return mapFrames(removeStatistics(logMel, config.normalize.logMel), bands, (columns, output) =>
    output.set(columns.subarray(first, first + bands)),
  );
}

/** What the filters summed, |X|^exponent, from `mel`. */
export function spectrumFromMel(mel: FeatureMatrix, config: ResolvedConfig): FeatureMatrix {
  const filters = melFilters(config);
  if (filters.every(({ weights }) => weights.length === 0)) {
    notInvertible('No mel band holds an FFT bin. Analyse with a larger stft.fftSize or wider bands.');
  }
  const solve = createBandSolver(filters, binCount(config));
  return mapFrames(mel, binCount(config), (bands, spectrum) => solve(bands, spectrum));
}

/** What the filters summed, from the compressed bands. */
export function spectrumFromBands(bands: FeatureMatrix, config: ResolvedConfig): FeatureMatrix {
  const { compression } = config;
  if (!compression.beforeFilters) return spectrumFromMel(expand(bands, compression), config);
  // A compressed spectrum may be negative, but its height above compressed silence is not.
  const silence = compressedSilence(compression);
  const silentBands = melFilters(config).map(({ weights }) => silence * sumOf(weights));
  const heights = mapValues(bands, (value, at) => value - silentBands[at % silentBands.length]!);
  const compressed = mapValues(spectrumFromMel(heights, config), (height) => height + silence);
  return expand(compressed, compression);
}

export function melFromBands(bands: FeatureMatrix, config: ResolvedConfig): FeatureMatrix {
  if (!config.compression.beforeFilters) return expand(bands, config.compression);
  const filters = melFilters(config);
  return mapFrames(spectrumFromBands(bands, config), filters.length, (spectrum, mel) =>
    mel.set(filters.map(({ first, weights }) => sumOf(weights.map((weight, at) => weight * spectrum[first + at]!)))),
  );
}

/** The feature `magnitude`, from |X|^exponent. */
export function magnitudeFromSpectrum(spectrum: FeatureMatrix, { mel }: ResolvedConfig): FeatureMatrix {
  return mapValues(spectrum, mel.exponent === 2 ? Math.sqrt : (value) => value ** (1 / mel.exponent));
}

/** √(magnitude² + offset): puts `stft.magnitudeOffset` in, or with a minus sign takes it out. */
export function offsetMagnitude(magnitude: FeatureMatrix, offset: number): FeatureMatrix {
  return offset ? mapValues(magnitude, (value) => Math.sqrt(Math.max(0, value * value + offset))) : magnitude;
}

function compressedSilence({ type, exponent, offset, floor, gain, bias }: ResolvedConfig['compression']): number {
  const least = Math.max(offset, floor);
  return gain * (type === 'power' ? least ** exponent : LOG_GAINS[type] * Math.log(least)) + bias;
}

/** Undoes the compression. A value that a floor raised comes back as that floor. */
function expand(matrix: FeatureMatrix, compression: ResolvedConfig['compression']): FeatureMatrix {
  const { type, exponent, offset, gain, bias } = compression;
  const expanded = mapValues(matrix, (value) => {
    const curve = (value - bias) / gain;
    const raw = type === 'power' ? Math.max(0, curve) ** (1 / exponent) : Math.exp(curve / LOG_GAINS[type]);
    return Math.max(0, raw - offset);
  });
  if (expanded.data.every(Number.isFinite)) return expanded;
  refuseInput(`These values overflow when compression.type '${type}' is undone. Pass the config that made them.`);
}
