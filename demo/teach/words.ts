// The library names a take by its place in an argument. These name it as the page shows it.
import { MelstreamError } from 'melstream';
import { fitWords, type WordModel } from 'melstream/learn';
import { RATE } from './ear.js';
import { clipsOf, type Lesson } from './lessons.js';
import type { Take } from './take-list.js';

/** The limits of `fitWords`. */
const FEWEST_TAKES = 3;
const MOST_TAKES = 20;

const isBadInput = (error: unknown): boolean => error instanceof MelstreamError && error.code === 'invalid-input';

function checkTakeCount({ name, takes: { length } }: Lesson): void {
  if (length < FEWEST_TAKES) {
    throw new Error(`“${name}” needs at least ${FEWEST_TAKES} takes, and has ${length}. Record more, or clear it.`);
  }
  if (length > MOST_TAKES) {
    throw new Error(`“${name}” can have at most ${MOST_TAKES} takes, and has ${length}. Remove some.`);
  }
}

/** Fits a word to one take alone, which fails if the take holds none. */
async function checkTake(name: string, take: Take, signal: AbortSignal): Promise<void> {
  try {
    await fitWords({ [name]: Array(FEWEST_TAKES).fill(take.samples) }, { inputRate: RATE, signal });
  } catch (cause) {
    if (!isBadInput(cause)) throw cause;
    take.setDoubtful(true);
    throw new Error(`Take ${take.number} of “${name}” holds no clear word. Remove it, and fit again.`, { cause });
  }
}

export async function fitWordLessons(lessons: readonly Lesson[], signal: AbortSignal): Promise<WordModel> {
  for (const lesson of lessons) checkTakeCount(lesson);
  try {
    return await fitWords(clipsOf(lessons), { inputRate: RATE, signal });
  } catch (error) {
    for (const { name, takes } of isBadInput(error) ? lessons : []) {
      for (const take of takes) await checkTake(name, take, signal);
    }
    throw error;
  }
}

/**
 * Marks the take of each word that is least like the others, if it is too far from them. One wrong take can push good
 * ones over the limit as well, so only the furthest is named. Returns advice about the marked takes, or ''.
 */
export function reviewTakes(lessons: readonly Lesson[], { labels, words }: WordModel): string {
  const findings: string[] = [];
  for (const { name, takes } of lessons) {
    const { takeDistances } = words[labels.indexOf(name)]!;
    const furthest = Math.max(...takeDistances);
    const oddTake = furthest > 1 ? takes[takeDistances.indexOf(furthest)] : undefined;
    for (const take of takes) take.setDoubtful(take === oddTake);
    if (oddTake) findings.push(`Take ${oddTake.number} of “${name}” is unlike the others.`);
  }
  if (findings.length === 0) return '';
  return `${findings.join(' ')} Play the marked take. If it is wrong, remove it and fit again.`;
}
