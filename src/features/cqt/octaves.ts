/** Where the bins lie, and at which rate each octave of them is computed. */
import { refuse } from '../../config/check.js';
import { MAX_BANDS } from '../../config/limits.js';
import { nextPowerOfTwo } from '../../config/resolve.js';
import type { CqtOptions, CqtSettings } from './options.js';

const DEFAULT_OCTAVES = 7;
const SEMITONES_FROM_C1_TO_A4 = 45;
/** Every octave keeps this much of the past, so it bounds the memory. */
const LONGEST_FILTER_SECONDS = 30;
/** In a longer FFT, half a sample is under a thousandth of any filter, so frames need not fall on samples. */
const LONGEST_EXACT_FFT = 4096;
const SHORTEST_FFT = 16;
/** Of an octave's rate. Above this, halving the rate once more would cut into the octave. */
const HIGHEST_HALVABLE = 0.1;
/** Of an octave's rate. Halving weakens what lies above this. */
const HIGHEST_INTACT = 0.456;
/** A filter's main lobe ends this many bandwidths above its frequency, and its skirt two side lobes further. */
const MAIN_LOBE_BANDWIDTHS = 2;
const SKIRT_BANDWIDTHS = 4;

/** The equivalent noise bandwidth of each window, in bins. */
const WINDOW_BANDWIDTHS = { hann: 1.5, hamming: 1.363, blackman: 1.727, rectangular: 1 };

/** The options with their defaults, and what follows from them. */
export interface Bank extends Required<CqtOptions> {
  /** Periods in each filter. */
  q: number;
  /** Of each bin, in Hz. */
  frequencies: number[];
}

/** Bins that share an FFT. */
export interface Octave {
  firstBin: number;
  frequencies: number[];
  /** How many times the rate is halved for it. */
  depth: number;
  /** How many more that is than librosa takes. */
  extraHalvings: number;
  /** The top of its highest filter's skirt. */
  topHz: number;
  fftSize: number;
}

export function resolveBank({ cqt: given = {}, sampleRate, tuningHz }: CqtSettings): Bank {
  const { minHz = tuningHz * 2 ** (-SEMITONES_FROM_C1_TO_A4 / 12), binsPerOctave = 12 } = given;
  const { filterScale = 1, window = 'hann' } = given;
  // A filter's bandwidth is half the distance between its two neighbours, over their mean.
  const neighbourRatio = 2 ** (2 / binsPerOctave);
  const q = (filterScale * (neighbourRatio + 1)) / (neighbourRatio - 1);
  if (q / minHz > LONGEST_FILTER_SECONDS) {
    refuse(
      `The lowest filter of cqt would be ${Math.ceil(q / minHz)} s long, and ${LONGEST_FILTER_SECONDS} s is the most. ` +
        'Raise cqt.minHz, or lower cqt.binsPerOctave or cqt.filterScale.',
    );
  }

  const highestHz = sampleRate / 2 / passBandTop({ window, q });
  const binsThatFit = Math.floor(binsPerOctave * Math.log2(highestHz / minHz)) + 1;
  if (binsThatFit < 1) {
    refuse(`cqt.minHz is ${minHz}, but at ${sampleRate} Hz no bin fits above ${Math.floor(highestHz)} Hz. Lower it.`);
  }
  const { bins = Math.min(DEFAULT_OCTAVES * binsPerOctave, binsThatFit, MAX_BANDS) } = given;
  if (bins > binsThatFit) {
    refuse(
      `cqt.bins is ${bins}, but only ${binsThatFit} fit under half the sample rate of ${sampleRate} Hz. ` +
        'Use fewer bins, a lower cqt.minHz or a higher sampleRate.',
    );
  }

  const frequencies = Array.from({ length: bins }, (_, bin) => minHz * 2 ** (bin / binsPerOctave));
  const defaults = { align: 'center', scale: 'rootLength', norm: 1, sparsity: 0.01 } as const;
  return { ...defaults, ...given, minHz, bins, binsPerOctave, filterScale, window, q, frequencies };
}

/**
 * Cuts the bins into octaves from the top, each at half the rate of the one above (Schörkhuber and Klapuri, 2010).
 * A filter's length is rounded to its octave's samples, which moves its values by up to 1%. So the rates are
 * librosa's, which halves a rate only while the hop stays a whole number of samples. We leave them only where
 * librosa weakens an octave's top, and where its FFT is longer than accuracy needs.
 */
export function splitIntoOctaves(bank: Bank, { sampleRate, stft }: CqtSettings): Octave[] {
  const { bins, binsPerOctave, q } = bank;
  const count = Math.ceil(bins / binsPerOctave);
  const exactHalvings = factorsOfTwo(stft.hopSize);
  const spareOctaves = Math.log2(sampleRate / 2 / (bank.frequencies.at(-1)! * passBandTop(bank)));
  const topDepth = Math.max(0, Math.min(Math.ceil(spareOctaves) - 2, exactHalvings - count + 1));

  return Array.from({ length: count }, (_, fromTop) => {
    const endBin = bins - fromTop * binsPerOctave;
    const firstBin = Math.max(0, endBin - binsPerOctave);
    const frequencies = bank.frequencies.slice(firstBin, endBin);
    const topHz = frequencies.at(-1)! * (1 + SKIRT_BANDWIDTHS / q);
    const rateAt = (depth: number): number => sampleRate / 2 ** depth;
    const fftSizeAt = (depth: number): number => nextPowerOfTwo((q * rateAt(depth)) / frequencies[0]!);

    const usualDepth = Math.min(topDepth + fromTop, exactHalvings);
    const mainLobeTopHz = frequencies.at(-1)! * (1 + MAIN_LOBE_BANDWIDTHS / q);
    let depth = usualDepth;
    while (depth > 0 && mainLobeTopHz > HIGHEST_INTACT * rateAt(depth)) depth--;
    while (fftSizeAt(depth) > LONGEST_EXACT_FFT && topHz <= HIGHEST_HALVABLE * rateAt(depth)) depth++;
    const fftSize = Math.max(SHORTEST_FFT, fftSizeAt(depth));
    return { firstBin, frequencies, depth, extraHalvings: depth - usualDepth, topHz, fftSize };
  });
}

/** The upper edge of a filter's pass band, over its frequency. */
function passBandTop({ window, q }: Pick<Bank, 'window' | 'q'>): number {
  return 1 + WINDOW_BANDWIDTHS[window] / (2 * q);
}

function factorsOfTwo(value: number): number {
  return value % 2 === 0 ? 1 + factorsOfTwo(value / 2) : 0;
}
