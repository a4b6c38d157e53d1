/** A note's pitch is known long before it has so many frames, and a drone must not fill the memory. */
const MOST_FRAMES = 2000;
/** No vibrato swings this far. */
const NEAR_SEMITONES = 2.5;

/** The pitches of one note's frames, as MIDI numbers. Its quartiles are deaf to a scoop or a stray frame. */
export class NotePitches {
  readonly #sorted: number[] = [];

  add(pitch: number): void {
    const sorted = this.#sorted;
    if (sorted.length >= MOST_FRAMES) return;
    let place = sorted.length;
    for (; place > 0 && sorted[place - 1]! > pitch; place--) sorted[place] = sorted[place - 1]!;
    sorted[place] = pitch;
  }

  /** Tukey's trimean of the pitches near the median. Unlike the median, it hardly swings with a vibrato. */
  get centre(): number {
    const median = quantile(this.#sorted, 0.5);
    const near = this.#sorted.filter((pitch) => Math.abs(pitch - median) < NEAR_SEMITONES);
    return (quantile(near, 0.25) + 2 * quantile(near, 0.5) + quantile(near, 0.75)) / 4;
  }

  get count(): number {
    return this.#sorted.length;
  }
}

function quantile(sorted: readonly number[], share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))]!;
}
