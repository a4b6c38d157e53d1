// What the tracker expects of a beat's rhythm.

/**
 * What the accents' correlation after so many beats says of a tempo.
 * - `repetition`: most music repeats after one, two and four beats.
 * - `salience`: the logarithm of the odds that the tempo gains in a second. A true beat repeats after whole beats and
 *   bars, and has notes halfway. Where accents repeat after thirds of it, it more often cuts across the true one.
 * - `swing`: a swung beat divides in three, and a straight one in two.
 */
export const LAGS: { beats: number; repetition: number; salience: number; swing: number }[] = [
  { beats: 1 / 4, repetition: 0, salience: -0.9, swing: 0 },
  { beats: 1 / 3, repetition: 0, salience: -2, swing: 2.5 },
  { beats: 1 / 2, repetition: 0, salience: 1.5, swing: -5 },
  { beats: 2 / 3, repetition: 0, salience: -3.2, swing: 2.5 },
  { beats: 1, repetition: 1 / 3, salience: 2, swing: 0 },
  { beats: 2, repetition: 1 / 3, salience: 1.5, swing: 0 },
  { beats: 4, repetition: 1 / 3, salience: 3.5, swing: 0 },
];
/** The swing of accents that do not repeat at all. */
export const USUAL_SWING = 0.3;
/** Accents that repeat better than this after half a beat are a bare pulse, as a metronome's, and all of them are beats. */
export const BARE_LIKENESS = 0.7;
/** The salience that the slower tempo loses by a unit of correlation over that. */
export const BARE_LOSS = 14;

/** Where in a beat an accent is expected, and how much. */
type Pattern = { phase: number; size: number }[];

const BEATS: Pattern = [
  { phase: 0, size: 1 },
  { phase: 1, size: 1 },
];
/** With an eighth and sixteenths. */
export const STRAIGHT: Pattern = [
  ...BEATS,
  { phase: 1 / 2, size: 0.33 },
  { phase: 1 / 4, size: 0.15 },
  { phase: 3 / 4, size: 0.15 },
];
export const SWUNG: Pattern = [...BEATS, { phase: 2 / 3, size: 0.6 }];

/** The standard deviation of a player's timing. */
const TIMING_SECONDS = 0.02;

/** How much each tick of a beat expects an accent, from 0 to 1. */
export function expectedAccents(pattern: Pattern, period: number, tickSeconds: number): number[] {
  return Array.from({ length: period }, (_, tick) => {
    let sum = 0;
    for (const { phase, size } of pattern) {
      const deviations = ((tick - phase * period) * tickSeconds) / TIMING_SECONDS;
      sum += size * Math.exp(-(deviations ** 2) / 2);
    }
    return Math.min(sum, 1);
  });
}
