import { createResampler } from '../../clip/resample.js';
import type { ResamplerName } from '../../config/types.js';

/** The user's recording. */
export class Clip {
  readonly samples: Float32Array;
  /** Hz. */
  readonly rate: number;
  readonly #resampled = new Map<string, Float32Array>();

  constructor(samples: Float32Array, rate: number) {
    this.samples = samples;
    this.rate = rate;
  }

  /** The samples as the pipeline sees them at this rate. */
  at(sampleRate: number, resampler: ResamplerName): Float32Array {
    if (sampleRate === this.rate) return this.samples;
    const key = `${sampleRate} ${resampler}`;
    if (!this.#resampled.has(key)) {
      this.#resampled.set(key, createResampler(this.rate, { sampleRate, resampler })(this.samples));
    }
    return this.#resampled.get(key)!;
  }
}
