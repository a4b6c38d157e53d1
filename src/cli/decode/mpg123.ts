import { MPEGDecoder } from 'mpg123-decoder';
import { type Block, EMPTY_BLOCK } from '../../decode/block.js';
import { joinBytes } from '../../decode/bytes.js';
import type { Mp3Format, PacketDecoder } from '../../decode/file-pass.js';
import { plainSpeakers } from '../../decode/speakers.js';
import { intact } from './intact.js';

export async function openMp3({ rate, mono }: Mp3Format): Promise<PacketDecoder> {
  const decoder = new MPEGDecoder();
  await decoder.ready;
  const decodeRun = (frames: Uint8Array[]): Block => {
    if (frames.length === 0) return EMPTY_BLOCK;
    const { channelData } = intact(decoder.decode(joinBytes(frames)));
    // The decoder doubles a mono channel.
    const channels = mono ? channelData.slice(0, 1) : channelData;
    return { channels, rate, speakers: plainSpeakers(channels.length) };
  };
  // Each decoder has a WebAssembly instance of its own, which is collected with it.
  return { decode: (runs) => runs.map(decodeRun), close() {} };
}
