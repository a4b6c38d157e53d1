import { createAnalyzer } from 'melstream';
import type { Sound } from '../common/sound.js';

/** Keeps the last seconds of a node at the device's rate, so that a stopped picture can be redone with any preset. */
export class RecentSound {
  readonly #seconds: number;
  #listening = new AbortController();
  #hops: Float32Array[] = [];
  #rate = 0;

  constructor(seconds: number) {
    this.#seconds = seconds;
  }

  async start(source: AudioNode): Promise<void> {
    this.stop();
    this.#listening = new AbortController();
    this.#hops = [];
    this.#rate = source.context.sampleRate;
    const analyzer = await createAnalyzer({ source, features: ['samples'], signal: this.#listening.signal });
    const mostHops = this.#seconds / analyzer.info.hopDuration;
    analyzer.subscribe(({ samples }) => {
      this.#hops.push(samples);
      if (this.#hops.length > mostHops) this.#hops.shift();
    });
  }

  stop(): void {
    this.#listening.abort();
  }

  /** Less than a second is filled up with silence, so that every window fits. */
  copy(): Sound {
    const hopSize = this.#hops[0]?.length ?? 0;
    const samples = new Float32Array(Math.max(this.#hops.length * hopSize, this.#rate));
    for (const [index, hop] of this.#hops.entries()) samples.set(hop, index * hopSize);
    return { name: 'the last seconds', samples, rate: this.#rate };
  }
}
