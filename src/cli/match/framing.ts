import type { SharedConfig } from '../../config/types.js';
import { countFrames } from '../../engine/framer.js';
import type { Guess } from './guess.js';

export type Framing = Pick<SharedConfig, 'stft' | 'padding'>;

/** A way to pad a signal of frames that are `fftSize` long ('center') or `windowSize` long ('start'). */
interface Convention {
  placement: 'center' | 'start';
  before: number;
  after: number;
  /** How a config says it, if not by its padding. */
  center?: boolean;
}

/** The usual ways first: one clip's frame count does not say how other lengths would end. */
function conventions({ fftSize, windowSize, hopSize, start }: Guess): Convention[] {
  const half = fftSize >> 1;
  const centred = ((fftSize - windowSize) >> 1) - start;
  const kaldi = (windowSize >> 1) - (hopSize >> 1);
  return [
    { placement: 'center', before: half, after: half, center: true },
    { placement: 'center', before: 0, after: 0, center: false },
    { placement: 'start', before: 0, after: 0, center: false },
    { placement: 'start', before: kaldi, after: windowSize - kaldi - Math.ceil(hopSize / 2) },
    // Without the last frame, as in Whisper; and with a last frame that is partly zeros.
    { placement: 'center', before: half, after: half - hopSize },
    { placement: 'start', before: 0, after: hopSize - 1 },
    { placement: 'center', before: centred, after: centred },
    { placement: 'start', before: -start, after: -start },
  ];
}

/** The framings that put the windows where the guesses have them and give this many frames, the most usual first. */
export function framingsOf(
  guesses: readonly Guess[],
  length: number,
  frames: number,
): { guess: Guess; framing: Framing; isUsual: boolean }[] {
  const fitting = guesses.flatMap((guess) =>
    conventions(guess).flatMap((convention, rank) =>
      fits(guess, convention, length, frames) ? { guess, convention, rank } : [],
    ),
  );
  // A symmetric Hann window is a periodic one and a zero. Those who bend the triangles in mel take the symmetric one.
  const oddness = ({ symmetric, triangles }: Guess): number => Number(symmetric !== (triangles === 'mel'));
  fitting.sort((a, b) => a.rank - b.rank || oddness(a.guess) - oddness(b.guess));
  if (fitting.length > 0)
    return fitting.map(({ guess, convention }) => ({ guess, framing: toFraming(guess, convention), isUsual: true }));

  const guess = guesses[0]!;
  const after = (frames - 1) * guess.hopSize + guess.windowSize + guess.start - length;
  return [{ guess, framing: toFraming(guess, { placement: 'start', before: -guess.start, after }), isUsual: false }];
}

function fits(guess: Guess, { placement, before, after }: Convention, length: number, frames: number): boolean {
  const frameSize = placement === 'center' ? guess.fftSize : guess.windowSize;
  // A frame's mean is that of all its samples, so the guess's holds only if the frame is the window.
  if (guess.removeDc && frameSize !== guess.windowSize) return false;
  const start = ((frameSize - guess.windowSize) >> 1) - before;
  const plan = { before, after, frameSize, hopSize: guess.hopSize, minFrames: 0, frameMultiple: 1 };
  return start === guess.start && countFrames(plan, length) === frames;
}

function toFraming({ fftSize, windowSize }: Guess, { placement, before, after, center }: Convention): Framing {
  const stft = placement === 'start' && windowSize < fftSize ? { placement } : {};
  if (center === undefined) return { stft, padding: { before, after } };
  return { stft: center ? stft : { ...stft, center } };
}
