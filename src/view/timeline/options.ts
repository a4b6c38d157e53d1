import { boolean, type Check, callback, fields, listOf, number, refuse, rule, string } from '../../config/check.js';
import type { Feature, ScalarFeature } from '../../features/index.js';
import { type CanvasOptions, canvasChecks, refuseGiven } from '../common/options.js';
import { checkScalar, isLive, type ScalarName, type ViewSource } from '../common/view-source.js';
import { checkColor } from '../scales/color-map.js';
import { checkRange, type Range } from '../scales/range.js';

/** A line over the picture that follows a feature of one number a frame. */
export interface Curve<F extends string = Feature> {
  /** Such as 'pitch' or 'rms'. One in Hz is broken wherever it is 0, which stands for no pitch. */
  feature: ScalarName<F>;
  /** A CSS colour. Default: a different one for each curve. */
  color?: string;
  /**
   * The values at the bottom and top of the plot, in the feature's unit. Default: a frequency axis for a feature in
   * Hz, and otherwise from 0 to the largest value on show.
   */
  range?: Range;
}

/** Vertical lines over the picture. Give either `feature` or `times`. */
export interface Marks<F extends string = Feature> {
  /** Such as 'onset' or 'beat': each frame in which it is above 0 is marked. */
  feature?: ScalarName<F>;
  /** Times of your own, in seconds on the clock of a frame's `time`. */
  times?: readonly number[] | Float32Array | Float64Array;
  /** A CSS colour. Default: a different one for each set of marks. */
  color?: string;
}

/** The options that the spectrogram and the waveform share. */
export interface TimelineOptions<F extends string = Feature> extends CanvasOptions {
  /** Seconds of history of a live source, 0.1 to 3600. Default 10. */
  seconds?: number;
  /** Lines over the picture, such as `['pitch']`. Default: none. */
  curves?: readonly (ScalarName<F> | Curve<F>)[];
  /** Vertical lines over the picture, such as `['onset']`. Default: none. */
  marks?: readonly (ScalarName<F> | Marks<F>)[];
  /** The part of a clip to show, in seconds from its first sample. Default: all of it. */
  timeRange?: Range;
  /** The element that plays the clip. A playhead follows it, and a click seeks in it. Default: none. */
  media?: HTMLMediaElement;
  /** Whether the wheel, touch and keys zoom and pan a clip, and a click seeks. Default: true with `media`. */
  interactive?: boolean;
  /** Called with the new range in seconds when the user or the playhead has moved it. Default: none. */
  onTimeRangeChange?: (timeRange: Range) => void;
  /**
   * Whether the views of one clip zoom and pan together. True takes all others along but those with false. Default:
   * true for a waveform, and a spectrogram goes with the others.
   */
  linked?: boolean;
}

export const DEFAULT_SECONDS = 10;
export const DEFAULT_FRAME_RATE = 30;
const MAX_OVERLAYS = 16;

export function isInteractive({ interactive, media }: TimelineOptions): boolean {
  return interactive ?? media !== undefined;
}

/** An entry of `curves` or `marks` in its long form. */
export function spellOut<T extends object>(entry: ScalarFeature | T): T {
  return typeof entry === 'string' ? ({ feature: entry } as T) : entry;
}

/** The features that the curves and marks follow. */
export function overlaidFeatures({ curves = [], marks = [] }: TimelineOptions): ScalarFeature[] {
  return [...new Set([...curves, ...marks].flatMap((entry) => spellOut(entry).feature ?? []))];
}

const checkTimes = rule('an array of seconds', (value) => {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  return isList && Array.from(value as ArrayLike<unknown>).every(Number.isFinite);
});

function listOfNamesOr(longForm: Check): Check {
  const entry: Check = (value, path) => {
    if (typeof value !== 'string') longForm(value, path);
  };
  return listOf(entry, 0, MAX_OVERLAYS);
}

export const timelineChecks = {
  ...canvasChecks,
  seconds: number(0.1, 3600),
  curves: listOfNamesOr(fields<Curve>({ feature: string, color: checkColor, range: checkRange }, ['feature'])),
  marks: listOfNamesOr(fields<Marks>({ feature: string, times: checkTimes, color: checkColor })),
  timeRange: checkRange,
  media: rule('an <audio> or <video> element', (value) => typeof Object(value).canPlayType === 'function'),
  interactive: boolean,
  onTimeRangeChange: callback,
  linked: boolean,
};

/** Refuses the options that could have no effect on this source, or on a canvas that is not in the page. */
export function checkTimelineFit(options: TimelineOptions, source: ViewSource, isInPage: boolean): void {
  if (isLive(source)) {
    const ofPlayers = ['timeRange', 'media', 'interactive', 'onTimeRangeChange', 'linked'] as const;
    refuseGiven(options, ofPlayers, 'it is for the result of analyze, and a live source scrolls by itself');
  } else {
    refuseGiven(options, ['seconds'], 'an analyze result is drawn whole, or as far as timeRange says');
    refuseGiven(options, ['frameRate'], 'an analyze result does not scroll');
  }
  if (!isInPage && isInteractive(options)) refuse('An OffscreenCanvas gets no input. Draw in the page instead.');
  checkOverlays(options, source);
}

function checkOverlays({ curves = [], marks = [] }: TimelineOptions, source: ViewSource): void {
  for (const [index, entry] of curves.entries()) checkScalar(source, spellOut(entry).feature, `curves[${index}]`);
  for (const [index, entry] of marks.entries()) {
    const { feature, times } = spellOut(entry);
    const path = `marks[${index}]`;
    if ((feature === undefined) === (times === undefined)) refuse(`${path} needs feature or times. Give one of them.`);
    if (feature !== undefined) checkScalar(source, feature, path);
  }
}
