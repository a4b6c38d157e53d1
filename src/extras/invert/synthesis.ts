import { refuse, refuseInput } from '../../config/check.js';
import { countFrames } from '../../engine/framer.js';
import { scaledWindow } from '../../plan/window.js';
import { FrameTransform } from './frame-transform.js';
import { allocate } from './matrices.js';
import { type FramingConfig, notInvertible } from './options.js';

/** Under a weight of 1e-4, float32 keeps only three digits of a sample. This is that weight squared. */
export const LEAST_COVER = 1e-8;

/**
 * Overlap-add by least squares (Griffin and Lim, 1984): x = Σ w·frame / Σ w².
 *
 * It works on the signal as the FFT saw it: scaled, pre-emphasised and padded. `finish` undoes those steps.
 */
export class Synthesis {
  readonly transform: FrameTransform;
  readonly #framing: FramingConfig;
  readonly #frames: number;
  readonly #length: number;
  /** Where the clip starts in the padded signal. */
  readonly #origin: number;
  readonly #weights: Float32Array;
  /** 1 / Σ w² for each sample. */
  readonly #gains: Float32Array;

  /** The ends of the clip fade where Σ w² falls under `fadeBelow` times its least value inside the clip. */
  constructor(framing: FramingConfig, frames: number, length: number | undefined, fadeBelow: number) {
    const { stft, padding } = framing;
    const window = scaledWindow(stft);
    const weights = new Float32Array(stft.fftSize);
    weights.set(window);
    // Pre-emphasis inside a frame equals pre-emphasis of the signal, but for the frame's first sample.
    if (stft.preEmphasis) weights[0] = 0;
    const floor = fadeBelow * leastCover(weights, stft.hopSize);

    this.transform = new FrameTransform(stft.fftSize, window);
    this.#framing = framing;
    this.#frames = frames;
    this.#length = clipLength(framing, frames, length);
    this.#origin = padding.before + padding.silence;
    this.#weights = weights;

    const cover = allocate(Math.max(0, frames - 1) * stft.hopSize + stft.fftSize);
    for (let frame = 0, start = 0; frame < frames; frame++, start += stft.hopSize) {
      for (let at = 0; at < weights.length; at++) cover[start + at]! += weights[at]! * weights[at]!;
    }
    const isKnownZero = (at: number): boolean => padding.mode === 'zeros' && (at < 0 || at >= this.#length);
    this.#gains = cover.map((sum, at) => (isKnownZero(at - this.#origin) ? 0 : 1 / Math.max(sum, floor)));
  }

  createSignal(): Float32Array {
    return new Float32Array(this.#gains.length);
  }

  /** Fills `signal` with the best fit to the spectra that `load` puts into `transform`, frame by frame. */
  overlapAdd(signal: Float32Array, load: (frame: number, start: number) => void): void {
    const { hopSize } = this.#framing.stft;
    const gains = this.#gains;
    signal.fill(0);
    for (let frame = 0, start = 0; frame < this.#frames; frame++, start += hopSize) {
      load(frame, start);
      this.transform.addInverse(signal, start, this.#weights);
    }
    for (let at = 0; at < signal.length; at++) signal[at]! *= gains[at]!;
  }

  /** The clip's samples. It uses `signal` up. */
  finish(signal: Float32Array): Float32Array<ArrayBuffer> {
    const { input, stft } = this.#framing;
    deemphasize(signal, stft.preEmphasis);
    const samples = allocate(this.#length).map((_, at) => (signal[this.#origin + at] ?? 0) / input.scale);
    deemphasize(samples, input.preEmphasis);
    if (samples.every(Number.isFinite)) return samples;
    refuseInput('These features stand for audio too loud for float32. Pass the config that made them.');
  }
}

/** The least Σ w² that a sample far from the ends gets. */
function leastCover(weights: Float32Array, hopSize: number): number {
  const cover = new Float64Array(hopSize);
  for (const [at, weight] of weights.entries()) cover[at % hopSize]! += weight * weight;
  const least = cover.reduce((a, b) => Math.min(a, b));
  if (least > LEAST_COVER * cover.reduce((a, b) => Math.max(a, b))) return least;
  notInvertible(
    `At stft.hopSize ${hopSize} the windows leave gaps, and no frame holds the samples there. ` +
      'Analyse with a shorter hop or a wider window.',
  );
}

function clipLength({ stft, padding }: FramingConfig, frames: number, given: number | undefined): number {
  const { frameSize, hopSize } = stft;
  const silence = 2 * padding.silence;
  const shortest = (frames - 1) * hopSize + frameSize - padding.before - padding.after - silence;
  if (given === undefined) return frames > 0 ? Math.max(1, shortest) : 0;
  const expected = given > 0 ? countFrames({ ...padding, frameSize, hopSize }, given + silence) : 0;
  if (expected === frames) return given;
  refuse(`length (${given}) gives ${expected} frames, not ${frames}. Count the samples after resampling, or omit it.`);
}

/** x[n] = y[n] + c·x[n−1], in place. */
function deemphasize(samples: Float32Array, coefficient: number): void {
  if (coefficient === 0) return;
  for (let at = 0, sample = 0; at < samples.length; at++) {
    sample = samples[at]! + coefficient * sample;
    samples[at] = sample;
  }
}
