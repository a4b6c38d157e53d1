// Kawaguchi and Kitamura (2023): the way back from their features, and their two measures of any such way.
import { fields, refuse, refuseInput } from '../../config/check.js';
import { loadKernel } from '../../engine/kernel.js';
import type { ResolvedConfig } from '../../features/config.js';
import type { FeatureMatrix } from '../../features/frame.js';
import { loops as scalingLoops } from '../../features/scaling/run.js';
import { AMPLITUDE_EPSILON, timbreOf } from '../../features/timbre/plan.js';
import { Graph } from '../../plan/graph.js';
import { binCount, magnitudeFromSpectrum, offsetMagnitude, spectrumFromBands } from './bands.js';
import { bandsFromCepstrum } from './cepstrum.js';
import { checkMatrix, checkNotNegative, mapFrames } from './matrices.js';
import { sumOf } from './nnls.js';
import { type OriginOptions, originChecks, resolveOrigin } from './options.js';

/** The two features, as in a result of `analyze`. */
export interface Timbre {
  /** The shape of each frame's spectrum, without its level. */
  timbreMfcc: FeatureMatrix;
  /** The sum of each frame's magnitudes, in amplitude. */
  totalAmplitude: FeatureMatrix;
}

/** MRSE compares c1 to c13, which the paper numbers from 2 to 14. */
const TIMBRE_COEFFICIENTS = 13;

export function checkTimbre(timbre: Timbre, coefficients: number): void {
  const { timbreMfcc, totalAmplitude } = timbre ?? {};
  checkMatrix(timbreMfcc, 'timbreMfcc', coefficients);
  checkMatrix(totalAmplitude, 'totalAmplitude', 1);
  checkNotNegative(totalAmplitude, 'totalAmplitude', 'Pass amplitudes, not decibels.');
  checkSameFrames({ timbreMfcc, totalAmplitude });
}

/** An estimate of the feature `magnitude`: the shape that `timbreMfcc` gives, scaled to sum to `totalAmplitude`. */
export function timbreToMagnitude(timbre: Timbre, options: OriginOptions): FeatureMatrix {
  fields<OriginOptions>(originChecks)(options, '');
  const config = resolveOrigin(options);
  checkTimbre(timbre, config.mfcc.count);

  const { timbreMfcc, totalAmplitude } = timbre;
  const bins = binCount(config);
  const shapes = magnitudeFromSpectrum(spectrumFromBands(bandsFromCepstrum(timbreMfcc, config), config), config);
  const magnitude = mapFrames(shapes, bins, (shape, output, frame) => {
    const total = Math.max(0, totalAmplitude.data[frame]! - Math.fround(bins * AMPLITUDE_EPSILON));
    const size = sumOf(shape);
    if (size > 0) output.set(shape.map((value) => (value / size) * total));
  });
  return offsetMagnitude(magnitude, config.stft.magnitudeOffset);
}

/** The amplitude relative squared error of a `magnitude` matrix, in dB (equation 6). Lower is better. */
export function arse(predicted: FeatureMatrix, original: FeatureMatrix): number {
  checkPair(predicted, original, original?.shape?.[1]);
  return relativeErrorDb(predicted.data, original.data);
}

/** The MFCC relative squared error of a `magnitude` matrix, in dB (equation 7): that of c1 to c13 of its timbre. */
export function mrse(predicted: FeatureMatrix, original: FeatureMatrix, options: OriginOptions): number {
  fields<OriginOptions>(originChecks)(options, '');
  const config = resolveOrigin(options);
  const available = config.mfcc.basis?.length ?? config.mel.bands;
  if (available <= TIMBRE_COEFFICIENTS) {
    refuse(`MRSE needs ${TIMBRE_COEFFICIENTS + 1} coefficients, but the config allows ${available}. Use more bands.`);
  }
  checkPair(predicted, original, binCount(config));
  return relativeErrorDb(timbreCoefficients(predicted, config), timbreCoefficients(original, config));
}

/** Runs the pipeline's own steps for `timbreMfcc` on a spectrum that came from no signal. */
function timbreCoefficients(magnitude: FeatureMatrix, config: ResolvedConfig): Float32Array {
  const input = new Float32Array(binCount(config));
  const graph = new Graph<ResolvedConfig>(
    { ...config, mfcc: { ...config.mfcc, count: TIMBRE_COEFFICIENTS + 1, c0: 'first' } },
    input,
  );
  const output = timbreOf(graph, graph.raise(input, 2), graph.sum(input));
  const { plan, compile } = loadKernel({ input, output, steps: graph.steps }, 'auto', [scalingLoops]);
  const run = compile(plan.steps);
  return mapFrames(offsetMagnitude(magnitude, -config.stft.magnitudeOffset), TIMBRE_COEFFICIENTS, (frame, timbre) => {
    plan.input.set(frame);
    run(0, 0);
    timbre.set(plan.output.subarray(1));
  }).data;
}

function checkPair(predicted: FeatureMatrix, original: FeatureMatrix, width: number): void {
  for (const [name, matrix] of Object.entries({ original, predicted })) {
    checkMatrix(matrix, name, width);
    checkNotNegative(matrix, name, 'Pass amplitudes, not decibels.');
  }
  checkSameFrames({ predicted, original });
  if (original.data.every((value) => value === 0)) {
    refuseInput('original is silent, so no error is relative to it. Pass the magnitude of a sound.');
  }
}

function checkSameFrames(matrices: Record<string, FeatureMatrix>): void {
  if (new Set(Object.values(matrices).map(({ shape }) => shape[0])).size === 1) return;
  const counts = Object.entries(matrices).map(([name, { shape }]) => `${name} has ${shape[0]} frames`);
  refuseInput(`${counts.join(', but ')}. Take both from the same clip.`);
}

function relativeErrorDb(predicted: Float32Array, original: Float32Array): number {
  let error = 0;
  let size = 0;
  for (let at = 0; at < original.length; at++) {
    error += (original[at]! - predicted[at]!) ** 2;
    size += original[at]! ** 2;
  }
  return error === 0 ? Number.NEGATIVE_INFINITY : 10 * Math.log10(error / size);
}
