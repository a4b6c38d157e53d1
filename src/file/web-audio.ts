import type { Block } from '../decode/block.js';
import { plainSpeakers } from '../decode/speakers.js';

/** A Worker has no Web Audio. */
export const hasWebAudio = (): boolean => typeof OfflineAudioContext !== 'undefined';

/** Returns a function that has Web Audio decode a whole file. Sound of another rate is resampled to `rate`. */
export function withWebAudio(rate: number): (bytes: Uint8Array<ArrayBuffer>) => Promise<Block> {
  let context: OfflineAudioContext | undefined;
  return async (bytes) => {
    context ??= new OfflineAudioContext(1, 1, rate);
    const sound = await context.decodeAudioData(bytes.buffer);
    const channels = Array.from({ length: sound.numberOfChannels }, (_, channel) => sound.getChannelData(channel));
    return { channels, rate, speakers: plainSpeakers(channels.length) };
  };
}
