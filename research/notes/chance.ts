import { seededRandom } from '../../src/random.js';

/** Seeded draws of several kinds. */
export function chance(seed: number) {
  const random = seededRandom(seed);
  const between = (least: number, most: number) => least + (most - least) * random();
  return {
    random,
    between,
    /** Each octave of the range is as likely as the next. */
    scaled: (least: number, most: number) => least * (most / least) ** random(),
    happens: (share: number) => random() < share,
    pick: <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length)],
    /** About normal, with a deviation of 1. */
    normal: () => between(-1, 1) + between(-1, 1) + between(-1, 1),
  };
}

export type Chance = ReturnType<typeof chance>;
