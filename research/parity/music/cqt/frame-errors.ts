import { range } from '../../../../test/support/plain-dsp.js';
import { maxError, peak } from '../../../../test/support/signals.js';

/** 1% of this share of the clip's peak is the rounding of a float32, which librosa spreads into digital silence. */
const LOWEST_LEVEL = 1e-5;

export interface FrameError {
  /** The peak of librosa's frame, against that of its clip. */
  levelDb: number;
  /** The frame's largest difference, as a share of the peak of librosa's frame. */
  error: number;
  /** The same difference, as a share of the level nearby. */
  nearbyError: number;
  isAtAnEnd: boolean;
}

/**
 * Both transforms leak a little of all that their filters reach, so a silent frame beside a loud one holds only
 * leakage, and the two leak differently. The level nearby is therefore the peak within `reach` frames.
 *
 * At a clip's ends, librosa cuts off the ringing of its halving filters, which a stream keeps. There the level is
 * the clip's peak.
 */
export function compareFrames(ours: Float32Array, theirs: Float32Array, width: number, reach: number): FrameError[] {
  const count = theirs.length / width;
  const rowOf = (values: Float32Array, frame: number) => values.subarray(frame * width, (frame + 1) * width);
  const peaks = range(count).map((frame) => peak(rowOf(theirs, frame)));
  const clipPeak = peak(peaks);

  return peaks.map((framePeak, frame) => {
    const isAtAnEnd = frame < reach || frame >= count - reach;
    const nearbyPeak = isAtAnEnd ? clipPeak : peak(peaks.slice(frame - reach, frame + reach + 1));
    const difference = maxError(rowOf(ours, frame), rowOf(theirs, frame));
    const shareOf = (level: number) => (difference === 0 ? 0 : difference / level);
    const levelDb = framePeak === 0 ? Number.NEGATIVE_INFINITY : 20 * Math.log10(framePeak / clipPeak);
    const nearbyError = shareOf(Math.max(nearbyPeak, LOWEST_LEVEL * clipPeak));
    return { levelDb, error: shareOf(framePeak), nearbyError, isAtAnEnd };
  });
}
