import { LARGEST_SAMPLE } from '../engine/limits.js';

/** One sample in this many is looked at. It is a prime, so that it falls in step with no common period. */
const STRIDE = 61;
/** Fewer samples with sound could be opposed by chance. */
const FEWEST_SAMPLES = 32;
/** The mix must be this far below that of unrelated channels: 10 dB, which is a stereo correlation of −0.9. */
const POWER_RATIO = 0.1;

const MIX = 0;
const UNRELATED = 1;

/** Notices channels that cancel in their mean, as they do when one is wired the wrong way round. */
export class CancellationWatch {
  /** The energy of the mix, and what it would be if the channels were unrelated. */
  readonly #energies = new Float64Array(2);
  #sampleCount = 0;
  /** Samples to pass over, so that the same ones are taken however the clip is cut. */
  #skip = 0;
  #isCancelling = false;

  get isCancelling(): boolean {
    return this.#isCancelling;
  }

  /** `mix` is the mean of the channels' samples from `start` on. */
  add(channels: readonly Float32Array[], start: number, mix: Float32Array): void {
    if (channels.length === 1) return;
    let mixEnergy = 0;
    let channelEnergy = 0;
    let at = this.#skip;
    for (; at < mix.length; at += STRIDE) {
      let squares = 0;
      for (let channel = 0; channel < channels.length; channel++) {
        const sample = channels[channel]![start + at]!;
        squares += sample * sample;
      }
      const isSound = squares > 0 && squares < LARGEST_SAMPLE * LARGEST_SAMPLE;
      if (!isSound) continue;
      mixEnergy += mix[at]! * mix[at]!;
      channelEnergy += squares;
      if (this.#sampleCount < FEWEST_SAMPLES) this.#sampleCount++;
    }
    this.#skip = at - mix.length;
    const energies = this.#energies;
    energies[MIX]! += mixEnergy;
    energies[UNRELATED]! += channelEnergy / (channels.length * channels.length);
    this.#isCancelling = this.#sampleCount === FEWEST_SAMPLES && energies[MIX]! < POWER_RATIO * energies[UNRELATED]!;
  }

  reset(): void {
    this.#energies.fill(0);
    this.#sampleCount = 0;
    this.#skip = 0;
    this.#isCancelling = false;
  }
}
