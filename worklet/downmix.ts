/** Makes one channel of a node's input: the chosen one, or else the mean of all. */
export class Downmix {
  readonly #channel: number | undefined;
  /** As long as the last block: with nothing connected, a block does not show its length. */
  #mono = new Float32Array((globalThis as { renderQuantumSize?: number }).renderQuantumSize ?? 128);

  constructor(channel: number | undefined) {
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
    return mono;
  }

  /** Whether there is sound, but not the chosen channel. Silence does not count: idle nodes give it as mono. */
  lacksChannel(channels: readonly Float32Array[]): boolean {
    return channels.length > 0 && channels.length <= (this.#channel ?? 0) && channels[0]![0] !== 0;
  }
}
