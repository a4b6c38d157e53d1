import { cepstralRows } from '../../features/cepstrum/rows.js';
import { resolveConfig } from '../../features/config.js';
import { melFilters } from '../../features/mel/filterbank.js';
import type { Row } from '../../plan/matrix.js';
import { binCount } from '../invert/bands.js';
import { type BandSolver, createBandSolver } from '../invert/nnls.js';
import { type Matrix, matrix, multiply, transposed } from '../nn/product.js';
import type { TimbreConfig } from './config.js';

const NEPERS_PER_DB = Math.LN10 / 10;

/** The fixed ways between a config's spectrum, its mel bands and its MFCCs. Each array holds whole frames. */
export class FrontEnd {
  readonly config: TimbreConfig;
  readonly bins: number;
  readonly bands: number;
  /** Hz from one bin to the next. */
  readonly binHz: number;
  /** Finds a power spectrum that has the given band powers. */
  readonly solveBands: BandSolver;
  readonly #filters: Row[];
  /** The rows are orthonormal, so the transpose is the way back. */
  readonly #cosines: Matrix;

  constructor(config: TimbreConfig) {
    const resolved = resolveConfig(config, config.sampleRate);
    this.config = config;
    this.bins = binCount(resolved);
    this.bands = config.mel.bands;
    this.binHz = config.sampleRate / config.stft.fftSize;
    this.#filters = melFilters(resolved);
    this.solveBands = createBandSolver(this.#filters, this.bins);
    this.#cosines = matrix(Float32Array.from(cepstralRows(resolved).flatMap((row) => row.weights)), this.bands);
  }

  /** The band powers of one power spectrum. */
  filter(spectrum: Float32Array): Float32Array {
    return Float32Array.from(this.#filters, ({ first, weights }) =>
      weights.reduce((sum, weight, at) => sum + weight * spectrum[first + at]!, 0),
    );
  }

  toDecibels(powers: Float32Array): Float32Array {
    return powers.map((power) => 10 * Math.log10(Math.max(power, this.config.compression.floor)));
  }

  mfccOf(bandsDb: Float32Array): Float32Array {
    return multiply(matrix(bandsDb, this.bands), transposed(this.#cosines));
  }

  /** Of all the bands that have these coefficients, the smoothest. */
  bandsDbOf(mfcc: Float32Array): Float32Array {
    return multiply(matrix(mfcc, this.config.mfcc.count), this.#cosines);
  }
}

/** One frame's bands in dB under the loudest of them. */
export function underLoudest(bandsDb: Float32Array): Float32Array {
  const loudestDb = Math.max(...bandsDb);
  return bandsDb.map((level) => level - loudestDb);
}

export function toPowers(bandsDb: Float32Array): Float32Array {
  return bandsDb.map((level) => Math.exp(NEPERS_PER_DB * level));
}
