import { type Check, fields, number, refuse, refuseInput, rule } from '../../config/check.js';
import type { Feature } from '../../features/index.js';
import { isPaint } from '../canvas/context.js';
import { refuseGiven } from '../common/options.js';
import { isLive, type ViewSource } from '../common/view-source.js';
import { checkRangeOrAuto, type Range } from '../scales/range.js';
import { type TimelineOptions, timelineChecks } from '../timeline/options.js';

/** The options of `createWaveform`. */
export interface WaveformOptions<F extends string = Feature> extends TimelineOptions<F> {
  /** A CSS colour, or 'currentColor' for the canvas's own. Default: a violet. */
  color?: string;
  /** The colour of all that lies before the playhead of `media`. Default: an orange. */
  playedColor?: string;
  /** Draws bars of this width in CSS pixels, 1 to 100. Default: one solid shape. */
  barWidth?: number;
  /** CSS pixels between two bars, 0 to 100. Default: half of `barWidth`. */
  barGap?: number;
  /** The samples at the bottom and top, such as `[-1, 1]`. Default 'auto': as far as the loudest, and at least ±0.1. */
  range?: Range | 'auto';
}

/** The width over the height of a canvas that has no size of its own. */
export const WAVEFORM_ASPECT = 5;

const checkPaint = rule("a CSS colour with no var() in it, or 'currentColor'", isPaint);

export const waveformChecks = {
  ...timelineChecks,
  color: checkPaint,
  playedColor: checkPaint,
  barWidth: number(1, 100),
  barGap: number(0, 100),
  range: checkRangeOrAuto,
};
export const checkWaveformFields: Check = fields<WaveformOptions>(waveformChecks);

/** Refuses a source without peaks, and the options that could have no effect on it. */
export function checkFit(options: WaveformOptions, source: ViewSource): void {
  const { peaks } = source.info.features;
  if (!peaks) refuse("A waveform is drawn from the feature 'peaks', which the source lacks. Add it to features.");
  if (peaks.width !== 2) refuseInput(`The source's peaks have width ${peaks.width}. Give [least, greatest].`);
  if (isLive(source)) refuseGiven(options, ['playedColor'], 'a live source has no playhead');
  if (options.barWidth === undefined) refuseGiven(options, ['barGap'], 'there are no bars without barWidth');
}
