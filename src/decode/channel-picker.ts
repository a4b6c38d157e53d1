import { mixInto } from '../clip/audio-input.js';
import { MelstreamError } from '../errors.js';
import { type Block, lengthOf } from './block.js';
import { type ChannelChoice, type Speakers, standardOrder } from './speakers.js';
import { stereoLoops } from './stereo/index.js';

/** A stretch of a file's sound in ±1, as it is to be analysed. The arrays are valid until the next block. */
export interface SoundBlock {
  /** The chosen channel alone, or else all, in the order of WAV and Web Audio where the file names its loudspeakers. */
  readonly channels: readonly Float32Array[];
  /** In the order of `channels`. */
  readonly speakers: Speakers;
  /** The mean of `channels`. */
  readonly samples: Float32Array;
  /** Hz. */
  readonly rate: number;
  /** How many channels the file has here, chosen or not. */
  readonly channelCount: number;
}

/** Takes from each block the channel that the user chose, or all of them. */
export class ChannelPicker {
  readonly #choice: ChannelChoice | undefined;
  readonly #option: string;
  #mixMemory = new Float32Array(0);

  /** `option` is the name by which the user chose. */
  constructor(choice: ChannelChoice | undefined, option: string) {
    this.#choice = choice;
    this.#option = option;
  }

  pick(block: Block): SoundBlock {
    const { channels, speakers, rate } = block;
    const chosen = this.#choice === undefined ? undefined : this.#find(this.#choice, block);
    const order = chosen === undefined ? speakers && standardOrder(speakers) : [chosen];
    const mix = (): Float32Array => this.#mix(block);
    return {
      channels: order?.map((channel) => channels[channel]!) ?? channels,
      speakers: speakers && order?.map((channel) => speakers[channel]!),
      get samples() {
        return chosen === undefined ? mix() : channels[chosen]!;
      },
      rate,
      channelCount: channels.length,
    };
  }

  #mix(block: Block): Float32Array {
    const { channels } = block;
    if (channels.length === 1) return channels[0]!;
    if (this.#mixMemory.length < lengthOf(block)) this.#mixMemory = new Float32Array(lengthOf(block));
    const mix = this.#mixMemory.subarray(0, lengthOf(block));
    if (channels.length === 2) stereoLoops().average(channels[0]!, channels[1]!, mix);
    else mixInto(mix, channels, 0);
    return mix;
  }

  #find(choice: ChannelChoice, { channels, speakers }: Block): number {
    const refuse = (message: string): never => {
      throw new MelstreamError('no-such-channel', message);
    };
    const useNumber = `Use ${this.#option} ${channels.length - 1} or lower.`;
    if (typeof choice === 'number') {
      return choice < channels.length ? choice : refuse(`The file has no channel ${choice}. ${useNumber}`);
    }
    if (!speakers) return refuse(`The file does not say which of its channels is '${choice}'. ${useNumber}`);
    if (speakers.includes(choice)) return speakers.indexOf(choice);
    return refuse(`The file has no channel '${choice}'. Its channels are: ${speakers.join(', ')}.`);
  }
}
