import { AudioContext, type IGainNode } from 'standardized-audio-context';
import type { Sound } from './sound.js';
import type { Source } from './source-picker.js';

/** Plays one source at a time into `output`, so that one analyzer serves them all. Make it after a click. */
export class Player {
  readonly context = new AudioContext();
  readonly output: IGainNode<AudioContext> = this.context.createGain();
  #release: (() => void) | undefined;

  /** A sound is also heard; the microphone is not. If it fails, the last source plays on. */
  async play(source: Source, { loop = true } = {}): Promise<void> {
    void this.context.resume();
    const release = source === 'microphone' ? await this.#listen() : this.#start(source, loop);
    this.stop();
    this.#release = release;
  }

  stop(): void {
    this.#release?.();
    this.#release = undefined;
  }

  #start({ samples, rate, channels = [samples] }: Sound, loop: boolean): () => void {
    const node = this.context.createBufferSource();
    const buffer = this.context.createBuffer(channels.length, samples.length, rate);
    for (const [index, channel] of channels.entries()) buffer.copyToChannel(channel, index);
    node.buffer = buffer;
    node.loop = loop;
    node.connect(this.output);
    node.connect(this.context.destination);
    node.start();
    return () => node.stop();
  }

  async #listen(): Promise<() => void> {
    if (!navigator.mediaDevices) throw new Error('The microphone needs a secure page. Use HTTPS or localhost.');
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch(({ name }: DOMException) => {
      const remedy =
        name === 'NotAllowedError'
          ? 'The microphone was refused. Allow it in the site settings beside the address bar'
          : 'No microphone could be opened. Connect one, or close the app that holds it';
      throw new Error(`${remedy}, then press Microphone again. The built-in sound and files work without it.`);
    });
    const node = this.context.createMediaStreamSource(stream);
    // Chromium doubles a mono track, which a loudness meter would read 3 LU too high.
    const asRecorded = this.context.createGain();
    asRecorded.channelCount = stream.getAudioTracks()[0]!.getSettings().channelCount ?? 2;
    asRecorded.channelCountMode = 'clamped-max';
    node.connect(asRecorded).connect(this.output);
    return () => {
      node.disconnect();
      asRecorded.disconnect();
      for (const track of stream.getTracks()) track.stop();
    };
  }
}
