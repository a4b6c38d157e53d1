/** Turns a guess's fractions into the numbers that someone would have written. */
import type { Guess, Knob } from './guess.js';
import type { Judge } from './judge.js';
import { ALL_KNOBS, refine } from './refine.js';
import { cheapest, range } from './statistics.js';

/** A rounder number may raise the cost by this much: a third more error. */
const TOLERANCE = 0.25;

/** `value` at ever finer steps, from `coarsest` down. */
export function roundings(value: number, coarsest: number, count: number): number[] {
  const steps = range(0, count - 1).map((index) => coarsest / 10 ** index);
  return [...new Set(steps.map((step) => Number((step * Math.round(value / step)).toPrecision(12)) + 0))];
}

/** The guess with whole samples and round numbers. A Hann window has two such forms, and both are returned. */
export function roundGuess(judge: Judge, guess: Guess): Guess[] {
  const windows = wholeWindows(guess).map((one) =>
    refine(judge, one, ['minHz', 'maxHz', 'kneeLevel', 'preEmphasis'], 2),
  );
  const [first, second] = cheapest(windows, judge.cost, 2) as [Guess, Guess];
  const rounded = roundKnobs(judge, first);
  const { start, windowSize, symmetric } = second;
  const twin = { ...rounded, start, windowSize, symmetric };
  return judge.cost(twin) < judge.cost(rounded) + TOLERANCE ? [rounded, twin] : [rounded];
}

function wholeWindows(guess: Guess): Guess[] {
  const period = guess.windowSize - Number(guess.symmetric);
  const nearest = (value: number): number[] => [Math.floor(value), Math.floor(value) + 1];
  return [false, true].flatMap((symmetric) =>
    nearest(guess.start).flatMap((start) =>
      [-1, 0, 1].map((more) => {
        const windowSize = Math.round(period) + Number(symmetric) + more;
        return { ...guess, symmetric, start, windowSize, fftSize: Math.max(guess.fftSize, windowSize) };
      }),
    ),
  );
}

function roundKnobs(judge: Judge, from: Guess): Guess {
  const nyquist = from.sampleRate / 2;
  const choices: [Knob, (value: number) => number[]][] = [
    ['preEmphasis', (value) => [0, ...roundings(value, 0.1, 4)]],
    ['maxHz', (value) => [nyquist, ...roundings(value, 100, 5).filter((hz) => hz < nyquist)]],
    ['minHz', (value) => [0, ...roundings(value, 10, 5).filter((hz) => hz > 0)]],
  ];
  let free = ALL_KNOBS.filter((knob) => knob !== 'start' && knob !== 'windowSize');
  let guess = refine(judge, from, free, 6);
  for (const [knob, valuesNear] of choices) {
    free = free.filter((other) => other !== knob);
    const guesses = valuesNear(guess[knob]).map((value) => refine(judge, { ...guess, [knob]: value }, free, 2));
    const least = Math.min(...guesses.map(judge.cost));
    guess = guesses.find((one) => judge.cost(one) <= least + TOLERANCE)!;
  }
  return guess;
}
