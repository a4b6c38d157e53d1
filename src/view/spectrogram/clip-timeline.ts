import type { Analysis } from '../../clip/analyze.js';
import { refuseInput } from '../../config/check.js';
import type { Feature } from '../../features/index.js';
import { Levels } from '../scales/levels.js';
import type { Range } from '../scales/range.js';
import { formatNumber } from '../scales/ticks.js';
import { ColumnHistory } from './history.js';
import { type SpectrogramOptions, spellOut } from './options.js';
import type { Scene, Timeline } from './timeline.js';

/** Zooming in stops where this many frames fill the plot. */
const LEAST_FRAMES_SHOWN = 8;

/** The values of the features that are drawn, frame after frame. */
interface Matrices {
  frames: number;
  vector: Float32Array;
  scalars: Map<Feature, Float32Array>;
}

/** The result of `analyze`, or the part of it that is on show. A part is read afresh, so zooming in shows every frame. */
export class ClipTimeline implements Timeline {
  /** A clip stands still anyway. */
  frozen = false;
  readonly #analysis: Analysis;
  #options!: SpectrogramOptions;
  #matrices!: Matrices;
  #whole!: Required<Scene>;
  #timeRange: Range | undefined;
  /** Made when it is next needed. */
  #part: Scene | undefined;

  constructor(analysis: Analysis, options: SpectrogramOptions) {
    this.#analysis = analysis;
    this.setOptions(options);
  }

  /** From the start of the first frame's hop to the end of the last one's, in seconds. */
  get extent(): Range {
    return this.#whole.timeRange;
  }

  /** In seconds. */
  get leastSpan(): number {
    return LEAST_FRAMES_SHOWN * this.#analysis.info.hopDuration;
  }

  get timeRange(): Range {
    return this.#timeRange ?? this.extent;
  }

  get scene(): Scene {
    const timeRange = this.#timeRange;
    if (!timeRange) return this.#whole;
    // The colours stay those of the whole clip, or they would change with every step of a pan.
    this.#part ??= { history: this.#read(timeRange), timeRange, levelRange: this.#whole.levelRange };
    return this.#part;
  }

  describe(): string {
    const [from, to] = this.timeRange;
    if (!this.#timeRange) return `over ${formatNumber(to - from)} seconds`;
    return `from ${Math.max(0, from).toFixed(2)} to ${to.toFixed(2)} seconds`;
  }

  setOptions(options: SpectrogramOptions): void {
    const isSameClip = this.#options !== undefined && differOnlyInTime(options, this.#options);
    if (!isSameClip) this.#matrices = findMatrices(this.#analysis, options);
    this.#options = options;
    if (!isSameClip) this.#whole = this.#readWhole();
    this.#timeRange = options.timeRange && [options.timeRange[0], options.timeRange[1]];
    this.#part = undefined;
  }

  close(): void {
    this.#whole.history.columns = [];
    this.#part = undefined;
  }

  get #firstTime(): number {
    return this.#analysis.times[0] ?? 0;
  }

  #readWhole(): Required<Scene> {
    const { hopDuration } = this.#analysis.info;
    const start = this.#firstTime - hopDuration / 2;
    const timeRange: Range = [start, start + Math.max(1, this.#matrices.frames) * hopDuration];
    const history = this.#read(timeRange);
    const levels = new Levels(this.#options, history.bands, history.seconds);
    for (const column of history.columns) levels.measure(column.start - start, column.values);
    return { history, timeRange, levelRange: levels.range };
  }

  #read([from, to]: Range): ColumnHistory {
    const { hopDuration, features } = this.#analysis.info;
    const { frames, vector, scalars } = this.#matrices;
    const bands = features[this.#options.feature];
    const history = new ColumnHistory(bands, to - from, [...scalars.keys()]);
    // With a frame more at each side, a curve runs on to the edges.
    const first = Math.max(0, Math.floor((from - this.#firstTime) / hopDuration));
    const last = Math.min(frames - 1, Math.ceil((to - this.#firstTime) / hopDuration));
    const series = [...scalars.values()];
    const numbers = new Float32Array(series.length);
    for (let frame = first; frame <= last; frame++) {
      for (let at = 0; at < series.length; at++) numbers[at] = series[at]![frame]!;
      const values = vector.subarray(frame * bands.width, (frame + 1) * bands.width);
      history.add(this.#firstTime + frame * hopDuration, hopDuration, values, numbers);
    }
    return history;
  }
}

function differOnlyInTime(options: SpectrogramOptions, before: SpectrogramOptions): boolean {
  const names = ['feature', 'range', 'decibels', 'curves', 'marks'] as const;
  return options.timeRange !== before.timeRange && names.every((name) => options[name] === before[name]);
}

function findMatrices(analysis: Analysis, { feature, curves = [], marks = [] }: SpectrogramOptions): Matrices {
  const frames = analysis[feature]?.shape?.[0] ?? 0;
  const dataOf = (name: Feature): Float32Array => {
    const { width } = analysis.info.features[name];
    const { data, shape } = analysis[name] ?? {};
    if (shape?.[1] === width && data?.length === frames * width) return data;
    const remedy = `Give { data, shape: [frames, ${width}] }, as analyze does`;
    return refuseInput(`The source's ${name} does not fit its info. ${remedy}.`);
  };
  const names = [...curves, ...marks].flatMap((entry) => spellOut(entry).feature ?? []);
  return { frames, vector: dataOf(feature), scalars: new Map(names.map((name) => [name, dataOf(name)])) };
}
