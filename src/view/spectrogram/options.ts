import { type Check, fields, number, oneOf, refuse } from '../../config/check.js';
import { MAX_RATE } from '../../config/limits.js';
import type { Feature } from '../../features/index.js';
import type { FeatureInfo } from '../../plan/layout.js';
import { checkViewFit, refuseGiven, type ViewOptions, viewChecks } from '../common/options.js';
import { findBands, type ViewSource } from '../common/view-source.js';
import { axisStartHz, spacingOf } from '../scales/axis.js';
import { type TimelineOptions, timelineChecks } from '../timeline/options.js';

/** The options of `createSpectrogram`. */
export interface SpectrogramOptions<F extends string = Feature> extends ViewOptions<F>, TimelineOptions<F> {
  /** How frequencies are spaced. Default 'mel', or 'log' for `cqt` and `octaveBands`. */
  axis?: 'linear' | 'log' | 'mel';
  /** The bottom of the frequency axis in Hz. Default: the lowest band's edge, and at least 20 on a 'log' axis. */
  minHz?: number;
  /** The top of the frequency axis in Hz. Default: the highest band's edge. */
  maxHz?: number;
}

export const spectrogramChecks = {
  ...viewChecks,
  ...timelineChecks,
  axis: oneOf('linear', 'log', 'mel'),
  minHz: number(0, MAX_RATE / 2),
  maxHz: number(1, MAX_RATE / 2),
};
export const checkSpectrogramFields: Check = fields<SpectrogramOptions>(spectrogramChecks);

/** Refuses the options that could have no effect on this source. */
export function checkFit(options: SpectrogramOptions, source: ViewSource): void {
  const bands = findBands(source, options.feature);
  checkAxis(options, bands);
  checkViewFit(options, bands);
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
