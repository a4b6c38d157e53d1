import { analyze } from '../../clip/analyze.js';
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
      const { samples } = analyze(this.samples, this.rate, {
        features: ['samples'],
        config: { sampleRate, resampler },
      });
      this.#resampled.set(key, samples.data.subarray(0, Math.ceil((this.samples.length * sampleRate) / this.rate)));
    }
    return this.#resampled.get(key)!;
  }
}
