/** From a guess to a whole config, by trying alternatives on the real pipeline and the whole clip. */
import { MelstreamError } from '../../errors.js';
import { cepstralRows } from '../../features/cepstrum/rows.js';
import { resolveConfig } from '../../features/config.js';
import type { Config } from '../../features/index.js';
import { CHOICES, type Choice, FRAME_CHOICES, firstDraft, HABITS, PAD_MODES } from './choices.js';
import { columnsOf, compare, type Difference } from './compare.js';
import { type Draft, toConfig, withoutDefaults } from './draft.js';
import type { Framing } from './framing.js';
import type { Guess } from './guess.js';
import { regularColumns } from './interpretation.js';
import type { Judge } from './judge.js';
import { countUnequalFrames } from './soxr-start.js';
import { cheapest, maxOf, mean, median } from './statistics.js';

export interface Finished {
  draft: Draft;
  config: Config;
  difference: Difference;
  /** Whether the script pads, but several kinds of padding fit this clip, as when its ends are silent. */
  isPadModeHidden: boolean;
}

interface Trial {
  draft: Draft;
  cost: number;
}

const ROUNDS = 5;
/** An alternative must be this much better. So the earlier, more usual one stays where the clip cannot tell. */
const LEAST_GAIN = 0.9;
/** Errors under this are rounding, and no reason to choose. */
const NOISE_DB = 3e-4;
/** The largest error counts by this share, so that a floor which few values reach is seen. */
const WORST_SHARE = 0.02;
/** A fitted number may only stand for the clip's maximum. So it must fit this much better than a named cause. */
const FITTED_PENALTY = 3;
/** A bias under this is none. */
const LEAST_BIAS_DB = 0.01;

export function finishGuess(judge: Judge, guess: Guess, framing: Framing): Finished {
  const tried = new Map<string, Trial>();
  const tryOnce = (draft: Draft): Trial => {
    const key = JSON.stringify({ ...draft, bias: 0 });
    if (!tried.has(key)) tried.set(key, tryDraft(judge, draft));
    return tried.get(key)!;
  };
  const choose = (from: Trial, choices: readonly Choice[], costRatio: number): Trial => {
    let best = from;
    for (const choice of choices) {
      const { draft } = best;
      for (const change of choice(judge, draft)) {
        const other = tryOnce({ ...draft, ...change });
        if (other.cost < costRatio * best.cost) best = other;
      }
    }
    return best;
  };
  const settle = (from: Trial, choices: readonly Choice[], rounds = ROUNDS): Trial => {
    const next = choose(from, choices, LEAST_GAIN);
    return next === from || rounds === 1 ? next : settle(next, choices, rounds - 1);
  };

  const first = tryOnce(firstDraft(judge, guess, framing));
  const ends = [settle(first, CHOICES)];
  // The clip's maximum can stand in for any wrong level, and then hides the choice that would mend it.
  if (ends[0]!.draft.wholeClip.relativeToMax) {
    const mended = settle(first, FRAME_CHOICES);
    // If a bias is still needed, it may be the maximum after all.
    ends.push(settle(mended, CHOICES));
  }
  const best = choose(cheapest(ends, ({ cost }) => cost)[0]!, HABITS, 1 / LEAST_GAIN);

  // The claim rests on this run alone: the config as it is printed, with nothing fitted afterwards.
  const { clip, interpretation } = judge;
  const config = withoutDefaults(toConfig(best.draft, interpretation, clip.rate), clip.rate);
  const difference = compare(
    columnsOf(clip, config, interpretation.kind),
    interpretation,
    unitsPerDb(judge, best.draft),
    countUnequalFrames(config, clip.rate),
  );

  const { before, after } = resolveConfig(config, clip.rate).padding;
  const fittingModes = PAD_MODES.filter((padMode) => LEAST_GAIN * tryOnce({ ...best.draft, padMode }).cost < best.cost);
  const isPadModeHidden = (before > 0 || after > 0) && fittingModes.length > 1;
  return { draft: best.draft, config, difference, isPadModeHidden };
}

/** Runs a draft, and gives it the bias that fits best. */
function tryDraft(judge: Judge, draft: Draft): Trial {
  const { clip, interpretation } = judge;
  let found: Float64Array[];
  let firstFrame: number;
  try {
    const config = toConfig({ ...draft, bias: 0 }, interpretation, clip.rate);
    found = columnsOf(clip, config, interpretation.kind);
    firstFrame = countUnequalFrames(config, clip.rate);
  } catch (error) {
    if (!(error instanceof MelstreamError)) throw error;
    // These alternatives do not go together.
    return { draft, cost: Number.POSITIVE_INFINITY };
  }
  const responses = biasResponses(judge, draft);
  const gaps = interpretation.columns.map((wanted, column) =>
    wanted.map((value, frame) => value - found[column]![frame]!),
  );
  const biases = gaps.flatMap((values, column) => (responses[column] ? median(values) / responses[column] : []));
  const biasDb = biases.length > 0 ? median(biases) / unitsPerBandDb(draft) : 0;
  const bias = Math.abs(biasDb) < LEAST_BIAS_DB ? 0 : Number(median(biases).toFixed(5));

  const units = unitsPerDb(judge, draft);
  const errors = gaps.map((values, column) =>
    values.map((gap) => Math.abs(gap - bias * responses[column]!) / units[column]!).fill(0, 0, firstFrame),
  );
  const errorDb = mean(errors.map(mean)) + WORST_SHARE * maxOf(errors.map(maxOf));
  const fittedCount = Number(bias !== 0) + Number(draft.knee.isFitted ?? false);
  const cost = (errorDb + NOISE_DB) * FITTED_PENALTY ** fittedCount;
  return { draft: { ...draft, bias }, cost };
}

/** How much each column moves with `compression.bias`. */
function biasResponses({ interpretation, clip }: Judge, draft: Draft): number[] {
  const { oddColumn } = draft.guess;
  const width = interpretation.columns.length;
  const oddAt = { none: -1, first: 0, last: width - 1 }[oddColumn];
  const isCancelled = interpretation.kind === 'mel' || draft.wholeClip.normalize || draft.wholeClip.relativeToMax;
  if (isCancelled || (interpretation.kind === 'mfcc' && draft.energy)) return interpretation.columns.map(() => 0);
  if (interpretation.kind === 'logMel') return interpretation.columns.map((_, column) => Number(column !== oddAt));
  const { weights } = cepstralRows(resolveConfig(toConfig(draft, interpretation, clip.rate), clip.rate))[oddAt]!;
  return interpretation.columns.map((_, column) => (column === oddAt ? weights.length * weights[0]! : 0));
}

function unitsPerBandDb({ gain, guess }: Draft): number {
  return (gain * guess.exponent * Math.LN10) / 20;
}

/** The judge's slopes say how large each column's unit is, whatever lifter or statistics it went through. */
function unitsPerDb(judge: Judge, { guess }: Draft): number[] {
  const slopes = judge.verdict(guess).columns.map(({ slope }) => Math.abs(slope));
  const typical = median(slopes.filter((slope) => slope > 0)) || 1;
  const regular = regularColumns([...judge.interpretation.columns.keys()], guess.oddColumn);
  return judge.interpretation.columns.map((_, column) => {
    // A lifter may pass through zero.
    const slope = Math.max(slopes[regular.indexOf(column)] ?? typical, typical / 4);
    return (slope * guess.exponent * Math.LN10) / 20;
  });
}
