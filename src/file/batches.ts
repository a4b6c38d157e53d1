// A browser's decoder tells that it has given all the samples of some packets only when it is flushed, which resets it.
// So each batch is decoded on its own, after a few packets of the batch before, whose samples are dropped.
import { type Block, EMPTY_BLOCK } from '../decode/block.js';
import type { PacketDecoder } from '../decode/file-pass.js';

export interface Batching {
  packets: number;
  /** How many of the last of these packets a decoder needs before it gives the next one right. */
  countLeadIn(packets: Uint8Array[]): number;
}

/** The lead-in is enough for Opus to converge, and for high-efficiency AAC to repeat its header. */
const USUAL_BATCHING: Batching = { packets: 512, countLeadIn: () => 32 };

/** Decodes packets from a fresh start. The function that it gives has the samples of any stretch of them. */
export type BatchDecoder = (packets: Uint8Array[]) => Promise<(first: number, count: number) => Block>;

/** Makes the decoder of a stream from one of batches. */
export function inBatches(decodeBatch: BatchDecoder, batching = USUAL_BATCHING): PacketDecoder {
  let leadIn: Uint8Array[] = [];
  return {
    batchPackets: batching.packets,
    async decode(runs) {
      let next = leadIn.length;
      const packets = [...leadIn, ...runs.flat()];
      leadIn = packets.slice(-batching.countLeadIn(packets));
      if (packets.length === next) return runs.map(() => EMPTY_BLOCK);

      const samplesOf = await decodeBatch(packets);
      return runs.map(({ length }) => {
        next += length;
        return samplesOf(next - length, length);
      });
    },
    close() {},
  };
}
