/** Folds the frames that lie one after another in `frames` into `kept`, which is one frame wide. */
export type Merge = (kept: Float32Array, frames: Float32Array) => void;

/**
 * Keeps the largest of each value, so that a narrow peak is never missed. The floats are compared as integers, which
 * needs no branch: noise defeats the prediction of one, and this takes less than half of the time.
 */
export const keepLargest: Merge = (kept, frames) => {
  const keptBits = bitsOf(kept);
  // A source of the app's own may give another kind of array.
  const frameBits = bitsOf(frames instanceof Float32Array ? frames : new Float32Array(frames));
  const width = kept.length;
  for (let band = 0; band < width; band++) {
    let largest = rank(keptBits[band]!);
    for (let at = band; at < frameBits.length; at += width) largest = Math.max(largest, rank(frameBits[at]!));
    keptBits[band] = rank(largest);
  }
};

function bitsOf({ buffer, byteOffset, length }: Float32Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length);
}

/** From a float's bits to an integer that sorts as the float does, and back. Negative floats run the other way. */
function rank(bits: number): number {
  return bits ^ ((bits >> 31) & 0x7fffffff);
}

/** For frames of [least, greatest]: keeps the range that holds them all. */
export const keepExtremes: Merge = (kept, frames) => {
  let least = kept[0]!;
  let greatest = kept[1]!;
  for (let at = 0; at < frames.length; at += 2) {
    least = Math.min(least, frames[at]!);
    greatest = Math.max(greatest, frames[at + 1]!);
  }
  kept[0] = least;
  kept[1] = greatest;
};
