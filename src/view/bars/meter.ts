import type { FeatureInfo } from '../../plan/layout.js';
import { Levels } from '../scales/levels.js';
import { clamp, type Range } from '../scales/range.js';
import type { BarsOptions } from './options.js';

/** An automatic range remembers a peak for this long. */
const RANGE_SECONDS = 5;

/** The level at which each bar stands, under one config and one set of options. */
export class Meter {
  readonly bands: FeatureInfo;
  /** NaN until the first frame. */
  readonly bars: Float32Array;
  readonly #levels: Levels;
  readonly #fallSeconds: number;
  /** Whether 0 means none, as it does not on a logarithmic scale. */
  readonly #hasTrueZero: boolean;
  /** Of the newest frame. */
  #time = Number.NEGATIVE_INFINITY;

  constructor(bands: FeatureInfo, options: BarsOptions) {
    this.bands = bands;
    this.bars = new Float32Array(bands.width).fill(Number.NaN);
    this.#levels = new Levels(options, bands, RANGE_SECONDS);
    this.#fallSeconds = options.fallSeconds ?? 0;
    this.#hasTrueZero = this.#levels.unit !== 'dB' && options.feature !== 'logMel';
  }

  get time(): number {
    return this.#time;
  }

  get unit(): string {
    return this.#levels.unit;
  }

  /** The levels at the bottom and top of the plot. */
  get range(): Range {
    const [min, max] = this.#levels.range;
    return this.#hasTrueZero && this.#levels.isAutomatic ? [Math.min(0, min), Math.max(0, max)] : [min, max];
  }

  /** The level that the bars grow from. */
  get baseline(): number {
    const [min, max] = this.range;
    return this.#hasTrueZero ? clamp(0, min, max) : min;
  }

  add(time: number, values: Float32Array): void {
    this.#levels.measure(time, values);
    const elapsed = time - this.#time;
    this.#time = time;
    if (this.#fallSeconds > 0) this.#fall(elapsed, values);
    else for (let band = 0; band < values.length; band++) this.bars[band] = this.#levels.of(values[band]!);
  }

  /** Each bar sinks towards the baseline, from above it or from below, unless its new level holds it up. */
  #fall(elapsed: number, values: Float32Array): void {
    const { bars, baseline } = this;
    const [min, max] = this.range;
    const fall = ((max - min) * elapsed) / this.#fallSeconds;
    for (let band = 0; band < bars.length; band++) {
      const level = this.#levels.of(values[band]!);
      const before = clamp(bars[band]!, min, max);
      if (before - fall > Math.max(level, baseline)) bars[band] = before - fall;
      else if (before + fall < Math.min(level, baseline)) bars[band] = before + fall;
      else bars[band] = level;
    }
  }
}
