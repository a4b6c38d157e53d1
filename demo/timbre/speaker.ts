import type { Sound } from '../common/sound.js';

/** Even a tap is heard for this long. */
const SHORTEST_SECONDS = 0.35;
const RELEASE_TIME_CONSTANT = 0.06;

/** Plays any number of sounds at once. */
export class Speaker {
  #context: AudioContext | undefined;
  readonly #playing = new Set<AudioBufferSourceNode>();

  /** Call it from the user's gesture: Safari allows no sound to begin after a wait. */
  wake(): AudioContext {
    this.#context ??= new AudioContext();
    void this.#context.resume();
    return this.#context;
  }

  /** Plays a sound to its end, or fades it out once `released` resolves. */
  play({ samples, rate }: Sound, released?: Promise<void>): void {
    const context = this.wake();
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: rate });
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(context, { buffer });
    const fader = new GainNode(context);
    source.connect(fader).connect(context.destination);
    source.onended = () => this.#playing.delete(source);
    this.#playing.add(source);
    source.start();
    const earliestRelease = context.currentTime + SHORTEST_SECONDS;
    void released?.then(() => {
      fader.gain.setTargetAtTime(0, Math.max(context.currentTime, earliestRelease), RELEASE_TIME_CONSTANT);
    });
  }

  stop(): void {
    for (const source of this.#playing) source.stop();
  }
}
