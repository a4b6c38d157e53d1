import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import type { Encoder } from './formats.js';

const BUFFER_VALUES = 2 ** 14;

/** Writes a feature's frames as they come, through a buffer of fixed size. */
export class MatrixFile {
  readonly #descriptor: number;
  readonly #encoder: Encoder;
  readonly #width: number;
  readonly #buffer: Float32Array;
  #bufferedValues = 0;
  #writtenFrames = 0;

  constructor(path: string, encoder: Encoder, width: number) {
    this.#descriptor = openSync(path, 'w');
    this.#encoder = encoder;
    this.#width = width;
    this.#buffer = new Float32Array(Math.ceil(BUFFER_VALUES / width) * width);
  }

  append(frame: Float32Array): void {
    if (this.#bufferedValues === this.#buffer.length) this.#drain();
    this.#buffer.set(frame, this.#bufferedValues);
    this.#bufferedValues += this.#width;
  }

  finish(): void {
    this.#drain();
    writeFileSync(this.#descriptor, this.#encoder.footer(this.#writtenFrames));
    const header = Buffer.from(this.#encoder.header(this.#writtenFrames));
    writeSync(this.#descriptor, header, 0, header.length, 0);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #drain(): void {
    if (this.#writtenFrames === 0) writeFileSync(this.#descriptor, this.#encoder.header(0));
    const values = this.#buffer.subarray(0, this.#bufferedValues);
    writeFileSync(this.#descriptor, this.#encoder.rows(values, this.#writtenFrames));
    this.#writtenFrames += values.length / this.#width;
    this.#bufferedValues = 0;
  }
}
