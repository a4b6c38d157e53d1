/** Finds the window, the FFT and the filters. */
import { SCALES } from '../../features/mel/scale.js';
import type { Clip } from './clip.js';
import { type Guess, roomyFftSize, withWindowSize } from './guess.js';
import { regularColumns } from './interpretation.js';
import { Judge } from './judge.js';
import { MOVES, type Move, oddColumn, SLOW_MOVES } from './moves.js';
import { ALL_KNOBS, refine } from './refine.js';
import { cheapest, maxOf, range } from './statistics.js';
import { type FrameTiming, MAX_FRAME_SECONDS } from './timing.js';

const FRAMES = 36;
const FIRST_WINDOW_SECONDS = 0.032;
const MAX_ROUNDS = 7;
/** Under this cost only the rounding of floats is left. */
export const EXACT_COST = -8.5;
/** A move must gain this much, so that rounding alone changes nothing. */
const LEAST_GAIN = 0.01;

/** A judge of frames that are spread over the levels from this quantile up, and clear of any padding. */
export function judgeFor(
  clip: Clip,
  { interpretation, hopSize, sampleRate }: FrameTiming,
  fromQuantile: number,
): Judge {
  const { levels } = interpretation;
  const margin = Math.min(Math.ceil((MAX_FRAME_SECONDS * sampleRate) / 2 / hopSize), levels.length >> 2);
  const inner = range(margin, levels.length - 1 - margin).sort((a, b) => levels[a]! - levels[b]!);
  const allowed = inner.slice(Math.floor(fromQuantile * inner.length));
  const picked = range(0, FRAMES - 1).map(
    (index) => allowed[Math.round((index * (allowed.length - 1)) / (FRAMES - 1))]!,
  );
  return new Judge(clip, interpretation, [...new Set(picked)]);
}

export function findStructure(judge: Judge, from: Guess, onRound: (guess: Guess) => void): Guess {
  let guess = from;
  for (let round = 0; round < MAX_ROUNDS && judge.cost(guess) > EXACT_COST; round++) {
    onRound(guess);
    const before = judge.cost(guess);
    guess = tryMoves(judge, guess, MOVES);
    if (round > 0 || judge.cost(guess) > before - 0.3) guess = tryMoves(judge, guess, SLOW_MOVES);
    if (judge.cost(guess) > before - 5 * LEAST_GAIN) break;
  }
  return withAllBands(judge, withTriangles(judge, withLastBin(judge, guess)));
}

/** The filters' limits can nearly make up for a misplaced last bin, so even a guess that seems exact must try the other. */
function withLastBin(judge: Judge, guess: Guess): Guess {
  if (guess.fftSize % 2 === 0) return guess;
  const stretch = (guess.fftSize / (guess.fftSize - 1)) ** (guess.lastBinAtNyquist ? -1 : 1);
  const limits = { minHz: stretch * guess.minHz, maxHz: stretch * guess.maxHz };
  const other = refine(judge, { ...guess, ...limits, lastBinAtNyquist: !guess.lastBinAtNyquist }, ALL_KNOBS, 10);
  return cheapest([guess, other], judge.cost)[0]!;
}

/** They can also nearly make up for how narrow triangles bend. */
function withTriangles(judge: Judge, guess: Guess): Guess {
  const triangles = guess.triangles === 'mel' ? 'hz' : 'mel';
  return cheapest([guess, refine(judge, { ...guess, triangles }, ALL_KNOBS, 10)], judge.cost)[0]!;
}

/** Setting a band aside as the energy costs nothing, so take it back if it fits as well as the others do. */
function withAllBands(judge: Judge, guess: Guess): Guess {
  const all = oddColumn(judge, guess).find((one) => one.oddColumn === 'none');
  if (!all) return guess;
  const worstError = (one: Guess): number => maxOf(judge.verdict(one).columns.map(({ error }) => error || 0));
  // Removing a frame's mean may show in the lowest band alone.
  const guesses = [all, { ...all, removeDc: !all.removeDc }].map((one) => refine(judge, one, ALL_KNOBS, 5));
  const refined = cheapest(guesses, judge.cost)[0]!;
  return worstError(refined) < 1000 * worstError(guess) + 1e-6 ? refined : guess;
}

export function tryMoves(judge: Judge, from: Guess, moves: readonly Move[]): Guess {
  let guess = from;
  for (const move of moves) {
    const cost = judge.cost(guess);
    if (cost < EXACT_COST - 1) break;
    const alternatives = move(judge, guess).map((one) => refine(judge, one, ALL_KNOBS, 3));
    const [best] = cheapest(alternatives, judge.cost);
    if (best && judge.cost(best) < cost - LEAST_GAIN) guess = refine(judge, best, ALL_KNOBS, 10);
  }
  return guess;
}

/** Searches a grid of frequency limits, then the window's size, and refines the best few. */
export function firstGuess(judge: Judge, { interpretation, sampleRate, hopSize, centre }: FrameTiming): Guess {
  const windowSize = FIRST_WINDOW_SECONDS * sampleRate;
  const width = interpretation.columns.length;
  const plain: Guess = {
    sampleRate,
    resampler: 'soxrHq',
    hopSize,
    start: centre - windowSize / 2,
    windowSize,
    window: 'hann',
    symmetric: false,
    removeDc: false,
    preEmphasis: 0,
    emphasisInFrame: true,
    fftSize: roomyFftSize(windowSize),
    exponent: 2,
    bands:
      interpretation.kind === 'mfcc'
        ? Math.max(48, width)
        : regularColumns(interpretation.columns, interpretation.oddColumn).length,
    minHz: 0,
    maxHz: sampleRate / 2,
    scale: 'htk',
    triangles: 'hz',
    norm: 'area',
    lastBinAtNyquist: false,
    knee: 'floor',
    kneeLevel: -37,
    oddColumn: interpretation.oddColumn,
  };
  const { fromHz, toHz } = SCALES.htk;
  const tops = range(0, 0.6, 0.015).map((share) => toHz((1 - share) * fromHz(sampleRate / 2)));
  const starts = (['slaney', 'htk'] as const).flatMap((scale) => {
    const grid = range(0, 420, 35).flatMap((minHz) => tops.map((maxHz) => ({ ...plain, scale, minHz, maxHz })));
    return cheapest(grid, judge.cost, 2);
  });
  const sized = starts.map((guess) => {
    const sizes = range(-2, 3, 0.5).map((octaves) => windowSize * 2 ** octaves);
    const guesses = sizes.map((size) => ({ ...withWindowSize(guess, size), fftSize: roomyFftSize(size) }));
    return refine(judge, cheapest(guesses, judge.cost)[0]!, ['minHz', 'maxHz', 'start', 'windowSize'], 10);
  });
  return cheapest(sized, judge.cost)[0]!;
}

/** The same window and filters, in seconds and Hz, at a timing's rate. */
export function movedGuess(judge: Judge, guess: Guess, { sampleRate, hopSize }: FrameTiming): Guess {
  const ratio = sampleRate / guess.sampleRate;
  const moved: Guess = {
    ...guess,
    sampleRate,
    hopSize: ratio === 1 ? guess.hopSize : hopSize,
    start: ratio * guess.start,
    windowSize: ratio * guess.windowSize,
    fftSize: Math.round(ratio * guess.fftSize),
    maxHz: Math.min(guess.maxHz, sampleRate / 2),
    lastBinAtNyquist: ratio === 1 && guess.lastBinAtNyquist,
  };
  return refine(judge, moved, ALL_KNOBS, 10);
}
