import { boolean, type Check, fields, number, oneOf, refuse, rule, string } from '../config/check.js';
import type { Feature, VectorFeature } from '../features/index.js';
import type { FeatureInfo } from '../plan/layout.js';
import { type ColorMap, checkColorMap } from './color-map.js';

export type Range = readonly [min: number, max: number];

export interface SpectrogramOptions<F extends Feature = Feature> {
  /** One of the source's vector features. */
  feature: F & VectorFeature;
  /** How frequencies are spaced. Default 'mel'. */
  axis?: 'linear' | 'log' | 'mel';
  /** What the frequency axis is labelled in. Default 'hz'. */
  ticks?: 'hz' | 'notes';
  /** The bottom of the frequency axis. Default: the lowest band's edge, and at least 20 on a 'log' axis. */
  minHz?: number;
  /** The top of the frequency axis. Default: the highest band's edge. */
  maxHz?: number;
  /** Default 'magma'. */
  colorMap?: ColorMap;
  /** The values at the two ends of the colour map. Default 'auto', which follows the values on show. */
  range?: Range | 'auto';
  /** Whether `magnitude`, `power` or `mel` is coloured by its level in dB, as `range` then is. Default true. */
  decibels?: boolean;
  /** Seconds of history of a live source, 0.1 to 3600. Default 10. */
  seconds?: number;
  /** What screen readers say. Default: the canvas's own `aria-label`, or else a description of the picture. */
  label?: string;
}

export const DEFAULT_SECONDS = 10;

/** Where an axis starts unless `minHz` says otherwise. A logarithm never reaches 0. */
export function lowestHz(axis: SpectrogramOptions['axis']): number {
  return axis === 'log' ? 20 : 0;
}

/** dB for each factor of ten, for the features whose values span many. */
const DECIBELS_PER_DECADE: Partial<Record<Feature, number>> = { magnitude: 20, power: 10, mel: 10 };

/** 0 where values are shown as they are. */
export function decibelsPerDecade({ feature, decibels = true }: SpectrogramOptions): number {
  return (decibels && DECIBELS_PER_DECADE[feature]) || 0;
}

const range = rule(
  "'auto', or [min, max] with min below max",
  (value) =>
    value === 'auto' ||
    (Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1]),
);

export const checkFields: Check = fields<SpectrogramOptions>({
  feature: string,
  axis: oneOf('linear', 'log', 'mel'),
  ticks: oneOf('hz', 'notes'),
  minHz: number(0, 96000),
  maxHz: number(1, 96000),
  colorMap: checkColorMap,
  range,
  decibels: boolean,
  seconds: number(0.1, 3600),
  label: string,
});

/** Refuses the options that could have no effect on this feature of this source. */
export function checkFit(options: SpectrogramOptions, { frequencies }: FeatureInfo, live: boolean): void {
  const { feature, axis, minHz, maxHz } = options;
  const refuseGiven = (name: keyof SpectrogramOptions, reason: string): void => {
    if (options[name] !== undefined) refuse(`${name} has no effect: ${reason}. Remove it.`);
  };
  if (!live) refuseGiven('seconds', 'an analyze result is drawn whole');
  if (!DECIBELS_PER_DECADE[feature]) refuseGiven('decibels', `${feature} is not magnitude, power or mel`);
  if (!frequencies) {
    for (const name of ['axis', 'ticks', 'minHz', 'maxHz'] as const) refuseGiven(name, `${feature} has no frequencies`);
    return;
  }
  if (axis === 'log' && minHz === 0) refuse("minHz is 0, which a 'log' axis never reaches. Use 20, or remove it.");
  const [low, high] = [minHz ?? Math.max(frequencies[0]!, lowestHz(axis)), maxHz ?? frequencies.at(-1)!];
  if ((minHz ?? maxHz) !== undefined && low >= high) {
    refuse(`The axis would run from ${Math.round(low)} to ${Math.round(high)} Hz. Lower minHz, or raise maxHz.`);
  }
}
