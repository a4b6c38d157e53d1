import { refuseInput } from '../config/check.js';
import type { Speakers } from './speakers.js';

/** A stretch of audio in ±1, as a format holds it. The samples are valid until the next block is asked for. */
export interface Block {
  /** Of one length, in the file's own order. An empty block may have none. */
  channels: Float32Array[];
  /** Hz. */
  rate: number;
  speakers: Speakers;
}

export type Blocks = AsyncIterable<Block>;

export const lengthOf = ({ channels }: Block): number => channels[0]?.length ?? 0;

/** The samples from `start` to `end`, as far as the block has them. Nothing is copied. */
export function cutBlock(block: Block, start: number, end = lengthOf(block)): Block {
  if (start <= 0 && end >= lengthOf(block)) return block;
  const channels = block.channels.map((samples) => samples.subarray(Math.max(0, start), Math.max(0, end)));
  return { channels, rate: block.rate, speakers: block.speakers };
}

export function copyBlock({ channels, rate, speakers }: Block): Block {
  return { channels: channels.map((samples) => samples.slice()), rate, speakers };
}

export function joinSamples(parts: readonly Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  for (const part of parts) {
    whole.set(part, end);
    end += part.length;
  }
  return whole;
}

export const EMPTY_BLOCK: Block = { channels: [], rate: 0, speakers: undefined };

/** Of blocks that have one rate. A lone one is not copied. */
export function joinBlocks(blocks: readonly Block[]): Block {
  const filled = blocks.filter((block) => lengthOf(block) > 0);
  const [first = EMPTY_BLOCK] = filled;
  if (filled.length <= 1) return first;
  if (filled.some((block) => block.channels.length !== first.channels.length)) {
    refuseInput('Its number of channels changes part-way. Convert it to WAV.');
  }
  const channels = first.channels.map((_, channel) => joinSamples(filled.map((block) => block.channels[channel]!)));
  return { channels, rate: first.rate, speakers: first.speakers };
}
