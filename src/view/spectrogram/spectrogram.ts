import type { Analysis } from '../../clip/analyze.js';
import type { Feature } from '../../features/index.js';
import type { CanvasTarget } from '../canvas/loan.js';
import type { FrameSource, ViewSource } from '../common/view-source.js';
import type { Range } from '../scales/range.js';
import type { SpectrogramOptions } from './options.js';
import type { Reading } from './picture.js';
import { SpectrogramView } from './view.js';

/** A spectrogram on a canvas. An `x` or `y` is in CSS pixels, as a pointer event's `offsetX` and `offsetY` are. */
export interface Spectrogram<F extends Feature = Feature> {
  /** While true the picture stands still. Frames are still recorded, so it leaves no gap. */
  frozen: boolean;
  /** The seconds at the left and right edges of the plot, on the clock of a frame's `time`. */
  readonly timeRange: Range;
  /** Changes some options; `undefined` restores a default. Only a new `feature` loses the history. */
  update(options: Partial<SpectrogramOptions<F>>): void;
  /** What is shown at a point; `undefined` in a gap or outside the plot. */
  read(x: number, y: number): Reading | undefined;
  /** The time in seconds at an `x`. Beside the plot, it lies outside `timeRange`. */
  timeAt(x: number): number;
  /** The `x` of a time in seconds: the inverse of `timeAt`. */
  xAt(time: number): number;
  /** The picture with its axes, curves and marks, at the screen's resolution. */
  toPng(): Promise<Blob>;
  /** Ends the subscription, and leaves the canvas blank and as it was found. May be called twice. */
  dispose(): void;
}

/**
 * Draws a vector feature over time: scrolling for an analyzer, a reader or an extractor, and whole for the result of
 * `analyze`.
 *
 * @example
 * const analyzer = await createAnalyzer({ source: 'microphone', features: ['logMel', 'pitch'] });
 * createSpectrogram(canvas, analyzer, { feature: 'logMel', curves: ['pitch'] });
 */
export function createSpectrogram<F extends Feature>(
  canvas: CanvasTarget,
  source: FrameSource<F> | Analysis<F>,
  options: SpectrogramOptions<NoInfer<F>>,
): Spectrogram<F> {
  const view = new SpectrogramView(canvas, source as ViewSource, options);
  // The view itself has private fields, which cannot be reached through a Proxy such as Vue's `ref()`.
  return {
    get frozen() {
      return view.frozen;
    },
    set frozen(frozen) {
      view.frozen = frozen;
    },
    get timeRange() {
      return view.timeRange;
    },
    update: (changes) => view.update(changes),
    read: (x, y) => view.read(x, y),
    timeAt: (x) => view.timeAt(x),
    xAt: (time) => view.xAt(time),
    toPng: () => view.toPng(),
    dispose: () => view.dispose(),
  };
}
