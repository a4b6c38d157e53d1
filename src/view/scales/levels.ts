import type { FeatureInfo } from '../../plan/layout.js';
import { AutoRange } from './auto-range.js';
import type { Range } from './range.js';
import { formatNumber } from './ticks.js';

/** What levels take from a view's options. */
export interface LevelOptions {
  feature: string;
  range?: Range | 'auto';
  decibels?: boolean;
}

/** dB for each factor of ten, for the features whose values span many. */
const DECIBELS_PER_DECADE: Record<string, number> = { magnitude: 20, cqt: 20, power: 10, mel: 10 };
/** How far under the peak an automatic range in dB reaches. */
const DYNAMIC_RANGE_DB = 80;
/** Where silence is drawn. */
const FLOOR_DB = -200;

export function canBeDecibels(feature: string): boolean {
  return Object.hasOwn(DECIBELS_PER_DECADE, feature);
}

/** The scale that a feature's values are shown on, as a colour or as a bar's height. */
export class Levels {
  readonly unit: string;
  readonly #options: LevelOptions;
  /** 0 where values are shown as they are. */
  readonly #decibelsPerDecade: number;
  readonly #autoRange: AutoRange;
  readonly #isMfcc: boolean;

  /** An automatic range remembers the last `seconds`. */
  constructor(options: LevelOptions, bands: FeatureInfo, seconds: number) {
    const { feature, decibels = true } = options;
    this.#options = options;
    this.#decibelsPerDecade = decibels ? (DECIBELS_PER_DECADE[feature] ?? 0) : 0;
    this.#isMfcc = /mfcc/i.test(feature);
    this.unit = this.#decibelsPerDecade ? 'dB' : bands.unit;
    const isDecibels = this.unit === 'dB';
    this.#autoRange = new AutoRange(seconds, {
      maxSpan: isDecibels ? DYNAMIC_RANGE_DB : Number.POSITIVE_INFINITY,
      // A logarithm dips without limit, and in a unit other than dB nothing says how far down is too far.
      bottom: feature === 'logMel' && !isDecibels ? 'typical' : 'least',
    });
  }

  get isAutomatic(): boolean {
    return (this.#options.range ?? 'auto') === 'auto';
  }

  /** The levels at the two ends of the scale. */
  get range(): Range {
    const { range = 'auto' } = this.#options;
    return range === 'auto' ? this.#autoRange.range : range;
  }

  /** The level of a value. */
  of(value: number): number {
    return this.#decibelsPerDecade ? Math.max(FLOOR_DB, this.#decibelsPerDecade * Math.log10(value)) : value;
  }

  describe(value: number): string {
    return `${formatNumber(this.of(value))} ${this.unit}`.trim();
  }

  /** Shows a frame to the automatic range. */
  measure(time: number, values: Float32Array): void {
    if (!this.isAutomatic) return;
    // c0, at one end or the other, is many times the size of the other coefficients.
    const margin = this.#isMfcc && values.length > 3 ? 1 : 0;
    let min = Number.POSITIVE_INFINITY;
    let max = Number.NEGATIVE_INFINITY;
    for (let band = margin; band < values.length - margin; band++) {
      const value = values[band]!;
      if (!Number.isFinite(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    if (min <= max) this.#autoRange.add(time, this.of(min), this.of(max));
  }
}
