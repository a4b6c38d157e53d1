import { type Check, fields, number } from '../../config/check.js';
import type { Feature } from '../../features/index.js';
import { type ViewOptions, viewChecks } from '../common/options.js';

/** The options of `createBars`. */
export interface BarsOptions<F extends string = Feature> extends ViewOptions<F> {
  /** Seconds that a bar takes to fall the whole height, 0 to 60. Default 0: each bar shows just the newest frame. */
  fallSeconds?: number;
}

export const BARS_FRAME_RATE = 60;

export const barsChecks = { ...viewChecks, fallSeconds: number(0, 60) };
export const checkBarsFields: Check = fields<BarsOptions>(barsChecks);
