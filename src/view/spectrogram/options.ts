import {
  boolean,
  type Check,
  callback,
  fields,
  listOf,
  number,
  oneOf,
  refuse,
  rule,
  string,
} from '../../config/check.js';
import { MAX_RATE } from '../../config/limits.js';
import type { Feature, ScalarFeature } from '../../features/index.js';
import type { FeatureInfo } from '../../plan/layout.js';
import { checkViewFit, refuseGiven, type ViewOptions, viewChecks } from '../common/options.js';
import { checkScalar, findBands, isLive, type ViewSource } from '../common/view-source.js';
import { axisStartHz, spacingOf } from '../scales/axis.js';
import { checkColor } from '../scales/color-map.js';
import { checkRange, type Range } from '../scales/range.js';

/** A line over the picture that follows a feature of one number a frame. */
export interface Curve<F extends Feature = Feature> {
  /** Such as 'pitch' or 'rms'. One in Hz is broken wherever it is 0, which stands for no pitch. */
  feature: F & ScalarFeature;
  /** A CSS colour. Default: a different bright one for each curve. */
  color?: string;
  /**
   * The values at the bottom and top of the plot, in the feature's unit. Default: the frequency axis for a feature in
   * Hz, and otherwise from 0 to the largest value on show.
   */
  range?: Range;
}

/** Vertical lines over the picture. Give either `feature` or `times`. */
export interface Marks<F extends Feature = Feature> {
  /** Such as 'onset' or 'beat': each frame in which it is above 0 is marked. */
  feature?: F & ScalarFeature;
  /** Times of your own, in seconds on the clock of a frame's `time`. */
  times?: readonly number[] | Float32Array | Float64Array;
  /** A CSS colour. Default: a different light one for each set of marks. */
  color?: string;
}

/** The options of `createSpectrogram`. */
export interface SpectrogramOptions<F extends Feature = Feature> extends ViewOptions<F> {
  /** How frequencies are spaced. Default 'mel', or 'log' for `cqt` and `octaveBands`. */
  axis?: 'linear' | 'log' | 'mel';
  /** The bottom of the frequency axis in Hz. Default: the lowest band's edge, and at least 20 on a 'log' axis. */
  minHz?: number;
  /** The top of the frequency axis in Hz. Default: the highest band's edge. */
  maxHz?: number;
  /** Seconds of history of a live source, 0.1 to 3600. Default 10. */
  seconds?: number;
  /** Lines over the picture, such as `['pitch']`. Default: none. */
  curves?: readonly ((F & ScalarFeature) | Curve<F>)[];
  /** Vertical lines over the picture, such as `['onset']`. Default: none. */
  marks?: readonly ((F & ScalarFeature) | Marks<F>)[];
  /** The part of a clip to show, in seconds from its first sample. Default: all of it. */
  timeRange?: Range;
  /** The element that plays the clip. A playhead follows it, and a click seeks in it. Default: none. */
  media?: HTMLMediaElement;
  /** Whether the wheel, touch and keys zoom and pan a clip, and a click seeks. Default: true with `media`. */
  interactive?: boolean;
  /** Called with the new range in seconds when the user or the playhead has moved it. Default: none. */
  onTimeRangeChange?: (timeRange: Range) => void;
}

export const DEFAULT_SECONDS = 10;
export const SPECTROGRAM_FRAME_RATE = 30;
const MAX_OVERLAYS = 16;

export function isInteractive({ interactive, media }: SpectrogramOptions): boolean {
  return interactive ?? media !== undefined;
}

/** An entry of `curves` or `marks` in its long form. */
export function spellOut<T extends object>(entry: ScalarFeature | T): T {
  return typeof entry === 'string' ? ({ feature: entry } as T) : entry;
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

export const spectrogramChecks = {
  ...viewChecks,
  axis: oneOf('linear', 'log', 'mel'),
  minHz: number(0, MAX_RATE / 2),
  maxHz: number(1, MAX_RATE / 2),
  seconds: number(0.1, 3600),
  curves: listOfNamesOr(fields<Curve>({ feature: string, color: checkColor, range: checkRange }, ['feature'])),
  marks: listOfNamesOr(fields<Marks>({ feature: string, times: checkTimes, color: checkColor })),
  timeRange: checkRange,
  media: rule('an <audio> or <video> element', (value) => typeof Object(value).canPlayType === 'function'),
  interactive: boolean,
  onTimeRangeChange: callback,
};
export const checkSpectrogramFields: Check = fields<SpectrogramOptions>(spectrogramChecks);

/** Refuses the options that could have no effect on this source, or on a canvas that is not in the page. */
export function checkFit(options: SpectrogramOptions, source: ViewSource, isInPage: boolean): void {
  const bands = findBands(source, options.feature);
  if (isLive(source)) {
    const ofPlayers = ['timeRange', 'media', 'interactive', 'onTimeRangeChange'] as const;
    refuseGiven(options, ofPlayers, 'it is for the result of analyze, and a live source scrolls by itself');
  } else {
    refuseGiven(options, ['seconds'], 'an analyze result is drawn whole, or as far as timeRange says');
    refuseGiven(options, ['frameRate'], 'an analyze result does not scroll');
  }
  if (!isInPage && isInteractive(options)) refuse('An OffscreenCanvas gets no input. Draw in the page instead.');
  checkAxis(options, bands);
  checkViewFit(options, bands);
  checkOverlays(options, source);
}

function checkAxis(options: SpectrogramOptions, { frequencies }: FeatureInfo): void {
  const { feature, minHz, maxHz } = options;
  if (!frequencies) {
    refuseGiven(options, ['axis', 'minHz', 'maxHz'], `${feature} has no frequencies`);
    return;
  }
  if (spacingOf(options) === 'log' && minHz === 0) {
    refuse("minHz is 0, which a 'log' axis never reaches. Use 20, or remove it.");
  }
  const low = minHz ?? Math.max(frequencies[0]!, axisStartHz(options));
  const high = maxHz ?? frequencies.at(-1)!;
  if ((minHz ?? maxHz) !== undefined && low >= high) {
    refuse(`The axis would run from ${Math.round(low)} to ${Math.round(high)} Hz. Lower minHz, or raise maxHz.`);
  }
}

function checkOverlays({ curves = [], marks = [] }: SpectrogramOptions, source: ViewSource): void {
  for (const [index, entry] of curves.entries()) checkScalar(source, spellOut(entry).feature, `curves[${index}]`);
  for (const [index, entry] of marks.entries()) {
    const { feature, times } = spellOut(entry);
    const path = `marks[${index}]`;
    if ((feature === undefined) === (times === undefined)) refuse(`${path} needs feature or times. Give one of them.`);
    if (feature !== undefined) checkScalar(source, feature, path);
  }
}
