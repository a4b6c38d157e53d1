import type { FeatureInfo } from '../../plan/layout.js';
import { keepLargest, type Merge } from './merge.js';

/** One frame, or the merged values of neighbouring frames that no screen could tell apart. */
export interface HistoryColumn {
  /** The time of its first frame. */
  time: number;
  /** It stands for the seconds from `start` to `end`. */
  start: number;
  end: number;
  values: Float32Array;
  /** In the order of the history's `scalarNames`. */
  scalars: Float32Array;
  /** What the values meant under the config of their day. */
  bands: FeatureInfo;
  followsGap: boolean;
}

/** Frames are merged to stay near this count, which bounds the memory and the cost of a redraw. */
const MAX_COLUMNS = 4096;

/** The last `seconds` of a feature, as numbers, from which a picture of any size can be made. */
export class ColumnHistory {
  /** Oldest first. */
  columns: HistoryColumn[] = [];
  seconds: number;
  /** The features of one number a frame that are kept beside the vector, for curves and marks. */
  readonly scalarNames: readonly string[];
  readonly #merge: Merge;
  #bands: FeatureInfo;

  constructor(bands: FeatureInfo, seconds: number, scalarNames: readonly string[], merge: Merge) {
    this.#merge = merge;
    this.#bands = bands;
    this.scalarNames = scalarNames;
    this.seconds = seconds;
  }

  /** What the values of new frames mean. */
  get bands(): FeatureInfo {
    return this.#bands;
  }

  /** Older frames stay if they can share an axis and a colour bar with the new ones. */
  set bands(bands: FeatureInfo) {
    if (bands.unit !== this.#bands.unit || !bands.frequencies !== !this.#bands.frequencies) this.columns = [];
    this.#bands = bands;
  }

  /** Forgets the frames from `time` on, for a clock that has gone back. Says whether there were any. */
  rewind(time: number): boolean {
    const count = this.columns.length;
    while (this.columns.length > 0 && this.columns.at(-1)!.end > time) this.columns.pop();
    return this.columns.length < count;
  }

  /** Copies in a frame that is drawn `lag` seconds before its time, and returns the column that holds it. */
  add(time: number, lag: number, hopDuration: number, values: Float32Array, scalars: Float32Array): HistoryColumn {
    const { columns, bands, seconds } = this;
    const last = columns.at(-1);
    const end = time - lag + hopDuration / 2;
    const joins = last !== undefined && time - lag - last.end < hopDuration;
    if (joins && last.bands === bands && last.end - last.start < seconds / MAX_COLUMNS) {
      this.#merge(last.values, values);
      keepLargest(last.scalars, scalars);
      last.end = end;
      return last;
    }
    const start = joins ? last.end : end - hopDuration;
    const followsGap = last !== undefined && !joins;
    const column = { time, start, end, values: new Float32Array(values), scalars: scalars.slice(), bands, followsGap };
    columns.push(column);
    return column;
  }

  /** Forgets what lies more than `seconds` before the end of the newest frame. */
  trim(): void {
    const { columns } = this;
    const oldest = (columns.at(-1)?.end ?? 0) - this.seconds;
    while (columns[0] && columns[0].end <= oldest) columns.shift();
  }

  /** A copy that later frames leave alone. */
  snapshot(): ColumnHistory {
    const copy = new ColumnHistory(this.bands, this.seconds, this.scalarNames, this.#merge);
    // Only the newest column can still change.
    const newest = this.columns.slice(-1).map(copyColumn);
    copy.columns = [...this.columns.slice(0, -1), ...newest];
    return copy;
  }
}

function copyColumn(column: HistoryColumn): HistoryColumn {
  return { ...column, values: column.values.slice(), scalars: column.scalars.slice() };
}
