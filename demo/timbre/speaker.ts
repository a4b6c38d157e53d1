import { peakOf } from '../common/peak.js';
import { type Sound, toAudioBuffer } from '../common/sound.js';

/** Even a tap is heard for this long. */
const SHORTEST_SECONDS = 0.35;
const RELEASE_TIME_CONSTANT = 0.06;
/** By then a released note has fallen by 60 dB. */
const RELEASE_SECONDS = 7 * RELEASE_TIME_CONSTANT;

/** What the peaks of all the notes may add up to. */
const CEILING = 0.9;
/** The volume falls quickly to make room for a note, and rises slowly after it. */
const FALL_TIME_CONSTANT = 0.003;
const RISE_TIME_CONSTANT = 0.2;
/** A note waits this long for the volume to fall. */
const FALL_SECONDS = 5 * FALL_TIME_CONSTANT;

/** Plays any number of sounds at once, and turns them down so that their sum never clips. */
export class Speaker {
  #volume: GainNode | undefined;
  /** The peak of each sound that plays. */
  readonly #peaks = new Map<AudioBufferSourceNode, number>();

  /** Call it from the user's gesture: Safari allows no sound to begin after a wait. */
  wake(): GainNode {
    if (!this.#volume) {
      const context = new AudioContext();
      this.#volume = new GainNode(context);
      this.#volume.connect(context.destination);
    }
    void (this.#volume.context as AudioContext).resume();
    return this.#volume;
  }

  /** Plays a sound to its end, or fades it out once `released` resolves. */
  play(sound: Sound, released?: Promise<void>): void {
    const volume = this.wake();
    const { context } = volume;
    const buffer = toAudioBuffer(sound, context);
    const source = new AudioBufferSourceNode(context, { buffer });
    const fader = new GainNode(context);
    source.connect(fader).connect(volume);

    this.#peaks.set(source, peakOf(buffer.getChannelData(0)));
    this.#fitVolume(volume, FALL_TIME_CONSTANT);
    source.start(context.currentTime + FALL_SECONDS);
    source.onended = () => {
      this.#peaks.delete(source);
      this.#fitVolume(volume, RISE_TIME_CONSTANT);
    };

    const earliestRelease = context.currentTime + SHORTEST_SECONDS;
    void released?.then(() => {
      const releaseTime = Math.max(context.currentTime, earliestRelease);
      fader.gain.setTargetAtTime(0, releaseTime, RELEASE_TIME_CONSTANT);
      source.stop(releaseTime + RELEASE_SECONDS);
    });
  }

  stop(): void {
    for (const source of this.#peaks.keys()) source.stop();
  }

  #fitVolume({ gain, context }: GainNode, timeConstant: number): void {
    const total = [...this.#peaks.values()].reduce((sum, peak) => sum + peak, 0);
    gain.setTargetAtTime(Math.min(1, CEILING / total), context.currentTime, timeConstant);
  }
}
