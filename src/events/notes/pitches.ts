/** A note's pitch is known long before it has so many frames, and a drone must not fill the memory. */
const MOST_FRAMES = 2000;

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

  /** Tukey's trimean. Unlike the median, it hardly swings with a vibrato. */
  get centre(): number {
    return (this.#quantile(0.25) + 2 * this.#quantile(0.5) + this.#quantile(0.75)) / 4;
  }

  /** Half the distance between the quartiles, in semitones. */
  get spread(): number {
    return (this.#quantile(0.75) - this.#quantile(0.25)) / 2;
  }

  #quantile(share: number): number {
    return this.#sorted[Math.round(share * (this.#sorted.length - 1))]!;
  }
}
