// How far the rounding of a float32 FFT may move each value of each feature.

import { cepstralRows } from '../../src/features/cepstrum/rows.js';
import { type ResolvedConfig, resolveConfig } from '../../src/features/config.js';
import { melFilters } from '../../src/features/mel/filterbank.js';
import { analyze, type Config, type Feature, type FeatureMatrix } from '../../src/index.js';
import { exactWindow } from '../../src/plan/window.js';
import { rowsOf } from '../support/frames.js';
import { peak } from '../support/signals.js';

/** The noise floor of a bin is this times the root of the frame's energy. */
const FLOAT32_EPSILON = 2 ** -23;

type Rows = number[][];

/** The most that each value changes when every bin moves by `multiple` times its frame's noise floor. */
export function noiseFloors(given: Config, samples: Float32Array, multiple: number): Record<string, number[]> {
  const config = resolveConfig(given, given.sampleRate!);
  if (config.fixedPoint) return {};
  const exact: Config = { ...given, stft: { ...given.stft, precision: 'double' } };
  const run = <F extends Feature>(features: F[], changes: Config = {}) =>
    analyze(samples, config.sampleRate, { features, config: { ...exact, ...changes } });

  // Pre-emphasis rounds at the size of the samples before it, and the FFT at the size of those after it.
  const { power, energy } = run(['power', 'energy']);
  const energyBefore = run(['energy'], { input: { ...given.input, preEmphasis: 0 } }).energy;
  const noisePerRoot = multiple * FLOAT32_EPSILON * peak(exactWindow(config.stft));
  const noise = Array.from(energy.data, (sum, frame) => {
    return noisePerRoot * Math.sqrt(Math.max(sum, energyBefore.data[frame]!));
  });

  const magnitudes = (direction: number): Rows =>
    rowsOf(power).map((row, frame) =>
      Array.from(row, (bin) => Math.max(0, Math.sqrt(bin) + direction * noise[frame]!)),
    );
  const spectra = [-1, 0, 1].map(magnitudes);
  const bands = spectra.map((spectrum) => filter(config, spectrum));
  const compressed = bands.map((rows) => mapValues(rows, (band) => compress(config, band)));
  const loudest = compressed[1]!.reduce((top, row) => Math.max(top, ...row), Number.NEGATIVE_INFINITY);
  const floored = (range = Number.POSITIVE_INFINITY): Rows =>
    spread(compressed.map((rows) => mapValues(rows, (level) => Math.max(level, loudest - range))));

  const before = run(['logMel', 'mfcc'], { wholeClip: { ...given.wholeClip, normalize: 'none' } });
  const floors: Record<string, Rows> = {
    magnitude: spread(spectra),
    power: spread(spectra.map((spectrum) => mapValues(spectrum, (bin) => bin ** 2))),
    mel: spread(bands),
    pcen: spread(bands.map((rows, at) => pcenOf(config, rows, bands[2 - at]!))),
    logMel: besideEnergy(config, floored(config.wholeClip.logMelRange)),
    mfcc: throughCosines(config, floored(config.wholeClip.mfccRange)),
  };
  for (const feature of ['logMel', 'mfcc'] as const) {
    const deviations = [config.normalize[feature]?.deviation ?? 1].flat();
    const scaled = mapValues(floors[feature]!, (value, column) => value / (deviations[column] ?? deviations[0]!));
    floors[feature] = throughClipStatistics(config, scaled, before[feature]);
    floors[`${feature}Delta`] = floors[`${feature}Delta2`] = largestNearby(floors[feature], config.delta.width - 1);
  }
  return Object.fromEntries(Object.entries(floors).map(([feature, rows]) => [feature, rows.flat()]));
}

function mapValues(rows: Rows, change: (value: number, column: number, frame: number) => number): Rows {
  return rows.map((row, frame) => row.map((value, column) => change(value, column, frame)));
}

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** How far each value lies from the same value with its bins lowered, or raised. */
function spread([lowered, middle, raised]: Rows[]): Rows {
  return mapValues(middle!, (value, column, frame) =>
    Math.max(Math.abs(value - lowered![frame]![column]!), Math.abs(value - raised![frame]![column]!)),
  );
}

function filter(config: ResolvedConfig, spectrum: Rows): Rows {
  const filters = melFilters(config);
  const raised = mapValues(spectrum, (bin) => (bin ** 2 + config.stft.magnitudeOffset) ** (config.mel.exponent / 2));
  return raised.map((bins) =>
    filters.map(({ first, weights }) => weights.reduce((sum, weight, at) => sum + weight * bins[first + at]!, 0)),
  );
}

function compress({ compression }: ResolvedConfig, band: number): number {
  const { type, offset, floor, floorOnlyZeros, gain, exponent } = compression;
  const value = floorOnlyZeros ? band || floor : Math.max(band + offset, floor);
  return (
    gain * { ln: Math.log(value), log10: Math.log10(value), db: 10 * Math.log10(value), power: value ** exponent }[type]
  );
}

/** PCEN rises with `bands`, and falls with the bands that its smoother follows. */
function pcenOf({ pcen }: ResolvedConfig, bands: Rows, followed: Rows): Rows {
  const { initial, scale, smoothing, maxBands, gain, bias, power, epsilon } = pcen;
  const smoother: number[] = [];
  return mapValues(bands, (band, column, frame) => {
    const first = column - (maxBands >> 1);
    const level = scale * Math.max(...followed[frame]!.slice(Math.max(0, first), first + maxBands));
    const start = initial === 'firstFrame' ? level : typeof initial === 'number' ? initial : initial[column]!;
    smoother[column] = (1 - smoothing) * (smoother[column] ?? start) + smoothing * level;
    const ratio = (scale * band) / (epsilon + smoother[column]) ** gain;
    if (power === 0) return Math.log1p(ratio);
    return bias === 0 ? ratio ** power : bias ** power * Math.expm1(power * Math.log1p(ratio / bias));
  });
}

/** No FFT is involved in the column of log energy. */
function besideEnergy({ logEnergy }: ResolvedConfig, bands: Rows): Rows {
  return bands.map((row) => ({ none: row, first: [0, ...row], last: [...row, 0] })[logEnergy.inLogMel]);
}

/** The bands round independently, so their shares add as squares. */
function throughCosines(config: ResolvedConfig, bands: Rows): Rows {
  const cosines = cepstralRows(config);
  return bands.map((row) => cosines.map(({ weights }) => Math.hypot(...row.map((value, at) => value * weights[at]!))));
}

/** The noise of every frame also moves the clip's mean and deviation. `values` are the feature before that step. */
function throughClipStatistics({ wholeClip }: ResolvedConfig, noise: Rows, values: FeatureMatrix): Rows {
  if (wholeClip.normalize === 'none') return noise;
  const rows = rowsOf(values).map((row) => [...row]);
  const pooled = (matrix: Rows, column: number): number[] =>
    wholeClip.normalize === 'all' ? matrix.flat() : matrix.map((row) => row[column]!);
  const columns = Array.from({ length: wholeClip.normalize === 'all' ? 1 : values.shape[1] }, (_, column) => {
    const [pool, poolNoise] = [pooled(rows, column), pooled(noise, column)];
    const centre = mean(pool);
    const deviation = Math.sqrt(mean(pool.map((value) => (value - centre) ** 2))) + wholeClip.deviationOffset;
    const deviationNoise = mean(pool.map((value, at) => (Math.abs(value - centre) / deviation) * poolNoise[at]!));
    return { centre, deviation, deviationNoise, meanNoise: mean(poolNoise) };
  });
  return mapValues(noise, (own, column, frame) => {
    const { centre, deviation, deviationNoise, meanNoise } = columns[column] ?? columns[0]!;
    if (wholeClip.normalize === 'columnMeans') return own + meanNoise;
    const score = Math.abs(rows[frame]![column]! - centre) / deviation;
    return (own + meanNoise + score * deviationNoise) / deviation;
  });
}

/** The weights of a delta add up to no more than 1, so it moves no more than the frames that it reads. */
function largestNearby(rows: Rows, reach: number): Rows {
  return mapValues(rows, (_, column, frame) =>
    Math.max(...rows.slice(Math.max(0, frame - reach), frame + reach + 1).map((row) => row[column]!)),
  );
}
