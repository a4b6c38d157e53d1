// Scores on a grid of 10 ms, pooled over a set's clips. No output is shifted or smoothed.
import { median } from '../../test/support/statistics.js';
import { type Clip, RATE, type SetName, type Sets } from './sets.js';

const THRESHOLD = 0.5;
const GRID_SECONDS = 0.01;
/** A start or an end is timed only if this much lies on each side of it. */
const CLEAR_SECONDS = 0.2;

/** For each clip of each set: value i is what a detector says once it has heard i + 1 hops, and counts for the last. */
export interface Outputs {
  hopSeconds: number;
  probabilities: Record<SetName, number[][]>;
}

interface Point {
  probability: number;
  isSpeech: boolean;
}

function pointsOf({ samples, speech }: Clip, probabilities: number[], hopSeconds: number): Point[] {
  return Array.from({ length: Math.floor(samples.length / RATE / GRID_SECONDS) }, (_, index) => {
    const time = (index + 0.5) * GRID_SECONDS;
    const hop = Math.min(Math.floor(time / hopSeconds), probabilities.length - 1);
    return { probability: probabilities[hop], isSpeech: speech.some(({ start, end }) => start <= time && time < end) };
  });
}

/** The chance that a point of speech outranks a point of none, where a tie counts half. */
function areaUnderCurve(points: Point[]): number {
  const sorted = (isSpeech: boolean): Float64Array =>
    Float64Array.from(
      points.filter((point) => point.isSpeech === isSpeech),
      (point) => point.probability,
    ).sort();
  const speech = sorted(true);
  const others = sorted(false);
  let under = 0;
  let underOrTied = 0;
  let wins = 0;
  for (const probability of speech) {
    while (others[under] < probability) under++;
    while (others[underOrTied] <= probability) underOrTied++;
    wins += (under + underOrTied) / 2;
  }
  return wins / speech.length / others.length;
}

const called = (points: Point[]): Point[] => points.filter(({ probability }) => probability >= THRESHOLD);
const countSpeech = (points: Point[]): number => points.filter(({ isSpeech }) => isSpeech).length;
const f1 = (points: Point[]): number =>
  (2 * countSpeech(called(points))) / (called(points).length + countSpeech(points));
const percentCalled = (points: Point[]): number => (100 * called(points).length) / points.length;

/** Seconds from each clear start of speech to the first output that agrees; Infinity if none does before its end. */
function startDelays({ speech }: Clip, probabilities: number[], hopSeconds: number): number[] {
  const clear = speech.filter(({ start, end }, index) => {
    return Math.min(start - (speech[index - 1]?.end ?? 0), end - start) >= CLEAR_SECONDS;
  });
  return clear.map(({ start, end }) => {
    for (let hop = Math.floor(start / hopSeconds); hop * hopSeconds <= end; hop++) {
      if (probabilities[hop] >= THRESHOLD) return (hop + 1) * hopSeconds - start;
    }
    return Number.POSITIVE_INFINITY;
  });
}

export function score(sets: Sets, { hopSeconds, probabilities }: Outputs) {
  const pooled = (name: SetName): Point[] =>
    sets[name].flatMap((clip, index) => pointsOf(clip, probabilities[name][index], hopSeconds));
  const mixes = pooled('mixes');
  const meetings = pooled('meetings');
  const delays = sets.mixes.flatMap((clip, index) => startDelays(clip, probabilities.mixes[index], hopSeconds));
  return {
    mixesAuc: areaUnderCurve(mixes),
    mixesF1: f1(mixes),
    meetingsAuc: areaUnderCurve(meetings),
    meetingsF1: f1(meetings),
    musicPercent: percentCalled(pooled('music')),
    soundsPercent: percentCalled(pooled('sounds')),
    startDelayMs: 1000 * median(delays),
  };
}

export type Scores = ReturnType<typeof score>;
