import { Matrix, pseudoInverse } from 'ml-matrix';
import { cepstralRows, energyColumn } from '../../features/cepstrum/rows.js';
import type { ResolvedConfig } from '../../features/config.js';
import type { FeatureMatrix } from '../../features/frame.js';
import { LOG_GAINS } from '../../features/mel/log-mel.js';
import { frameWindow, scaledWindow } from '../../plan/window.js';
import { binCount, checkWholeClip, spectrumFromMel } from './bands.js';
import { frameOf, mapFrames, mapValues, removeStatistics } from './matrices.js';
import { notInvertible } from './options.js';

/** A direction that the rows measure this much more weakly than the others is lost in float32 rounding. */
const WEAKEST_DIRECTION = 1e-6;
/** The share of a flat spectrum that the rows must see, for its level to be read from them. */
const LEAST_LEVEL_SHARE = 1e-4;

/** The compressed bands behind `mfcc`. */
export function bandsFromMfcc(mfcc: FeatureMatrix, config: ResolvedConfig): FeatureMatrix {
  checkWholeClip(config, 'mfcc');
  const coefficients = removeStatistics(mfcc, config.normalize.mfcc);
  const column = energyColumn(config);
  if (column < 0) return bandsFromCepstrum(coefficients, config);

  const { count } = config.mfcc;
  const logEnergies = coefficients.data.filter((_, at) => at % count === column);
  const withoutEnergy = mapValues(coefficients, (value, at) => (at % count === column ? 0 : value));
  return matchEnergy(withoutEnergy, logEnergies, config);
}

/** Of all the bands that `cepstralRows` takes to these coefficients, the flattest. */
export function bandsFromCepstrum(coefficients: FeatureMatrix, config: ResolvedConfig): FeatureMatrix {
  const rows = new Matrix(cepstralRows(config).map(({ weights }) => weights));
  const inverse = pseudoInverse(rows, WEAKEST_DIRECTION / rows.columns);
  // The pseudo-inverse gives the bands nearest to zero, but the zero of a logarithm is arbitrary. So add the part of
  // a flat spectrum that the rows miss, at the level that they see. The cosines miss none of it; a fitted basis does.
  const flat = Matrix.ones(rows.columns, 1);
  const seen = inverse.mmul(rows.mmul(flat));
  if (seen.dot(seen) < LEAST_LEVEL_SHARE * rows.columns) {
    notInvertible('No coefficient of mfcc follows the level of the bands. Analyse with an mfcc.basis that has one.');
  }
  const level = seen.transpose().mmul(inverse).div(seen.dot(seen));
  const weights = inverse.add(flat.sub(seen).mmul(level)).to2DArray();
  return mapFrames(coefficients, weights.length, (input, bands) => bands.set(weights.map((row) => dot(row, input))));
}

/** Where the log energy has replaced c0, the other coefficients give each frame's shape, and the energy its level. */
function matchEnergy(coefficients: FeatureMatrix, logEnergies: Float32Array, config: ResolvedConfig): FeatureMatrix {
  const { type, gain, bias, beforeFilters } = config.compression;
  if (type === 'power' || beforeFilters || config.mfcc.basis) {
    notInvertible(
      'logEnergy.inMfcc dropped c0, and the energy can stand in for it only in the cosines of a logarithm taken ' +
        'after the filters. Analyse without logEnergy.inMfcc.',
    );
  }
  const { bands, exponent } = config.mel;
  const unitsPerLog = gain * LOG_GAINS[type];
  const shapes = bandsFromCepstrum(coefficients, config);
  const mel = mapValues(shapes, (value) => Math.exp(value / unitsPerLog));
  const powers = mapValues(spectrumFromMel(mel, config), (value) => value ** (2 / exponent));
  const weights = energyWeights(config);
  return mapFrames(shapes, bands, (shape, output, frame) => {
    const logGain = (exponent / 2) * (logEnergies[frame]! - Math.log(dot(weights, frameOf(powers, frame))));
    output.set(shape.map((value) => value + unitsPerLog * logGain + bias));
  });
}

/** How much the power of each bin adds to the energy that `logEnergy.of` names. */
function energyWeights(config: ResolvedConfig): Float64Array {
  const { stft, logEnergy } = config;
  const weights = new Float64Array(binCount(config));
  if (logEnergy.of === 'spectrum') return weights.fill(1);
  const energyOf = (window: Float32Array): number => dot(window, window);
  // Parseval's theorem gives the energy under the window. A steady sound has the same mean square without it.
  const isRaw = logEnergy.of === 'frame';
  const scale = (isRaw ? stft.frameSize : energyOf(frameWindow(stft))) / energyOf(scaledWindow(stft)) / stft.fftSize;
  const emphasis = isRaw ? stft.preEmphasis : 0;
  return weights.map((_, bin) => {
    const sides = bin === 0 || 2 * bin === stft.fftSize ? 1 : 2;
    const response = 1 + emphasis ** 2 - 2 * emphasis * Math.cos((2 * Math.PI * bin) / stft.fftSize);
    return response > 0 ? (sides * scale) / response : 0;
  });
}

function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += left[at]! * right[at]!;
  return sum;
}
