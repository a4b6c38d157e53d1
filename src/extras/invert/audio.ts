import { fields, oneOf } from '../../config/check.js';
import type { ResolvedConfig } from '../../features/config.js';
import type { FeatureMatrix } from '../../features/frame.js';
import type { OwnedFloats } from '../../owned-floats.js';
import {
  bandsFromLogMel,
  binCount,
  magnitudeFromSpectrum,
  melFromBands,
  spectrumFromBands,
  spectrumFromMel,
} from './bands.js';
import { bandsFromMfcc } from './cepstrum.js';
import { recoverSamples } from './griffin-lim.js';
import { checkMatrix, checkNotNegative } from './matrices.js';
import {
  type GriffinLimOptions,
  griffinLimChecks,
  type OriginOptions,
  originChecks,
  resolveFraming,
  resolveOrigin,
} from './options.js';

/** How a `mel` or `logMel` matrix was made. */
export interface MelSourceOptions extends OriginOptions {
  /** Which feature the matrix is. Default 'mel'. */
  feature?: 'mel' | 'logMel';
}

/** How the matrix was made, and how `melToAudio` seeks the phases. */
export type MelToAudioOptions = MelSourceOptions & GriffinLimOptions;
/** How the matrix was made, and how `mfccToAudio` seeks the phases. */
export type MfccToAudioOptions = OriginOptions & GriffinLimOptions;

const melSourceChecks = { ...originChecks, feature: oneOf('mel', 'logMel') };

/**
 * Mono samples at the config's rate, from `mel`, or from `logMel` with `feature: 'logMel'`.
 *
 * @example
 * const { logMel } = analyze(samples, 16000, { features: ['logMel'], config });
 * const heard = melToAudio(logMel, { config, feature: 'logMel', sampleRate: 16000 });
 */
export function melToAudio(mel: FeatureMatrix, options: MelToAudioOptions): OwnedFloats {
  fields<MelToAudioOptions>({ ...melSourceChecks, ...griffinLimChecks })(options, '');
  const config = resolveOrigin(options);
  return recoverSamples(magnitudeFromMel(mel, config, options), config, options);
}

/**
 * Mono samples at the config's rate, from `mfcc`.
 *
 * @example
 * const { mfcc } = analyze(samples, 16000, { features: ['mfcc'], config });
 * const heard = mfccToAudio(mfcc, { config, sampleRate: 16000 });
 */
export function mfccToAudio(mfcc: FeatureMatrix, options: MfccToAudioOptions): OwnedFloats {
  fields<MfccToAudioOptions>({ ...originChecks, ...griffinLimChecks })(options, '');
  const config = resolveOrigin(options);
  checkMatrix(mfcc, 'mfcc', config.mfcc.count);
  const spectrum = spectrumFromBands(bandsFromMfcc(mfcc, config), config);
  return recoverSamples(magnitudeFromSpectrum(spectrum, config), config, options);
}

/** An estimate of the feature `mel`: as smooth across the bands as the coefficients allow. */
export function mfccToMel(mfcc: FeatureMatrix, options: OriginOptions): FeatureMatrix {
  fields<OriginOptions>(originChecks)(options, '');
  const config = resolveOrigin(options);
  checkMatrix(mfcc, 'mfcc', config.mfcc.count);
  return melFromBands(bandsFromMfcc(mfcc, config), config);
}

/** An estimate of the feature `magnitude`, by non-negative least squares. */
export function melToMagnitude(mel: FeatureMatrix, options: MelSourceOptions): FeatureMatrix {
  fields<MelSourceOptions>(melSourceChecks)(options, '');
  return magnitudeFromMel(mel, resolveOrigin(options), options);
}

/**
 * Mono samples from the feature `magnitude`, with phases found by Griffin-Lim with momentum.
 *
 * @example
 * const { magnitude } = analyze(samples, 16000, { features: ['magnitude'], config });
 * const heard = griffinLim(magnitude, { config, length: samples.length });
 */
export function griffinLim(magnitude: FeatureMatrix, options: GriffinLimOptions = {}): OwnedFloats {
  fields<GriffinLimOptions>(griffinLimChecks)(options, '');
  const framing = resolveFraming(options.config);
  checkMatrix(magnitude, 'magnitude', binCount(framing));
  checkNotNegative(magnitude, 'magnitude', 'Pass amplitudes, not decibels.');
  return recoverSamples(magnitude, framing, options);
}

function magnitudeFromMel(mel: FeatureMatrix, config: ResolvedConfig, { feature }: MelSourceOptions): FeatureMatrix {
  if (feature === 'logMel') {
    checkMatrix(mel, 'logMel', config.mel.bands + (config.logEnergy.inLogMel === 'none' ? 0 : 1));
    return magnitudeFromSpectrum(spectrumFromBands(bandsFromLogMel(mel, config), config), config);
  }
  checkMatrix(mel, 'mel', config.mel.bands);
  checkNotNegative(mel, 'mel', "If it is logMel, pass feature: 'logMel'.");
  return magnitudeFromSpectrum(spectrumFromMel(mel, config), config);
}
