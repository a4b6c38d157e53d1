import { CancellationWatch } from '../src/engine/cancellation.js';
import type { Tap } from '../src/engine/tap.js';
import type { ChannelMessage } from '../src/transport/control.js';

/** About a second. A stream is judged after every block, so chance has more tries than in a clip. */
const LEAST_WATCHED_SAMPLES = 48000;

/** Makes one channel of a node's input: the chosen one, or else the mean of all. */
export class Downmix {
  readonly #channel: number | undefined;
  readonly #isMono: boolean | undefined;
  readonly #chosen: Float32Array[] = [];
  readonly #watch = new CancellationWatch(LEAST_WATCHED_SAMPLES);
  /** As long as the last block: with nothing connected, a block does not show its length. */
  #mono = new Float32Array((globalThis as { renderQuantumSize?: number }).renderQuantumSize ?? 128);

  constructor(channel: number | undefined, isMono?: boolean) {
    this.#isMono = isMono;
    this.#channel = channel;
  }

  /** The result is valid until the next call. An input that lacks the channel, or has none, is silence. */
  mix(channels: readonly Float32Array[]): Float32Array {
    const count = channels.length;
    if (count > 0 && channels[0]!.length !== this.#mono.length) this.#mono = new Float32Array(channels[0]!.length);
    const mono = this.#mono;
    const chosen = this.#channel ?? 0;
    if (chosen >= count) return mono.fill(0);
    if (this.#channel !== undefined || count === 1) return channels[chosen]!;
    mono.set(channels[0]!);
    for (let channel = 1; channel < count; channel++) {
      const samples = channels[channel]!;
      for (let at = 0; at < mono.length; at++) mono[at]! += samples[at]!;
    }
    for (let at = 0; at < mono.length; at++) mono[at]! /= count;
    this.#watch.add(channels, 0, mono);
    return mono;
  }

  /** The channels that a tap reads: all, or the `mix` alone if that is the chosen or the only one. */
  select(channels: readonly Float32Array[], mix: Float32Array): readonly Float32Array[] {
    // A stream that was mono may have gained a stereo track since.
    const isDoubled = this.#isMono && channels[0]?.[0] === mix[0];
    if (this.#channel === undefined && !isDoubled) return channels;
    this.#chosen[0] = mix;
    return this.#chosen;
  }

  findFault(channels: readonly Float32Array[], tap: Tap | undefined): ChannelMessage['kind'] | undefined {
    const count = channels.length;
    if (this.#watch.isCancelling) return 'opposed-channels';
    if (this.#channel === undefined) return tap && count > tap.maxChannels ? 'extra-channels' : undefined;
    // Silence does not count: idle nodes give it as mono.
    return count > 0 && count <= this.#channel && channels[0]![0] !== 0 ? 'missing-channel' : undefined;
  }
}
