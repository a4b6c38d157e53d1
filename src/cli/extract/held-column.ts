import { refuseInput } from '../../config/check.js';

const MAX_BYTES = 2 ** 32;
const GROWTH_BYTES = 2 ** 20;

/** The frames of a column that a whole-clip step needs. It grows in place, so the clip is never held twice. */
export class HeldColumn {
  readonly #name: string;
  readonly #memory = new ArrayBuffer(0, { maxByteLength: MAX_BYTES });
  readonly #values = new Float32Array(this.#memory);
  #length = 0;

  constructor(name: string) {
    this.#name = name;
  }

  get values(): Float32Array {
    return new Float32Array(this.#memory, 0, this.#length);
  }

  append(frame: Float32Array): void {
    if (this.#length + frame.length > this.#values.length) {
      const bytes = this.#memory.byteLength + GROWTH_BYTES;
      if (bytes > MAX_BYTES) refuseInput(`The whole-clip steps need over 4 GB for ${this.#name}. Split the recording.`);
      this.#memory.resize(bytes);
    }
    this.#values.set(frame, this.#length);
    this.#length += frame.length;
  }

  /** Gives the memory back at once: the garbage collector does not know how large it has grown. */
  close(): void {
    this.#memory.resize(0);
  }
}
