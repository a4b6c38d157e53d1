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

/**
 * Chromium keeps an `AudioBuffer`'s samples until a full garbage collection, and lets some 60 MB of them pile up first.
 * An `AudioData` takes over the memory that is transferred to it, and frees it when it is closed.
 */
export function freeAtOnce(blocks: Block[]): void {
  if (typeof AudioData === 'undefined') return;
  const transfer = [...new Set(blocks.flatMap(({ channels }) => channels.map(({ buffer }) => buffer as ArrayBuffer)))];
  const sound = { format: 'u8', sampleRate: 8000, numberOfFrames: 1, numberOfChannels: 1, timestamp: 0 } as const;
  try {
    new AudioData({ ...sound, data: new Uint8Array(1), transfer }).close();
  } catch {
    // A browser may refuse to part with them. They are then collected as usual.
  }
}
