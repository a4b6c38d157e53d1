import { Matrix, solve } from 'ml-matrix';
import type { Guess, Knob } from './guess.js';
import type { Judge } from './judge.js';

/** Each knob's limits, and a change that is small enough to measure its slope. */
const KNOBS: Record<Knob, (guess: Guess) => { nudge: number; min: number; max: number }> = {
  // Those that leave the spectra alone come first, while the judge still has them.
  minHz: ({ maxHz }) => ({ nudge: 0.05, min: -300, max: maxHz / 2 }),
  maxHz: ({ minHz, sampleRate }) => ({ nudge: 0.1, min: Math.max(200, 2 * minHz), max: 0.56 * sampleRate }),
  kneeLevel: () => ({ nudge: 0.01, min: -69, max: 20 }),
  start: ({ sampleRate }) => ({ nudge: 0.05, min: -sampleRate, max: sampleRate }),
  windowSize: ({ fftSize }) => ({ nudge: 0.05, min: 16, max: 1.5 * fftSize }),
  preEmphasis: () => ({ nudge: 0.001, min: 0, max: 1 }),
};

export const ALL_KNOBS: readonly Knob[] = Object.keys(KNOBS) as Knob[];

const DAMPINGS = [1e-6, 1e-2, 1, 30];
/** A round that gains less than this is the last. */
const LEAST_GAIN = 0.004;

/** Turns the knobs towards the nearest least cost, by Levenberg and Marquardt's method. */
export function refine(judge: Judge, from: Guess, knobs: readonly Knob[], rounds: number): Guess {
  let guess = from;
  let verdict = judge.verdict(guess);
  for (let round = 0; round < rounds && knobs.length > 0; round++) {
    // The cost is a sum of logarithms, so each column weighs by the inverse of its error.
    const { residuals, columns, cost } = verdict;
    const weights = residuals.map((_, at) => 1 / (columns[Math.floor(at / judge.frames.length)]!.error + 1e-12) || 0);
    const weighedDot = (left: Float64Array, right: Float64Array): number => {
      let sum = 0;
      for (let at = 0; at < left.length; at++) sum += weights[at]! * left[at]! * right[at]!;
      return sum;
    };
    const slopes = knobs.map((knob) => {
      const nudged = judge.verdict({ ...guess, [knob]: guess[knob] + KNOBS[knob](guess).nudge });
      return nudged.residuals.map((value, at) => value - residuals[at]!);
    });
    const curvature = slopes.map((left) => slopes.map((right) => weighedDot(left, right)));
    const descent = Matrix.columnVector(slopes.map((slope) => -weighedDot(slope, residuals)));

    for (const damping of DAMPINGS) {
      const damped = curvature.map((row, i) => row.map((value, j) => (i === j ? value * (1 + damping) + 1e-9 : value)));
      const moved = move(guess, knobs, solve(new Matrix(damped), descent).getColumn(0));
      const movedVerdict = judge.verdict(moved);
      if (!(movedVerdict.cost < cost)) continue;
      guess = moved;
      verdict = movedVerdict;
      break;
    }
    if (cost - verdict.cost < LEAST_GAIN) break;
  }
  return guess;
}

function move(guess: Guess, knobs: readonly Knob[], nudges: readonly number[]): Guess {
  const moved = { ...guess };
  for (const [index, knob] of knobs.entries()) {
    const { nudge, min, max } = KNOBS[knob](moved);
    moved[knob] = Math.min(max, Math.max(min, guess[knob] + (nudges[index] || 0) * nudge));
  }
  return moved;
}
