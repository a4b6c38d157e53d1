/** Folds the frames that lie one after another in `frames` into `kept`, which is one frame wide. */
export type Merge = (kept: Float32Array, frames: Float32Array) => void;

/** Keeps the largest of each value, so that a narrow peak is never missed. */
export const keepLargest: Merge = (kept, frames) => {
  const width = kept.length;
  for (let band = 0; band < width; band++) {
    let largest = kept[band]!;
    for (let at = band; at < frames.length; at += width) largest = Math.max(largest, frames[at]!);
    kept[band] = largest;
  }
};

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
