import type { Block } from '../decode/block.js';
import { plainSpeakers } from '../decode/speakers.js';
import { hoardsDecodedBytes } from './browser-faults.js';

const MOST_HOARDED_BYTES = 2 ** 22;
/** Twice the growth in buffers at which V8 starts a full collection. */
const DECOY_BYTES = 2 ** 27;

/** Prompts a full garbage collection, by a buffer that counts as large but takes no memory, as it is never touched. */
function promptCollection(): void {
  try {
    // The call keeps a minifier from dropping the line.
    new ArrayBuffer(DECOY_BYTES).slice(0, 0);
  } catch {
    // With so little memory left, there has just been a collection.
  }
}

/** A Worker has no Web Audio. */
export const hasWebAudio = (): boolean => typeof OfflineAudioContext !== 'undefined';

/** Returns a function that has Web Audio decode a whole file. Sound of another rate is resampled to `rate`. */
export function withWebAudio(rate: number): (bytes: Uint8Array<ArrayBuffer>) => Promise<Block> {
  let context: OfflineAudioContext | undefined;
  let hoardedBytes = 0;
  return async (bytes) => {
    if (hoardedBytes > MOST_HOARDED_BYTES && hoardsDecodedBytes()) {
      hoardedBytes = 0;
      promptCollection();
    }
    hoardedBytes += bytes.length;
    context ??= new OfflineAudioContext(1, 1, rate);
    const sound = await context.decodeAudioData(bytes.buffer);
    const channels = Array.from({ length: sound.numberOfChannels }, (_, channel) => sound.getChannelData(channel));
    return { channels, rate, speakers: plainSpeakers(channels.length) };
  };
}
