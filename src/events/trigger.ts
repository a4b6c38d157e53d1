import {
  assertValid,
  byType,
  describe,
  fields,
  integer,
  listOf,
  number,
  oneOf,
  refuse,
  refuseInput,
  string,
} from '../config/check.js';

/** When a model's scores count as a word. */
export interface TriggerOptions {
  /** A word is heard when its score reaches this. One number, or one for each class. Default 0.5. */
  threshold?: number | readonly number[];
  /** High scores that lie no more than this many seconds apart belong to one word: 0 to 60. Default 0.4. */
  gapSeconds?: number;
  /** Judges the mean of each class's last so many scores, in place of the newest: 1 to 1000. Default 1. */
  meanOf?: number;
  /** The name of each class, in the order of the scores. */
  labels?: readonly string[];
  /** The labels that are no words, such as 'silence' and 'unknown'. */
  ignore?: readonly string[];
}

/** A word that a trigger has heard. */
export interface TriggeredWord {
  /** Its class's place among the scores; 0 if there is one score. */
  index: number;
  /** Its class's name, if there are `labels`. */
  label: string | undefined;
  /** The score that reached the threshold. */
  score: number;
  /** The time of that score, in seconds. */
  time: number;
}

/** Turns a model's scores into one event for each word. */
export interface Trigger {
  /**
   * Takes the model's next score, or one for each class, with its time in seconds, such as a window's `time`. Returns
   * a word at its first high score, and otherwise `undefined`. A time that goes back starts afresh.
   */
  push(scores: number | ArrayLike<number>, time: number): TriggeredWord | undefined;
  /** Forgets the scores so far. */
  reset(): void;
}

const MAX_CLASSES = 100_000;
/** A model may score this seldom. Scores that lie further apart are of different sounds, as around a pause. */
const LONGEST_STEP_SECONDS = 1;
/** Times are sums of fractions, so a gap of exactly `gapSeconds` may come out a little longer. */
const TIME_TOLERANCE_SECONDS = 1e-6;

const finite = number(-1e12, 1e12);
const checkOptions = fields<TriggerOptions>({
  threshold: byType({ number: finite, array: listOf(finite, 1, MAX_CLASSES) }),
  gapSeconds: number(0, 60),
  meanOf: integer(1, 1000),
  labels: listOf(string, 1, MAX_CLASSES),
  ignore: listOf(string, 0, MAX_CLASSES),
});

/**
 * Makes one event for each word out of a keyword model's scores, which stay high for several windows and may dip inside
 * the word.
 *
 * @example
 * const trigger = createTrigger({ threshold: 0.5 });
 * for await (const { data, time } of analyzer.windows(sizes)) if (trigger.push(await score(data), time)) wake();
 */
export function createTrigger(options: TriggerOptions = {}): Trigger {
  const settings = resolveSettings(options);
  let classCount = settings.labels?.length ?? (Array.isArray(settings.threshold) ? settings.threshold.length : 0);
  let listener = new WordListener(settings);

  return {
    push(scores, time) {
      assertValid(time, 'time', finite);
      const values = readScores(scores, classCount);
      classCount = values.length;
      if (time < listener.lastTime) listener = new WordListener(settings);
      return listener.take(values, time);
    },
    reset() {
      listener = new WordListener(settings);
    },
  };
}

interface Settings {
  threshold: number | number[];
  gapSeconds: number;
  meanOf: number;
  labels: string[] | undefined;
  ignored: Set<string | undefined>;
}

function resolveSettings(options: TriggerOptions): Settings {
  assertValid(options, '', checkOptions);
  const { threshold = 0.5, gapSeconds = 0.4, meanOf = 1, labels, ignore = [] } = options;
  if (labels) assertValid(ignore, 'ignore', listOf(oneOf(...labels), 0, MAX_CLASSES));
  else if (ignore.length > 0) refuse('ignore names labels, and there are none. Add labels.');
  if (labels && typeof threshold !== 'number' && threshold.length !== labels.length) {
    refuse(`threshold has ${threshold.length} numbers for ${labels.length} labels. Give one for each, or one for all.`);
  }
  return {
    threshold: typeof threshold === 'number' ? threshold : [...threshold],
    gapSeconds,
    meanOf,
    labels: labels && [...labels],
    ignored: new Set(ignore),
  };
}

/** `classCount` is 0 while it is not known. */
function readScores(scores: number | ArrayLike<number>, classCount: number): number[] {
  const values = typeof scores === 'number' ? [scores] : Array.from(Object(scores) as ArrayLike<number>);
  if (values.length === 0) {
    const remedy = scores instanceof Promise ? 'Await it first' : 'Pass a number, or one for each class';
    refuseInput(`scores is ${describe(scores)}. ${remedy}.`);
  }
  if (classCount > 0 && values.length !== classCount) {
    refuseInput(`There are ${values.length} scores for ${classCount} classes. Pass one for each class.`);
  }
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) refuseInput(`Score ${bad} is ${describe(values[bad])}. Pass finite numbers.`);
  return values;
}

/** Follows one stream of scores. */
class WordListener {
  lastTime = Number.NEGATIVE_INFINITY;
  readonly #settings: Settings;
  /** The last `meanOf` sets of scores. */
  readonly #recent: number[][] = [];
  /** For each class whose word is still going on, the time of its latest high score. */
  readonly #lastHighTimes = new Map<number, number>();
  #lastWordTime = Number.NEGATIVE_INFINITY;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  take(newest: number[], time: number): TriggeredWord | undefined {
    const { gapSeconds, labels } = this.#settings;
    const isBreak = isLonger(time - this.lastTime, Math.max(gapSeconds, LONGEST_STEP_SECONDS));
    if (isBreak) {
      this.#recent.length = 0;
      this.#lastHighTimes.clear();
    }
    const scores = this.#average(newest);
    const high = this.#findHighClasses(scores);
    this.#followWords(high, time);
    this.lastTime = time;

    const index = high[0];
    if (index === undefined || this.#lastHighTimes.has(index)) return undefined;
    // A model that has heard half of a word may waver between two classes.
    if (!isLonger(time - this.#lastWordTime, gapSeconds)) return undefined;
    this.#lastHighTimes.set(index, time);
    this.#lastWordTime = time;
    return { index, label: labels?.[index], score: scores[index]!, time };
  }

  /** Scores from before the first count as 0, so a single high one fires no sooner at the start than later. */
  #average(newest: number[]): number[] {
    const { meanOf } = this.#settings;
    this.#recent.push(newest);
    if (this.#recent.length > meanOf) this.#recent.shift();
    return newest.map((_, index) => this.#recent.reduce((sum, scores) => sum + scores[index]!, 0) / meanOf);
  }

  /** The best comes first. */
  #findHighClasses(scores: number[]): number[] {
    const { threshold, labels, ignored } = this.#settings;
    const isHigh = (index: number): boolean =>
      scores[index]! >= (typeof threshold === 'number' ? threshold : threshold[index]!);
    const high = [...scores.keys()].filter((index) => isHigh(index) && !ignored.has(labels?.[index]));
    return high.sort((a, b) => scores[b]! - scores[a]!);
  }

  /** A word is over once its score has fallen, and has not come back within `gapSeconds`. */
  #followWords(high: number[], time: number): void {
    for (const [index, lastHighTime] of this.#lastHighTimes) {
      const hasFallen = lastHighTime < this.lastTime;
      if (hasFallen && isLonger(time - lastHighTime, this.#settings.gapSeconds)) this.#lastHighTimes.delete(index);
      else if (high.includes(index)) this.#lastHighTimes.set(index, time);
    }
  }
}

function isLonger(seconds: number, limit: number): boolean {
  return seconds > limit + TIME_TOLERANCE_SECONDS;
}
