import { LARGEST_SAMPLE } from './limits.js';

/** One sample in this many is looked at. It is a prime, so that it falls in step with no common period. */
const STRIDE = 61;
/** The mix must be this far below that of unrelated channels: 10 dB, which is a stereo correlation of −0.9. */
const POWER_RATIO = 0.1;

/** Notices channels that cancel in their mean, as they do when one is wired the wrong way round. */
export class CancellationWatch {
  /** `add` sets it, as a getter that is seldom called would box a number. */
  isCancelling = false;
  /** The energy of the mix, less `POWER_RATIO` of what unrelated channels would give. An array needs no box. */
  readonly #surplus = new Float64Array(1);
  /** Samples of sound that must still come before there is a verdict. */
  #lackingSamples: number;
  /** Samples to pass over, so that the same ones are taken however the clip is cut. */
  #skip = 0;

  /** Less sound than `leastSamples` could be opposed by chance. */
  constructor(leastSamples: number) {
    this.#lackingSamples = leastSamples;
  }

  /** `mix` is the mean of the channels' samples from `start` on. */
  add(channels: readonly Float32Array[], start: number, mix: Float32Array): void {
    const count = channels.length;
    if (count === 1) return;
    let at = this.#skip;
    for (; at < mix.length; at += STRIDE) {
      let squares = 0;
      for (let channel = 0; channel < count; channel++) {
        const sample = channels[channel]![start + at]!;
        squares += sample * sample;
      }
      const isSound = squares > 0 && squares < LARGEST_SAMPLE * LARGEST_SAMPLE;
      if (!isSound) continue;
      this.#surplus[0]! += mix[at]! * mix[at]! - (POWER_RATIO * squares) / (count * count);
      if (this.#lackingSamples > 0) this.#lackingSamples -= STRIDE;
    }
    this.#skip = at - mix.length;
    this.isCancelling = this.#lackingSamples <= 0 && this.#surplus[0]! < 0;
  }
}
