import { describe, fields, number, refuseInput } from '../../../config/check.js';
import type { FeatureMatrix } from '../../../features/frame.js';
import { loadLearnedModel } from '../load-learned-model.js';
import type { WordModel } from '../model.js';
import { checkWindow } from '../window.js';
import { BANDS, framesOf, WORD_HOP_SECONDS } from '../word-descriptors.js';
import { Search, type Target } from './search.js';

/** How readily a spotter takes a sound for one of its words. */
export interface SpotterOptions {
  /** The largest `distance` that counts as the word, up to 3. More finds more, with more false alarms. Default 1. */
  tolerance?: number;
}

/** One time that a word was said. */
export interface SpottedWord {
  /** Which of the model's words it was. */
  label: string;
  /** Seconds, at which it began: on the clock of the window's `time`, or from the start of a clip. */
  time: number;
  /** Seconds. */
  duration: number;
  /** From 0, for a perfect match, up to `tolerance`. */
  distance: number;
}

/**
 * Takes each window of a stream in turn, of any length and with or without overlap, and returns the words that have
 * just ended. A matrix with no `index`, as from `analyze`, is a whole clip, and gives all of its words.
 */
export type Spotter = (
  window: FeatureMatrix & {
    /** The `index` of its first frame. */
    index?: number;
    /** The `time` of its first frame, in seconds. */
    time?: number;
  },
) => SpottedWord[];

/** So many short windows in a row, each after a gap, are no accident. */
const MAX_GAPS_IN_A_ROW = 20;

const checkOptions = fields<SpotterOptions>({ tolerance: number(0, 3) });

function checkMel(window: Parameters<Spotter>[0]): void {
  checkWindow(window, 'mel', BANDS);
  const { data, index = 0, time = 0 } = window;
  if (!Number.isInteger(index)) refuseInput(`window.index is ${describe(index)}. Pass the number of its first frame.`);
  if (!Number.isFinite(time))
    refuseInput(`window.time is ${describe(time)}. Pass the time of its first frame, in seconds.`);
  const negative = data.findIndex((energy) => energy < 0);
  if (negative >= 0) refuseInput(`window.data[${negative}] is negative. Pass the feature 'mel', not its logarithm.`);
}

/** Joins a stream's windows into unbroken runs of frames, and searches each. */
class StreamSpotter {
  readonly #targets: readonly Target[];
  readonly #tolerance: number;
  readonly #found: SpottedWord[] = [];
  #search: Search | undefined;
  /** The index and the time of the search's first frame. */
  #origin = { index: 0, time: 0 };
  #lastIndex = 0;
  #gapsInARow = 0;

  constructor(targets: readonly Target[], tolerance: number) {
    this.#targets = targets;
    this.#tolerance = tolerance;
  }

  push(frames: readonly Float32Array[], index: number, time: number): SpottedWord[] {
    // Negative if frames are missing before this window.
    const overlap = this.#origin.index + (this.#search?.frames ?? 0) - index;
    this.#countGaps(overlap < 0, frames.length);
    const continues = this.#search !== undefined && overlap >= 0 && index > this.#lastIndex;
    if (!continues) this.#restart();
    this.#lastIndex = index;
    // The clock may move against the frames, as over a pause.
    const framesBefore = continues ? index - this.#origin.index : 0;
    this.#origin = { index: index - framesBefore, time: time - framesBefore * WORD_HOP_SECONDS };
    for (const bands of frames.slice(continues ? overlap : 0)) this.#search!.push(bands);
    return this.#found.splice(0);
  }

  finish(): SpottedWord[] {
    this.#search?.finish();
    this.#search = undefined;
    return this.#found.splice(0);
  }

  #restart(): void {
    this.#search?.finish();
    this.#search = new Search(this.#targets, this.#tolerance, ({ label, start, end, distance }) => {
      const time = this.#origin.time + start * WORD_HOP_SECONDS;
      this.#found.push({ label, time, duration: (end + 1 - start) * WORD_HOP_SECONDS, distance });
    });
  }

  #countGaps(followsGap: boolean, frames: number): void {
    const cutsWords = followsGap && this.#targets.some(({ template }) => template.length > frames);
    this.#gapsInARow = cutsWords ? this.#gapsInARow + 1 : 0;
    if (this.#gapsInARow < MAX_GAPS_IN_A_ROW) return;
    this.#gapsInARow = 0;
    refuseInput(
      `Frames were missing before each of the last ${MAX_GAPS_IN_A_ROW} windows, so no word can be found. ` +
        'Pass every window, with a stride of at most its frames.',
    );
  }
}

/**
 * Checks a model from `fitWords`, and returns the function that finds its words. Use one for each stream.
 *
 * @example
 * const spot = createSpotter(model);
 * for await (const window of analyzer.windows({ feature: 'mel', frames: 5, stride: 5 })) {
 *   for (const word of spot(window)) console.log(word.label, word.time);
 * }
 */
export function createSpotter(model: WordModel, options: SpotterOptions = {}): Spotter {
  const { labels, words } = loadLearnedModel(model, 'words');
  checkOptions(options, '');
  const { tolerance = 1 } = options;
  const targets = words.map(({ template, threshold }, at) => ({
    label: labels[at]!,
    template: template.map((descriptor) => Float32Array.from(descriptor)),
    threshold,
  }));
  const stream = new StreamSpotter(targets, tolerance);
  return (window) => {
    checkMel(window);
    const { index, time = (index ?? 0) * WORD_HOP_SECONDS } = window;
    if (index !== undefined) return stream.push(framesOf(window), index, time);
    const clip = new StreamSpotter(targets, tolerance);
    return [...clip.push(framesOf(window), 0, time), ...clip.finish()];
  };
}
