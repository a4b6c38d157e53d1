import { refuseInput } from '../../config/check.js';
import type { FeatureMatrix } from '../../features/frame.js';
import type { Config } from '../../features/index.js';
import { Clip } from './clip.js';
import type { Difference } from './compare.js';
import { finishGuess } from './finish.js';
import { framingsOf } from './framing.js';
import type { Guess } from './guess.js';
import { type FeatureKind, interpretationsOf, MIN_FRAMES } from './interpretation.js';
import type { Judge } from './judge.js';
import { knee } from './moves.js';
import { doubtsOf, isClipScaled } from './notes.js';
import { refine } from './refine.js';
import { roundGuess } from './round.js';
import { isStagedSoxr } from './soxr-start.js';
import { cheapest } from './statistics.js';
import { findStructure, firstGuess, judgeFor, movedGuess } from './structure.js';
import { type FrameTiming, findTimings } from './timing.js';

export interface MatchOutcome {
  isMatch: boolean;
  feature: FeatureKind;
  /** Whether the file's rows are the bands, where melstream's are the frames. */
  bandsFirst: boolean;
  config: Config;
  difference: Difference;
  /** What this clip could not show. */
  notes: string[];
}

/** The most that a match may differ, as dB in a band. */
const LIMITS = { rmsDb: 0.001, maxDb: 0.05 };
/** The same where soxr works in several stages. Its first frames differ, and move a whole clip's statistics. */
const SOXR_LIMITS = { rmsDb: 0.02, maxDb: 0.5 };
const MAX_ATTEMPTS = 6;
const MAX_SECOND_TRIES = 3;
/** A structure that costs more than this is wrong in more than its rounding. */
const HOPEFUL_COST = -4;
/** With a window of more samples, a try takes minutes. Mostly it means that the rate is too high. */
const LONG_WINDOW_SIZE = 6000;
/** The search looks at the louder frames, where no floor hides the bands. */
const LOUD_QUANTILE = 0.35;
const SECOND_QUANTILE = 0.15;

/** Finds the config that made `matrix` of these samples; or the nearest one; or none, if the two are unrelated. */
export function search(
  samples: Float32Array,
  rate: number,
  matrix: FeatureMatrix,
  report: (status: string) => void,
): MatchOutcome | undefined {
  const clip = new Clip(samples, rate);
  const interpretations = interpretationsOf(matrix);
  if (interpretations.length === 0) {
    refuseInput(
      `The features' shape is (${matrix.shape.join(', ')}). The search needs ${MIN_FRAMES} frames of 3 to 1024 columns. Take a longer clip.`,
    );
  }
  report('Finding the frames in the clip');
  const timings = findTimings(clip, interpretations).slice(0, MAX_ATTEMPTS);
  const outcomes: MatchOutcome[] = [];
  const failures: Structure[] = [];
  for (const structure of structuresOf(clip, timings, report)) {
    if (costOf(structure) > HOPEFUL_COST) {
      failures.push(structure);
      continue;
    }
    const outcome = complete(structure, report);
    if (outcome.isMatch) return outcome;
    outcomes.push(outcome);
  }
  if (outcomes.length === 0) outcomes.push(...cheapest(failures, costOf).map((one) => complete(one, report)));
  return cheapest(outcomes, ({ difference }) => difference.rmsDb)[0];
}

/** The window, the FFT and the filters that fit a timing best. */
interface Structure {
  timing: FrameTiming;
  judge: Judge;
  guess: Guess;
}

const costOf = ({ judge, guess }: Structure): number => judge.cost(guess);

/** One structure for each timing, then second tries that start from the best of those, and the slow tries last. */
function* structuresOf(
  clip: Clip,
  timings: readonly FrameTiming[],
  report: (status: string) => void,
): Generator<Structure> {
  const seek = (timing: FrameTiming, judge: Judge, from: Guess): Structure => {
    const guess = findStructure(judge, from, (one) => report(describe(timing, one)));
    return { timing, judge, guess };
  };
  const firstTries: Structure[] = [];
  const postponed: Structure[] = [];
  for (const timing of timings) {
    const judge = judgeFor(clip, timing, LOUD_QUANTILE);
    const guess = firstGuess(judge, timing);
    if (guess.windowSize > LONG_WINDOW_SIZE) {
      postponed.push({ timing, judge, guess });
      continue;
    }
    firstTries.push(seek(timing, judge, guess));
    yield firstTries.at(-1)!;
  }

  // A wrong rate may have led to the right filters. Other frames may also lead out of a dead end.
  const [best] = cheapest(firstTries, costOf);
  const alike = firstTries.filter(({ timing }) => timing.interpretation === best!.timing.interpretation);
  for (const { timing } of alike.slice(0, MAX_SECOND_TRIES)) {
    const judge = judgeFor(clip, timing, SECOND_QUANTILE);
    yield seek(timing, judge, movedGuess(judge, best!.guess, timing));
  }

  const cameNear = best !== undefined && costOf(best) <= HOPEFUL_COST;
  for (const { timing, judge, guess } of postponed) {
    if (!cameNear || timing.sampleRate === clip.rate) yield seek(timing, judge, guess);
  }
}

function describe({ interpretation }: FrameTiming, { sampleRate, windowSize, fftSize, hopSize, bands }: Guess): string {
  const sizes = `window ${Math.round(windowSize)}, FFT ${fftSize}, hop ${hopSize}, ${bands} bands`;
  return `Trying ${interpretation.kind} at ${sampleRate} Hz: ${sizes}`;
}

/** Makes a whole config of a structure, and checks it. */
function complete(
  { timing, judge: loud, guess: unrounded }: Structure,
  report: (status: string) => void,
): MatchOutcome {
  const { interpretation, sampleRate } = timing;
  const { clip } = loud;
  const rounded = roundGuess(loud, unrounded);
  const length = clip.at(sampleRate, rounded[0]!.resampler).length;
  const { guess, framing, isUsual } = framingsOf(rounded, length, interpretation.levels.length)[0]!;
  // Only the quiet frames show the knee.
  const judge = judgeFor(clip, timing, 0);
  const knees = [guess, ...knee(judge, guess)].map((one) => refine(judge, one, ['kneeLevel'], 10));

  report('Checking on the whole clip');
  const finished = finishGuess(judge, cheapest(knees, judge.cost)[0]!, framing);
  const { draft, config, difference } = finished;
  const limits = isStagedSoxr(config, clip.rate) ? SOXR_LIMITS : LIMITS;
  const isEqual = difference.rmsDb <= limits.rmsDb && difference.maxDb <= limits.maxDb;
  return {
    isMatch: isEqual && isUsual && !draft.knee.isFitted && !isClipScaled(interpretation),
    feature: interpretation.kind,
    bandsFirst: interpretation.bandsFirst,
    config,
    difference,
    notes: doubtsOf(clip, interpretation, finished, isUsual),
  };
}
