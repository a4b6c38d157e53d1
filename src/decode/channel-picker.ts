import { MelstreamError } from '../errors.js';
import { type Block, lengthOf } from './block.js';
import { type ChannelChoice, type Speakers, standardOrder } from './speakers.js';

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

/** New memory costs more than mixing a short clip does. A mix is used before the next is asked for, so one array serves. */
let mixMemory = new Float32Array(0);

/** Four samples a step take V8 little more than half the time. */
function averagePair(left: Float32Array, right: Float32Array, mix: Float32Array): void {
  let at = 0;
  for (; at + 3 < mix.length; at += 4) {
    mix[at] = (left[at]! + right[at]!) * 0.5;
    mix[at + 1] = (left[at + 1]! + right[at + 1]!) * 0.5;
    mix[at + 2] = (left[at + 2]! + right[at + 2]!) * 0.5;
    mix[at + 3] = (left[at + 3]! + right[at + 3]!) * 0.5;
  }
  for (; at < mix.length; at++) mix[at] = (left[at]! + right[at]!) * 0.5;
}

/** The mean, with the same rounding as on the audio thread. */
function mixOf(block: Block): Float32Array {
  const [first, second, ...others] = block.channels as [Float32Array, ...Float32Array[]];
  if (!second) return first;
  if (mixMemory.length < lengthOf(block)) mixMemory = new Float32Array(lengthOf(block));
  const mix = mixMemory.subarray(0, lengthOf(block));
  if (others.length === 0) {
    averagePair(first, second, mix);
    return mix;
  }
  mix.set(first);
  for (const samples of [second, ...others]) for (let at = 0; at < mix.length; at++) mix[at]! += samples[at]!;
  for (let at = 0; at < mix.length; at++) mix[at]! /= block.channels.length;
  return mix;
}

/** Takes from each block the channel that the user chose, or all of them. */
export class ChannelPicker {
  readonly #choice: ChannelChoice | undefined;
  readonly #option: string;

  /** `option` is the name by which the user chose. */
  constructor(choice: ChannelChoice | undefined, option: string) {
    this.#choice = choice;
    this.#option = option;
  }

  pick(block: Block): SoundBlock {
    const { channels, speakers, rate } = block;
    const chosen = this.#choice === undefined ? undefined : this.#find(this.#choice, block);
    const order = chosen === undefined ? speakers && standardOrder(speakers) : [chosen];
    return {
      channels: order?.map((channel) => channels[channel]!) ?? channels,
      speakers: speakers && order?.map((channel) => speakers[channel]!),
      get samples() {
        return chosen === undefined ? mixOf(block) : channels[chosen]!;
      },
      rate,
      channelCount: channels.length,
    };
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
