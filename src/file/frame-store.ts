import type { ExpectedLength } from '../decode/file-pass.js';
import { MelstreamError } from '../errors.js';
import type { Layout } from '../plan/layout.js';

/** Chromium makes no single array of this size, and a page seldom survives more in all. */
const MAX_RESULT_BYTES = 2e9;

/** Moving to a larger array needs both at once. Room that stays empty costs nothing, as the system never backs it. */
const ROOM = { forStated: 1.01, forGuessed: 1.5 };
const SPARE_FRAMES = 64;

/** The frames of a sound whose length is known only roughly. */
export class FrameStore {
  frames = 0;
  /** How long the sound should be. */
  expected: ExpectedLength | undefined;
  readonly #layout: Layout;
  readonly #outputs: readonly Float32Array[];
  readonly #frameBytes: number;
  #times = new Float64Array(0);
  #matrices: Float32Array[];

  /** `outputs` hold the newest frame, with one array for each column of the layout. */
  constructor(layout: Layout, outputs: readonly Float32Array[]) {
    this.#layout = layout;
    this.#outputs = outputs;
    this.#frameBytes = outputs.reduce((sum, { byteLength }) => sum + byteLength, Float64Array.BYTES_PER_ELEMENT);
    this.#matrices = outputs.map(() => new Float32Array(0));
  }

  readonly append = (index: number): void => {
    if (index >= this.#times.length) this.#makeRoom();
    const outputs = this.#outputs;
    this.#times[index] = this.#layout.firstTime + index * this.#layout.hopDuration;
    for (let at = 0; at < outputs.length; at++) this.#matrices[at]!.set(outputs[at]!, index * outputs[at]!.length);
    this.frames = index + 1;
  };

  get times(): Float64Array {
    return this.#times.subarray(0, this.frames);
  }

  /** The values so far of each column, by its name. Nothing is copied. */
  get columns(): Record<string, Float32Array> {
    return Object.fromEntries(
      this.#layout.columns.map(({ name, width }, at) => [name, this.#matrices[at]!.subarray(0, this.frames * width)]),
    );
  }

  #makeRoom(): void {
    const { seconds = 0, isStated = false } = this.expected ?? {};
    const expectedFrames = Math.ceil(seconds / this.#layout.hopDuration);
    const mostFrames = Math.floor(MAX_RESULT_BYTES / this.#frameBytes);
    const neededFrames = Math.max(this.frames + 1, isStated ? expectedFrames : 0);
    if (neededFrames > mostFrames) {
      this.#refuse(Math.max(neededFrames, expectedFrames), `more than the limit of ${MAX_RESULT_BYTES / 1e6} MB`);
    }

    const wanted = Math.max(
      expectedFrames * (isStated ? ROOM.forStated : ROOM.forGuessed),
      this.frames * ROOM.forGuessed,
    );
    const capacity = Math.min(Math.ceil(wanted) + SPARE_FRAMES, mostFrames);
    try {
      this.#times = moved(this.#times, new Float64Array(capacity));
      this.#matrices = this.#matrices.map((matrix, at) =>
        moved(matrix, new Float32Array(capacity * this.#outputs[at]!.length)),
      );
    } catch (cause) {
      this.#refuse(capacity, 'which the browser refused', cause);
    }
  }

  #refuse(frames: number, why: string, cause?: unknown): never {
    const size = `${frames} frames of these features would take ${Math.ceil((frames * this.#frameBytes) / 1e6)} MB`;
    throw new MelstreamError('too-large', `${size}, ${why}. Raise stft.hopSize, or ask for fewer features.`, { cause });
  }
}

function moved<Values extends Float32Array | Float64Array>(from: Values, to: Values): Values {
  to.set(from);
  return to;
}
