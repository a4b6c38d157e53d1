import type { Range } from '../scales/range.js';

/** What a spectrogram and a waveform share. An `x` or `y` is as a pointer event's `offsetX` or `offsetY`. */
export interface TimelineHandle<Options, Reading> {
  /** While true the picture stands still. Frames are still recorded, so it leaves no gap. */
  frozen: boolean;
  /** The seconds at the left and right edges of the plot, on the clock of a frame's `time`. */
  readonly timeRange: Range;
  /** Changes some options; `undefined` restores a default. Only a new `feature` loses the history. */
  update(options: Partial<Options>): void;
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

/** The view itself has private fields, which cannot be reached through a Proxy such as Vue's `ref()`. */
export function createHandle<Options, Reading>(
  view: TimelineHandle<Options, Reading>,
): TimelineHandle<Options, Reading> {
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
