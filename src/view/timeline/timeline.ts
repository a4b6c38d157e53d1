import type { ScalarFeature, VectorFeature } from '../../features/index.js';
import type { FeatureInfo } from '../../plan/layout.js';
import type { Range } from '../scales/range.js';
import type { ColumnHistory, HistoryColumn } from './history.js';
import type { Merge } from './merge.js';

/** Finds the range of values that suits the frames which it is shown. */
export interface Gauge {
  readonly range: Range;
  measure(time: number, values: Float32Array): void;
}

/** What a view draws of its source. */
export interface Track {
  feature: VectorFeature;
  /** How frames that share a pixel become one. */
  merge: Merge;
  /** Seconds by which a frame is drawn before its `time`. */
  lagOf(bands: FeatureInfo): number;
  /** For a whole clip. */
  createGauge(bands: FeatureInfo): Gauge;
  /** The features of its curves and marks. */
  scalars: readonly ScalarFeature[];
}

/** What a picture is made from. */
export interface Scene {
  history: ColumnHistory;
  /** The seconds on show, of a clip. A live picture has none, and scrolls with its frames. */
  timeRange?: Range;
  /** Of a whole clip, or the scale would change with every step of a pan. */
  gauge?: Gauge;
  /** The key at the right end of what is on show, in which notes are spelled. It changes as frames come. */
  readonly key: number;
}

/** Keeps a picture up to date with the scene that it was made from. */
export interface SceneListener {
  /** The newest column is new or has grown. */
  onColumn(column: HistoryColumn): void;
  /** The scene no longer holds, and the picture must be made afresh. */
  onBreak(): void;
}

/** Where a view's frames come from: a live source, or a clip. */
export interface Timeline {
  /** While true, no frames are added to the scene. */
  frozen: boolean;
  /** For a plot that is this many device pixels wide. */
  openScene(pixels: number): Scene;
  /** What is on show, in words for a screen reader. */
  describe(): string;
  close(): void;
}
