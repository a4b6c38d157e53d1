// WebCodecs takes one MP3 frame at a time, and the trips to its thread cost more than the decoding. A run of frames is a
// file in its own right, so a page hands whole batches to `decodeAudioData`, at half the cost and on other threads.
import { type Block, cutBlock, joinBlocks, lengthOf } from '../decode/block.js';
import { joinBytes } from '../decode/bytes.js';
import { type Mp3Format, NotBuiltIn, type PacketDecoder, rejectDamaged } from '../decode/file-pass.js';
import { type Batching, inBatches } from './batches.js';
import { freeAtOnce } from './free-at-once.js';
import { hasWebAudio, withWebAudio } from './web-audio.js';
import { decodePackets, isSupported } from './web-codecs.js';

/** A frame's data may begin this far back in the frames before it, not counting their headers and side information. */
const RESERVOIR_BYTES = 511;
const MOST_SIDE_BYTES = 38;
/** At 8 kbit/s, where the reservoir is half as long, a frame may have as few. */
const LEAST_DATA_BYTES = 2;
/** A frame's samples overlap those of the two before it, at most. */
const OVERLAP_FRAMES = 2;

const BATCHING: Batching = {
  // Larger batches cost more in fresh memory than they save in calls.
  packets: 128,
  countLeadIn(frames) {
    let count = OVERLAP_FRAMES;
    for (let bytes = 0; bytes < RESERVOIR_BYTES && count < frames.length; count++) {
      bytes += Math.max(LEAST_DATA_BYTES, frames.at(-1 - count)!.length - MOST_SIDE_BYTES);
    }
    return count;
  },
};

export async function openMp3({ rate, mono, frameSamples }: Mp3Format, lifetime: AbortSignal): Promise<PacketDecoder> {
  const config = { codec: 'mp3', sampleRate: rate, numberOfChannels: mono ? 1 : 2 };
  const hasWebCodecs = await isSupported(config);
  const missing = new NotBuiltIn('This browser cannot decode MP3 piece by piece', { rate });
  let decodeAsFile = hasWebAudio() ? withWebAudio(rate) : undefined;

  async function decodeFrames(frames: Uint8Array[]): Promise<Block> {
    const length = frames.length * frameSamples;
    const asFile = await decodeAsFile?.(joinBytes(frames)).catch(() => undefined);
    if (asFile && lengthOf(asFile) === length) return asFile;
    // This browser trims or skips, so there is no telling where its samples belong.
    decodeAsFile = undefined;
    if (!hasWebCodecs) throw missing;
    const block = joinBlocks(await decodePackets(config, frames, lifetime));
    if (lengthOf(block) !== length) rejectDamaged(`the browser's decoder gave ${lengthOf(block)} of ${length} samples`);
    return block;
  }

  const decoder = inBatches(async (frames) => {
    const block = await decodeFrames(frames);
    return (first, count) => cutBlock(block, first * frameSamples, (first + count) * frameSamples);
  }, BATCHING);
  return { ...decoder, release: (blocks) => freeAtOnce(blocks.flatMap(({ channels }) => channels)) };
}
