// A reading is all the meters' values for one frame. These are their places in it.
export const MOMENTARY = 0;
export const SHORT_TERM = 1;
export const INTEGRATED = 2;
export const RANGE = 3;
export const TRUE_PEAK = 4;
export const CORRELATION = 5;
export const READING_SIZE = 6;

/** What silence reads, in LUFS or dBTP. */
export const FLOOR = -120;

/** LUFS = this + 10·log₁₀(power). It takes out the gain that K-weighting has at 1 kHz. */
export const LUFS_OFFSET = -0.691;

// The windows, in tenths of a second.
export const MOMENTARY_TENTHS = 4;
export const SHORT_TERM_TENTHS = 30;

/**
 * Moves the next reading to `output`. A frame comes some time after its last sample, as the resampler and the padding
 * make it wait. So the meter leaves its readings in a queue.
 */
export interface TakeReadingStep {
  op: 'takeReading';
  queue: Float32Array;
  /** Where the next reading is taken, and where the next one is left. */
  cursors: Int32Array;
  output: Float32Array;
}

export function leaveReading({ queue, cursors }: TakeReadingStep, reading: Float32Array): void {
  queue.set(reading, cursors[1]);
  cursors[1] = (cursors[1]! + READING_SIZE) % queue.length;
}

export function takeReading({ queue, cursors, output }: TakeReadingStep): void {
  const at = cursors[0]!;
  if (at === cursors[1]) {
    // This hop is all padding, which is no sound. The other values stay as they were at the end of the stream.
    output[TRUE_PEAK] = FLOOR;
    return;
  }
  for (let index = 0; index < READING_SIZE; index++) output[index] = queue[at + index]!;
  cursors[0] = (at + READING_SIZE) % queue.length;
}
