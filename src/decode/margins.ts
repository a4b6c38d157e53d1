import { type Block, type Blocks, copyBlock, cutBlock, EMPTY_BLOCK, joinBlocks, lengthOf } from './block.js';

/** What an encoder has put around the sound. */
export interface Margins {
  delaySeconds: number;
  paddingSeconds: number;
}

/** Cuts both margins off. The end shows only when it comes, so the padding's length is always held back. */
export async function* withoutMargins(blocks: Blocks, margins: Margins): AsyncGenerator<Block> {
  let decodedSamples = 0;
  let held = EMPTY_BLOCK;
  for await (const block of blocks) {
    const delaySamples = Math.round(margins.delaySeconds * block.rate);
    const sound = joinBlocks([held, cutBlock(block, delaySamples - decodedSamples)]);
    decodedSamples += lengthOf(block);
    const end = lengthOf(sound) - Math.round(margins.paddingSeconds * block.rate);
    held = copyBlock(cutBlock(sound, end));
    if (end > 0) yield cutBlock(sound, 0, end);
  }
}
