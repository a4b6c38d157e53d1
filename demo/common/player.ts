import { unplayableError } from './messages.js';
import { showError } from './page.js';
import { type Sound, toAudioBuffer } from './sound.js';

/** The microphone, a built-in or recorded sound, or a visitor's file. */
export type Source = MediaStream | Sound | File;

/** Plays one source at a time into `output`, so that one analyzer serves them all. Make it after a click. */
export class Player {
  readonly context = new AudioContext();
  readonly output = new GainNode(this.context);
  #release: (() => void) | undefined;

  /** Sounds and files are also heard; the microphone is not. If it fails, the last source plays on. */
  async play(source: Source, { loop = true } = {}): Promise<void> {
    void this.context.resume();
    let release: () => void;
    if (source instanceof MediaStream) release = this.#listen(source);
    else if (source instanceof File) release = await this.#playFile(source, loop);
    else release = this.#playSound(source, loop);
    this.stop();
    this.#release = release;
  }

  stop(): void {
    this.#release?.();
    this.#release = undefined;
  }

  #listen(microphone: MediaStream): () => void {
    const node = this.context.createMediaStreamSource(microphone);
    // Chromium doubles a mono track, which a loudness meter would read 3 LU too high.
    const channelCount = microphone.getAudioTracks()[0]!.getSettings().channelCount ?? 2;
    const asRecorded = new GainNode(this.context, { channelCount, channelCountMode: 'clamped-max' });
    node.connect(asRecorded).connect(this.output);
    return () => {
      node.disconnect();
      asRecorded.disconnect();
    };
  }

  #playSound(sound: Sound, loop: boolean): () => void {
    const node = new AudioBufferSourceNode(this.context, { buffer: toAudioBuffer(sound, this.context), loop });
    this.#connect(node);
    node.start();
    return () => node.stop();
  }

  /** An element starts a file of any length at once, and resamples it well. */
  async #playFile(file: File, loop: boolean): Promise<() => void> {
    const media = Object.assign(new Audio(URL.createObjectURL(file)), { loop });
    const node = this.context.createMediaElementSource(media);
    const release = (): void => {
      media.onerror = null;
      media.pause();
      node.disconnect();
      URL.revokeObjectURL(media.src);
    };
    this.#connect(node);
    try {
      await media.play();
    } catch (error) {
      release();
      throw unplayableError(file, error);
    }
    media.onerror = () => showError(unplayableError(file, media.error));
    return release;
  }

  #connect(node: AudioNode): void {
    node.connect(this.output);
    node.connect(this.context.destination);
  }
}
