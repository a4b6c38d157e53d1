import { createFrameMaker, type FrameMaker } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { INDEX, type Rhythm, RUN, START_TIME } from '../transport/protocol.js';
import type { Row } from '../transport/row.js';
import type { Detector } from './detector.js';

/** A context that its owner closes takes the frames that it holds back with it, so they are never many. */
const LONGEST_BATCH_SECONDS = 0.5;

/** Gives each run of a stream's frames to a detector of its own, and works out when that must next be woken. */
export class Runs<F extends Feature> {
  /** Of the latest frame that a detector took. */
  lastIndex = -1;
  rhythm: Rhythm = { index: 0, stride: 1 };
  readonly #createDetector: (firstTime: number) => Detector<F>;
  readonly #onRhythmChange: () => void;
  /** Absent once its run has ended. */
  #detector: Detector<F> | undefined;
  #run: number | undefined;
  #makeFrame!: FrameMaker<F>;
  #hopDuration = 0;
  #isInBatch = false;

  constructor(createDetector: (firstTime: number) => Detector<F>, onRhythmChange: () => void) {
    this.#createDetector = createDetector;
    this.#onRhythmChange = onRhythmChange;
  }

  take(row: Row): unknown {
    const index = row.stamp[INDEX]!;
    if (row.stamp[RUN] !== this.#run) this.#startRun(row);
    else this.#reportLossBefore(index);
    // A flush during a pause gives the last few frames of a run whose events are already out.
    if (!this.#detector) return undefined;

    this.lastIndex = index;
    if (!this.#isInBatch) queueMicrotask(() => this.#endBatch());
    this.#isInBatch = true;
    return this.#detector.take(this.#makeFrame(index));
  }

  /** A run has ended before this frame. If that frame has already come, it was an earlier run. */
  end(index = this.lastIndex + 1): void {
    if (index <= this.lastIndex) return;
    this.#reportLossBefore(index);
    this.#detector?.end();
    this.#detector = undefined;
  }

  #startRun({ layout, columns, stamp }: Row): void {
    // With shared memory, a frame may overtake the message that ends the run before it.
    this.end(stamp[INDEX]);
    this.#run = stamp[RUN];
    this.#hopDuration = layout.hopDuration;
    this.#makeFrame = createFrameMaker<F>(layout, columns, true, stamp.subarray(START_TIME));
    this.#detector = this.#createDetector(layout.firstTime);
  }

  #reportLossBefore(index: number): void {
    const lostFrames = index - this.lastIndex - 1;
    if (lostFrames > 0) this.#detector?.lose(lostFrames);
  }

  /** Each new rhythm is a message to the audio thread, so the old one stays unless it is too late or too eager. */
  #endBatch(): void {
    this.#isInBatch = false;
    if (!this.#detector) return;
    const seconds = Math.min(this.#detector.batchSeconds, LONGEST_BATCH_SECONDS);
    const stride = Math.max(1, Math.floor(seconds / this.#hopDuration + 1e-6));
    if (stride <= this.rhythm.stride && this.#countFramesToWake() <= stride) return;
    this.rhythm = { index: this.lastIndex + stride, stride };
    this.#onRhythmChange();
  }

  #countFramesToWake(): number {
    const { index, stride } = this.rhythm;
    const framesSinceWake = (((this.lastIndex - index) % stride) + stride) % stride;
    return stride - framesSinceWake;
  }
}
