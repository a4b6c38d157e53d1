// Holds what another program decoded of an MP4 or WebM file to the length that the container states.
import { type Block, type Blocks, copyBlock, cutBlock, lengthOf } from './block.js';
import { type FilePass, warnOfLoss } from './file-pass.js';
import { exceeds } from './timeline.js';

/** Two packets of high-efficiency AAC. A greater surplus is sound: the timestamps ran slower than the samples. */
const MAX_PADDING_SAMPLES = 4096;

export interface StatedLength {
  seconds: number;
  /** Whether the container marks all that follows as padding. */
  endsSound: boolean;
}

export function warnOfLength(pass: FilePass, statedSeconds: number, decodedSeconds: number): void {
  const lengths = `${statedSeconds.toFixed(2)} s, but ${decodedSeconds.toFixed(2)} s were decoded`;
  if (exceeds(statedSeconds, decodedSeconds)) warnOfLoss(pass, `it states a length of ${lengths}`);
  if (exceeds(decodedSeconds, statedSeconds)) pass.warn(`It states a length of ${lengths}.`);
}

/** Takes the encoder's padding off, which ffmpeg leaves on, and warns if the length is not the stated one. */
export async function* fitToLength(pass: FilePass, blocks: Blocks, stated: StatedLength): AsyncGenerator<Block> {
  const surplus: Block[] = [];
  let length = 0;
  let decodedSeconds = 0;
  for await (const block of blocks) {
    const left = stated.endsSound ? Math.round(stated.seconds * block.rate) - length : Number.POSITIVE_INFINITY;
    length += lengthOf(block);
    decodedSeconds = length / block.rate;
    const surplusSamples = lengthOf(block) - left;
    if (surplusSamples > MAX_PADDING_SAMPLES) {
      yield* surplus.splice(0);
      yield block;
    } else {
      if (surplusSamples > 0) surplus.push(copyBlock(cutBlock(block, left)));
      yield cutBlock(block, 0, left);
    }
  }
  warnOfLength(pass, stated.seconds, decodedSeconds);
}
