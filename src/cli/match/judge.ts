import { melFilters } from '../../features/mel/filterbank.js';
import type { MelSettings } from '../../features/mel/options.js';
import type { Clip } from './clip.js';
import type { Guess } from './guess.js';
import { type Interpretation, regularColumns } from './interpretation.js';
import { powerSpectra, raiseSpectra, type Spectra } from './spectra.js';
import { mean } from './statistics.js';

/** The straight line from a guess's column to the user's. */
export interface ColumnFit {
  slope: number;
  intercept: number;
  /** The share of the column's variance that the line leaves unexplained. NaN if the column tells nothing. */
  error: number;
}

export interface Verdict {
  /** The mean over the columns of log₁₀ error. So a few columns that fit very well count for much. */
  cost: number;
  columns: ColumnFit[];
  /** Column after column, what the lines leave. A column's squares sum to its error. */
  residuals: Float64Array;
}

/** Float rounding leaves about this much. */
const LEAST_ERROR = 1e-12;
const MIN_VALUES = 6;
const KEPT_SPECTRA = 32;

/**
 * Scores guesses on a few frames. It lets each column have its own scale and shift, which takes the logarithm's base,
 * all gains, the filters' norm and the lifter out of the search.
 */
export class Judge {
  readonly clip: Clip;
  readonly interpretation: Interpretation;
  readonly frames: readonly number[];
  readonly #wanted: Float64Array[];
  readonly #recentSpectra = new Map<string, Spectra>();
  readonly #verdicts = new WeakMap<Guess, Verdict>();
  #cosines = new Float64Array(0);

  constructor(clip: Clip, interpretation: Interpretation, frames: readonly number[]) {
    this.clip = clip;
    this.interpretation = interpretation;
    this.frames = frames;
    this.#wanted = interpretation.columns.map((column) => Float64Array.from(frames, (frame) => column[frame]!));
  }

  readonly cost = (guess: Guess): number => this.verdict(guess).cost;

  verdict(guess: Guess): Verdict {
    if (!this.#verdicts.has(guess)) this.#verdicts.set(guess, this.verdictOn(this.#spectra(guess), guess));
    return this.#verdicts.get(guess)!;
  }

  /** The verdict, with `spectra` in place of the guess's own. */
  verdictOn(spectra: Spectra, guess: Guess): Verdict {
    const count = this.frames.length;
    const wanted = regularColumns(this.#wanted, guess.oddColumn);
    const bands = this.logBands(guess, spectra);
    const values = this.interpretation.kind === 'mfcc' ? this.#cepstrum(bands, guess.bands, wanted.length) : bands;
    const residuals = new Float64Array(wanted.length * count);
    const columns = wanted.map((column, index) => {
      const part = (all: Float64Array): Float64Array => all.subarray(index * count, (index + 1) * count);
      return fitLine(part(values), column, this.interpretation.plateau, part(residuals));
    });
    const errors = columns.filter(({ error }) => error >= 0).map(({ error }) => Math.log10(error + LEAST_ERROR));
    return { cost: errors.length > 0 ? mean(errors) : 0, columns, residuals };
  }

  /** The natural logarithm of the bands, band after band. */
  logBands(guess: Guess, spectra: Spectra = this.#spectra(guess)): Float64Array {
    const { sampleRate, fftSize } = guess;
    const count = this.frames.length;
    const lastBinHz = guess.lastBinAtNyquist ? sampleRate >> 1 : ((fftSize >> 1) * sampleRate) / fftSize;
    const rows = melFilters({
      sampleRate,
      stft: { fftSize },
      mel: { ...guess, firstBin: 0, lastBinHz },
    } as never as MelSettings);
    const bands = new Float64Array(rows.length * count);
    for (const [band, { first, weights }] of rows.entries()) {
      for (let tap = 0; tap < weights.length; tap++) {
        const weight = weights[tap]!;
        const from = (first + tap) * count;
        for (let slot = 0; slot < count; slot++) bands[band * count + slot]! += weight * spectra[from + slot]!;
      }
    }
    const knee = Math.exp(guess.kneeLevel) * fftSize;
    for (let at = 0; at < bands.length; at++) {
      bands[at] = Math.log(guess.knee === 'floor' ? Math.max(bands[at]!, knee) : bands[at]! + knee);
    }
    return bands;
  }

  #spectra(guess: Guess): Spectra {
    const { resampler, hopSize, start, windowSize, window, symmetric, removeDc, preEmphasis, emphasisInFrame } = guess;
    const framing = [resampler, hopSize, start, windowSize, window, symmetric, guess.fftSize];
    const key = [...framing, removeDc, preEmphasis, emphasisInFrame, guess.exponent].join();
    const recent = this.#recentSpectra;
    const spectra = recent.get(key) ?? raiseSpectra(powerSpectra(this.clip, this.frames, guess), guess.exponent);
    // A map keeps its order, so the first key is the one that has lain unused the longest.
    recent.delete(key);
    recent.set(key, spectra);
    if (recent.size > KEPT_SPECTRA) recent.delete(recent.keys().next().value!);
    return spectra;
  }

  /** The orthonormal cosine transform, from c1 on. */
  #cepstrum(bands: Float64Array, bandCount: number, coefficients: number): Float64Array {
    const count = this.frames.length;
    if (this.#cosines.length !== bandCount * coefficients) {
      this.#cosines = new Float64Array(bandCount * coefficients).map((_, at) => {
        const k = 1 + Math.floor(at / bandCount);
        return Math.sqrt(2 / bandCount) * Math.cos((Math.PI * k * ((at % bandCount) + 0.5)) / bandCount);
      });
    }
    const values = new Float64Array(coefficients * count);
    for (let row = 0; row < coefficients; row++) {
      for (let band = 0; band < bandCount; band++) {
        const weight = this.#cosines[row * bandCount + band]!;
        for (let slot = 0; slot < count; slot++) values[row * count + slot]! += weight * bands[band * count + slot]!;
      }
    }
    return values;
  }
}

/** Least squares, over the values that lie above the plateau. It fills `residuals`. */
function fitLine(
  found: Float64Array,
  wanted: Float64Array,
  plateau: number | undefined,
  residuals: Float64Array,
): ColumnFit {
  let count = 0;
  let foundSum = 0;
  let wantedSum = 0;
  for (let at = 0; at < wanted.length; at++) {
    if (wanted[at] === plateau) continue;
    count++;
    foundSum += found[at]!;
    wantedSum += wanted[at]!;
  }
  const foundMean = foundSum / count;
  const wantedMean = wantedSum / count;
  let products = 0;
  let foundSquares = 0;
  let wantedSquares = 0;
  for (let at = 0; at < wanted.length; at++) {
    if (wanted[at] === plateau) continue;
    products += (found[at]! - foundMean) * (wanted[at]! - wantedMean);
    foundSquares += (found[at]! - foundMean) ** 2;
    wantedSquares += (wanted[at]! - wantedMean) ** 2;
  }
  if (count < MIN_VALUES || wantedSquares < LEAST_ERROR) return { slope: 0, intercept: 0, error: Number.NaN };

  const slope = foundSquares > LEAST_ERROR ? products / foundSquares : 0;
  const intercept = wantedMean - slope * foundMean;
  let error = 0;
  for (let at = 0; at < wanted.length; at++) {
    if (wanted[at] === plateau) continue;
    residuals[at] = (wanted[at]! - slope * found[at]! - intercept) / Math.sqrt(wantedSquares);
    error += residuals[at]! ** 2;
  }
  return { slope, intercept, error };
}
