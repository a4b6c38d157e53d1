import { abortSignal, describe, fields, isA, refuseInput } from '../../../config/check.js';
import { checkRate } from '../../../config/limits.js';
import { checkClipList, classPath, type LabelledClips, MAX_CLASSES } from '../clips.js';
import { collectFrames } from '../frames.js';
import { MAX_TAKES, MIN_TAKES, RIM_FRAMES, type Word, type WordModel } from '../model.js';
import { createPace, type Pace } from '../pace.js';
import { describeClip, silence, wordConfig } from '../word-descriptors.js';
import { locateWord } from './locate.js';
import { Matcher } from './matcher.js';
import { averageTakes, type Sequence } from './template.js';

/** What `fitWords` must know besides the takes. */
export interface FitWordsOptions {
  /** Hz, of the takes. */
  inputRate: number;
  /** Rejects the promise with the code 'aborted'. */
  signal?: AbortSignal;
}

/**
 * threshold = THRESHOLD_GAIN · (spread · fullness)^THRESHOLD_POWER, tuned as docs/research.md says. The spread is
 * the mean distance of a take from the others. A few takes measure it roughly, so the threshold follows it only a little.
 */
const THRESHOLD_GAIN = 0.4;
const THRESHOLD_POWER = 0.2;
/** A template's fullness is its share of this length, at most 1: a shorter one is more often matched by chance. */
const FULL_FRAMES = 45;
/** Copies of one recording have no spread, but a speaker never repeats a word more closely than this. */
const MIN_SPREAD = 0.05;
/** The distance of a take that has nothing in common with the others. */
const UNRELATED = 1;
/** Frames around a word that a match may reach into. */
const MARGIN_FRAMES = 30;
/** Enough for a unit vector, and short in JSON. */
const STORED_DECIMALS = 4;

interface Take {
  word: Sequence;
  withMargins: Sequence;
}

const checkOptions = fields<FitWordsOptions>({ inputRate: checkRate, signal: abortSignal }, ['inputRate']);

/**
 * Learns words, or short phrases, from about five takes of each. A take holds the word once, with or without quiet
 * around it. `createSpotter` then finds them.
 *
 * @example
 * const model = await fitWords({ lights: takes }, { inputRate: 48000 });
 */
export async function fitWords(takes: LabelledClips, options: FitWordsOptions): Promise<WordModel> {
  const labels = checkWords(takes);
  checkOptions(options, '');
  const pace = createPace(options.signal);
  const model = { version: 1, kind: 'words', config: wordConfig(), feature: 'mel', labels } as const;
  const words: Word[] = [];
  for (const label of labels) {
    const described: Take[] = [];
    for (const [index, samples] of takes[label]!.entries()) {
      const frames = await collectFrames([samples], { ...model, inputRate: options.inputRate }, pace);
      described.push(describeTake(frames, `${classPath('takes', label)}[${index}]`));
    }
    words.push(await fitWord(described, pace));
  }
  return { ...model, words };
}

function checkWords(takes: LabelledClips): string[] {
  if (!isA('Object', takes)) {
    refuseInput(`takes is ${describe(takes)}. Pass an object with an array of takes under each word.`);
  }
  const labels = Object.keys(takes);
  if (labels.length < 1 || labels.length > MAX_CLASSES) {
    refuseInput(`A model holds 1 to ${MAX_CLASSES} words, and takes has ${labels.length}.`);
  }
  for (const label of labels) {
    const path = classPath('takes', label);
    checkClipList(takes[label]!, path);
    const { length } = takes[label]!;
    if (length < MIN_TAKES || length > MAX_TAKES) {
      refuseInput(`A word needs ${MIN_TAKES} to ${MAX_TAKES} takes, and ${path} has ${length}. Five are enough.`);
    }
  }
  return labels;
}

function describeTake(frames: readonly Float32Array[], path: string): Take {
  const { start, end } = locateWord(frames, path);
  const margin = silence(MARGIN_FRAMES);
  const withMargins = describeClip([...margin, ...frames, ...margin].slice(start, end + 2 * MARGIN_FRAMES));
  return { word: withMargins.slice(MARGIN_FRAMES - RIM_FRAMES, RIM_FRAMES - MARGIN_FRAMES), withMargins };
}

function bestDistance(template: Sequence, sound: Sequence): number {
  const matcher = new Matcher(template);
  let best = UNRELATED;
  for (const [frame, descriptor] of sound.entries()) {
    matcher.push(descriptor, frame);
    best = Math.min(best, matcher.distance);
  }
  // Rounding can take a perfect match just under zero.
  return Math.max(0, best);
}

async function fitWord(takes: readonly Take[], pace: Pace): Promise<Word> {
  const templateOf = (chosen: readonly Take[]): Sequence => averageTakes(chosen.map(({ word }) => word));
  const distances: number[] = [];
  for (const take of takes) {
    await pace();
    const others = takes.filter((other) => other !== take);
    distances.push(bestDistance(templateOf(others), take.withMargins));
  }
  const spread = distances.reduce((sum, distance) => sum + distance, 0) / takes.length;
  const template = templateOf(takes);
  const fullness = Math.min(1, template.length / FULL_FRAMES);
  const threshold = THRESHOLD_GAIN * (Math.max(spread, MIN_SPREAD) * fullness) ** THRESHOLD_POWER;
  const round = (value: number): number => Number(value.toFixed(STORED_DECIMALS));
  return {
    template: template.map((descriptor) => Array.from(descriptor, round)),
    threshold: round(threshold),
    takeDistances: distances.map((distance) => round(distance / threshold)),
  };
}
