import { BLOCK_SECONDS } from './ear.js';

/** Cuts takes out of a stream of blocks, and says what the speaker should do. */
export type Cutter = (
  blocks: AsyncIterable<Float32Array>,
  prompt: (text: string) => void,
) => AsyncIterable<Float32Array<ArrayBuffer>>;

const SOUND_SECONDS = 3;
const WORD_TAKES = 5;

const blocksIn = (seconds: number): number => Math.round(seconds / BLOCK_SECONDS);
/** The pause that must come before and after a word. */
const PAUSE_BLOCKS = blocksIn(0.4);
const MIN_WORD_BLOCKS = blocksIn(0.15);
const MAX_WORD_BLOCKS = blocksIn(2.5);
/** A pause is at least this far under its word. */
const PAUSE_BELOW_DB = 15;
/** Relative to full scale. A fainter sound is not meant for the microphone. */
const FAINTEST_WORD_DB = -55;

function join(blocks: readonly Float32Array[]): Float32Array<ArrayBuffer> {
  const { length } = blocks[0]!;
  const samples = new Float32Array(blocks.length * length);
  for (const [at, block] of blocks.entries()) samples.set(block, at * length);
  return samples;
}

function levelDb(block: Float32Array): number {
  return 10 * Math.log10(block.reduce((energy, sample) => energy + sample ** 2, 0) / block.length);
}

/** If the blocks end with a pause, a word and a pause: the block at which the first pause starts. */
function findWord(levels: readonly number[]): number | undefined {
  const peak = Math.max(...levels);
  if (peak < FAINTEST_WORD_DB) return undefined;
  const isPauseAt = (start: number): boolean =>
    levels.slice(start, start + PAUSE_BLOCKS).every((level) => level < peak - PAUSE_BELOW_DB);

  const wordEnd = levels.length - PAUSE_BLOCKS;
  const endsNow = levels[wordEnd - 1]! >= peak - PAUSE_BELOW_DB && isPauseAt(wordEnd);
  if (!endsNow) return undefined;
  for (let wordStart = wordEnd - 1; wordStart >= PAUSE_BLOCKS; wordStart--) {
    if (!isPauseAt(wordStart - PAUSE_BLOCKS)) continue;
    return wordEnd - wordStart >= MIN_WORD_BLOCKS ? wordStart - PAUSE_BLOCKS : undefined;
  }
  return undefined;
}

/** Five takes of a word, each cut at the pauses around it. */
export const cutWords: Cutter = async function* (blocks, prompt) {
  let recent: Float32Array[] = [];
  let takes = 0;
  prompt(`Say it ${WORD_TAKES} times, with a pause after each.`);
  for await (const block of blocks) {
    recent = [...recent, block].slice(-MAX_WORD_BLOCKS - 2 * PAUSE_BLOCKS);
    const start = findWord(recent.map(levelDb));
    if (start === undefined) continue;
    yield join(recent.slice(start));
    takes++;
    if (takes === WORD_TAKES) return;
    prompt(`Heard ${takes} of ${WORD_TAKES}. Say it again.`);
    // The pause after this word is also the one before the next.
    recent = recent.slice(-PAUSE_BLOCKS);
  }
};

/** One take of a sound that lasts. */
export const cutSound: Cutter = async function* (blocks, prompt) {
  const take: Float32Array[] = [];
  for await (const block of blocks) {
    prompt(`Keep it going: ${Math.ceil(SOUND_SECONDS - take.length * BLOCK_SECONDS)} s.`);
    take.push(block);
    if (take.length < blocksIn(SOUND_SECONDS)) continue;
    yield join(take);
    return;
  }
};
