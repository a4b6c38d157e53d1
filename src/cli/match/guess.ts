import type { ResamplerName } from '../../config/types.js';
import type { MelOptions } from '../../features/mel/options.js';
import { SCALES } from '../../features/mel/scale.js';
import type { SHAPES } from '../../plan/window.js';
import type { OddColumn } from './interpretation.js';

/** What decides the frames' spectra. Positions and sizes are in samples, and may have fractions during the search. */
export interface SpectrumGuess {
  sampleRate: number;
  resampler: ResamplerName;
  hopSize: number;
  /** Where the window of frame 0 begins in the clip. */
  start: number;
  windowSize: number;
  window: keyof typeof SHAPES;
  symmetric: boolean;
  removeDc: boolean;
  preEmphasis: number;
  emphasisInFrame: boolean;
  fftSize: number;
  exponent: number;
}

/** All that shapes the features, but for a scale and a shift of each column. */
export interface Guess extends SpectrumGuess {
  bands: number;
  minHz: number;
  maxHz: number;
  scale: NonNullable<MelOptions['scale']>;
  triangles: NonNullable<MelOptions['triangles']>;
  norm: NonNullable<MelOptions['norm']>;
  /** Whether the filters take an odd FFT's last bin to lie at half the rate, as torchaudio does. */
  lastBinAtNyquist: boolean;
  /** How the logarithm treats faint bands: ln max(x, knee), or ln(x + knee). */
  knee: 'floor' | 'offset';
  /** ln(knee / fftSize), since a band's sum grows with the number of its bins. */
  kneeLevel: number;
  oddColumn: OddColumn;
}

/** The fields that may take any value near their present one. */
export type Knob = 'start' | 'windowSize' | 'preEmphasis' | 'minHz' | 'maxHz' | 'kneeLevel';

/** Another window about the same centre. */
export function withWindowSize(guess: Guess, windowSize: number): Guess {
  const start = guess.start + (guess.windowSize - windowSize) / 2;
  return { ...guess, start, windowSize, fftSize: Math.max(guess.fftSize, roomyFftSize(windowSize) / 2) };
}

/** So many bins that their places hardly matter. */
export function roomyFftSize(windowSize: number): number {
  return 2 ** Math.ceil(Math.log2(2 * windowSize));
}

/** Moves the lowest and the highest corner by these numbers of bands. */
export function withCornersMoved(guess: Guess, lowBy: number, highBy: number): Guess {
  const { fromHz, toHz } = SCALES[guess.scale];
  const low = fromHz(guess.minHz);
  const high = fromHz(guess.maxHz);
  const step = (high - low) / (guess.bands + 1);
  return { ...guess, minHz: toHz(low + lowBy * step), maxHz: toHz(high + highBy * step) };
}

/** Another number of bands under the same cosines, which reach half a band past the outer peaks. */
export function withBands(guess: Guess, bands: number): Guess {
  const inward = (1 - guess.bands / bands) / 2;
  return { ...withCornersMoved(guess, inward, -inward), bands };
}
