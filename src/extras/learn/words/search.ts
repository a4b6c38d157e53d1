import { Describer, SLOPE_REACH, silence } from '../word-descriptors.js';
import { Matcher } from './matcher.js';
import type { Sequence } from './template.js';

export interface Target {
  label: string;
  template: Sequence;
  threshold: number;
}

/** Frames count from the search's first, and `end` is the match's last. */
export interface Match {
  label: string;
  start: number;
  end: number;
  /** In multiples of the word's threshold. */
  distance: number;
}

/** A match is final once this many frames have brought no better one, of any word. */
const SETTLE_FRAMES = 15;

/** Looks for words in one unbroken run of frames, and gives one match for each time that one is said. */
export class Search {
  /** Frames taken so far. */
  frames = 0;
  readonly #describer = new Describer();
  readonly #targets: (Target & { matcher: Matcher })[];
  readonly #tolerance: number;
  readonly #onMatch: (match: Match) => void;
  #candidate: Match | undefined;
  /** A match that starts before this frame is the last word over again. */
  #earliestStart = Number.NEGATIVE_INFINITY;

  constructor(targets: readonly Target[], tolerance: number, onMatch: (match: Match) => void) {
    this.#targets = targets.map((target) => ({ ...target, matcher: new Matcher(target.template) }));
    this.#tolerance = tolerance;
    this.#onMatch = onMatch;
  }

  /** Takes the next `mel` frame. */
  push(bands: Float32Array): void {
    const descriptor = this.#describer.push(bands);
    const frame = this.frames - SLOPE_REACH;
    this.frames++;
    if (frame < 0) return;
    for (const { label, threshold, matcher } of this.#targets) {
      matcher.push(descriptor, frame);
      const distance = matcher.distance / threshold;
      const isBest = distance < (this.#candidate?.distance ?? this.#tolerance);
      if (isBest && matcher.start >= this.#earliestStart) {
        this.#candidate = { label, start: matcher.start, end: frame, distance: Math.max(0, distance) };
      }
    }
    if (this.#candidate && frame - this.#candidate.end >= SETTLE_FRAMES) this.#report();
  }

  /** The run is over: gives the match that was still waiting for a better one. */
  finish(): void {
    for (const bands of silence(SLOPE_REACH)) this.push(bands);
    this.#report();
  }

  #report(): void {
    const match = this.#candidate;
    if (!match) return;
    this.#candidate = undefined;
    // Words said in one breath run into each other, so the next may start a little before this one's end.
    this.#earliestStart = match.end - (match.end - match.start) / 4;
    this.#onMatch(match);
  }
}
