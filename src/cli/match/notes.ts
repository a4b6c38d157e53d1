/** What one clip cannot prove, in the user's words. */
import type { Clip } from './clip.js';
import { splitGain } from './draft.js';
import type { Finished } from './finish.js';
import { type Interpretation, oddColumnOf, plateauOf } from './interpretation.js';
import { countUnequalFrames } from './soxr-start.js';
import { maxOf, smallest } from './statistics.js';

/** Whether the features were stretched between the clip's own extremes, which no config does for other clips. */
export function isClipScaled({ columns, kind }: Interpretation): boolean {
  const top = Math.max(...columns.map(maxOf));
  const bottom = Math.min(...columns.map(smallest));
  const isNear = (value: number, wanted: number): boolean => Math.abs(value - wanted) < 1e-5;
  return kind !== 'mel' && (isNear(top, 1) || isNear(top, 255)) && (isNear(bottom, 0) || isNear(bottom, -1));
}

/** No other clip is much louder than one that reaches this. */
const LOUD_SAMPLE = 0.25;

const isLoud = ({ samples }: Clip): boolean => samples.some((sample) => Math.abs(sample) > LOUD_SAMPLE);

export function doubtsOf(
  clip: Clip,
  interpretation: Interpretation,
  finished: Finished,
  endsAsUsual: boolean,
): string[] {
  const { draft, isPadModeHidden } = finished;
  const notes: string[] = [];
  const hasLogarithm = interpretation.kind !== 'mel';
  if (isClipScaled(interpretation)) {
    notes.push("The features are scaled by the clip's own minimum and maximum. Leave that step out, and match again.");
  } else if (hasLogarithm && !draft.wholeClip.normalize && (draft.bias !== 0 || !splitGain(draft.gain).isUsual)) {
    notes.push(
      'The gain and the bias are fitted. If the script takes them from each clip, they hold only for this one.',
    );
  }
  if (draft.knee.isFitted) {
    notes.push(
      "The floor is no round number. The script may take it from each clip's level, so it may hold only for this one.",
    );
  }
  if (!endsAsUsual)
    notes.push('No usual padding gives this number of frames, so padding.after holds only for this length.');
  if (isPadModeHidden) {
    notes.push("padding.mode did not show at this clip's ends. To find it, match the probe clip: see --help.");
  }
  const { floor, offset, range, isAssumed } = draft.knee;
  const isFloorHidden = hasLogarithm && (floor === undefined || isAssumed) && offset === undefined;
  if (isFloorHidden && range === undefined) {
    notes.push('No floor but the default showed in this clip. To find one, match the probe clip: see --help.');
  } else if (isFloorHidden) {
    notes.push("The range under this clip's maximum hides any fixed floor. To find one, match a clip 60 dB quieter.");
  } else if (hasLogarithm && range === undefined && splitGain(draft.gain).type === 'db' && !isLoud(clip)) {
    notes.push('In this quiet clip the floor hides any top_db. To find one, match a loud clip with some silence.');
  }
  if (draft.energy && plateauOf(oddColumnOf(interpretation, draft.guess.oddColumn)) === undefined) {
    notes.push("The energy's floor did not show in this clip. To find it, match the probe clip: see --help.");
  }
  if (draft.guess.sampleRate === clip.rate) {
    notes.push('The script did not resample this clip. To find its resampler, match a clip of 48 kHz.');
  }
  const unequalFrames = countUnequalFrames(finished.config, clip.rate);
  if (unequalFrames > 0) {
    notes.push(
      `Frames before frame ${unequalFrames} were not compared: soxr starts a clip in its own way at these rates.`,
    );
  }
  return notes;
}
