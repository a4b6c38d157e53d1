/** The changes to a guess that turning a knob cannot make. Each gives the alternatives that are worth refining. */
import { type Guess, roomyFftSize, withBands, withCornersMoved, withWindowSize } from './guess.js';
import { Judge } from './judge.js';
import { powerSpectra, raiseSpectra, resampleSpectra } from './spectra.js';
import { cheapest, maxOf, range } from './statistics.js';

export type Move = (judge: Judge, guess: Guess) => Guess[];

const MAX_MFCC_BANDS = 160;
const MAX_SCANNED_FFT_SIZE = 4096;
const SCAN_FRAMES = 12;
/** How far a window's edge may be from where the slopes have led, as a share of its size. */
const EDGE_DOUBT = 0.025;
const USUAL_PRE_EMPHASIS = 0.97;

/** Windows of these relative sizes are about as wide at half their height. */
const WINDOW_SIZES: Record<Guess['window'], number> = {
  hann: 1,
  hamming: 0.93,
  povey: 0.94,
  blackman: 1.18,
  blackmanHarris: 1.4,
  bartlett: 0.92,
  rectangular: 0.55,
};

/** The guess with each other value of one field. */
function vary<Key extends keyof Guess>(key: Key, ...values: Guess[Key][]): Move {
  return (_, guess) => values.filter((value) => value !== guess[key]).map((value) => ({ ...guess, [key]: value }));
}

/** Only the best of a move's many alternatives. */
function best(count: number, move: Move): Move {
  return (judge, guess) => cheapest(move(judge, guess), judge.cost, count);
}

/** Pre-emphasis shows only in what leaks through the window, so the two are changed together. */
const windowShape: Move = (judge, guess) => {
  const windows = Object.keys(WINDOW_SIZES) as Guess['window'][];
  return windows.flatMap((window) => {
    const size = (guess.windowSize * WINDOW_SIZES[window]) / WINDOW_SIZES[guess.window];
    const shaped = { ...withWindowSize(guess, size), window };
    const emphases = [0, USUAL_PRE_EMPHASIS].map((preEmphasis) => ({ ...shaped, preEmphasis }));
    return cheapest(emphases, judge.cost);
  });
};

/** A window that does not fall to zero leaks the very samples at its edges, so no slope leads to them. */
const windowEdges: Move = (judge, guess) => {
  if (guess.window !== 'hamming' && guess.window !== 'rectangular') return [];
  const reach = Math.ceil(EDGE_DOUBT * guess.windowSize);
  const between = (start: number, end: number): Guess => ({ ...guess, start, windowSize: end - start });
  const start = Math.round(guess.start);
  const end = Math.round(guess.start + guess.windowSize);
  const shifts = range(-reach, reach);
  const starts = cheapest(shifts, (shift) => judge.cost(between(start + shift, end)), 3);
  const ends = cheapest(shifts, (shift) => judge.cost(between(start, end + shift)), 3);
  return starts.flatMap((startBy) => ends.map((endBy) => between(start + startBy, end + endBy)));
};

/** The frames turn about the middle one. */
const hopSize: Move = ({ interpretation }, guess) =>
  [-2, -1, 1, 2].map((more) => ({
    ...guess,
    hopSize: guess.hopSize + more,
    start: guess.start - (more * interpretation.levels.length) / 2,
  }));

/** Under a cosine transform, few bands of magnitude look much like many of power. So the two are changed together. */
const exponentAndBands: Move = (judge, guess) => {
  const { kind, columns } = judge.interpretation;
  const counts = kind === 'mfcc' ? range(columns.length, Math.max(MAX_MFCC_BANDS, columns.length)) : [guess.bands];
  return [2, 1].flatMap((exponent) => {
    const kneeLevel = Math.max(-69, (guess.kneeLevel * exponent) / guess.exponent);
    const guesses = counts.map((bands) => ({ ...withBands(guess, bands), exponent, kneeLevel }));
    return cheapest(guesses, judge.cost, 2);
  });
};

/** An outer column may be the frame's energy, and no band, even where the interpretation has not seen that. */
export const oddColumn: Move = ({ interpretation }, guess) => {
  if (interpretation.kind !== 'logMel' || interpretation.oddColumn !== 'none') return [];
  const without = { first: [1, 0], last: [0, -1], none: [0, 0] } as const;
  const [lowWas, highWas] = without[guess.oddColumn];
  const others = (['none', 'first', 'last'] as const).filter((place) => place !== guess.oddColumn);
  return others.map((place) => {
    const [low, high] = without[place];
    const bands = interpretation.columns.length - (place === 'none' ? 0 : 1);
    return { ...withCornersMoved(guess, low - lowWas, high - highWas), bands, oddColumn: place };
  });
};

/** A voice's harmonics can hold the bands a little beside their place. */
const corners: Move = (_, guess) => {
  const shifts = [-2, -1, -0.5, 0, 0.5, 1, 2];
  const moved = shifts.flatMap((low) =>
    shifts.flatMap((high) => (low || high ? withCornersMoved(guess, low, high) : [])),
  );
  return moved.filter(({ minHz }) => minHz > -300);
};

export const knee: Move = (judge, guess) => {
  if (judge.interpretation.kind === 'mel') return [];
  return (['floor', 'offset'] as const).flatMap((knee) =>
    (['area', 'none'] as const).flatMap((norm) => {
      const peak = maxOf(judge.logBands({ ...guess, norm, kneeLevel: -69 })) - Math.log(guess.fftSize);
      const levels = [-69, ...range(peak - 14 * guess.exponent, peak - 2 * guess.exponent, guess.exponent / 3)];
      return cheapest(
        levels.map((kneeLevel) => ({ ...guess, knee, norm, kneeLevel })),
        judge.cost,
      );
    }),
  );
};

/** Pre-emphasis tilts the bands against the knee, so a wrong one can make up for the other. */
const emphasisAndKnee: Move = (judge, guess) =>
  [0, USUAL_PRE_EMPHASIS].flatMap((preEmphasis) => knee(judge, { ...guess, preEmphasis }));

/** The knee's level is in the bands' unit, so it must be sought afresh for another exponent. */
const exponentAndKnee: Move = (judge, guess) =>
  knee(judge, { ...guess, exponent: guess.exponent === 2 ? 1 : 2, preEmphasis: 0 });

/** A band that holds one bin or none jumps as its corner passes that bin. */
const outerLimits: Move = (_, guess) => [
  { ...guess, minHz: 0 },
  { ...guess, maxHz: guess.sampleRate / 2 },
];

const usualFftSize: Move = (_, guess) => {
  const roomy = roomyFftSize(0.97 * guess.windowSize);
  const sizes = [roomy / 2, roomy, 2 * roomy, ...range(-1, 2).map((more) => Math.round(guess.windowSize) + more)];
  return sizes.filter((size) => size !== guess.fftSize).map((fftSize) => ({ ...guess, fftSize }));
};

/** Tries every size on spectra read off one fine FFT, since the bins' places leave a pattern with no slope to follow. */
export const anyFftSize: Move = ({ clip, interpretation, frames }, guess) => {
  const stride = Math.ceil(frames.length / SCAN_FRAMES);
  const quick = new Judge(
    clip,
    interpretation,
    frames.filter((_, index) => index % stride === 0),
  );
  const fineSize = Math.min(32768, 4 * roomyFftSize(guess.windowSize));
  const fine = powerSpectra(clip, quick.frames, { ...guess, fftSize: fineSize });
  const longest = Math.max(Math.min(MAX_SCANNED_FFT_SIZE, 2.2 * guess.windowSize), 1.2 * guess.windowSize);
  const guesses = range(Math.floor(0.9 * guess.windowSize), longest).map((fftSize) => ({ ...guess, fftSize }));
  const cost = (one: Guess): number => {
    const power = resampleSpectra(fine, quick.frames.length, fineSize, one.fftSize);
    return quick.verdictOn(raiseSpectra(power, one.exponent), one).cost;
  };
  return cheapest(guesses, cost, 4);
};

/** The filters' limits make up for a size that is slightly off, so each neighbour needs refining before it shows. */
const nearbyFftSize: Move = (_, guess) => {
  const sizes = [-2, -1, 0, 1, 2].map((more) => guess.fftSize + more);
  const guesses = sizes.flatMap((fftSize) =>
    [false, true].flatMap((lastBinAtNyquist) =>
      lastBinAtNyquist && fftSize % 2 === 0 ? [] : { ...guess, fftSize, lastBinAtNyquist },
    ),
  );
  return guesses.filter((one) => one.fftSize !== guess.fftSize || one.lastBinAtNyquist !== guess.lastBinAtNyquist);
};

const resampler: Move = (judge, guess) =>
  guess.sampleRate === judge.clip.rate ? [] : vary('resampler', 'soxrHq', 'torchaudio', 'default')(judge, guess);

/** The moves with large effects come first. */
export const MOVES: readonly Move[] = [
  best(1, hopSize),
  best(2, usualFftSize),
  exponentAndBands,
  knee,
  resampler,
  vary('scale', 'slaney', 'htk'),
  windowShape,
  best(2, windowEdges),
  oddColumn,
  best(2, corners),
  best(1, outerLimits),
  vary('removeDc', false, true),
  best(1, vary('triangles', 'hz', 'mel', 'floorBin', 'nearestBin')),
  vary('symmetric', false, true),
  best(1, vary('emphasisInFrame', false, true)),
];

/** For when the others have run out. */
export const SLOW_MOVES: readonly Move[] = [
  emphasisAndKnee,
  exponentAndKnee,
  anyFftSize,
  nearbyFftSize,
  vary('exponent', 1.5),
];
