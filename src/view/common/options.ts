import { abortSignal, boolean, number, oneOf, refuse, string } from '../../config/check.js';
import type { Feature } from '../../features/index.js';
import type { FeatureInfo } from '../../plan/layout.js';
import { type ColorMap, checkColorMap } from '../scales/color-map.js';
import { canBeDecibels } from '../scales/levels.js';
import { checkRangeOrAuto, type Range } from '../scales/range.js';
import type { VectorName } from './view-source.js';

/** The options that all views share. */
export interface CanvasOptions {
  /** Whether to draw the axes and their labels. Without them the plot fills the canvas. Default true. */
  axes?: boolean;
  /** About how many times a second a live view is drawn, 1 to 240. Default 30, or 60 for `createBars`. */
  frameRate?: number;
  /** What screen readers say. Default: the canvas's own `aria-label`, or else a description of the picture. */
  label?: string;
  /** Disposes of the view when it aborts. Default: none. */
  signal?: AbortSignal;
}

/** The options that the spectrogram and the bars share. */
export interface ViewOptions<F extends string = Feature> extends CanvasOptions {
  /** One of the source's vector features. */
  feature: VectorName<F>;
  /** What the frequency axis is labelled in. Default 'hz'. */
  ticks?: 'hz' | 'notes';
  /** The colours from the low end of `range` to the high end. Default 'magma'. */
  colorMap?: ColorMap;
  /** The values at the two ends of the scale, in the unit shown. Default 'auto', which follows the values. */
  range?: Range | 'auto';
  /** Whether `magnitude`, `power`, `mel` or `cqt` is shown by its level in dB, as `range` then is. Default true. */
  decibels?: boolean;
}

export const canvasChecks = {
  axes: boolean,
  frameRate: number(1, 240),
  label: string,
  signal: abortSignal,
};

export const viewChecks = {
  ...canvasChecks,
  feature: string,
  ticks: oneOf('hz', 'notes'),
  colorMap: checkColorMap,
  range: checkRangeOrAuto,
  decibels: boolean,
};

/** Refuses each of these options that was given, as it could have no effect for this reason. */
export function refuseGiven<O>(options: O, names: readonly (keyof O & string)[], reason: string): void {
  for (const name of names) {
    if (options[name] !== undefined) refuse(`${name} has no effect: ${reason}. Remove it.`);
  }
}

/** Refuses the shared options that could have no effect on this feature. */
export function checkViewFit(options: ViewOptions, { frequencies }: FeatureInfo): void {
  const { feature } = options;
  if (!canBeDecibels(feature)) refuseGiven(options, ['decibels'], `${feature} is not magnitude, power, mel or cqt`);
  if (!frequencies) refuseGiven(options, ['ticks'], `${feature} has no frequencies`);
}
