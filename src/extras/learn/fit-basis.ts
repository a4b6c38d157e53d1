import { EigenvalueDecomposition } from 'ml-matrix';
import { abortSignal, fields, refuse, refuseInput } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import { checkConfig, resolveConfig } from '../../features/config.js';
import type { Config } from '../../features/index.js';
import { checkClipList } from './clips.js';
import { collectFrames, pinRate } from './frames.js';
import type { BasisModel } from './model.js';
import { createPace, type Pace } from './pace.js';

/** How `fitBasis` makes the frames that it learns from. */
export interface FitBasisOptions {
  /** Hz, of the clips. */
  inputRate: number;
  /** Its `mfcc.count` says how many vectors to keep. */
  config?: Config;
  /** Rejects the promise with the code 'aborted'. */
  signal?: AbortSignal;
}

const FRAMES_PER_PACE = 64;

const checkOptions = fields<FitBasisOptions>({ inputRate: checkRate, config: checkConfig, signal: abortSignal }, [
  'inputRate',
]);

/**
 * Fits the Karhunen-Loève transform of log-mel frames: the one that leaves them uncorrelated (Logan, 2000).
 *
 * @example
 * const { config } = await fitBasis(clips, { inputRate: 16000, config: { mfcc: { count: 13 } } });
 */
export async function fitBasis(clips: readonly Float32Array[], options: FitBasisOptions): Promise<BasisModel> {
  checkClipList(clips, 'clips');
  checkOptions(options, '');
  const { inputRate } = options;
  const config = pinRate(options.config ?? {}, inputRate);
  const { count } = resolveConfig(config, inputRate).mfcc;
  if (config.normalize?.mfcc) {
    refuse('config.normalize.mfcc describes the coefficients that a new basis replaces. Remove it.');
  }

  const pace = createPace(options.signal);
  // Under this config `logMel` is just what `mfcc` is taken from.
  const bands = { ...config, normalize: {}, logEnergy: {}, wholeClip: { logMelRange: config.wholeClip?.mfccRange } };
  const frames = await collectFrames(clips, { inputRate, feature: 'logMel', config: bands }, pace);
  if (frames.length <= count) {
    refuseInput(`clips gives ${frames.length} frames, too few for ${count} vectors. Add sound, or lower mfcc.count.`);
  }

  const solution = new EigenvalueDecomposition(await covariance(frames, pace), { assumeSymmetric: true });
  const pairs = solution.realEigenvalues
    .map((value, column) => ({ value: Math.max(0, value), vector: solution.eigenvectorMatrix.getColumn(column) }))
    .sort((a, b) => b.value - a.value);
  if (pairs[0]!.value === 0) refuseInput('All frames of clips are the same, as in silence. Pass sound that varies.');

  // An eigenvector's sign is free. Like the cosines, these start above zero.
  const basis = pairs
    .slice(0, count)
    .map(({ vector }) => vector.map((weight) => (vector[0]! < 0 ? 0 - weight : weight)));
  const { scaling: _ofTheCosines, ...mfcc } = config.mfcc ?? {};
  return {
    version: 1,
    kind: 'basis',
    config: { ...config, mfcc: { ...mfcc, basis } },
    eigenvalues: pairs.map(({ value }) => value),
  };
}

async function covariance(frames: readonly Float32Array[], pace: Pace): Promise<number[][]> {
  const width = frames[0]!.length;
  const means = new Float64Array(width).map(
    (_, band) => frames.reduce((sum, frame) => sum + frame[band]!, 0) / frames.length,
  );
  const lowerRows = Array.from({ length: width }, (_, band) => new Float64Array(band + 1));
  const centred = new Float64Array(width);
  for (const [index, frame] of frames.entries()) {
    if (index % FRAMES_PER_PACE === 0) await pace();
    for (let band = 0; band < width; band++) {
      const row = lowerRows[band]!;
      const value = frame[band]! - means[band]!;
      centred[band] = value;
      for (let other = 0; other <= band; other++) row[other]! += value * centred[other]!;
    }
  }
  const entry = (a: number, b: number): number => lowerRows[Math.max(a, b)]![Math.min(a, b)]! / (frames.length - 1);
  return lowerRows.map((_, row) => lowerRows.map((_, column) => entry(row, column)));
}
